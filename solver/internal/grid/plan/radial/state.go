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

// Restore goes to a saved state, by one exchange for each tie that differs.
func (f *Forest) Restore(state State) {
	for len(f.Cuts) > 0 {
		f.Toggle(f.Cuts[len(f.Cuts)-1])
	}
	wanted := make([]bool, len(f.tieAt))
	for _, tie := range state.Ties {
		wanted[tie] = true
	}
	var loop Loop
	for _, tie := range f.Ties {
		if wanted[tie] {
			continue
		}
		f.Trace(tie, &loop)
		moves := append(loop.Sides[0], loop.Sides[1]...)
		f.Apply(moves[slices.IndexFunc(moves, func(move Exchange) bool { return wanted[f.Opens(move)] })])
	}
	for _, edge := range state.Cuts {
		f.Toggle(edge)
	}
}

// Switches returns the state of the grid's branches.
func (f *Forest) Switches() grid.State { return f.Graph.StateWith(f.Closed) }

// Dark calls visit with each bus that a source could reach, but that has no supply.
func (f *Forest) Dark(visit func(bus int32)) {
	root := f.Graph.Root
	var tops []int32
	for child := f.nodes[root].firstCore; child != none; child = f.nodes[child].next {
		if !f.nodes[child].held {
			tops = append(tops, child)
		}
	}
	for _, edge := range f.Cuts {
		if top := f.Below(edge); f.Supplied(f.nodes[top].parent) {
			tops = append(tops, top)
		}
	}
	for _, top := range tops {
		for _, bus := range f.Behind(top) {
			visit(bus)
		}
	}
}

// Behind lists a node and all below it, until the forest is next used.
func (f *Forest) Behind(top int32) []int32 {
	nodes := f.subtree(top, true)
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
	for ; at != f.Graph.Root; at = f.nodes[at].parent {
		if f.arcs[f.nodes[at].arc].cut {
			return false
		}
	}
	return true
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
