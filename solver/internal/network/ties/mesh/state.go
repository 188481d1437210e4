package mesh

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/model"
)

// State is an orientation that has been judged exactly. It must not be changed.
type State struct {
	Orientation model.Orientation
	Open        []bool
	// MinLoad and MaxLoad are the lowest and the highest load of a source.
	MinLoad, MaxLoad exact.Number
	// Busiest is a source whose load floats cannot tell from the highest.
	Busiest int32
}

// Feasible reports whether there is a state, and none of its sources is overloaded.
func (s *State) Feasible() bool { return s != nil && s.MaxLoad.Cmp(exact.Int(1)) <= 0 }

// Judge returns the state of an orientation. It is nil if the orientation breaks a rule, or if the meter stops.
//
// A search's last find is worth judging, so linear work is finished even on a
// meter that has stopped. Only fractions that grow long make it give up.
func (m *Mesh) Judge(orientation model.Orientation, meter *budget.Meter) *State {
	size := int64(len(m.Nodes))
	meter.Spend(60 + 10*len(m.Nodes))
	fractions := meter.Overdraft(20*size, min(1000*size, 200_000+20*size))
	evaluation := flow.Evaluate(m.Network, orientation, m.Rules, true, fractions)
	fractions.Close()
	if evaluation == nil || slices.ContainsFunc(evaluation.Violations, m.rulesOut) {
		return nil
	}
	flows := evaluation.Flows
	if m.Loop(flows.Open, nil) != nil {
		return nil
	}
	return &State{
		Orientation: orientation,
		Open:        flows.Open,
		MinLoad:     exact.FromRat(flows.Fractions.MinLoad),
		MaxLoad:     exact.FromRat(flows.Fractions.MaxLoad),
		Busiest:     slices.MaxFunc(m.Sources, func(a, b int32) int { return cmp.Compare(flows.Load[a], flows.Load[b]) }),
	}
}

// rulesOut is true of every violation but an overloaded source.
func (m *Mesh) rulesOut(v flow.Violation) bool {
	return v.Kind != flow.Overloaded || len(v.Nodes) > 1 || m.Nodes[v.Nodes[0]].Kind != model.Source
}

// Join returns the state of the mesh that is made of a state of each of its components.
func (m *Mesh) Join(parts []Part, states []*State) *State {
	whole := &State{Orientation: make(model.Orientation, len(m.Edges)), Open: m.NoneOpen(), MinLoad: states[0].MinLoad}
	for i, state := range states {
		parts[i].Embed(state.Orientation, whole.Orientation)
		for node, open := range state.Open {
			whole.Open[parts[i].OuterNodes[node]] = open
		}
		whole.MinLoad = exact.Lesser(whole.MinLoad, state.MinLoad)
		if state.MaxLoad.Cmp(whole.MaxLoad) >= 0 {
			whole.MaxLoad = state.MaxLoad
			whole.Busiest = parts[i].OuterNodes[state.Busiest]
		}
	}
	return whole
}

// Actions returns the switches that an operator must move to reach an orientation
// with the given open switches, in rising order.
//
// A closed switch that is fed from two sides must be opened. An open one must be
// closed only if it has something to feed other than open switches: at the end
// of a line it is fed from one side, and can stay as it is.
func (m *Mesh) Actions(orientation model.Orientation, open []bool) (switches []int32) {
	var needSupply []int32
	for node := range m.Nodes {
		if !m.Nodes[node].StoredOpen() {
			needSupply = append(needSupply, int32(node))
		}
	}
	toClose := make([]bool, len(m.Nodes))
	for next := 0; next < len(needSupply); next++ {
		node := needSupply[next]
		for _, edge := range m.EdgesAt(node) {
			tail, head := m.Edges[edge].Ends(orientation[edge])
			if head == node && m.Nodes[tail].StoredOpen() && !open[tail] && !toClose[tail] {
				toClose[tail] = true
				needSupply = append(needSupply, tail)
			}
		}
	}
	for node := range m.Nodes {
		if toClose[node] || open[node] && !m.Nodes[node].Open {
			switches = append(switches, int32(node))
		}
	}
	return switches
}
