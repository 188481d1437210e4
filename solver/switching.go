package solver

import (
	"context"
	"time"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/model"
	"gridbalance/solver/internal/ties"
)

// chooseTies is Solve for TiesChoose.
func chooseTies(ctx context.Context, problem *model.Problem, options *Options, meter *budget.Meter, start time.Time) (*Solution, error) {
	settings := ties.Settings{Fractions: options.Fractions}
	if limit := options.TimeLimit; limit > 0 {
		// The rest of the time is for undoing the actions that gain nothing.
		settings.Late = func() bool { return time.Since(start) >= limit-limit/6 }
	}
	result := ties.Solve(problem, meter, settings)
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	solution := solutionOf(problem, result.Outcome, options.Fractions)
	if !solution.Status.Answered() {
		return solution, nil
	}
	solution.Switching = &Switching{}
	for _, node := range result.Actions {
		solution.Switching.Actions = append(solution.Switching.Actions, Action{Switch: node, Open: !problem.Network.Nodes[node].Open})
	}
	if result.Before != nil {
		solution.Switching.Before = &Before{Feasible: result.FeasibleBefore, Flows: result.Before}
	}
	return solution, nil
}
