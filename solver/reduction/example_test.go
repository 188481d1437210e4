package reduction_test

import (
	"context"
	"fmt"
	"log"

	"gridbalance/solver"
	"gridbalance/solver/reduction"
)

// Of the items 3, 5 and 9, some add up to 12, and none to 13.
func ExampleHardness() {
	for _, target := range []int64{12, 13} {
		network, err := reduction.Hardness(reduction.NewSubsetSum(target, 3, 5, 9))
		if err != nil {
			log.Fatal(err)
		}
		solution, err := solver.Solve(context.Background(), network, solver.Options{Objective: solver.MaxMinLoad, Fractions: true})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(target, solution.Flows.Fractions.MinLoad)
	}
	// Output:
	// 12 1/3
	// 13 1365/4096
}
