package solver_test

import (
	"context"
	"fmt"

	"gridbalance/solver"
)

func twoFeeders() *solver.Network {
	n := &solver.Network{}
	n.Connect(
		n.AddSource("north", 100), n.AddSink("mill", 40), n.AddSwitch("a", solver.Unlimited),
		n.AddSink("town", 30), n.AddSwitch("b", solver.Unlimited), n.AddSink("farm", 10), n.AddSource("south", 80),
	)
	return n
}

func ExampleSolve() {
	network := twoFeeders()
	solution, err := solver.Solve(context.Background(), network, solver.Options{Sharing: solver.SharingNone, Fractions: true})
	if err != nil {
		panic(err)
	}
	fmt.Println(solution.Status, solution.Flows.Fractions.MaxLoad)
	for node, open := range solution.Flows.Open {
		if open {
			fmt.Println("open", network.Nodes[node].ID)
		}
	}
	// Output:
	// optimal 1/2
	// open a
}

func ExampleEvaluate() {
	network := twoFeeders()
	evaluation, err := solver.Evaluate(network, make(solver.Orientation, len(network.Edges)), solver.EvaluateOptions{})
	if err != nil {
		panic(err)
	}
	fmt.Println(evaluation.Feasible, evaluation.Flows.MinLoad, evaluation.Flows.MaxLoad)
	// Output: true 0 0.8
}

// Two roofs and the grid supply a street. The grid is the backup.
func ExampleSolve_community() {
	n := &solver.Network{}
	grid, street := n.AddSource("grid", 100), n.AddSink("street", 9)
	n.Connect(grid, street)
	n.Connect(n.AddSource("large roof", 9), street, n.AddSource("small roof", 3))

	solution, err := solver.Solve(context.Background(), n, solver.Options{
		Backup: []int32{grid}, Sharing: solver.SharingFree, Trace: &solver.Trace{},
	})
	if err != nil {
		panic(err)
	}
	fmt.Println("from the grid:", solution.Backup.Output)
	for _, supply := range solution.Supplies {
		fmt.Println(n.Nodes[supply.Source].ID, "gives", supply.Amount)
	}
	// Output:
	// from the grid: 0
	// large roof gives 6.75
	// small roof gives 2.25
}
