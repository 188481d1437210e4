// Package physics is all that the planner knows of electricity. The rest of it knows graphs, limits and figures.
package physics

import (
	"slices"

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
type Snapshot struct {
	circuit *grid.Circuit
	// A plan asks for the same few states again and again: the one that it starts from, and the one that it looked at last.
	first, last solved
}

type solved struct {
	state grid.State
	flow  *powerflow.Result
}

// NewSnapshot returns the model of a circuit.
func NewSnapshot(c *grid.Circuit) *Snapshot { return &Snapshot{circuit: c} }

// Flow is the AC power flow. Callers only read it.
func (s *Snapshot) Flow(state grid.State, meter *budget.Meter) *powerflow.Result {
	for _, known := range [...]*solved{&s.first, &s.last} {
		if known.flow != nil && slices.Equal(known.state.Cut, state.Cut) && slices.Equal(known.state.SourceOut, state.SourceOut) {
			meter.Spend(len(state.Cut))
			return known.flow
		}
	}
	flow := powerflow.Solve(s.circuit, state, meter)
	if !meter.Stopped() {
		s.last = solved{grid.State{Cut: slices.Clone(state.Cut), SourceOut: state.SourceOut}, flow}
	}
	if s.first.flow == nil {
		s.first = s.last
	}
	return flow
}

// Guide takes the flows that sweeps cannot find from the first tree.
func (s *Snapshot) Guide(g *graph.Graph, rules radial.Rules, meter *budget.Meter) *radial.Forest {
	if radial.NeedsFrozen(g) {
		rules.Frozen = s.Flow(g.FirstState(), meter)
	}
	return radial.New(g, rules)
}

// Of passes the part its share of the first power flow.
func (s *Snapshot) Of(part *graph.Part) Model {
	own := NewSnapshot(part.Circuit)
	if s.first.flow != nil && s.first.flow.Converged {
		own.first = solved{part.StateOf(s.first.state), part.FlowOf(s.first.flow)}
	}
	return own
}
