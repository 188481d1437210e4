package testkit

import (
	"math/big"
	"slices"

	"gridbalance/solver/internal/network/model"
)

// Community is a small network with the options that energy communities use.
type Community struct {
	Network *model.Network
	Rules   model.Rules
	Backups []int32
	Fixed   []model.Arc
}

// SmallCommunity returns a seeded case of up to 11 nodes. In half of them the values
// come from a few small numbers, so that loads tie. Sources may have a demand, or no capacity.
func SmallCommunity(seed int) Community {
	if seed%7 < 3 {
		return CommunityOn(Tiny(1+seed%10, seed), seed)
	}
	return CommunityOn(Roomy(4+seed%8, seed), seed)
}

// CommunityOn changes a tree as SmallCommunity does, and gives it backups and fixed edges.
func CommunityOn(network *model.Network, seed int) Community {
	r := NewRandom(seed + 1<<20)
	c := Community{Network: network, Rules: model.Rules{Utilization: []float64{1, 1, 1, 0.5}[r.Int(0, 3)]}}
	if r.Float() < 0.2 {
		c.Rules.Sharing = model.SharingNone
	}
	tied, backups, pins := r.Float() < 0.5, []float64{0, 0.3, 0.6, 1}[r.Int(0, 6)/2], []float64{0, 0.1, 0.3}[r.Int(0, 2)]
	for v := range int32(len(c.Network.Nodes)) {
		node := &c.Network.Nodes[v]
		if tied {
			node.Demand = min(node.Demand, r.value(0, 3)*2)
			node.Capacity = min(node.Capacity, r.value(1, 2)*6)
		}
		node.Open = node.Kind == model.Switch && r.Float() < 0.03
		if node.Kind != model.Source {
			continue
		}
		if r.Float() < backups {
			c.Backups = append(c.Backups, v)
		}
		if x := r.Float(); x < 0.3 && c.Rules.Sharing == model.SharingEqual || x < 0.1 {
			node.Demand = r.value(1, 2) * 2
		}
		if r.Float() < 0.04 {
			node.Capacity = 0
		}
	}
	for i := range c.Network.Edges {
		edge := &c.Network.Edges[i]
		if r.Float() < 0.1 {
			edge.Capacity = r.value(0, 6) * 2
		}
		if from, to := edge.Ends(r.Float() < 0.4); r.Float() < pins {
			c.Fixed = append(c.Fixed, model.Arc{From: from, To: to})
		}
	}
	return c
}

// Running returns the network with a sink for each source that has no capacity.
func (c Community) Running() *model.Network {
	running := &model.Network{Nodes: slices.Clone(c.Network.Nodes), Edges: c.Network.Edges}
	for v, node := range running.Nodes {
		if node.Kind == model.Source && node.Capacity == 0 {
			running.Nodes[v].Kind = model.Sink
		}
	}
	return running
}

// Sources returns the running sources that are backups, and the others.
func (c Community) Sources() (backups, others []int32) {
	for v, node := range c.Running().Nodes {
		if node.Kind == model.Source && slices.Contains(c.Backups, int32(v)) {
			backups = append(backups, int32(v))
		} else if node.Kind == model.Source {
			others = append(others, int32(v))
		}
	}
	return backups, others
}

// Problem returns the case as the searches take it.
func (c Community) Problem() *model.Problem {
	problem := &model.Problem{Network: c.Running(), Rules: c.Rules}
	problem.Backups, _ = c.Sources()
	for i, edge := range c.Network.Edges {
		for _, reversed := range []bool{false, true} {
			if tail, head := edge.Ends(reversed); slices.Contains(c.Fixed, model.Arc{From: tail, To: head}) {
				problem.Pins = append(problem.Pins, model.Pin{Edge: int32(i), Reversed: reversed})
			}
		}
	}
	return problem
}

// Obeys reports whether an orientation keeps the fixed edges and the open ties.
func (c Community) Obeys(orientation model.Orientation) bool {
	for i, edge := range c.Network.Edges {
		if tail, head := edge.Ends(orientation[i]); slices.Contains(c.Fixed, model.Arc{From: head, To: tail}) {
			return false
		}
	}
	return KeepsTiesOpen(c.Network, orientation)
}

// Answer holds the load of each source, by node.
type Answer []*big.Rat

// AnswerOf returns the loads of an orientation, or nil if it is not feasible or does not obey.
func (c Community) AnswerOf(orientation model.Orientation) Answer {
	if !c.Obeys(orientation) {
		return nil
	}
	if figures := Judge(c.Running(), orientation, c.Rules); figures != nil {
		return figures.Loads
	}
	return nil
}

// Answers lists the loads of every feasible orientation that obeys.
func (c Community) Answers() (answers []Answer) {
	for orientation := range Feeding(c.Running()) {
		if answer := c.AnswerOf(orientation); answer != nil {
			answers = append(answers, answer)
		}
	}
	return answers
}

// Figures returns the figures of some sources, which are 0 for none.
func (a Answer) Figures(sources []int32) *Figures {
	figures := &Figures{MaxLoad: new(big.Rat)}
	for _, source := range sources {
		figures.MinLoad, figures.MaxLoad = extreme(figures.MinLoad, a[source], -1), extreme(figures.MaxLoad, a[source], 1)
	}
	figures.MinLoad = extreme(figures.MinLoad, figures.MaxLoad, -1)
	figures.LoadReserve = new(big.Rat).Sub(figures.MaxLoad, figures.MinLoad)
	return figures
}

// Fair reports whether no other answer relieves one of the sources without raising another to its load or above.
func (a Answer) Fair(sources []int32, answers []Answer) bool {
	for _, other := range answers {
		for _, relieved := range sources {
			rises := func(source int32) bool {
				return other[source].Cmp(a[source]) > 0 && other[source].Cmp(a[relieved]) >= 0
			}
			if other[relieved].Cmp(a[relieved]) < 0 && !slices.ContainsFunc(sources, rises) {
				return false
			}
		}
	}
	return true
}
