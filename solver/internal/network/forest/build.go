package forest

import (
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/outward"
	"gridbalance/solver/internal/network/twofold"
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
	stubs []stub
}

// stub is what is left of a node of the network while leaves are peeled off.
type stub struct {
	demand twofold.Number
	// degree counts the edges that are neither peeled nor at an open tie, and
	// edges is their exclusive or: at a leaf, the edge itself.
	degree, edges int32
	// core links a node's children in the core, as Forest.branches does those folded into it.
	core branch
}

// Build finds the core of a valid network with its ties as stored, in linear
// time. It returns an Obstacle where infeasibility is plain already, and an
// error where the closed part has a loop.
func Build(network *model.Network, rules model.Rules) (*Forest, *Obstacle, error) {
	count := len(network.Nodes)
	b := &builder{
		Forest: &Forest{Network: network, Rules: rules, branches: make([]branch, count), fixed: make(model.Orientation, len(network.Edges))},
		trees:  union.New(count), stubs: make([]stub, count),
	}
	hasTies := false
	for i := range network.Nodes {
		hasTies = hasTies || network.Nodes[i].StoredOpen()
	}
	for i, edge := range network.Edges {
		if hasTies && !b.closed(int32(i)) {
			continue
		}
		if !b.trees.Join(edge.From, edge.To) {
			return nil, nil, b.loopError(int32(i))
		}
		from, to := &b.stubs[edge.From], &b.stubs[edge.To]
		from.degree, from.edges, to.degree, to.edges = from.degree+1, from.edges^int32(i), to.degree+1, to.edges^int32(i)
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
	roots = make([]int32, len(b.stubs))
	for i := range roots {
		roots[i] = -1
	}
	for node := range b.stubs {
		if degree := b.stubs[node].degree; degree > 0 || b.Network.Nodes[node].Kind == model.Source {
			coreSize++
			if root := &roots[b.trees.Find(int32(node))]; *root < 0 || degree > b.stubs[*root].degree {
				*root = int32(node)
			}
		}
	}
	return roots, coreSize
}

// grow lists the core breadth first, so that a pass reads parents and children in order.
func (b *builder) grow(roots []int32, coreSize int) {
	b.Nodes = make([]Node, 0, coreSize)
	isRoot := make([]bool, len(roots))
	for _, root := range roots {
		if root >= 0 {
			b.Nodes, isRoot[root] = append(b.Nodes, Node{Original: root, Parent: -1, Edge: -1}), true
		}
	}
	b.peel(func(node int32) bool { return !isRoot[node] }, func(leaf, parent, _ int32) {
		b.stubs[leaf].core.next, b.stubs[parent].core.first = b.stubs[parent].core.first, leaf+1
	})
	var demand, capacity twofold.Number
	for v := int32(0); v < int32(len(b.Nodes)); v++ {
		node := &b.Nodes[v]
		node.First, node.Demand = int32(len(b.Nodes)), b.stubs[node.Original].demand.Hi
		for child := b.stubs[node.Original].core.first; child != 0; child = b.stubs[child-1].core.next {
			b.Nodes = append(b.Nodes, Node{Original: child - 1, Parent: v, Edge: b.stubs[child-1].edges})
		}
		node.End, demand = int32(len(b.Nodes)), demand.Add(b.stubs[node.Original].demand)
	}
	// In a loop of their own, these scattered reads do not wait for one another.
	for v := range b.Nodes {
		node := &b.Nodes[v]
		original := &b.Network.Nodes[node.Original]
		node.Kind, node.TotalLimit = original.Kind, model.Unlimited
		switch original.Kind {
		case model.Source:
			node.Capacity, capacity = original.Capacity, capacity.Add(twofold.From(original.Capacity))
		case model.Switch:
			node.TotalLimit = outward.Up(original.Capacity * b.Utilization)
		}
		if node.Parent >= 0 {
			node.EdgeLimit = outward.Up(b.Network.Edges[node.Edge].Capacity * b.Utilization)
		}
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
	adjacency := b.Network.Adjacency()
	for next := 0; next < len(reached); next++ {
		for _, edge := range adjacency.At(reached[next]) {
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
