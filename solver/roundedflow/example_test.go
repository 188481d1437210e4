package roundedflow_test

import (
	"fmt"
	"log"
	"math/big"

	"gridbalance/solver"
	"gridbalance/solver/roundedflow"
)

// Example 7 of the paper: the switch v shares a demand of 15 between u and a source.
func ExampleScheme_I() {
	network := &solver.Network{}
	u, v := network.AddSwitch("u", solver.Unlimited), network.AddSwitch("v", solver.Unlimited)
	network.Connect(u, v, network.AddSink("p2", 15))
	network.Connect(v, network.AddSource("s2", 20))

	scheme, err := roundedflow.New(network, roundedflow.NewRounding(big.NewRat(1, 1)))
	if err != nil {
		log.Fatal(err)
	}
	draws, err := scheme.I(u, v, roundedflow.Window{Low: big.NewRat(1, 5), High: big.NewRat(1, 2)})
	if err != nil {
		log.Fatal(err)
	}
	for _, draw := range draws {
		fmt.Printf("i(u, v, %s) = %s\n", draw.Rounded.RatString(), draw.Least.FloatString(1))
	}
	// Output: i(u, v, 4) = 7.5
}

func ExampleRounding_Round() {
	rounding := roundedflow.RoundingFor(8, big.NewRat(1, 10))
	fmt.Println(rounding.Round(big.NewRat(10, 1)).FloatString(5))
	// Output: 9.99991
}
