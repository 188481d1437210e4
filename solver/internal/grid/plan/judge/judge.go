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
	"gridbalance/solver/internal/grid/powerflow"
)

// Unlimited is the MaxActions that sets no cap.
const Unlimited = math.MaxInt32 - 1

// Problem is one part of a grid, with the question that is asked of it.
type Problem struct {
	Graph   *graph.Graph
	Physics physics.Model
	Limits  *limits.Limits
	// Goal is the plan's objective, and Objective the one that the front is kept by. That is MinActions while supply comes first.
	Goal, Objective outcome.Objective
	MaxActions      int
	// SharesCap means that other parts take their actions out of MaxActions too.
	SharesCap bool
	// Outage means that any bus may end up dark. Otherwise only those that are dark as stored may.
	Outage bool
	// Whole means that no consumer may.
	Whole bool
}

// Judge holds a problem's forest, and the best states that it has been shown.
type Judge struct {
	Problem
	// Forest is nil until Plant is called.
	Forest *radial.Forest
	Front  Front
	// Meter is charged for all work on the forest. Whoever takes a turn sets it.
	Meter *budget.Meter
	// OnBetter is called when the front has changed.
	OnBetter func()
	// Demand is that of all the buses that a source can reach.
	Demand float64
	// Cuttable lists the edges that may open with nothing closing in their place, which leaves what they feed dark.
	Cuttable []int32
}

// Verdict is a state's figures.
type Verdict struct {
	// Feasible means that it has a power flow, keeps the limits and leaves nothing dark that must have supply.
	Feasible bool
	Shortfall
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

const (
	// The states of a front hold up to frontTies ties in all, which is 4 MB, but there is room for leastRoom states.
	frontTies = 1 << 20
	leastRoom = 16
	// plantingWork is what a forest takes for each node and each edge.
	plantingWork = 4
)

// New returns a judge that has seen nothing.
func New(problem Problem, meter *budget.Meter) *Judge {
	g := problem.Graph
	j := &Judge{Problem: problem, Meter: meter, Front: Front{fewest: problem.Objective == outcome.MinActions}}
	for bus := range g.Root {
		if g.Reachable[bus] {
			j.Demand += j.DemandAt(bus)
		}
	}
	if !problem.SharesCap {
		// Then only the best state decides, and the others serve the trade-off.
		j.Front.room = max(leastRoom, frontTies/(1+len(g.Ties)))
	}
	return j
}

// Plant gives the judge its forest, in the graph's first tree, unless it has one. That is most of
// its memory, which a part never needs if the time runs out before its turn.
func (j *Judge) Plant() {
	g := j.Graph
	if j.Forest != nil {
		return
	}
	for edge := range int32(len(g.Edges)) {
		if j.MayCut(edge) {
			j.Cuttable = append(j.Cuttable, edge)
		}
	}
	rules := radial.Rules{Limits: j.Limits, Worth: make([]float64, g.Root), Cuttable: j.Cuttable}
	for bus := range g.Root {
		rules.Worth[bus] = j.worth(bus)
	}
	j.Forest = j.Physics.Guide(g, rules, j.Meter)
	j.Meter.Spend(plantingWork * (g.Nodes() + len(g.Edges)))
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

// Restoring reports whether supply is in question: after an outage, or where a consumer that a source could reach is dark as stored.
func (p *Problem) Restoring() bool { return p.Outage || p.Graph.DarkConsumers }

// MayCut reports whether an edge is Cuttable.
func (p *Problem) MayCut(edge int32) bool {
	e := &p.Graph.Edges[edge]
	return e.Kind == graph.Switchable && (p.Outage || !p.Graph.Live[e.From] || !p.Graph.Live[e.To])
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

// Shortfall returns that of the forest's state. Its Dark is +Inf if a bus is dark that must have supply.
func (j *Judge) Shortfall() (shortfall Shortfall) {
	if j.Forest.Summary().Dark > 0 {
		j.Forest.Dark(func(bus int32) {
			shortfall.Dark += j.DemandAt(bus)
			if j.Required(bus) {
				shortfall.Dark = math.Inf(1)
			}
		})
	}
	if shortfall.Dark == 0 && j.Goal != outcome.MinActions && j.switchesOff() {
		shortfall.SwitchedOff = 1
	}
	return shortfall
}

// switchesOff reports whether the forest's state takes the supply from a live bus, where it may.
func (j *Judge) switchesOff() (off bool) {
	if j.Outage {
		j.Forest.Dark(func(bus int32) { off = off || j.Graph.Live[bus] })
	}
	return off
}

// LeastBehind returns no more than what the dark demand grows by, if a closed edge with supply is cut.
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

// Measure solves the forest's power flow, for a search. It takes a state whose sweeps run away to have none, which proves nothing.
func (j *Judge) Measure() Verdict { return j.measure(j.Shortfall(), false) }

// Assess is Measure, and offers the state to the front.
func (j *Judge) Assess() Verdict {
	verdict := j.Measure()
	j.offer(&verdict)
	return verdict
}

// Consider offers the state to the front, unless it is proved to break a limit, or to be no better than
// the front's or than the given value. So a proof may rest on it, unless the meter has stopped.
func (j *Judge) Consider(bar float64) {
	shortfall := j.Shortfall()
	bar = min(bar, j.Front.Bar(j.Forest.Actions, shortfall))
	if math.IsInf(shortfall.Dark, 1) || math.IsInf(bar, -1) || j.boundsRuleOut(bar) {
		return
	}
	verdict := j.measure(shortfall, true)
	j.offer(&verdict)
}

// OfferFirst offers the graph's first tree to the front, given its full power flow.
func (j *Judge) OfferFirst(flow *powerflow.Result) {
	g, figures := j.Graph, j.figuresOf(flow)
	first := &Candidate{Actions: g.FirstActions, State: radial.State{Ties: g.Ties}, loss: figures.Loss, peak: figures.Peak}
	for bus := range g.Root {
		if g.Reachable[bus] && !g.Live[bus] {
			first.Dark += j.DemandAt(bus)
		}
	}
	if figures.Excess == 0 && (first.Dark == 0 || !j.Whole) {
		j.admit(first)
	}
}

// Adopt offers the front the states of a judge that differs only in its objective, or in that it may switch off live buses.
func (j *Judge) Adopt(former *Judge) {
	for _, candidate := range former.Front.Candidates {
		if j.Outage || !candidate.switchesOff {
			j.admit(new(*candidate))
		}
	}
}

func (j *Judge) offer(verdict *Verdict) {
	f := j.Forest
	if verdict.Feasible && verdict.Value < j.Front.Bar(f.Actions, verdict.Shortfall) {
		j.admit(&Candidate{
			Actions: f.Actions, Shortfall: verdict.Shortfall, State: f.Save(radial.State{}),
			loss: verdict.Summary.Loss, peak: verdict.Summary.Peak, switchesOff: j.switchesOff(),
		})
	}
}

func (j *Judge) admit(candidate *Candidate) {
	candidate.Value = j.Value(&radial.Summary{Loss: candidate.loss, Peak: candidate.peak})
	if candidate.Actions > j.MaxActions || candidate.Value >= j.Front.Bar(candidate.Actions, candidate.Shortfall) {
		return
	}
	j.Front.Add(candidate)
	if j.OnBetter != nil {
		j.OnBetter()
	}
}
