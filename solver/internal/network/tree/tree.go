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
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/peak"
	"gridbalance/solver/internal/network/window"
)

// Solve answers the problem. It returns an error if the closed part of the network has a loop.
func Solve(problem *model.Problem, meter *budget.Meter) (model.Outcome, error) {
	return solve(problem, meter, window.Tuning{})
}

func solve(problem *model.Problem, meter *budget.Meter, tuning window.Tuning) (model.Outcome, error) {
	f, obstacle, err := forest.Build(problem.Network, problem.Rules)
	switch {
	case err != nil:
		return model.Outcome{}, err
	case obstacle != nil:
		return model.Outcome{Status: answer.Infeasible, Conflict: explain.Obstacle(f, obstacle)}, nil
	case !meter.Spend(2 * len(problem.Network.Nodes)):
		return model.Outcome{}, nil
	}
	tester := peak.New(f, meter)
	plan := tester.Try(exact.Closed(exact.Int(1)))
	switch {
	case plan == nil && meter.Stopped():
		return model.Outcome{}, nil
	case plan == nil:
		return model.Outcome{Status: answer.Infeasible, Conflict: explain.Shortage(f, tester.Stuck, meter)}, nil
	}

	progress := &progress{objective: problem.Objective, meter: meter}
	search := balance.Search{Forest: f, Meter: meter, Epsilon: problem.Epsilon, Tuning: tuning, Report: progress.report}
	result := balance.Result{Plan: plan, Optimal: true}
	switch problem.Objective {
	case model.MinMaxLoad:
		least := tester.Minimize(plan, progress.report)
		result = balance.Result{Plan: least.Plan, Bound: least.Bound, Optimal: least.Optimal}
	case model.MaxMinLoad:
		result = search.MaxMin(plan)
	case model.MinLoadReserve:
		progress.report(plan, exact.Number{})
		least := tester.Minimize(plan, nil)
		if spread(least.Plan) > spread(plan) {
			least.Plan = plan
		}
		result = search.MinReserve(least.Plan, least.Bound)
	}
	outcome := model.Outcome{Status: answer.Stopped, Orientation: result.Plan.Orientation(), Bound: RoundBound(result.Bound, problem.Objective)}
	if result.Optimal {
		outcome.Status = answer.Optimal
	} else if result.Closed {
		outcome.Status = answer.WithinEpsilon
	}
	return outcome, nil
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
