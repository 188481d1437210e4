// Package solver decides how to run a power distribution network so that every
// consumer is supplied and the load is spread evenly over the sources, and
// proves how good its answer is.
//
// [Solve] and [Evaluate] take a [Network], the model of Barth, Mautor, Watel and
// Weisser (doi:10.1007/s10898-023-01338-0). It has no voltages, losses or reactive
// power. No tolerance decides feasibility or optimality: every number stands
// for the shortest decimal that prints it, and every status is a proof.
//
// [PowerFlow] and [PlanSwitching] take a [Grid], under its AC power flow.
//
// Package [gridbalance/solver/networkjson] reads a Network from a file. Every
// result passes through encoding/json, and comes back as it was.
package solver

import (
	"cmp"
	"context"
	"math"
	"time"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/free"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/operate"
	"gridbalance/solver/internal/network/tree"
)

// Solve finds the best orientation of a network, which it does not change.
//
// Infeasibility is a status, and a limit that is reached gives the best answer
// so far with its bound. The error is an *Error for bad input, and the
// context's cause if that is cancelled.
func Solve(ctx context.Context, network *Network, options Options) (*Solution, error) {
	if ctx == nil {
		return nil, errNoContext()
	}
	start, meter := time.Now(), newMeter(ctx, &options)
	problem, err := problemOf(network, &options)
	if err != nil {
		return nil, err
	}
	var solution *Solution
	switch {
	case options.choosesTies():
		solution = chooseTies(ctx, problem, &options, meter, start)
	case problem.Sharing == SharingFree:
		solution, err = shareFreely(problem, &options, meter)
	default:
		solution, err = keepTies(ctx, problem, &options, meter)
	}
	if err := cmp.Or(err, context.Cause(ctx)); err != nil {
		return nil, err
	}
	if conflict := solution.Conflict; conflict != nil {
		conflict.Message += unsetNear(network, conflict.Nodes)
	}
	if len(options.Backup) == 0 {
		solution.Backup = nil
	}
	solution.Supplies, err = options.Trace.supplies(ctx, problem.Network, solution.Orientation, solution.Flows, options.Yield)
	if err != nil {
		return nil, err
	}
	return solution, nil
}

// keepTies is Solve for TiesKeep, where an orientation fixes the flows.
func keepTies(ctx context.Context, problem *model.Problem, options *Options, meter *budget.Meter) (*Solution, error) {
	outcome, err := search(problem, options, meter)
	if err != nil {
		return nil, err
	}
	if outcome.Status.Answered() && problem.Sharing == SharingNone {
		outcome.Orientation = operate.Parted(problem.Network, outcome.Orientation, problem.Pins)
	}
	return solutionOf(problem, outcome, options.Fractions, reportMeter(ctx, options, meter)), nil
}

// shareFreely is Solve for SharingFree.
func shareFreely(problem *model.Problem, options *Options, meter *budget.Meter) (*Solution, error) {
	result, err := free.Solve(problem, meter)
	if err != nil {
		return nil, err
	}
	if result.Flows != nil && !options.Fractions {
		result.Flows.Fractions = nil
	}
	return solutionWith(problem, result.Outcome, result.Flows, result.Backup), nil
}

func search(problem *model.Problem, options *Options, meter *budget.Meter) (model.Outcome, error) {
	if options.Method == RoundedFlow {
		return solveByRoundedFlow(problem, options.Ties, meter)
	}
	return tree.Solve(problem, meter)
}

func newMeter(ctx context.Context, options *Options) *budget.Meter {
	meter, start := budget.New(options.steps()), time.Now()
	meter.Memory = cmp.Or(options.MemoryLimit, meter.Memory)
	meter.Progress = options.OnProgress
	meter.Interrupted = func() bool {
		if options.Yield != nil && meter.Spent() > 0 {
			options.Yield()
		}
		// chooseTies winds down by itself.
		stop := options.stopRequested() && !options.choosesTies()
		return stop || ctx.Err() != nil || options.TimeLimit > 0 && time.Since(start) >= options.TimeLimit
	}
	return meter
}

// unlimitedMeter stops only when the context is cancelled.
func unlimitedMeter(ctx context.Context, yield func()) *budget.Meter {
	return newMeter(ctx, &Options{Yield: yield, MemoryLimit: math.MaxInt})
}

// reportGrace is the exact arithmetic, in steps, that a result's figures get once a limit is reached.
const reportGrace = 2_000_000

// reportMeter meters the figures of a result. Fractions that were asked for are owed whatever the limits.
func reportMeter(ctx context.Context, options *Options, search *budget.Meter) *budget.Meter {
	if options.Fractions {
		return unlimitedMeter(ctx, options.Yield)
	}
	return search.Overdraft(0, reportGrace)
}

func solutionOf(problem *model.Problem, outcome model.Outcome, fractions bool, meter *budget.Meter) *Solution {
	var flows *Flows
	var backup BackupUse
	if outcome.Status.Answered() {
		flows, backup = flow.MeasureWithout(problem.Backups, problem.Network, outcome.Orientation, fractions, meter)
	}
	return solutionWith(problem, outcome, flows, backup)
}

func solutionWith(problem *model.Problem, outcome model.Outcome, flows *Flows, backup BackupUse) *Solution {
	solution := &Solution{Status: outcome.Status, Conflict: outcome.Conflict, Refined: outcome.Refined}
	if !outcome.Status.Answered() {
		return solution
	}
	solution.Orientation, solution.Flows, solution.Backup = outcome.Orientation, flows, &backup
	switch problem.Objective {
	case MinMaxLoad:
		solution.Value = solution.Flows.MaxLoad
	case MaxMinLoad:
		solution.Value = solution.Flows.MinLoad
	case MinLoadReserve:
		solution.Value = solution.Flows.LoadReserve
	}
	solution.Bound = outcome.Bound
	if outcome.Status == Optimal {
		solution.Bound = solution.Value
	}
	return solution
}
