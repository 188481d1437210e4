// Package graph turns a grid into a graph whose spanning trees are its radial states.
//
// The nodes are the buses and one root, which stands behind all the sources.
// The graph knows nothing of limits or of a search, and does not change.
package graph

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/adjacency"
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/union"
)

// None stands for no node and no edge.
const None = -1

// Kind says what an edge stands for.
type Kind uint8

// The kinds of edge.
const (
	// Switchable is one way to join two buses: a branch, or some in parallel.
	Switchable Kind = iota
	// Fixed joins two buses in every state.
	Fixed
	// Supply joins the root to a bus with sources.
	Supply
	// Anchor hangs an area that is dark as stored on the root, and carries nothing.
	Anchor
)

// Edge joins two nodes. From is the root for a Supply and an Anchor.
type Edge struct {
	From, To int32
	Kind     Kind
	// Members are the branches that conduct when the edge does, or the sources of a Supply.
	Members []int32
	// Cost is what closing the edge adds to the number of actions: −1 for each member that is closed as stored, and 1 for a tie.
	Cost int
	// Varies means that switching can change which consumers it feeds.
	Varies bool
}

// Other returns the end that is not the given one.
func (e *Edge) Other(node int32) int32 { return e.From + e.To - node }

// Movable reports whether the edge may leave a spanning tree.
func (e *Edge) Movable() bool { return e.Kind == Switchable || e.Kind == Anchor }

// Setting is a grid as a plan finds it.
type Setting struct {
	Circuit *grid.Circuit
	Stored  grid.State
	// Opens holds the ends at which each branch is cut when it is open, and NoEnd where it may not move.
	Opens []grid.Ends
}

// SettingOf returns a grid as it is stored. A branch that is open stays open at the same ends.
func SettingOf(g *grid.Grid, limits grid.Limits) Setting {
	s := Setting{Circuit: g.Circuit(limits), Stored: g.Stored(), Opens: make([]grid.Ends, len(g.Branches))}
	for i, branch := range g.Branches {
		if branch.Opens != grid.NoEnd && g.DeadEnds(int32(i)) == grid.NoEnd {
			s.Opens[i] = cmp.Or(branch.Open, branch.Opens)
		}
	}
	return s
}

// Conducts reports whether a branch is closed as stored.
func (s *Setting) Conducts(branch int32) bool { return s.Stored.Cut[branch] == grid.NoEnd }

// Graph holds the edges that some source can reach.
type Graph struct {
	Setting
	Root  int32
	Edges []Edge
	// Around lists the edges at each node.
	Around adjacency.Lists
	// Reachable is true at the buses that some state supplies, and Live at those that the stored one does.
	Reachable, Live []bool
	// DarkConsumers means that a consumer is among the first, and not the second.
	DarkConsumers bool
	// AllOpen is the state with every branch open that may be, and BaseCost the number of actions that it takes.
	AllOpen  grid.State
	BaseCost int
	// Ties are the edges outside a spanning tree that takes the fewest actions. They rise in index and in cost.
	Ties []int32
	// FirstActions is the number of actions that this first tree takes: none, unless loops are closed as stored.
	FirstActions int
	// Chords close the loops that no switch can open. They are not among the Edges.
	Chords []Edge
}

// New builds the graph in O(n log n). Where the stored state has a loop, the
// first tree opens it at the branch that carries least, by the given powers.
func New(setting Setting, carried []complex128) *Graph {
	g := &Graph{Setting: setting, Root: int32(len(setting.Circuit.Nodes))}
	g.openAll()
	candidates := append(g.supplies(), g.bundles()...)
	g.span(candidates, carried)
	g.FirstActions += g.BaseCost
	g.Around = adjacency.New(g.Nodes(), len(g.Edges), func(i int) (from, to int32) { return g.Edges[i].From, g.Edges[i].To })
	g.markVarying()
	return g
}

// Nodes returns their number, the root included.
func (g *Graph) Nodes() int { return int(g.Root) + 1 }

// Active reports whether a bus draws or gives power, so that it matters which way it is fed.
func (g *Graph) Active(bus int32) bool {
	node := &g.Circuit.Nodes[bus]
	return node.Consumer || node.Power != 0 || node.Held != 0
}

// StateWith returns the state of the branches in which just the given switchable edges are closed.
func (g *Graph) StateWith(closed func(edge int32) bool) grid.State {
	state := grid.State{Cut: slices.Clone(g.AllOpen.Cut), SourceOut: g.AllOpen.SourceOut}
	for i := range g.Edges {
		if g.Edges[i].Kind == Switchable && closed(int32(i)) {
			for _, member := range g.Edges[i].Members {
				state.Cut[member] = grid.NoEnd
			}
		}
	}
	return state
}

// FirstState returns the state of the first tree: the stored one, with its loops opened.
func (g *Graph) FirstState() grid.State {
	return g.StateWith(func(edge int32) bool {
		_, isTie := slices.BinarySearch(g.Ties, edge)
		return !isTie
	})
}

// TiesKeeping returns the ties of a tree that takes nothing's supply and closes nothing, and
// that opens the stored loops at none of the given edges. Those must make no loop themselves.
func (g *Graph) TiesKeeping(kept []bool) (ties []int32) {
	sets, inTree := union.New(g.Nodes()), make([]bool, len(g.Edges))
	for _, keeping := range [...]bool{true, false} {
		for i := range g.Edges {
			if edge := &g.Edges[i]; edge.Cost <= 0 && kept[i] == keeping {
				inTree[i] = sets.Join(edge.From, edge.To)
			}
		}
	}
	for edge, used := range inTree {
		if !used {
			ties = append(ties, int32(edge))
		}
	}
	return ties
}

// HasAnchors reports whether some bus that a source can reach is dark as stored.
func (g *Graph) HasAnchors() bool { return len(g.Edges) > 0 && g.Edges[len(g.Edges)-1].Kind == Anchor }
