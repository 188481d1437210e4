package mesh

import (
	"gridbalance/solver/internal/adjacency"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/union"
)

// Part is a part of a larger network, as a network of its own.
type Part struct {
	Network *model.Network
	// OuterNodes and OuterEdges hold the places of its nodes and edges in the larger one.
	OuterNodes, OuterEdges []int32
}

// Restrict returns the part's share of an orientation of the larger network.
func (p Part) Restrict(outer model.Orientation) model.Orientation {
	inner := make(model.Orientation, len(p.OuterEdges))
	for i, edge := range p.OuterEdges {
		inner[i] = outer[edge]
	}
	return inner
}

// Embed writes an orientation of the part into one of the larger network.
func (p Part) Embed(inner, outer model.Orientation) {
	for i, edge := range p.OuterEdges {
		outer[edge] = inner[i]
	}
}

// Outer returns the places of some of the part's nodes in the larger network.
func (p Part) Outer(inner []int32) (outer []int32) {
	for _, node := range inner {
		outer = append(outer, p.OuterNodes[node])
	}
	return outer
}

// Lift renumbers a conflict within the part for the larger network.
func (p Part) Lift(inner *model.Conflict) *model.Conflict {
	outer := *inner
	outer.Nodes, outer.Limits = p.Outer(inner.Nodes), p.Outer(inner.Limits)
	return &outer
}

// dropped is the label of a node that belongs to no part.
const dropped = -1

// divide makes a part of the nodes with each label.
func divide(network *model.Network, labels []int32, count int) []Part {
	parts := make([]Part, count)
	sizes := make([]int, count)
	for _, label := range labels {
		if label != dropped {
			sizes[label]++
		}
	}
	for i, size := range sizes {
		parts[i].Network = &model.Network{Nodes: make([]model.Node, 0, size), Edges: make([]model.Edge, 0, size)}
	}
	place := make([]int32, len(labels))
	for node, label := range labels {
		if label != dropped {
			p := &parts[label]
			place[node] = int32(len(p.OuterNodes))
			p.Network.Nodes = append(p.Network.Nodes, model.Copy(network, int32(node)))
			p.OuterNodes = append(p.OuterNodes, int32(node))
		}
	}
	for i, edge := range network.Edges {
		if label := labels[edge.From]; label != dropped && label == labels[edge.To] {
			p := &parts[label]
			edge.From, edge.To = place[edge.From], place[edge.To]
			p.Network.Edges = append(p.Network.Edges, edge)
			p.OuterEdges = append(p.OuterEdges, int32(i))
		}
	}
	return parts
}

// Whole returns a network as its own only part.
func Whole(network *model.Network) Part {
	identity := make([]int32, max(len(network.Nodes), len(network.Edges)))
	for i := range identity {
		identity[i] = int32(i)
	}
	return Part{network, identity[:len(network.Nodes)], identity[:len(network.Edges)]}
}

// Components returns a part for each connected component that has a loop, and one for all the others.
func (m *Mesh) Components() []Part {
	const loopless = 0
	components := union.New(len(m.Nodes))
	var onLoops []int32
	for _, edge := range m.Edges {
		joined := components.Join(edge.From, edge.To)
		if !joined {
			onLoops = append(onLoops, edge.From)
		}
	}
	byLeader := make([]int32, len(m.Nodes))
	count := 1
	for _, node := range onLoops {
		if leader := components.Find(node); byLeader[leader] == loopless {
			byLeader[leader] = int32(count)
			count++
		}
	}
	labels := make([]int32, len(m.Nodes))
	hasLoopless := false
	for node := range labels {
		labels[node] = byLeader[components.Find(int32(node))]
		hasLoopless = hasLoopless || labels[node] == loopless
	}
	switch {
	case hasLoopless:
		return divide(m.Network, labels, count)
	case count == 2:
		return []Part{Whole(m.Network)}
	}
	return divide(m.Network, labels, count)[1:]
}

// InService returns the part of a network that can carry power. It leaves out the switches
// that are out of service and the open ties that only they lead to, and the orientation
// directs their edges. Any other node that no source reaches is cut off.
func InService(network *model.Network) (live Part, orientation model.Orientation, cutOff []int32) {
	f := flood{network: network, adjacency: network.Adjacency(), rank: make([]int32, len(network.Nodes))}
	for node := range network.Nodes {
		if network.Nodes[node].Kind == model.Source {
			f.reach(int32(node))
		}
	}
	f.spread(func(node *model.Node) bool { return node.Kind != model.Switch || !node.OutOfService })
	liveCount := int32(len(f.order))
	if len(f.order) == len(network.Nodes) {
		return Whole(network), make(model.Orientation, len(network.Edges)), nil
	}
	f.spread((*model.Node).StoredOpen)

	allReached := len(f.order) == len(network.Nodes)
	labels := make([]int32, len(network.Nodes))
	for node, rank := range f.rank {
		if 0 < rank && rank <= liveCount {
			continue
		}
		labels[node] = dropped
		if !allReached && (rank == 0 || !network.Nodes[node].OutOfService) {
			cutOff = append(cutOff, int32(node))
		}
	}
	return divide(network, labels, 1)[0], byRank(network.Edges, f.rank), cutOff
}

// flood is a breadth-first search that numbers the nodes from 1 as it reaches them.
type flood struct {
	network     *model.Network
	adjacency   adjacency.Lists
	order, rank []int32
}

func (f *flood) reach(node int32) {
	f.order = append(f.order, node)
	f.rank[node] = int32(len(f.order))
}

func (f *flood) spread(mayEnter func(*model.Node) bool) {
	for next := 0; next < len(f.order); next++ {
		for _, edge := range f.adjacency.At(f.order[next]) {
			other := f.network.Edges[edge].Other(f.order[next])
			if f.rank[other] == 0 && mayEnter(&f.network.Nodes[other]) {
				f.reach(other)
			}
		}
	}
}

// byRank points each edge to its end of higher rank.
func byRank(edges []model.Edge, rank []int32) model.Orientation {
	orientation := make(model.Orientation, len(edges))
	for i, edge := range edges {
		orientation[i] = rank[edge.From] > rank[edge.To]
	}
	return orientation
}
