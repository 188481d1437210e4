package solver

import (
	"cmp"
	"context"
	"math"
	"time"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/operate"
	"gridbalance/solver/internal/network/ties"
)

// stepsAfterStop is the work left for undoing actions once a stop is requested.
const stepsAfterStop = 3_000_000

// reportingPerNode is about the time that the actions and the flows of a result take in WebAssembly.
const reportingPerNode = 2500 * time.Nanosecond

// windDown makes the meter keep the ceiling and a stop. It returns the sign for
// the search to end early enough to undo the actions that gain nothing.
func windDown(options *Options, meter *budget.Meter, start time.Time) (late func() bool) {
	limit, ceiling := options.TimeLimit, cmp.Or(options.WorkCeiling, math.MaxInt64)
	interrupted := meter.Interrupted
	meter.Interrupted = func() bool {
		if options.stopRequested() {
			ceiling = min(ceiling, meter.Spent()+stepsAfterStop)
		}
		return interrupted() || meter.Spent() >= ceiling
	}
	return func() bool {
		return options.stopRequested() || limit > 0 && time.Since(start) >= limit-limit/ties.TidyPart ||
			!meter.Limited() && meter.Spent() >= ceiling-ceiling/ties.TidyPart
	}
}

// chooseTies is Solve for TiesChoose.
func chooseTies(ctx context.Context, problem *model.Problem, options *Options, meter *budget.Meter, start time.Time) *Solution {
	// The meter reads the options, so this leaves the end of a time limit for reporting.
	options.TimeLimit -= min(options.TimeLimit/4, reportingPerNode*time.Duration(len(problem.Network.Nodes)))
	settings := ties.Settings{Late: windDown(options, meter, start), Timed: options.TimeLimit > 0}
	detached, posed := model.Detach(problem.Network), *problem
	posed.Network = detached.Network
	result := searchTies(&posed, meter, settings)
	result.Outcome, result.Before.Orientation = detached.Outcome(result.Outcome), detached.Orientation(result.Before.Orientation)
	reporting := reportMeter(ctx, options, meter)
	solution := solutionOf(problem, result.Outcome, options.Fractions, reporting)
	if solution.Status.Answered() {
		solution.Switching = switchingOf(problem.Network, result, options.Fractions, reporting)
	}
	return solution
}

func switchingOf(network *Network, result ties.Result, fractions bool, meter *budget.Meter) *Switching {
	switching := &Switching{}
	for _, node := range result.Actions {
		switching.Actions = append(switching.Actions, Action{Switch: node, Open: !operate.OpenInGrid(&network.Nodes[node])})
	}
	if result.Before.Orientation != nil {
		switching.Before = &Before{
			Feasible: result.Before.Feasible && !result.Before.ClosedLoop,
			Flows:    flow.Measure(network, result.Before.Orientation, fractions, meter),
		}
	}
	return switching
}
