// Package tree solves a network with its ties as stored, by the interval
// method. It joins the steps: fold, find a feasible plan or explain why there
// is none, and improve the plan.
package tree

import (
	"math"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/balance"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/explain"
	"gridbalance/solver/internal/network/fair"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/peak"
	"gridbalance/solver/internal/network/window"
)

// Solve answers the problem. It returns an error if the closed part of the network has a loop.
func Solve(problem *model.Problem, meter *budget.Meter) (model.Outcome, error) {
	return solve(problem, meter, window.Tuning{})
}

// SolveWithoutShortcuts is Solve with window.NoShortcuts.
func SolveWithoutShortcuts(problem *model.Problem, meter *budget.Meter) (model.Outcome, error) {
	return solve(problem, meter, window.NoShortcuts)
}

func solve(problem *model.Problem, meter *budget.Meter, tuning window.Tuning) (model.Outcome, error) {
	f, conflict, err := explain.Core(problem)
	switch {
	case err != nil:
		return model.Outcome{}, err
	case conflict != nil:
		return model.Outcome{Status: answer.Infeasible, Conflict: conflict}, nil
	case !meter.Spend(2 * len(problem.Network.Nodes)):
		return model.Outcome{}, nil
	}
	tester := peak.New(f, meter)
	plan := tester.Try(fullLoad)
	switch {
	case plan == nil && meter.Stopped():
		return model.Outcome{}, nil
	case plan == nil:
		return model.Outcome{Status: answer.Infeasible, Conflict: conflictOf(f, problem.Pins, tester.Stuck, meter)}, nil
	}
	if len(problem.Backups) > 0 {
		plan = spareBackups(problem, plan, meter)
		tester = peak.New(f, meter)
		first := tester.Try(fullLoad)
		if first == nil || meter.Stopped() {
			return stoppedEarly(problem.Objective, plan), nil
		}
		plan = first
	}

	progress := &progress{objective: problem.Objective, meter: meter}
	search := &balance.Search{Forest: f, Meter: meter, Epsilon: problem.Epsilon, Tuning: tuning, Report: progress.report}
	result := optimize(problem.Objective, search, tester, plan)
	outcome := model.Outcome{Status: answer.Stopped, Bound: RoundBound(result.Bound, problem.Objective)}
	if result.Optimal {
		outcome.Status = answer.Optimal
	} else if result.Closed {
		outcome.Status = answer.WithinEpsilon
	}
	if problem.Refine && outcome.Status != answer.Stopped {
		result.Plan, outcome.Refined = refine(problem.Objective, search, result.Plan)
	}
	outcome.Orientation = result.Plan.Orientation()
	return outcome, nil
}

var fullLoad = exact.Closed(exact.Int(1))

// optimize improves the plan that the tester has just returned.
func optimize(objective model.Objective, search *balance.Search, tester *peak.Tester, plan *forest.Plan) balance.Result {
	switch objective {
	case model.MinMaxLoad:
		least := tester.Minimize(plan, search.Report)
		return balance.Result{Plan: least.Plan, Bound: least.Bound, Optimal: least.Optimal}
	case model.MaxMinLoad:
		return search.MaxMin(plan)
	case model.MinLoadReserve:
		search.Report(plan, exact.Number{})
		least := tester.Minimize(plan, nil)
		if spread(least.Plan) > spread(plan) {
			least.Plan = plan
		}
		return search.MinReserve(least.Plan, least.Bound)
	}
	return balance.Result{Plan: plan, Optimal: true}
}

// refine picks among the plans that are as good as the best, and reports whether it got to the end.
func refine(objective model.Objective, search *balance.Search, best *forest.Plan) (*forest.Plan, bool) {
	switch objective {
	case model.MaxMinLoad:
		best = search.LowerPeakKeepingMin(best)
	case model.MinLoadReserve:
		best = search.LowerPeakKeepingReserve(best)
	case model.Feasible:
		best = fair.Level(leastPeak(best, search.Meter), search.Meter)
	default:
		best = fair.Level(best, search.Meter)
	}
	return best, !search.Meter.Stopped()
}

// conflictOf explains a core whose first pass got stuck.
func conflictOf(f *forest.Forest, pins []model.Pin, stuck int32, meter *budget.Meter) *model.Conflict {
	impossible := func() bool {
		tester := peak.New(f, meter)
		plan := tester.Try(fullLoad)
		stuck = tester.Stuck
		return plan == nil
	}
	return explain.WithPins(f, pins, meter, impossible, func() *model.Conflict { return explain.Shortage(f, stuck, meter) })
}

func spread(plan *forest.Plan) float64 { return plan.MaxLoad - plan.MinLoad }

// RoundBound returns a float that is still a bound, whether it is read as its
// binary value or as the decimal that prints it.
func RoundBound(bound exact.Number, objective model.Objective) float64 {
	if bound.Sign() == 0 {
		return 0
	}
	if objective == model.MaxMinLoad {
		return min(1, math.Nextafter(bound.Float(), 2))
	}
	return math.Nextafter(bound.Float(), 0)
}

// progress passes on each better value or bound.
type progress struct {
	objective    model.Objective
	meter        *budget.Meter
	value, bound float64
	begun        bool
}

func (p *progress) report(best *forest.Plan, bound exact.Number) {
	if p.meter.Progress == nil {
		return
	}
	value := spread(best)
	switch p.objective {
	case model.MinMaxLoad:
		value = best.MaxLoad
	case model.MaxMinLoad:
		value = best.MinLoad
	}
	if rounded := RoundBound(bound, p.objective); !p.begun || value != p.value || rounded != p.bound {
		p.value, p.bound, p.begun = value, rounded, true
		p.meter.Report(value, rounded)
	}
}
