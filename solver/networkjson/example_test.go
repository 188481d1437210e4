package networkjson_test

import (
	"context"
	"fmt"
	"log"

	"gridbalance/solver"
	"gridbalance/solver/networkjson"
)

func ExampleReadFile() {
	network, err := networkjson.ReadFile("../../cases/community.json")
	if err != nil {
		log.Fatal(err)
	}
	solution, err := solver.Solve(context.Background(), network, solver.Options{Backup: []int32{network.Index("grid")}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.2f kW from the grid\n", solution.Status, solution.Backup.Output)
	// Output: optimal: 39.55 kW from the grid
}

func ExampleParse() {
	_, err := networkjson.Parse([]byte(`{"nodes": [{"id": "a", "type": "switch", "capcity": 5}], "edges": []}`))
	fmt.Println(err)
	// Output: nodes[0] has the key "capcity". Did you mean "capacity"? If the key is your own, give it a name less alike.
}
