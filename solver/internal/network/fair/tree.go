package fair

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/rule"
)

// side is all that lies at one end of an edge. Side 2v is the subtree of node v, and 2v + 1 the rest of its tree.
type side int32

// noSide stands for the missing edge above a root.
const noSide side = -1

func (s side) opposite() side { return s ^ 1 }

// link leads from a node to a neighbour, and to the side that the neighbour is on.
type link struct {
	node int32
	side side
}

// node holds the figures of a node of the core, as fractions.
type node struct {
	demand exact.Number
	// capacity is a source's capacity, or what a rated switch may carry.
	capacity    exact.Number
	share, load exact.Number
	links       []link
}

// tree is the core with no root, under one candidate.
type tree struct {
	forest *forest.Forest
	meter  *budget.Meter
	nodes  []node
	// gives is true at each side that feeds the opposite one.
	gives []bool
	// looked counts the links that have been looked at, and words the memory in long fractions.
	looked, words int
}

func newTree(f *forest.Forest, meter *budget.Meter) *tree {
	t := &tree{forest: f, meter: meter, nodes: make([]node, len(f.Nodes)), gives: make([]bool, 2*len(f.Nodes))}
	links := make([]link, 0, 2*len(f.Nodes))
	for v := int32(0); int(v) < len(f.Nodes) && meter.Spend(10); v++ {
		core, node, first := &f.Nodes[v], &t.nodes[v], len(links)
		for child := core.First; child < core.End; child++ {
			links = append(links, link{child, side(2 * child)})
		}
		if core.Parent >= 0 {
			links = append(links, link{core.Parent, side(2*v + 1)})
		}
		node.links, node.demand = links[first:], f.ExactDemand(v)
		if core.Kind == model.Source {
			node.capacity = f.ExactCapacity(v)
		} else if core.TotalLimit != model.Unlimited {
			node.capacity = f.ExactTotalLimit(v)
		}
	}
	return t
}

func (t *tree) totalLimit(v int32) rule.Ceiling {
	return rule.Ceiling{End: exact.Closed(t.nodes[v].capacity), Set: t.forest.Nodes[v].TotalLimit != model.Unlimited}
}

func (t *tree) edgeLimit(s side) rule.Ceiling {
	if v := int32(s / 2); t.forest.Nodes[v].EdgeLimit != model.Unlimited {
		return rule.At(exact.Closed(t.forest.ExactEdgeLimit(v)))
	}
	return rule.Ceiling{}
}

// keep stores a number, and stops the meter if all that is stored outgrows its memory.
func (t *tree) keep(place *exact.Number, n exact.Number) {
	t.words += n.Words() - place.Words()
	*place = n
	if 8*t.words > t.meter.Memory {
		t.meter.Stop()
	}
}

// add returns a sum, and charges for it.
func (t *tree) add(a, b exact.Number) exact.Number {
	if t.meter.Spend(exact.PairCost(a, b) + a.Cost()) {
		return a.Add(b)
	}
	return a
}

func (t *tree) direct(s side, gives bool) { t.gives[s], t.gives[s.opposite()] = gives, !gives }

// follow takes over the directions of a candidate, and computes all its flows.
func (t *tree) follow(candidate *forest.Candidate) {
	for v, feeds := range candidate.FeedsParent {
		t.direct(side(2*v), feeds)
	}
	for v, feeds := range slices.Backward(candidate.FeedsParent) {
		if !feeds {
			t.measure(int32(v))
		}
	}
	for v, feeds := range candidate.FeedsParent {
		if feeds {
			t.measure(int32(v))
		}
	}
}

// measure computes a node's share from those of the nodes that it feeds, and reports whether it has changed.
func (t *tree) measure(v int32) (changed bool) {
	node, own := &t.nodes[v], t.forest.Nodes[v].Own()
	total, supplies := node.demand, own
	for _, link := range node.links {
		if t.gives[link.side] {
			supplies++
		} else {
			total = t.add(total, t.nodes[link.node].share)
		}
	}
	t.looked += len(node.links)
	if !t.meter.Spend(total.Cost()) {
		return false
	}
	share := total.Over(supplies)
	if share.Cmp(node.share) == 0 {
		return false
	}
	t.keep(&node.share, share)
	if own > 0 {
		t.keep(&node.load, share.Div(node.capacity))
	}
	return true
}

func (t *tree) candidate() *forest.Candidate {
	feedsParent := make([]bool, len(t.nodes))
	for v := range feedsParent {
		feedsParent[v] = t.gives[2*v]
	}
	return t.forest.Measure(feedsParent)
}
