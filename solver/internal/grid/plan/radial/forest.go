// Package radial holds one radial state of a grid with its power flow, and changes it by branch exchange.
//
// Each node keeps a summary of its subtree. So a move is tried in the time that
// it takes to walk from it to the source, at the voltages of the state before.
// Sweeps then bring those voltages to the AC solution.
package radial

import (
	"math"
	"slices"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/limits"
	"gridbalance/solver/internal/grid/powerflow"
)

const none = graph.None

// Rules say what a Forest's summaries measure.
type Rules struct {
	Limits *limits.Limits
	// Worth is what it costs to leave each bus dark.
	Worth []float64
	// Cuttable lists the edges that may be cut although they lie on no loop.
	Cuttable []int32
	// Frozen is the power flow of the first tree. A grid with chords or with
	// generators that hold a voltage needs it: their power is taken to stay as it is there.
	Frozen *powerflow.Result
}

// Forest is a spanning tree of a graph, of which some edges may be cut.
type Forest struct {
	Graph *graph.Graph
	// Exact means that its equations are those of the full power flow. Otherwise they only come close.
	Exact bool
	// IdlePeak is the most that an open branch, which Peak leaves out, can add to it by its own charging.
	IdlePeak float64
	// Ties are the edges outside the tree, and Cuts the switchable ones within it that are open. Callers only read them.
	Ties, Cuts []int32
	// Actions is the number of branches that differ from the stored state.
	Actions int

	limits *limits.Limits
	nodes  []node
	buses  []bus
	// arcs holds each edge from its From end, and then from its To end.
	arcs []arc
	// tieAt is each edge's index in Ties, or none.
	tieAt []int32
	// enclosures and feeders are those of Narrow, by node.
	enclosures []enclosure
	feeders    []feeder
	// work counts the summaries handled since Work was last called.
	work    int
	stamp   uint32
	scratch []int32
}

// node is a bus's place in the tree.
type node struct {
	parent, arc int32
	// Its children form two lists, linked by next: those that a move can change, and the pendant ones.
	firstCore, firstPendant, next int32
	stamp                         uint32
	// held means that its voltage is given: the root, and a bus with a source.
	held bool
	core bool
	// stale means that up is out of date, and then so is that of its parent.
	stale bool
	// At the head of a feeder, unsettled means that its voltages may be out of date,
	// and restarted that they have been swept from a flat start since it last changed.
	unsettled, restarted bool
	// narrowed counts the calls of Narrow since then.
	narrowed uint8
	// voltage is squared, and perVoltage its inverse.
	voltage, perVoltage float64
	// base summarises the node with its pendant subtrees, and up all below its parent's end of its arc.
	base, up Summary
	// drop and loading are those of its arc.
	drop, loading float64
}

// New returns the graph's first tree, at no-load voltages.
func New(g *graph.Graph, rules Rules) *Forest {
	f := &Forest{
		Graph: g, Ties: slices.Clone(g.Ties), Actions: g.FirstActions, limits: rules.Limits,
		nodes: make([]node, g.Nodes()), arcs: make([]arc, 2*len(g.Edges)), tieAt: slices.Repeat([]int32{none}, len(g.Edges)),
	}
	f.Exact = f.loadBuses(rules)
	for i := range g.Edges {
		forward, exact := arcOf(g, &g.Edges[i], rules.Limits)
		f.arcs[2*i], f.arcs[2*i+1] = forward, forward.reversed()
		f.Exact = f.Exact && exact
	}
	if !g.Circuit.Lossless {
		f.addStubs()
	}
	for i, tie := range f.Ties {
		f.tieAt[tie] = int32(i)
	}
	f.plant(g.Hang(g.Ties), rules.Cuttable)
	return f
}

func (f *Forest) plant(tree graph.Tree, cuttable []int32) {
	g := f.Graph
	for i := range f.nodes {
		f.nodes[i] = node{parent: none, arc: none, firstCore: none, firstPendant: none, next: none, unsettled: true}
	}
	f.markCore(&tree, cuttable)
	f.nodes[g.Root].held = true
	f.nodes[g.Root].setVoltage(1)
	for _, child := range tree.Order[1:] {
		edge := tree.Edge[child]
		f.attach(child, tree.Parent[child], edge)
		f.nodes[child].held = g.Edges[edge].Kind == graph.Supply
	}
	f.flatten(tree.Order[1:])
	f.summarise(tree.Order)
}

// markCore marks the nodes between the root and anything that can move.
func (f *Forest) markCore(tree *graph.Tree, cuttable []int32) {
	g := f.Graph
	for i := range g.Edges {
		edge := &g.Edges[i]
		if f.tieAt[i] != none || edge.Kind == graph.Supply || edge.Kind == graph.Anchor {
			f.nodes[edge.From].core, f.nodes[edge.To].core = true, true
		}
	}
	for _, edge := range cuttable {
		f.nodes[g.Edges[edge].From].core, f.nodes[g.Edges[edge].To].core = true, true
	}
	for _, child := range slices.Backward(tree.Order[1:]) {
		if f.nodes[child].core {
			f.nodes[tree.Parent[child]].core = true
		}
	}
}

func (n *node) setVoltage(squared float64) { n.voltage, n.perVoltage = squared, 1/squared }

// arcFrom returns the arc of an edge that leaves the given end.
func (f *Forest) arcFrom(edge, near int32) int32 {
	if f.Graph.Edges[edge].From == near {
		return 2 * edge
	}
	return 2*edge + 1
}

func (f *Forest) attach(child, parent, edge int32) {
	n, first := &f.nodes[child], &f.nodes[parent].firstPendant
	if n.core {
		first = &f.nodes[parent].firstCore
	}
	n.parent, n.arc, n.next = parent, f.arcFrom(edge, parent), *first
	*first = child
}

func (f *Forest) detach(child int32) {
	link := &f.nodes[f.nodes[child].parent].firstCore
	for *link != child {
		link = &f.nodes[*link].next
		f.work++
	}
	*link = f.nodes[child].next
}

// EdgeAbove returns the edge from a node toward the root.
func (f *Forest) EdgeAbove(node int32) int32 { return f.nodes[node].arc / 2 }

// Below returns the end of an edge of the tree that is further from the root.
func (f *Forest) Below(edge int32) int32 {
	e := &f.Graph.Edges[edge]
	if f.nodes[e.To].arc == 2*edge {
		return e.To
	}
	return e.From
}

// InTree reports whether an edge is no tie.
func (f *Forest) InTree(edge int32) bool { return f.tieAt[edge] == none }

// PlaceOf returns a tie's index in Ties. The edge that an exchange opens takes the place of the tie that it closes.
func (f *Forest) PlaceOf(tie int32) int32 { return f.tieAt[tie] }

// Closed reports whether an edge is in the tree, and not cut.
func (f *Forest) Closed(edge int32) bool { return f.InTree(edge) && !f.arcs[2*edge].cut }

// Impedance returns the size of an edge's series impedance.
func (f *Forest) Impedance(edge int32) float64 {
	a := &f.arcs[2*edge]
	return math.Sqrt(a.r*a.r + a.x*a.x)
}

// Work returns the work done since it was last called.
func (f *Forest) Work() int {
	steps := f.work
	f.work = 0
	return steps
}
