package bound

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/peak"
	"gridbalance/solver/internal/network/ties/mesh"
	"gridbalance/solver/internal/random"
)

// Loosening bounds the highest load by that of a forest which can do all that any state can.
// It finds what no tie can mend, in a time that does not depend on their number.
//
// It cuts every loop at a switch, and leads each edge of a cut switch to a copy of that switch
// with an ample source behind it. Take any state. An edge that left a cut switch can bring the same
// flow from its copy. One that entered it can carry nothing, which only lowers the flows upstream.
// An ample source has more than all the real capacity, so its load is at most the mean, which some real
// source reaches. So the forest has an orientation within the ratings whose highest load is no higher.
func Loosening(m *mesh.Mesh, known Proof, shuffle *random.Source, meter *budget.Meter) Proof {
	if !meter.Spend(4 * len(m.Nodes)) {
		return known
	}
	cut := m.Span(m.StoredOpen(), shuffle)
	f, obstacle, err := forest.Build(loosen(m, cut).Network, m.Rules)
	switch {
	case err != nil:
		// The mesh has a fixed loop.
		return known
	case obstacle != nil:
		known = known.withNoState()
	default:
		known = withPeakOf(f, known, meter)
	}
	if known.impossible || known.Overloaded() {
		known.evidence.loosenedAt = cut
	}
	return known
}

// withPeakOf raises the peak to the least highest load of a loosened forest.
func withPeakOf(f *forest.Forest, known Proof, meter *budget.Meter) Proof {
	tester := peak.New(f, meter)
	if tester.Try(exact.Closed(known.peak)) != nil {
		return known
	}
	candidate := tester.Try(f.AnyLoad())
	switch {
	case candidate != nil:
		return known.withPeak(tester.Minimize(candidate, nil).Bound)
	case meter.Stopped():
		return known
	}
	return known.withNoState()
}

// loosen returns the loosened forest. Its OuterNodes are those that each of its nodes stands for.
func loosen(m *mesh.Mesh, cut []bool) mesh.Part {
	// Twice the capacity leaves room for rounding.
	ample := 0.0
	for _, source := range m.Sources {
		ample += 2 * m.Nodes[source].Capacity
	}
	loosened := mesh.Part{Network: &model.Network{Nodes: make([]model.Node, 0, len(m.Nodes)), Edges: make([]model.Edge, 0, len(m.Edges))}}
	network := loosened.Network
	add := func(original int32, kind model.Kind, capacity float64) int32 {
		node := model.Copy(m.Network, original)
		node.Kind, node.Capacity, node.Open = kind, capacity, false
		network.Nodes = append(network.Nodes, node)
		loosened.OuterNodes = append(loosened.OuterNodes, original)
		return int32(len(network.Nodes) - 1)
	}
	for node := range int32(len(m.Nodes)) {
		if cut[node] {
			// It is left with no edge, and only keeps the other nodes in their places.
			add(node, model.Source, ample)
		} else {
			add(node, m.Nodes[node].Kind, m.Nodes[node].Capacity)
		}
	}
	for _, edge := range m.Edges {
		if cut[edge.From] && cut[edge.To] {
			continue
		}
		if cut[edge.From] {
			edge.From, edge.To = edge.To, edge.From
		}
		if tie := edge.To; cut[tie] {
			edge.To = add(tie, model.Switch, m.Nodes[tie].Capacity)
			source := add(tie, model.Source, ample)
			network.Connect(edge.To, source)
		}
		network.Edges = append(network.Edges, edge)
	}
	return loosened
}
