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
// loads where the problem is to be refined. If the meter stops, only the candidate is of use.
func spareBackups(problem *model.Problem, candidate *forest.Candidate, meter *budget.Meter) *forest.Candidate {
	f := candidate.Forest
	backups, others := f.Sources(problem.Backups)
	f.Hold(fullLoad, others...)
	candidate = leastPeak(candidate, meter)
	if problem.Refine && len(backups) > 1 {
		candidate = fair.Level(candidate, meter)
		candidate.ExactLoads(backups, meter, func(backup int32, load exact.Number) { f.Hold(exact.Closed(load), backup) })
	} else {
		f.Hold(exact.Closed(candidate.ExactMaxLoad(meter)), backups...)
	}
	f.Release(others...)
	return candidate
}

// leastPeak returns a candidate with the least highest load, or the best that it has when the meter stops.
func leastPeak(candidate *forest.Candidate, meter *budget.Meter) *forest.Candidate {
	if least := peak.Least(candidate.Forest, fullLoad, meter); least.Candidate != nil {
		return least.Candidate
	}
	return candidate
}

// stoppedEarly is the outcome of a limit that came before anything was known about the objective.
func stoppedEarly(objective model.Objective, candidate *forest.Candidate) model.Outcome {
	outcome := model.Outcome{Status: answer.Stopped, Orientation: candidate.Orientation()}
	if objective == model.MaxMinLoad {
		outcome.Bound = 1
	}
	return outcome
}
