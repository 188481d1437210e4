// Package operate turns a solved state into actions that are true of the grid behind a network.
//
// The model allows what a grid does not: a source that gives nothing may be fed by another, a
// generator may carry an island, and spare buses count as fed. The actions make up for that.
package operate

import (
	"slices"

	"gridbalance/solver/internal/adjacency"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/union"
)

// State is an orientation with the position of every switch.
type State struct {
	Orientation model.Orientation
	network     *model.Network
	adjacency   adjacency.Lists
	open        []bool
	// carries is true at each node that passes on or draws some demand.
	carries []bool
	// pinned holds the edges that must keep their direction.
	pinned map[int32]bool
}

// New returns the state after the given switches are operated. The orientation must be feasible.
func New(network *model.Network, orientation model.Orientation, operated []int32) *State {
	s := &State{
		Orientation: slices.Clone(orientation),
		network:     network,
		adjacency:   network.Adjacency(),
		open:        make([]bool, len(network.Nodes)),
		carries:     make([]bool, len(network.Nodes)),
	}
	var queue []int32
	for i := range network.Nodes {
		s.open[i] = network.Nodes[i].StoredOpen()
		if network.Nodes[i].Demand > 0 {
			s.carries[i] = true
			queue = append(queue, int32(i))
		}
	}
	for _, node := range operated {
		s.open[node] = !s.open[node]
	}
	for next := 0; next < len(queue); next++ {
		for _, edge := range s.adjacency.At(queue[next]) {
			if tail, _ := s.arc(edge); !s.carries[tail] {
				s.carries[tail] = true
				queue = append(queue, tail)
			}
		}
	}
	return s
}

func (s *State) arc(edge int32) (tail, head int32) {
	return s.network.Edges[edge].Ends(s.Orientation[edge])
}

func (s *State) isSwitch(node int32) bool { return s.network.Nodes[node].Kind == model.Switch }

// isConnection reports whether a node is a source that can carry an island.
func isConnection(node *model.Node) bool {
	return node.Kind == model.Source && node.Role != model.Generator
}

func isGenerator(node *model.Node) bool {
	return node.Kind == model.Source && node.Role == model.Generator
}

// blocksOf returns the sets of nodes that no switch can part.
func blocksOf(network *model.Network) union.Sets {
	blocks := union.New(len(network.Nodes))
	for _, edge := range network.Edges {
		if network.Nodes[edge.From].Kind != model.Switch && network.Nodes[edge.To].Kind != model.Switch {
			blocks.Join(edge.From, edge.To)
		}
	}
	return blocks
}
