// Package physics is all that the planner knows of electricity. The rest of it knows graphs, limits and figures.
package physics

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/limits"
	"gridbalance/solver/internal/grid/plan/radial"
	"gridbalance/solver/internal/grid/powerflow"
)

// Model says how a circuit behaves in each state of its switches. Other rules, such as
// taps that move or loads that change over a year, are other Models for the same planner.
type Model interface {
	// Flow judges a state. Its figures are the ones that limits and objectives apply to.
	Flow(state grid.State, meter *budget.Meter) *powerflow.Result
	// Guide returns the forest that the search moves. Unless that is Exact, its figures decide nothing.
	Guide(g *graph.Graph, rules radial.Rules, meter *budget.Meter) *radial.Forest
	// Envelope returns what the bounds may assume of every state that keeps the limits.
	Envelope(g *graph.Graph, allowed *limits.Limits) *Envelope
	// Of returns the model of one part of the circuit.
	Of(part *graph.Part) Model
}

// Snapshot is a circuit at one moment, with its taps as stored.
type Snapshot struct{ Circuit *grid.Circuit }

// Flow is the AC power flow.
func (s Snapshot) Flow(state grid.State, meter *budget.Meter) *powerflow.Result {
	return powerflow.Solve(s.Circuit, state, meter)
}

// Guide takes the flows that sweeps cannot find from the first tree.
func (s Snapshot) Guide(g *graph.Graph, rules radial.Rules, meter *budget.Meter) *radial.Forest {
	if radial.NeedsFrozen(g) {
		rules.Frozen = s.Flow(g.FirstState(), meter)
	}
	return radial.New(g, rules)
}

// Of needs only the part's own circuit.
func (Snapshot) Of(part *graph.Part) Model { return Snapshot{part.Circuit} }
