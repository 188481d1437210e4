package tree

import (
	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/fair"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/peak"
)

// spareBackups makes the highest load of the backups least, with the other sources
// allowed their whole capacity. It leaves the backups held there, or at their fair
// loads where the problem is to be refined. If the meter stops, only the plan is of use.
func spareBackups(problem *model.Problem, plan *forest.Plan, meter *budget.Meter) *forest.Plan {
	f := plan.Forest
	backups, others := f.Sources(problem.Backups)
	f.Hold(fullLoad, others...)
	plan = leastPeak(plan, meter)
	if problem.Refine && len(backups) > 1 {
		plan = fair.Level(plan, meter)
		plan.ExactLoads(backups, meter, func(backup int32, load exact.Number) { f.Hold(exact.Closed(load), backup) })
	} else {
		f.Hold(exact.Closed(plan.ExactMaxLoad(meter)), backups...)
	}
	f.Release(others...)
	return plan
}

// leastPeak returns a plan with the least highest load, or the best that it has when the meter stops.
func leastPeak(plan *forest.Plan, meter *budget.Meter) *forest.Plan {
	if least := peak.Least(plan.Forest, fullLoad, meter); least.Plan != nil {
		return least.Plan
	}
	return plan
}

// stoppedEarly is the outcome of a limit that came before anything was known about the objective.
func stoppedEarly(objective model.Objective, plan *forest.Plan) model.Outcome {
	outcome := model.Outcome{Status: answer.Stopped, Orientation: plan.Orientation()}
	if objective == model.MaxMinLoad {
		outcome.Bound = 1
	}
	return outcome
}
