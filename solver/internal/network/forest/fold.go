package forest

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/twofold"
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
			b.stubs[i].demand = twofold.FromDecimal(nodes[i].Demand)
		}
	}
	utilization := twofold.FromDecimal(b.Utilization)
	var undecided []Overload
	check := func(node, edge int32, capacity float64) {
		flow := b.stubs[node].demand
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
	b.peel(func(node int32) bool { return nodes[node].Kind != model.Source }, func(leaf, parent, edge int32) {
		if nodes[leaf].Kind == model.Switch {
			check(leaf, -1, nodes[leaf].Capacity)
		}
		check(leaf, edge, b.Network.Edges[edge].Capacity)
		b.fixed[edge] = b.Network.Edges[edge].From == leaf
		b.branches[leaf].next, b.branches[parent].first = b.branches[parent].first, leaf+1
		b.stubs[parent].demand = b.stubs[parent].demand.Add(b.stubs[leaf].demand)
	})
	return append(overloads, b.settle(undecided)...)
}

// peel takes off the leaves that may go, and those that then become leaves.
// Going by the order of the nodes, where it can, keeps to the cache.
func (b *builder) peel(mayGo func(node int32) bool, gone func(leaf, parent, edge int32)) {
	for sweep := int32(len(b.stubs)) - 1; sweep >= 0; sweep-- {
		for leaf := sweep; leaf >= sweep && b.stubs[leaf].degree == 1 && mayGo(leaf); {
			edge := b.stubs[leaf].edges
			parent := b.Network.Edges[edge].Other(leaf)
			b.stubs[leaf].degree = 0
			b.stubs[parent].degree--
			b.stubs[parent].edges ^= edge
			gone(leaf, parent, edge)
			leaf = parent
		}
	}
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
	// These are sums of decimals, which stay short, so this takes linear time as the rest of Build does.
	flows := map[int32]exact.Number{}
	exact.Shares(folded{f}, nodes, budget.Boundless(), func(node int32, share exact.Number) { flows[node] = share })
	for _, suspect := range suspects {
		if flows[suspect.Node].Cmp(f.exactLimit(suspect.Capacity)) > 0 {
			overloads = append(overloads, suspect)
		}
	}
	return overloads
}

// folded is the network with only the arcs of its folded branches.
type folded struct{ *Forest }

func (f folded) Len() int { return len(f.branches) }

func (f folded) Supplies(int32) int { return 1 }

func (f folded) Demand(node int32) exact.Number {
	return exact.FromDecimal(f.Network.Nodes[node].Demand)
}

func (f folded) AppendFed(heads []int32, node int32) []int32 {
	for child := f.branches[node].first; child != 0; child = f.branches[child-1].next {
		heads = append(heads, child-1)
	}
	return heads
}
