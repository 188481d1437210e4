package window

import (
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/outward"
	"gridbalance/solver/internal/network/sets"
)

// A node with one child has no siblings to balance, so a walk in floats needs
// no frame for it. It makes the same choices, and leaves every slip to enter.

// followLine walks down from a node to a leaf, or to the first node that must be entered.
func (t *Tester) followLine(v int32, asked request) {
	// Sums with Zero are not rounded, and a span cannot tell.
	if asked.flows == sets.Zero {
		t.enter(v, asked)
		return
	}
	flows, supplies := t.rough.First(asked.flows), asked.supplies
	for {
		node := &t.forest.Nodes[v]
		if node.First == node.End {
			if !supplies {
				t.reportDraw(v, over(outward.Around(node.Demand), node.Own()+1))
			}
			return
		}
		feeds, childFlows := false, nothing
		if node.End-node.First == 1 {
			feeds, childFlows = t.passOn(v, flows, supplies)
		}
		if childFlows.Empty() {
			t.enter(v, request{t.rough.Put(flows), supplies})
			return
		}
		if feeds && !supplies {
			t.reportDraw(v, childFlows)
		}
		t.feedsParent[node.First], t.subtrees[v].slipped = feeds, false
		v, flows, supplies = node.First, childFlows, feeds
	}
}

// passOn returns whether a node's only child feeds it, and what that child is
// asked for. That is empty where the walk may slip.
func (t *Tester) passOn(v int32, flows outward.Span, supplies bool) (feeds bool, childFlows outward.Span) {
	r, node := t.rough, &t.forest.Nodes[v]
	child := &t.subtrees[node.First]
	sets.Charge(t.meter, 2)
	var target outward.Span
	switch {
	case !t.isLink(node):
		target = t.orientDirectly(v, flows, supplies)
		feeds = !target.Empty() && t.feedsParent[node.First]
	case child.supply.Len() > 1, supplies && t.subtrees[v].crowded && !t.canPassUp(node, flows):
		return false, nothing
	default:
		target = flows.UpTo(node.TotalLimit)
		feeds = supplies || child.draw.Empty() || !child.supply.Empty() && t.meetingShare(node).Meet(flows).Meets(r.First(child.supply))
	}
	switch {
	case feeds && supplies:
		return true, over(plusDemand(flows, node), node.Own()+1)
	case feeds:
		return true, over(outward.Around(node.Demand), node.Own()+2)
	}
	childFlows = lessDemand(target, node)
	if !r.Meets(child.draw, childFlows) {
		return false, nothing
	}
	return false, childFlows.UpTo(t.forest.Nodes[node.First].EdgeLimit)
}

// canPassUp reports whether a link's child can supply the link's demand and the given flows.
func (t *Tester) canPassUp(node *forest.Node, flows outward.Span) bool {
	supply := t.subtrees[node.First].supply
	if supply.Empty() || t.forest.Sharing == model.SharingNone {
		return false
	}
	totals := t.rough.First(supply).UpTo(node.TotalLimit)
	return !totals.Empty() && totals.Minus(flows).Meets(outward.Around(node.Demand))
}

// reportDraw takes the real flow of a node that draws up the line, to the frame that waits for it if there is one.
func (t *Tester) reportDraw(v int32, flow outward.Span) {
	f := &t.frames[len(t.frames)-1]
	for v = t.forest.Nodes[v].Parent; v != f.node; v = t.forest.Nodes[v].Parent {
		if t.feedsParent[v] {
			return
		}
		node := &t.forest.Nodes[v]
		flow = over(plusDemand(flow, node), node.Own()+1)
	}
	f.flow = t.rough.Sum(f.flow, t.rough.Put(flow), sets.Unfilled)
}

// orientDirectly is pickFor and assign. It returns the best choice's target, which is empty if it has found none.
func (t *Tester) orientDirectly(v int32, flows outward.Span, supplies bool) outward.Span {
	r, node, mark := t.rough, &t.forest.Nodes[v], t.rough.Mark()
	t.listDirectly(v)
	best, which, target := 0.0, int32(0), nothing
	for i := len(t.listing.choices) - 1; i >= 0 && best < sets.FitsWholly; i-- {
		c := &t.listing.choices[i]
		if wanted := c.targetFor(flows, supplies, node.TotalLimit); !wanted.Empty() {
			if score, _ := r.Fit(t.loadsOf(c, t.width(v)), r.Put(wanted)); score > best {
				best, which, target = score, c.which, wanted
			}
		}
	}
	for child := node.First; child < node.End; child++ {
		s := &t.subtrees[child]
		t.feedsParent[child] = s.draw.Empty()
		if !s.draw.Empty() && !s.supply.Empty() {
			t.feedsParent[child] = which&1 == 1
			which >>= 1
		}
	}
	// The pass has noted any gap that these sums closed, so the next node must not be blamed for it.
	r.Crowded()
	r.Free(mark)
	return target
}

// targetFor returns the loads with which a choice meets a request.
func (c *directChoice) targetFor(flows outward.Span, supplies bool, limit float64) outward.Span {
	if shares := c.shares.Meet(flows); !supplies && !shares.Empty() {
		return times(shares, c.supplies+1).UpTo(limit)
	}
	if totals := times(c.shares, c.supplies).UpTo(limit); supplies && c.supplies > 0 && !totals.Empty() {
		return totals.Minus(flows)
	}
	return nothing
}
