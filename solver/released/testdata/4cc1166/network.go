package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"gridbalance/solver"
	"gridbalance/solver/reduction"
	"gridbalance/solver/roundedflow"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	ctx, n := context.Background(), &solver.Network{}
	n.Connect(
		n.AddSource("north", 100), n.AddSink("mill", 40), n.AddSwitch("a", solver.Unlimited),
		n.AddSink("town", 30), n.AddSwitch("b", 50), n.AddSink("farm", 10), n.AddSource("south", 80),
	)
	solution := must(solver.Solve(ctx, n, solver.Options{
		Objective: solver.MinMaxLoad, Epsilon: solver.DefaultEpsilon, Sharing: solver.SharingNone, Ties: solver.TiesChoose,
		Fractions: true, TimeLimit: time.Minute, OnProgress: func(value, bound float64) {},
	}))
	fmt.Println(solution.Status, solution.Flows.Fractions.MaxLoad, solution.Switching.Actions) // => optimal 1/2 [{2 true}]

	evaluation := must(solver.Evaluate(n, make(solver.Orientation, len(n.Edges)), solver.EvaluateOptions{Utilization: 0.1}))
	fmt.Println(evaluation.Feasible, evaluation.Violations[0].Kind == solver.Overloaded) // => false true

	_, err := solver.Solve(ctx, n, solver.Options{Epsilon: 2})
	var fault *solver.Error
	fmt.Println(errors.As(err, &fault), fault.Code == solver.InvalidOption, fault.Path) // => true true epsilon

	hard := must(reduction.Hardness(reduction.NewSubsetSum(12, 3, 5, 9)))
	fmt.Println(must(solver.Solve(ctx, hard, solver.Options{Objective: solver.MaxMinLoad, Fractions: true})).Flows.Fractions.MinLoad) // => 1/3

	scheme := must(roundedflow.New(n, roundedflow.RoundingFor(len(n.Nodes), big.NewRat(1, 10))))
	orientation := must(scheme.Find(roundedflow.Window{Low: big.NewRat(1, 10), High: big.NewRat(1, 1)}))
	fmt.Println(must(solver.Evaluate(n, orientation, solver.EvaluateOptions{})).Feasible) // => true
}
