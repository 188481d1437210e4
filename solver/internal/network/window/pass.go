package window

import (
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/outward"
	"gridbalance/solver/internal/network/sets"
)

// pass brings the sets up to date from the leaves, and reports whether every
// root can do without a parent. Unless it is full, it redoes only the stale
// nodes, and those whose children then change.
func (t *Tester) pass(full bool) bool {
	t.direct = t.mayBeDirect()
	if full {
		t.clearStack()
	}
	for v := int32(len(t.subtrees)) - 1; v >= 0; v-- {
		s := &t.subtrees[v]
		if !full && !s.stale {
			continue
		}
		draw, supply := s.draw, s.supply
		if !t.update(v) {
			t.addSuspect(v)
			return false
		}
		if parent := t.forest.Nodes[v].Parent; !full && parent >= 0 && !(t.sets.Equal(draw, s.draw) && t.sets.Equal(supply, s.supply)) {
			t.subtrees[parent].stale = true
		}
	}
	if full {
		t.lastFull = t.sets.Mark()
	}
	return true
}

func (t *Tester) clearStack() { t.sets.Keep(sets.Bottom, sets.Set{}, sets.Set{}) }

// update computes a node's sets from its children's, and reports whether it has any flow.
func (t *Tester) update(v int32) bool {
	s := &t.subtrees[v]
	if t.direct && t.summariseDirectly(v) {
		s.crowded = t.rough.Crowded()
	} else {
		s.draw, s.supply = t.summarise(v)
		s.crowded = t.sets.Crowded()
	}
	if node := &t.forest.Nodes[v]; node.MustFeed {
		s.draw = sets.Set{}
	} else if node.MustDraw {
		s.supply = sets.Set{}
	}
	s.stale = false
	return !s.draw.Empty() || !s.supply.Empty()
}

// summarise returns a node's two sets. A root draws nothing, and supplies 0 if it can.
func (t *Tester) summarise(v int32) (draw, supply sets.Set) {
	node, mark := &t.forest.Nodes[v], t.sets.Mark()
	if t.isLink(node) {
		draw, supply = t.linkSets(v)
	} else {
		t.kept = [2]sets.Set{}
		wanted := need{draw: everything, supply: outward.Between(0, node.EdgeLimit), relaxed: true}
		if node.Parent < 0 {
			wanted.draw = nothing
		}
		t.choices(v, wanted, t.gather)
		draw, supply = t.kept[0], t.kept[1]
	}
	if node.Parent >= 0 && node.EdgeLimit != model.Unlimited {
		draw, supply = t.sets.WithinEdge(draw, v), t.sets.WithinEdge(supply, v)
	}
	return t.sets.Keep(mark, draw, supply)
}

// gather adds a choice's flows to the kept sets. It stops at a root's first success.
func (t *Tester) gather(c choice) bool {
	width := t.width(c.node)
	if t.forest.Nodes[c.node].Parent < 0 {
		if score, _ := t.sets.Fit(c.loads, t.totals(c)); score > 0 {
			t.kept[1] = sets.Zero
		}
		return t.kept[1].Empty()
	}
	if draws := t.draws(c); !draws.Empty() {
		t.kept[0] = t.sets.Union(t.kept[0], draws, width)
	}
	if c.supplies > 0 {
		t.kept[1] = t.sets.Union(t.kept[1], t.sets.Difference(t.totals(c), c.loads, width), width)
	}
	return true
}

// draws returns what the node can draw from its parent under a choice: the
// share, when the parent is one more supply.
func (t *Tester) draws(c choice) sets.Set {
	if !c.mayDraw {
		return sets.Set{}
	}
	return t.sets.Intersect(t.sets.Over(t.withinRating(c.loads, c.node), c.supplies+1), c.shares)
}

// totals returns what the node can take in under a choice, without its parent.
func (t *Tester) totals(c choice) sets.Set {
	switch c.supplies {
	case 0:
		return sets.Set{}
	case 1:
		return t.withinRating(c.shares, c.node)
	}
	return t.withinRating(t.sets.Times(c.shares, c.supplies), c.node)
}

func (t *Tester) withinRating(totals sets.Set, v int32) sets.Set {
	if t.forest.Nodes[v].TotalLimit == model.Unlimited {
		return totals
	}
	return t.sets.WithinTotal(totals, v)
}

func (t *Tester) withinEdge(flows sets.Set, v int32) sets.Set {
	if node := &t.forest.Nodes[v]; node.Parent < 0 || node.EdgeLimit == model.Unlimited {
		return flows
	}
	return t.sets.WithinEdge(flows, v)
}

func (t *Tester) width(v int32) int { return int(t.subtrees[v].width) }
