package window

import (
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/sets"
)

// A link is a switch or sink between its parent and a single child. Most nodes
// of a feeder are links, so their two choices are written out here: power
// passes through one way or the other, or both sides meet and share the demand.

func (t *Tester) isLink(node *forest.Node) bool {
	return node.End-node.First == 1 && node.Kind != model.Source && node.Parent >= 0 && t.tuning.HubFrom > 1
}

func (t *Tester) linkSets(v int32) (draw, supply sets.Set) {
	child, demand, width := &t.subtrees[t.forest.Nodes[v].First], t.sets.Demand(v), t.width(v)
	draw = t.withinRating(t.sets.Sum(demand, child.draw, width), v)
	if child.supply.Empty() {
		return draw, supply
	}
	if met := t.meeting(v, demand); !met.Empty() {
		draw = t.sets.Union(draw, met, width)
	}
	return draw, t.sets.Difference(t.withinRating(child.supply, v), demand, width)
}

// meeting returns the share of a link that is fed from both sides, if its child can give it.
func (t *Tester) meeting(v int32, demand sets.Set) sets.Set {
	node := &t.forest.Nodes[v]
	if t.forest.Sharing == model.SharingNone && (node.Kind == model.Sink || node.Demand > 0) {
		return sets.Set{}
	}
	if demand != sets.Zero {
		demand = t.sets.Over(t.withinRating(demand, v), 2)
	}
	return t.sets.Intersect(demand, t.subtrees[node.First].supply)
}

// orientLink directs the edge to a link's child, and returns the target for its
// loads. It declines where the request may lie in a gap that the link's own width closed.
func (t *Tester) orientLink(v int32, asked request) (target sets.Set, done bool) {
	child := t.forest.Nodes[v].First
	if t.subtrees[v].crowded && asked.supplies {
		return target, false
	}
	feeds := asked.supplies || t.subtrees[child].draw.Empty()
	if !feeds && !t.subtrees[child].supply.Empty() {
		score, _ := t.sets.Fit(t.meeting(v, t.sets.Demand(v)), asked.flows)
		feeds = score > 0
	}
	if t.feedsParent[child] = feeds; feeds {
		return target, true
	}
	// The gap below a request may end at the meeting, which only the full search would find.
	target = t.withinRating(asked.flows, v)
	score, _ := t.sets.Fit(t.subtrees[child].draw, t.sets.Difference(target, t.sets.Demand(v), sets.Unfilled))
	return target, score > 0
}
