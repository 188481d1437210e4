// Package model holds the problem as data: the network, the rules it is run
// under, what is asked, and what a search answers. It follows Definitions 1
// and 2 of Barth, Mautor, Watel and Weisser (doi:10.1007/s10898-023-01338-0).
package model

import (
	"math"
	"slices"
	"strconv"

	"gridbalance/solver/internal/adjacency"
)

// MaxNodes is the size of the largest network that is accepted.
const MaxNodes = 1_000_000

// Unlimited is the capacity of a switch or edge that has no rating.
var Unlimited = math.Inf(1)

// Kind says what a node does.
type Kind uint8

// The kinds of node.
const (
	Sink Kind = iota
	Source
	Switch
)

func (k Kind) String() string {
	switch k {
	case Source:
		return "source"
	case Switch:
		return "switch"
	}
	return "sink"
}

// Role says what a node is in the grid that its network stands for.
type Role uint8

// The roles. Any other node has none, which is 0.
const (
	// Connection is a source that radial operation never joins to another such.
	Connection Role = iota + 1
	// Generator is a source that cannot carry an island.
	Generator
	// Spare is a sink that needs no supply, or a switch that is open in the grid but feeds such sinks in the model.
	Spare
)

// Node is a source, a switch or a sink. Each number stands for the shortest
// decimal that prints it, so 0.1 is exactly one tenth.
type Node struct {
	// ID names the node in messages. Without one, node 7 is called #7.
	ID string
	// Capacity bounds a source's own output, or the total through a switch.
	// A source with a capacity of 0 counts as a sink. A switch with no rating has Unlimited.
	Capacity float64
	// Demand is what a sink or a source consumes.
	Demand float64
	Kind   Kind
	// Open marks a switch as a normally open tie.
	Open bool
	// OutOfService marks a switch that stays open even where ties may move.
	OutOfService bool
	// Role matters only where ties may move, and only on a node of its kind.
	Role Role

	// origin is, in a Copy, 1 + the node's index in the caller's network.
	origin int32
}

// StoredOpen reports whether the node is a switch that is open as stored.
func (n *Node) StoredOpen() bool { return n.Kind == Switch && (n.Open || n.OutOfService) }

// Edge joins two nodes, given by their index. It has no direction of its own.
// Make edges with Network.Connect or Network.AddEdge, which cannot leave the capacity unset.
type Edge struct {
	From, To int32
	// Capacity bounds the flow on the edge. At 0 it carries nothing: use Unlimited for no bound.
	Capacity float64
}

// Arc is an edge with a direction, from one node to another.
type Arc struct {
	From, To int32
}

// Network is a graph of sources, switches and sinks.
type Network struct {
	Nodes []Node
	Edges []Edge
}

// Orientation directs every edge: entry i is true when edge i is reversed,
// and so points from its To end to its From end.
type Orientation []bool

// Ends returns the tail and the head of the edge's arc.
func (e Edge) Ends(reversed bool) (tail, head int32) {
	if reversed {
		return e.To, e.From
	}
	return e.From, e.To
}

// Other returns the end of the edge that is not the given one.
func (e Edge) Other(end int32) int32 { return e.From + e.To - end }

// AddSource adds a source and returns its index.
func (n *Network) AddSource(id string, capacity float64) int32 {
	return n.add(Node{ID: id, Kind: Source, Capacity: capacity})
}

// AddSwitch adds a closed switch and returns its index.
func (n *Network) AddSwitch(id string, capacity float64) int32 {
	return n.add(Node{ID: id, Kind: Switch, Capacity: capacity})
}

// AddTie adds a switch that is open as stored, and returns its index.
func (n *Network) AddTie(id string, capacity float64) int32 {
	return n.add(Node{ID: id, Kind: Switch, Capacity: capacity, Open: true})
}

// AddSink adds a sink and returns its index.
func (n *Network) AddSink(id string, demand float64) int32 {
	return n.add(Node{ID: id, Kind: Sink, Demand: demand})
}

func (n *Network) add(node Node) int32 {
	n.Nodes = append(n.Nodes, node)
	return int32(len(n.Nodes) - 1)
}

// AddEdge joins two nodes by a rated edge, and returns its index.
func (n *Network) AddEdge(from, to int32, capacity float64) int32 {
	n.Edges = append(n.Edges, Edge{From: from, To: to, Capacity: capacity})
	return int32(len(n.Edges) - 1)
}

// Connect joins each of the nodes to the next by an unrated edge.
func (n *Network) Connect(nodes ...int32) {
	for i := 1; i < len(nodes); i++ {
		n.AddEdge(nodes[i-1], nodes[i], Unlimited)
	}
}

// Index returns the index of the first node with the ID, or −1, which every option refuses. It looks at each node in turn.
func (n *Network) Index(id string) int32 {
	return int32(slices.IndexFunc(n.Nodes, func(node Node) bool { return node.ID == id }))
}

// Name returns what messages call a node: its quoted ID, or # and its index.
func (n *Network) Name(node int32) string {
	if id := n.Nodes[node].ID; id != "" {
		return `"` + id + `"`
	}
	return "#" + strconv.Itoa(int(Copy(n, node).origin-1))
}

// Copy returns a node for another network, in whose messages it keeps its name.
func Copy(n *Network, node int32) Node {
	copied := n.Nodes[node]
	if copied.origin == 0 {
		copied.origin = node + 1
	}
	return copied
}

// Names lists nodes for a message, and counts those that would make it too long.
func (n *Network) Names(nodes []int32) string {
	const shown = 8
	text := ""
	for i, node := range nodes {
		switch {
		case i == shown && len(nodes) > shown+1:
			return text + " and " + strconv.Itoa(len(nodes)-shown) + " more"
		case i > 0 && i == len(nodes)-1:
			text += " and "
		case i > 0:
			text += ", "
		}
		text += n.Name(node)
	}
	return text
}

// Adjacency lists the edges at each node.
func (n *Network) Adjacency() adjacency.Lists {
	return adjacency.New(len(n.Nodes), len(n.Edges), func(edge int) (from, to int32) { return n.Edges[edge].From, n.Edges[edge].To })
}
