package operate

import (
	"slices"

	"gridbalance/solver/internal/network/model"
)

// Actions returns the switches whose positions differ from those in the grid as stored, in the order
// of the nodes. An island that only generators feed stays joined to a grid connection, or is joined to
// one, and nothing is closed for the sake of spare buses. It takes linear time.
func (s *State) Actions() []int32 {
	t := s.spanningTree()
	needed := make([]bool, len(s.open))
	for _, node := range slices.Backward(t.order) {
		own := &s.network.Nodes[node]
		needed[node] = needed[node] || own.Demand > 0 || own.Kind == model.Sink && own.Role != model.Spare
		if parent := t.parent[node]; needed[node] && parent >= 0 {
			needed[parent] = true
		}
	}
	var actions []int32
	for i := range int32(len(s.open)) {
		wasOpen, open := OpenInGrid(&s.network.Nodes[i]), s.open[i]
		if t.reached[i] {
			open = wasOpen && !needed[i] && !s.carries[i]
		}
		if open != wasOpen {
			actions = append(actions, i)
		}
	}
	return actions
}

// OpenInGrid reports whether a node is a switch that is open before any action.
func OpenInGrid(node *model.Node) bool {
	return node.StoredOpen() || node.Kind == model.Switch && node.Role == model.Spare
}

// tree leads from the sources to every node that can have supply.
type tree struct {
	order, parent []int32
	reached       []bool
	// opened and ties hold the open switches at its border: those that an action opens, and those open as stored.
	opened, ties []link
}

type link struct{ node, parent int32 }

// spanningTree grows from the grid connections through closed switches, and then across one open switch to each island.
func (s *State) spanningTree() *tree {
	t := &tree{parent: make([]int32, len(s.open)), reached: make([]bool, len(s.open))}
	var connections, generators []link
	for i := range s.network.Nodes {
		if isConnection(&s.network.Nodes[i]) {
			connections = append(connections, link{int32(i), -1})
		} else if isGenerator(&s.network.Nodes[i]) {
			generators = append(generators, link{int32(i), -1})
		}
	}
	s.grow(t, connections...)
	for len(generators) > 0 && len(t.opened)+len(t.ties) > 0 {
		// Leaving a switch closed saves an action, where closing a tie takes one.
		border := &t.opened
		if len(t.opened) == 0 {
			border = &t.ties
		}
		bridge := (*border)[0]
		*border = (*border)[1:]
		if s.leadsToIsland(bridge.node, t) {
			s.grow(t, bridge)
		}
	}
	s.grow(t, generators...)
	return t
}

// grow adds nodes to the tree, and all that closed switches join to them.
func (s *State) grow(t *tree, queue ...link) {
	for ; len(queue) > 0; queue = queue[1:] {
		node := queue[0].node
		if t.reached[node] {
			continue
		}
		t.reached[node], t.parent[node] = true, queue[0].parent
		t.order = append(t.order, node)
		for _, edge := range s.adjacency.At(node) {
			next := link{s.network.Edges[edge].Other(node), node}
			switch {
			case t.reached[next.node]:
			case !s.open[next.node]:
				queue = append(queue, next)
			case OpenInGrid(&s.network.Nodes[next.node]):
				t.ties = append(t.ties, next)
			default:
				t.opened = append(t.opened, next)
			}
		}
	}
}

// leadsToIsland reports whether closing an open switch would join the tree to one part that it lacks.
func (s *State) leadsToIsland(bridge int32, t *tree) bool {
	edges := s.adjacency.At(bridge)
	if s.network.Nodes[bridge].OutOfService || len(edges) != 2 {
		return false
	}
	return slices.ContainsFunc(edges, func(edge int32) bool {
		other := s.network.Edges[edge].Other(bridge)
		return !t.reached[other] && !s.open[other]
	})
}
