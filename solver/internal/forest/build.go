package forest

import (
	"gridbalance/solver/internal/model"
	"gridbalance/solver/internal/outward"
	"gridbalance/solver/internal/twofold"
	"gridbalance/solver/internal/union"
)

// Obstacle is a reason for infeasibility that shows before any search.
type Obstacle struct {
	// CutOff lists the nodes of the network that no source can reach.
	CutOff []int32
	// Overloads lists the ratings that branches without a source exceed.
	Overloads []Overload
}

// builder holds what is needed only while a Forest is made.
type builder struct {
	*Forest
	trees union.Sets
	// degree counts a node's edges that are neither folded nor at an open tie.
	degree []int32
	demand []twofold.Number
}

// Build finds the core of a valid network with its ties as stored, in linear
// time. It returns an Obstacle where infeasibility is plain already, and an
// error where the closed part has a loop.
func Build(network *model.Network, rules model.Rules) (*Forest, *Obstacle, error) {
	count := len(network.Nodes)
	b := &builder{
		Forest: &Forest{
			Network: network, Rules: rules, adjacency: network.Adjacency(),
			feeder: make([]int32, count), fixed: make(model.Orientation, len(network.Edges)),
		},
		trees: union.New(count), degree: make([]int32, count), demand: make([]twofold.Number, count),
	}
	hasTies := false
	for i := range network.Nodes {
		b.feeder[i], hasTies = -1, hasTies || network.Nodes[i].StoredOpen()
	}
	for i, edge := range network.Edges {
		if hasTies && !b.closed(int32(i)) {
			continue
		}
		if !b.trees.Join(edge.From, edge.To) {
			return nil, nil, b.loopError(int32(i))
		}
		b.degree[edge.From]++
		b.degree[edge.To]++
	}
	overloads := b.fold()
	roots, coreSize := b.chooseRoots()
	b.grow(roots, coreSize)
	cutOff := b.unreached(roots)
	if hasTies {
		cutOff = append(cutOff, b.feedTies(roots)...)
	}
	if len(cutOff)+len(overloads) > 0 {
		return b.Forest, &Obstacle{cutOff, overloads}, nil
	}
	return b.Forest, nil, nil
}

func (b *builder) closed(edge int32) bool {
	e := &b.Network.Edges[edge]
	return !b.Network.Nodes[e.From].StoredOpen() && !b.Network.Nodes[e.To].StoredOpen()
}

// chooseRoots returns, by tree, the core node of highest degree, or −1 for a
// tree with no source. A root only has to have some choice that works, which
// spares the most where the choices are many.
func (b *builder) chooseRoots() (roots []int32, coreSize int) {
	roots = make([]int32, len(b.degree))
	for i := range roots {
		roots[i] = -1
	}
	for node, degree := range b.degree {
		if degree > 0 || b.Network.Nodes[node].Kind == model.Source {
			coreSize++
			if root := &roots[b.trees.Find(int32(node))]; *root < 0 || degree > b.degree[*root] {
				*root = int32(node)
			}
		}
	}
	return roots, coreSize
}

// grow lists the core breadth first, which puts siblings side by side.
func (b *builder) grow(roots []int32, coreSize int) {
	b.Nodes = make([]Node, 0, coreSize)
	for _, root := range roots {
		if root >= 0 {
			b.Nodes = append(b.Nodes, Node{Original: root, Parent: -1, Edge: -1})
		}
	}
	var demand, capacity twofold.Number
	for v := int32(0); v < int32(len(b.Nodes)); v++ {
		node := &b.Nodes[v]
		original := &b.Network.Nodes[node.Original]
		node.Kind, node.Demand, node.TotalLimit = original.Kind, b.demand[node.Original].Hi, model.Unlimited
		demand = demand.Add(b.demand[node.Original])
		switch original.Kind {
		case model.Source:
			node.Capacity = original.Capacity
			capacity = capacity.Add(twofold.From(original.Capacity))
		case model.Switch:
			node.TotalLimit = outward.Up(original.Capacity * b.Utilization)
		}
		node.First = int32(len(b.Nodes))
		for _, edge := range b.adjacency.At(node.Original) {
			// Folded nodes and open ties have no degree left.
			if e := &b.Network.Edges[edge]; edge != node.Edge && b.degree[e.Other(node.Original)] > 0 {
				b.Nodes = append(b.Nodes, Node{Original: e.Other(node.Original), Parent: v, Edge: edge, EdgeLimit: outward.Up(e.Capacity * b.Utilization)})
			}
		}
		node.End = int32(len(b.Nodes))
	}
	b.TotalDemand, b.TotalCapacity = demand.Hi, capacity.Hi
}

func (b *builder) unreached(roots []int32) (nodes []int32) {
	for node := range int32(len(roots)) {
		if roots[b.trees.Find(node)] < 0 && !b.Network.Nodes[node].StoredOpen() {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// feedTies points every edge at an open tie into it, and returns the ties that
// nothing reaches. Between two ties, the arc leaves the one reached first.
func (b *builder) feedTies(roots []int32) (unreached []int32) {
	nodes := b.Network.Nodes
	rank := make([]int32, len(nodes)) // 0 for other nodes and for ties not reached yet
	var reached []int32
	reach := func(tie int32) {
		if nodes[tie].StoredOpen() && rank[tie] == 0 {
			reached = append(reached, tie)
			rank[tie] = int32(len(reached))
		}
	}
	for _, edge := range b.Network.Edges {
		if roots[b.trees.Find(edge.From)] >= 0 || roots[b.trees.Find(edge.To)] >= 0 {
			reach(edge.From)
			reach(edge.To)
		}
	}
	for next := 0; next < len(reached); next++ {
		for _, edge := range b.adjacency.At(reached[next]) {
			reach(b.Network.Edges[edge].Other(reached[next]))
		}
	}
	for i, edge := range b.Network.Edges {
		if rank[edge.From]+rank[edge.To] > 0 {
			b.fixed[i] = rank[edge.From] > rank[edge.To]
		}
	}
	for node := range nodes {
		if nodes[node].StoredOpen() && rank[node] == 0 {
			unreached = append(unreached, int32(node))
		}
	}
	return unreached
}
