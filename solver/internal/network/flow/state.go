package flow

import (
	"gridbalance/solver/internal/adjacency"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/twofold"
)

// state is a network under one orientation, with its flows to 100 bits.
type state struct {
	network     *model.Network
	orientation model.Orientation
	nodes       []intake
	// tails lists the nodes that feed each node, side by side.
	tails      []int32
	hasCircuit bool
	// adjacency is made when first needed, which most calls never do.
	adjacency *adjacency.Lists
}

// intake is what enters a node. Its fields lie together because a large network is visited in no order.
type intake struct {
	total twofold.Number
	// The node's feeders are tails[first : first+feeders].
	first, feeders int32
	// waiting counts the leaving arcs whose flow is not known. It stays above 0
	// on and upstream of a circuit.
	waiting  int32
	isSource bool
	// isBackup leaves a source out of the lowest and the highest load.
	isBackup bool
	// carries is true where the total is not 0, however small it is.
	carries bool
}

func (n *intake) supplies() int {
	if n.isSource {
		return int(n.feeders) + 1
	}
	return int(n.feeders)
}

func (n *intake) share() twofold.Number {
	if n.supplies() <= 1 {
		return n.total
	}
	return n.total.Div(twofold.From(float64(n.supplies())))
}

// propagate computes the flows from the ends of the arcs back to the sources.
func propagate(network *model.Network, orientation model.Orientation) *state {
	nodes := make([]intake, len(network.Nodes))
	s := &state{network: network, orientation: orientation, nodes: nodes, tails: make([]int32, len(network.Edges))}
	for edge := range int32(len(orientation)) {
		tail, head := s.ends(edge)
		nodes[tail].waiting++
		nodes[head].feeders++
	}
	end := int32(0)
	for i := range nodes {
		end += nodes[i].feeders
		nodes[i].first, nodes[i].isSource = end, network.Nodes[i].Kind == model.Source
		if demand := network.Nodes[i].Demand; demand > 0 {
			nodes[i].total, nodes[i].carries = twofold.FromDecimal(demand), true
		}
	}
	for edge := range int32(len(orientation)) {
		tail, head := s.ends(edge)
		nodes[head].first--
		s.tails[nodes[head].first] = tail
	}
	// Sweeping in order keeps to the cache. A node that becomes ready behind the sweep is taken at once.
	var ready []int32
	done := 0
	for sweep := int32(len(nodes)) - 1; sweep >= 0; sweep-- {
		if nodes[sweep].waiting > 0 {
			continue
		}
		for ready = append(ready, sweep); len(ready) > 0; done++ {
			node := ready[len(ready)-1]
			ready = ready[:len(ready)-1]
			share := nodes[node].share()
			for _, tail := range s.feeders(node) {
				feeder := &nodes[tail]
				feeder.total, feeder.carries = feeder.total.Add(share), feeder.carries || nodes[node].carries
				if feeder.waiting--; feeder.waiting == 0 && tail > sweep {
					ready = append(ready, tail)
				}
			}
		}
	}
	s.hasCircuit = done < len(nodes)
	return s
}

func (s *state) feeders(node int32) []int32 {
	return s.tails[s.nodes[node].first:][:s.nodes[node].feeders]
}

func (s *state) ends(edge int32) (tail, head int32) {
	return s.network.Edges[edge].Ends(s.orientation[edge])
}

func (s *state) load(source int32) twofold.Number {
	return s.nodes[source].share().Div(twofold.FromDecimal(s.network.Nodes[source].Capacity))
}

func (s *state) Len() int { return len(s.nodes) }

func (s *state) Supplies(node int32) int { return s.nodes[node].supplies() }

func (s *state) Demand(node int32) exact.Number {
	return exact.FromDecimal(s.network.Nodes[node].Demand)
}

func (s *state) AppendFed(heads []int32, node int32) []int32 {
	if s.adjacency == nil {
		s.adjacency = new(s.network.Adjacency())
	}
	for _, edge := range s.adjacency.At(node) {
		if tail, head := s.ends(edge); tail == node {
			heads = append(heads, head)
		}
	}
	return heads
}
