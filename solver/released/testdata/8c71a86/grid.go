package main

import (
	"context"
	"fmt"

	"gridbalance/solver"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func line(from, to int32, open solver.Ends) solver.Branch {
	return solver.Branch{From: from, To: to, Impedance: 0.8 + 0.5i, MaxMVA: 8, Opens: solver.BothEnds, Open: open}
}

func main() {
	ctx, most := context.Background(), 2
	g := &solver.Grid{
		Buses:    []solver.Bus{{KV: 20}, {KV: 20}, {KV: 20}, {KV: 20}},
		Branches: []solver.Branch{line(0, 1, solver.NoEnd), line(1, 2, solver.NoEnd), line(2, 3, solver.BothEnds)},
		Sources:  []solver.GridSource{{Bus: 0}, {Bus: 3}},
		Loads:    []solver.Load{{Bus: 1, Power: 4}, {Bus: 2, Power: 3}},
	}
	flow := must(solver.PowerFlow(ctx, g, solver.PowerFlowOptions{Limits: solver.Limits{Utilization: 0.8}}))
	worst := flow.Violations[0]
	fmt.Println(worst.Kind == solver.Overload, worst.Element == solver.Element{Kind: solver.BranchElement}) // => true true

	plan := must(solver.PlanSwitching(ctx, g, solver.PlanOptions{Objective: solver.MinMaxLoading, MaxActions: &most, Fixed: []int32{0}}))
	fmt.Printf("%v %.2f %d\n", plan.Status, plan.Value, len(plan.Steps))                                        // => optimal 0.50 2
	fmt.Printf("%.2f\n", must(solver.PowerFlow(ctx, g, solver.PowerFlowOptions{Steps: plan.Steps})).MaxLoading) // => 0.50

	restored := must(solver.PlanSwitching(ctx, g, solver.PlanOptions{Objective: solver.MinActions, LostBranches: []int32{0}}))
	fmt.Println(restored.Restoration.Supplied, restored.Steps[0] == solver.Step{Branch: 2}) // => 7 true

	n, yields := &solver.Network{}, 0
	n.Connect(n.AddSource("north", 100), n.AddSink("mill", 40))
	fmt.Println(must(solver.EvaluateContext(ctx, n, solver.Orientation{false}, solver.EvaluateOptions{Yield: func() { yields++ }})).Feasible) // => true
}
