package mesh

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
)

// Layout is the forest that is left when some switches are held open.
//
// The model lets an open switch with three or more edges feed nodes that carry
// nothing. The forest leaves out the nodes that have no other supply.
type Layout struct {
	Forest *forest.Forest
	// Strained means that no state has all the held switches open, since the nodes left out could not all be fed.
	Strained bool
	// rank is the order in which supply reaches the nodes, if any are left out.
	rank []int32
}

// Holding returns the network with the given switches open, and no others.
func (m *Mesh) Holding(open []bool) *model.Network {
	network := &model.Network{Nodes: slices.Clone(m.Nodes), Edges: m.Edges}
	for i := range network.Nodes {
		network.Nodes[i].Open = open[i]
	}
	return network
}

// Lay returns the layout for the given open switches. It is nil if they leave a loop, cut off
// some demand or overload a branch. That says nothing about any other choice of switches.
// It is also nil if the meter stops.
func (m *Mesh) Lay(open []bool, meter *budget.Meter) *Layout {
	if !meter.Spend(40 + 2*len(m.Nodes)) {
		return nil
	}
	network := m.Holding(open)
	f, obstacle, err := forest.Build(network, m.Rules)
	switch {
	case err != nil:
		return nil
	case obstacle == nil:
		return &Layout{Forest: f}
	case len(obstacle.Overloads) > 0:
		return nil
	}
	for _, node := range obstacle.CutOff {
		if m.Nodes[node].Demand > 0 {
			return nil
		}
		network.Nodes[node] = model.Node{Kind: model.Switch, Open: true}
	}
	var supplied []int32
	for node := range int32(len(m.Nodes)) {
		if !network.Nodes[node].Open {
			supplied = append(supplied, node)
		}
	}
	layout := &Layout{}
	layout.rank, layout.Strained = m.spread(supplied, open)
	layout.Forest, _, _ = forest.Build(network, m.Rules)
	return layout
}

// Complete directs the edges that an orientation of the forest leaves out, in place.
func (l *Layout) Complete(orientation model.Orientation) model.Orientation {
	if l.rank == nil {
		return orientation
	}
	nodes := l.Forest.Network.Nodes
	for i, edge := range l.Forest.Network.Edges {
		if nodes[edge.From].Open || nodes[edge.To].Open {
			orientation[i] = l.rank[edge.From] > l.rank[edge.To]
		}
	}
	return orientation
}

// Outward feeds every node from the nearest source, around the open switches.
func (m *Mesh) Outward(open []bool) model.Orientation {
	rank, _ := m.spread(m.Sources, open)
	return byRank(m.Edges, rank)
}
