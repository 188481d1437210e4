package forest

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/exact"
	"gridbalance/solver/internal/model"
	"gridbalance/solver/internal/twofold"
)

// Overload is a switch or an edge that must carry more than its rating allows.
type Overload struct {
	// Node is the switch, or the head of the edge, in the network.
	Node int32
	// Edge is −1 where the rating is the switch's own.
	Edge           int32
	Flow, Capacity float64
}

// fold peels off leaves that are not sources until none is left, and returns
// the ratings that they exceed.
func (b *builder) fold() (overloads []Overload) {
	nodes := b.Network.Nodes
	for i := range nodes {
		if nodes[i].Demand > 0 {
			b.demand[i] = twofold.FromDecimal(nodes[i].Demand)
		}
	}
	utilization := twofold.FromDecimal(b.Utilization)
	var undecided []Overload
	check := func(node, edge int32, capacity float64) {
		flow := b.demand[node]
		if flow.Hi <= 0.999*capacity*b.Utilization {
			return
		}
		limit, suspect := twofold.FromDecimal(capacity).Mul(utilization), Overload{node, edge, flow.Hi, capacity}
		if twofold.Close(flow, limit) {
			undecided = append(undecided, suspect)
		} else if limit.Less(flow) {
			overloads = append(overloads, suspect)
		}
	}
	for start := range int32(len(nodes)) {
		for leaf := start; b.degree[leaf] == 1 && nodes[leaf].Kind != model.Source; {
			edge := b.lastEdge(leaf)
			parent := b.Network.Edges[edge].Other(leaf)
			if nodes[leaf].Kind == model.Switch {
				check(leaf, -1, nodes[leaf].Capacity)
			}
			check(leaf, edge, b.Network.Edges[edge].Capacity)
			b.feeder[leaf], b.fixed[edge] = edge, b.Network.Edges[edge].From == leaf
			b.demand[parent] = b.demand[parent].Add(b.demand[leaf])
			b.degree[leaf] = 0
			b.degree[parent]--
			leaf = parent
		}
	}
	return append(overloads, b.settle(undecided)...)
}

func (b *builder) lastEdge(leaf int32) int32 {
	edges := b.adjacency.At(leaf)
	for b.degree[b.Network.Edges[edges[0]].Other(leaf)] == 0 {
		edges = edges[1:]
	}
	return edges[0]
}

// settle keeps the suspects that exceed their rating in exact arithmetic.
func (f *Forest) settle(suspects []Overload) (overloads []Overload) {
	if len(suspects) == 0 {
		return nil
	}
	nodes := make([]int32, len(suspects))
	for i, suspect := range suspects {
		nodes[i] = suspect.Node
	}
	flows := map[int32]exact.Number{}
	exact.Shares(folded{f}, nodes, budget.New(0), func(node int32, share exact.Number) { flows[node] = share })
	for _, suspect := range suspects {
		if flows[suspect.Node].Cmp(f.exactLimit(suspect.Capacity)) > 0 {
			overloads = append(overloads, suspect)
		}
	}
	return overloads
}

// folded is the network with only the arcs of its folded branches.
type folded struct{ *Forest }

func (f folded) Len() int { return len(f.feeder) }

func (f folded) Supplies(int32) int { return 1 }

func (f folded) Demand(node int32) exact.Number {
	return exact.FromDecimal(f.Network.Nodes[node].Demand)
}

func (f folded) AppendFed(heads []int32, node int32) []int32 {
	for _, edge := range f.adjacency.At(node) {
		if other := f.Network.Edges[edge].Other(node); f.feeder[other] == edge {
			heads = append(heads, other)
		}
	}
	return heads
}
