// Package judge decides, by its AC power flow, whether a state keeps the limits and what it is worth, and keeps the best.
//
// The search and the proofs both move the forest and show it to the judge. Only what the judge has seen can become a plan.
package judge

import (
	"math"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/limits"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/physics"
	"gridbalance/solver/internal/grid/plan/radial"
)

// Problem is one part of a grid, with the question that is asked of it.
type Problem struct {
	Graph      *graph.Graph
	Physics    physics.Model
	Limits     *limits.Limits
	Objective  outcome.Objective
	MaxActions int
	// Outage means that any bus may end up dark. Otherwise only those that are dark as stored may.
	Outage bool
	// Whole means that no consumer may.
	Whole bool
	// Shedding means that a switch on no loop may be opened, to keep the limits.
	Shedding bool
}

// Judge holds a problem's forest, and the best states that it has been shown.
type Judge struct {
	Problem
	Forest *radial.Forest
	Front  Front
	// Meter is charged for all work on the forest. Whoever takes a turn sets it.
	Meter *budget.Meter
	// OnBetter is called when the front has changed.
	OnBetter func()
	// Demand is that of all the buses that a source can reach.
	Demand float64
}

// Verdict is a state's figures.
type Verdict struct {
	// Feasible means that it has a power flow, keeps the limits and leaves nothing dark that must have supply.
	Feasible bool
	// Dark is the demand without supply that a source could reach.
	Dark float64
	// Value is the loading or the losses. For MinActions it only breaks ties.
	Value float64
	// Summary holds the figures that guide a search. Its Excess is +Inf where there is no power flow.
	Summary radial.Summary
}

// The search weighs a dark bus by its demand, times these. Only the front, which counts plain demand, decides.
const (
	// A consumer that has supply is shed only for much more demand.
	shedWeight = 2
	// One that must have supply outweighs all the rest.
	requiredWeight = 1e3
)

// leastDemand stands in for that of a consumer with no active power, which must not be forgotten.
const leastDemand = 1e-6

// New returns a judge whose forest is in the graph's first tree.
func New(problem Problem, meter *budget.Meter) *Judge {
	g := problem.Graph
	j := &Judge{Problem: problem, Meter: meter, Front: Front{fewest: problem.Objective == outcome.MinActions}}
	for bus := range g.Root {
		if g.Reachable[bus] {
			j.Demand += j.DemandAt(bus)
		}
	}
	rules := radial.Rules{Limits: problem.Limits, Worth: make([]float64, g.Root), Shedding: problem.Shedding}
	for bus := range g.Root {
		rules.Worth[bus] = j.worth(bus)
	}
	j.Forest = problem.Physics.Guide(g, rules, meter)
	return j
}

// Envelope returns what the bounds may assume.
func (p *Problem) Envelope() *physics.Envelope { return p.Physics.Envelope(p.Graph, p.Limits) }

// DemandAt returns what a bus adds to the demand that is dark.
func (p *Problem) DemandAt(bus int32) float64 {
	if node := &p.Graph.Circuit.Nodes[bus]; node.Consumer {
		return max(node.Demand, leastDemand)
	}
	return 0
}

// DarkAsStored reports whether a consumer that a source could reach has no supply before the plan.
func (p *Problem) DarkAsStored() bool {
	for bus := range p.Graph.Root {
		if p.Graph.Reachable[bus] && !p.Graph.Live[bus] && p.DemandAt(bus) > 0 {
			return true
		}
	}
	return false
}

// Required reports whether a bus must have supply in every plan.
func (p *Problem) Required(bus int32) bool {
	return !p.Outage && p.Graph.Live[bus] || p.Whole && p.DemandAt(bus) > 0
}

func (j *Judge) worth(bus int32) float64 {
	switch {
	case j.Required(bus):
		return requiredWeight * max(j.Demand, leastDemand)
	case j.Graph.Live[bus]:
		return shedWeight * j.DemandAt(bus)
	}
	return j.DemandAt(bus)
}

// Spend charges the forest's work, and reports whether there may be more.
func (j *Judge) Spend() bool { return j.Meter.Spend(1 + j.Forest.Work()) }

// Dark returns the demand that the forest leaves dark, or +Inf if that includes a bus that must have supply.
func (j *Judge) Dark() (demand float64) {
	if j.Forest.Summary().Dark == 0 {
		return 0
	}
	j.Forest.Dark(func(bus int32) {
		demand += j.DemandAt(bus)
		if j.Required(bus) {
			demand = math.Inf(1)
		}
	})
	return demand
}

// LeastBehind returns no more than what Dark grows by, if a closed edge with supply is cut.
func (j *Judge) LeastBehind(edge int32) float64 {
	return j.Forest.WorthBehind(edge) / shedWeight * (1 - Tolerance)
}

// Value returns the objective of a summary.
func (j *Judge) Value(s *radial.Summary) float64 {
	switch j.Objective {
	case outcome.MinLosses:
		return s.Loss
	case outcome.MinActions:
		return math.Sqrt(s.Peak) + 1e-3*s.Loss/max(j.Demand, leastDemand)
	}
	return math.Sqrt(s.Peak)
}

// Measure solves the forest's power flow.
func (j *Judge) Measure() Verdict { return j.measure(j.Dark(), never) }

// Assess is Measure, and offers the state to the front.
func (j *Judge) Assess() Verdict {
	verdict := j.Measure()
	j.offer(&verdict)
	return verdict
}

// Consider offers the state to the front. Its power flow ends as soon as it shows that the
// state breaks a limit, or is no better than the front's or than the given value.
func (j *Judge) Consider(bar float64) {
	dark := j.Dark()
	bar = min(bar, j.Front.Bar(j.Forest.Actions, dark))
	if math.IsInf(dark, 1) || math.IsInf(bar, -1) {
		return
	}
	verdict := j.measure(dark, func(s *radial.Summary, change float64) bool {
		// Excess adds up over the elements, and so may its error.
		return j.Value(s)*(1-safety*change) > bar || s.Excess > (safety+10*float64(j.Graph.Root))*change
	})
	j.offer(&verdict)
}

func (j *Judge) measure(dark float64, ruledOut earlyEnd) Verdict {
	verdict := Verdict{Dark: dark}
	if j.Forest.Exact {
		verdict.Summary = j.settle(ruledOut)
	}
	idleMayPeak := j.Objective == outcome.MinMaxLoading && verdict.Summary.Excess == 0 && verdict.Summary.Peak < j.Forest.IdlePeak
	if !j.Forest.Exact || idleMayPeak {
		verdict.Summary = j.solveInFull()
	}
	j.Spend()
	verdict.Value = j.Value(&verdict.Summary)
	verdict.Feasible = verdict.Summary.Excess == 0 && !math.IsInf(dark, 1)
	return verdict
}

func (j *Judge) offer(verdict *Verdict) {
	actions := j.Forest.Actions
	if !verdict.Feasible || actions > j.MaxActions || verdict.Value >= j.Front.Bar(actions, verdict.Dark) {
		return
	}
	j.Front.Add(&Candidate{Actions: actions, Dark: verdict.Dark, Value: verdict.Value, State: j.Forest.Save(radial.State{})})
	if j.OnBetter != nil {
		j.OnBetter()
	}
}
