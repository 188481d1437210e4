// Package mesh is a network whose switches may all move: its graph, its loops,
// its states, and the moves from one state to the next. It holds no search and
// no bound, and a Mesh never changes once it is made.
//
// A state is an orientation that keeps every rule, except that its loads may
// exceed 1, and whose open switches leave a forest. A switch is open when it is
// fed from two or more sides and carries nothing.
package mesh

import (
	"gridbalance/solver/internal/adjacency"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/union"
)

// Link is an edge of the core seen from one of its ends. Node is the other end.
type Link struct{ Node, Edge int32 }

// Mesh is a network in which a source can reach every node.
//
// A branch with no source and no loop can only point outward, so it is folded
// into the node that it hangs from. What is left is the core.
type Mesh struct {
	Network *model.Network
	// Nodes and Edges are the network's.
	Nodes []model.Node
	Edges []model.Edge
	Rules model.Rules

	Core, Sources []int32
	// Demand holds about each node's demand, with the branches folded into it.
	Demand []float64
	// Cuts lists the switches at which a loop may be cut. Switches in series with no
	// demand between them give the same flows whichever is open, so one stands for all.
	Cuts []int32
	// HasLoop means that there is a loop when every switch is closed.
	HasLoop bool

	adjacency adjacency.Lists
	// feeder holds each folded node's edge toward the core, and −1 in the core.
	feeder []int32
	// The links of a node are links[start[node]:start[node+1]].
	start []int32
	links []Link
}

// New finds the core of a network, in linear time.
func New(network *model.Network, rules model.Rules) *Mesh {
	m := &Mesh{Network: network, Nodes: network.Nodes, Edges: network.Edges, Rules: rules, adjacency: network.Adjacency()}
	m.fold()
	m.linkCore()
	m.chooseCuts()
	m.HasLoop = m.Loop(m.NoneOpen(), nil) != nil
	return m
}

func (m *Mesh) fold() {
	degree := make([]int, len(m.Nodes))
	m.feeder = make([]int32, len(m.Nodes))
	m.Demand = make([]float64, len(m.Nodes))
	for node := range int32(len(m.Nodes)) {
		degree[node] = len(m.EdgesAt(node))
		m.feeder[node] = -1
		m.Demand[node] = m.Nodes[node].Demand
	}
	for first := range int32(len(m.Nodes)) {
		leaf := first
		for degree[leaf] == 1 && m.Nodes[leaf].Kind != model.Source {
			edges := m.EdgesAt(leaf)
			for !m.InCore(m.Edges[edges[0]].Other(leaf)) {
				edges = edges[1:]
			}
			parent := m.Edges[edges[0]].Other(leaf)
			m.feeder[leaf] = edges[0]
			m.Demand[parent] += m.Demand[leaf]
			degree[leaf]--
			degree[parent]--
			leaf = parent
		}
	}
}

func (m *Mesh) linkCore() {
	m.start = make([]int32, len(m.Nodes)+1)
	m.links = make([]Link, 0, 2*len(m.Edges))
	for node := range int32(len(m.Nodes)) {
		if m.InCore(node) {
			m.Core = append(m.Core, node)
			for _, edge := range m.EdgesAt(node) {
				if other := m.Edges[edge].Other(node); m.InCore(other) {
					m.links = append(m.links, Link{other, edge})
				}
			}
		}
		m.start[node+1] = int32(len(m.links))
		if m.Nodes[node].Kind == model.Source {
			m.Sources = append(m.Sources, node)
		}
	}
}

// chooseCuts takes one switch of each series, and prefers one that is open as stored.
func (m *Mesh) chooseCuts() {
	inSeries := func(node int32) bool {
		return len(m.Links(node)) == 2 && m.Demand[node] == 0 && m.Nodes[node].Kind != model.Source
	}
	series := union.New(len(m.Nodes))
	for _, edge := range m.Edges {
		if inSeries(edge.From) && inSeries(edge.To) {
			series.Join(edge.From, edge.To)
		}
	}
	hasCut := make([]bool, len(m.Nodes))
	for _, open := range []bool{true, false} {
		for _, node := range m.Core {
			leader := series.Find(node)
			if m.CanOpen(node) && m.Nodes[node].Open == open && !hasCut[leader] {
				hasCut[leader] = true
				m.Cuts = append(m.Cuts, node)
			}
		}
	}
}

// InCore reports whether a node is in the core, and not in a folded branch.
func (m *Mesh) InCore(node int32) bool { return m.feeder[node] < 0 }

// Links returns a node's edges within the core.
func (m *Mesh) Links(node int32) []Link { return m.links[m.start[node]:m.start[node+1]] }

// EdgesAt returns all of a node's edges.
func (m *Mesh) EdgesAt(node int32) []int32 { return m.adjacency.At(node) }

// CanOpen reports whether a node of the core is a switch, with no demand that only it can feed.
func (m *Mesh) CanOpen(node int32) bool {
	return m.Nodes[node].Kind == model.Switch && m.Demand[node] == 0
}

// WithBranches appends to some nodes of the core all that is folded into them.
func (m *Mesh) WithBranches(nodes []int32) []int32 {
	for next := 0; next < len(nodes); next++ {
		for _, edge := range m.EdgesAt(nodes[next]) {
			if other := m.Edges[edge].Other(nodes[next]); m.feeder[other] == edge {
				nodes = append(nodes, other)
			}
		}
	}
	return nodes
}

// Rating returns the capacity that limits the flow on an edge: its own, or that
// of a switch at one of its ends. Owner is that switch, or −1.
func (m *Mesh) Rating(edge int32) (capacity float64, owner int32) {
	capacity, owner = m.Edges[edge].Capacity, -1
	for _, end := range [...]int32{m.Edges[edge].From, m.Edges[edge].To} {
		if node := &m.Nodes[end]; node.Kind == model.Switch && node.Capacity < capacity {
			capacity, owner = node.Capacity, end
		}
	}
	return capacity, owner
}

// NoneOpen returns an empty set of open switches. Such a set has a flag for each node.
func (m *Mesh) NoneOpen() []bool { return make([]bool, len(m.Nodes)) }

// StoredOpen returns the set of the switches that are open as stored.
func (m *Mesh) StoredOpen() []bool {
	open := m.NoneOpen()
	for node := range open {
		open[node] = m.Nodes[node].StoredOpen()
	}
	return open
}
