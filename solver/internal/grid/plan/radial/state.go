package radial

import (
	"math"
	"slices"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/limits"
	"gridbalance/solver/internal/grid/powerflow"
)

// State is a Forest's tree and cuts, to come back to.
type State struct{ Ties, Cuts []int32 }

// Save copies the state into the room of an older one.
func (f *Forest) Save(older State) State {
	f.work += len(f.Ties) / 16
	return State{append(older.Ties[:0], f.Ties...), append(older.Cuts[:0], f.Cuts...)}
}

// Restore goes to a saved state, in linear time at most.
func (f *Forest) Restore(state State) {
	for len(f.Cuts) > 0 {
		f.Toggle(f.Cuts[len(f.Cuts)-1])
	}
	if !f.exchangeToward(state.Ties) {
		f.replant(state.Ties)
	}
	for _, edge := range state.Cuts {
		f.Toggle(edge)
	}
}

// exchangeToward makes one exchange for each tie that differs, which leaves the other feeders settled.
// It gives up, and reports false, once that has taken more work than replant would.
func (f *Forest) exchangeToward(ties []int32) bool {
	wanted := make([]bool, len(f.tieAt))
	for _, tie := range ties {
		wanted[tie] = true
	}
	f.work += len(ties) / 16
	var loop Loop
	enough := f.work + replantWork*len(f.nodes)
	for _, tie := range f.Ties {
		if wanted[tie] {
			continue
		}
		if f.work > enough {
			return false
		}
		f.Trace(tie, &loop)
		moves := append(loop.Sides[0], loop.Sides[1]...)
		f.Apply(moves[slices.IndexFunc(moves, func(move Exchange) bool { return wanted[f.Opens(move)] })])
	}
	return true
}

// replantWork is what replant takes for each node, with the sweeps that follow.
const replantWork = 4

// replant hangs the core anew, at the present voltages.
func (f *Forest) replant(ties []int32) {
	for _, tie := range f.Ties {
		f.tieAt[tie] = none
		f.Actions += f.Graph.Edges[tie].Cost
	}
	for place, tie := range ties {
		f.Ties[place], f.tieAt[tie] = tie, int32(place)
		f.Actions -= f.Graph.Edges[tie].Cost
	}
	tree := f.Graph.Hang(ties)
	for _, at := range tree.Order {
		n := &f.nodes[at]
		if !n.core {
			continue
		}
		n.firstCore, n.stale = none, true
		if at != f.Graph.Root {
			f.attach(at, tree.Parent[at], tree.Edge[at])
		}
	}
	f.work += len(tree.Order)
}

// Switches returns the state of the grid's branches.
func (f *Forest) Switches() grid.State { return f.Graph.StateWith(f.Closed) }

// Dark calls visit with each bus that a source could reach, but that has no supply.
func (f *Forest) Dark(visit func(bus int32)) {
	var tops []int32
	for child := f.nodes[f.Graph.Root].firstCore; child != none; child = f.nodes[child].next {
		if !f.nodes[child].held {
			tops = append(tops, child)
		}
	}
	for _, edge := range f.Cuts {
		tops = append(tops, f.Below(edge))
	}
	for _, top := range tops {
		for _, bus := range f.FedBy(top) {
			visit(bus)
		}
	}
}

// FedBy lists a node and all below it, as far as no edge is cut, until the forest is next used.
func (f *Forest) FedBy(top int32) []int32 {
	nodes := f.lit(top)
	f.work += 1 + len(nodes)/4
	return nodes
}

// WorthBehind returns the worth of the buses that a closed edge leads to, as far as no other edge is cut.
func (f *Forest) WorthBehind(edge int32) float64 {
	f.Summary()
	behind := &f.nodes[f.Below(edge)].up
	return behind.worth - behind.Dark
}

// Supplied reports whether no edge between a node and the root is cut.
func (f *Forest) Supplied(at int32) bool {
	climbed := 0
	for at != f.Graph.Root && !f.arcs[f.nodes[at].arc].cut {
		at = f.nodes[at].parent
		climbed++
	}
	f.work += climbed / 8
	return at == f.Graph.Root
}

// Breach returns the worst violation at the present voltages.
func (f *Forest) Breach() (breach limits.Breach) {
	f.Summary()
	for _, at := range f.lit(f.Graph.Root)[1:] {
		n, edge := &f.nodes[at], &f.Graph.Edges[f.EdgeAbove(at)]
		if !f.Graph.Circuit.Lossless {
			breach.Voltage(f.limits, at, math.Sqrt(n.voltage))
		}
		element := powerflow.Element{Kind: powerflow.BranchElement, Index: edge.Members[0]}
		if edge.Kind == graph.Supply {
			element.Kind = powerflow.SourceElement
		}
		breach.Loading(f.limits, element, math.Sqrt(n.loading))
		f.work++
	}
	return breach
}

// Trouble returns a bus where most is amiss: one that is dark, or else at the worst broken limit, or else behind the highest loading.
func (f *Forest) Trouble() int32 {
	whole := f.Summary()
	measure := func(s *Summary) float64 { return s.Peak }
	if whole.Dark > 0 {
		measure = func(s *Summary) float64 { return s.Dark }
	} else if whole.Excess > 0 {
		measure = func(s *Summary) float64 { return s.Excess }
	}
	for at := f.Graph.Root; ; {
		worst, most := at, 0.0
		for child := f.nodes[at].firstCore; child != none; child = f.nodes[child].next {
			if own := measure(&f.nodes[child].up); own > most {
				worst, most = child, own
			}
		}
		if worst == at || at != f.Graph.Root && most < measure(&f.nodes[at].up) {
			return at
		}
		at = worst
	}
}
