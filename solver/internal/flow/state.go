package flow

import (
	"gridbalance/solver/internal/exact"
	"gridbalance/solver/internal/model"
	"gridbalance/solver/internal/twofold"
)

// state is a network under one orientation, with its flows to 100 bits.
type state struct {
	network     *model.Network
	orientation model.Orientation
	adjacency   model.Adjacency
	supplies    []int32
	total       []twofold.Number
	// carries is true where the total is not 0, however small it is.
	carries []bool
	// waiting counts the leaving arcs whose flow is not known. It stays above 0
	// on and upstream of a circuit.
	waiting    []int32
	hasCircuit bool
}

// propagate computes the flows from the ends of the arcs back to the sources.
func propagate(network *model.Network, orientation model.Orientation) *state {
	count := len(network.Nodes)
	s := &state{
		network: network, orientation: orientation, adjacency: network.Adjacency(),
		supplies: make([]int32, count), waiting: make([]int32, count),
		total: make([]twofold.Number, count), carries: make([]bool, count),
	}
	for i, edge := range network.Edges {
		tail, head := edge.Ends(orientation[i])
		s.waiting[tail]++
		s.supplies[head]++
	}
	ready := make([]int32, 0, count)
	for i := range network.Nodes {
		if node := &network.Nodes[i]; node.Kind == model.Source {
			s.supplies[i]++
		} else if node.Demand > 0 {
			s.total[i], s.carries[i] = twofold.FromDecimal(node.Demand), true
		}
		if s.waiting[i] == 0 {
			ready = append(ready, int32(i))
		}
	}
	for next := 0; next < len(ready); next++ {
		node := ready[next]
		share := s.share(node)
		for _, edge := range s.adjacency.At(node) {
			if tail, head := s.ends(edge); head == node {
				s.total[tail] = s.total[tail].Add(share)
				s.carries[tail] = s.carries[tail] || s.carries[node]
				if s.waiting[tail]--; s.waiting[tail] == 0 {
					ready = append(ready, tail)
				}
			}
		}
	}
	s.hasCircuit = len(ready) < count
	return s
}

func (s *state) ends(edge int32) (tail, head int32) {
	return s.network.Edges[edge].Ends(s.orientation[edge])
}

func (s *state) share(node int32) twofold.Number {
	if s.supplies[node] <= 1 {
		return s.total[node]
	}
	return s.total[node].Div(twofold.From(float64(s.supplies[node])))
}

func (s *state) load(source int32) twofold.Number {
	return s.share(source).Div(twofold.FromDecimal(s.network.Nodes[source].Capacity))
}

func (s *state) Len() int { return len(s.supplies) }

func (s *state) Supplies(node int32) int { return int(s.supplies[node]) }

func (s *state) Demand(node int32) exact.Number {
	return exact.FromDecimal(s.network.Nodes[node].Demand)
}

func (s *state) AppendFed(heads []int32, node int32) []int32 {
	for _, edge := range s.adjacency.At(node) {
		if tail, head := s.ends(edge); tail == node {
			heads = append(heads, head)
		}
	}
	return heads
}
