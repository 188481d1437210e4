package window

import (
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/outward"
	"gridbalance/solver/internal/network/sets"
)

// Nearly every supply set is one interval. A pass in floats then keeps shares
// in variables, off the stack, which spares most of the calls that WebAssembly
// makes so dear. The sets come out the same to the last bit.

// listing holds the choices at a node whose shares are one interval each.
type listing struct {
	choices []directChoice
	// undecided lists the children with both options, and settledLoads is the demand plus the draws of those that must draw.
	undecided    []int32
	settledLoads sets.Set
}

type directChoice struct {
	shares   outward.Span
	supplies int32
	// which has a bit for each undecided child that feeds.
	which int32
}

// summariseDirectly is summarise, and stores the sets. It reports false if it leaves the node to that.
func (t *Tester) summariseDirectly(v int32) bool {
	r, node, s := t.rough, &t.forest.Nodes[v], &t.subtrees[v]
	mark := r.Mark()
	switch {
	case node.Parent < 0:
		return false
	case t.isLink(node):
		if !t.linkDirectly(node, s) {
			return false
		}
	case node.First == node.End && t.forest.Sharing == model.SharingEqual:
		output := r.OutputSpan(v)
		s.draw, s.supply = r.Put(outward.Around(node.Demand).Times(0.5).Meet(output)), r.Put(lessDemand(output, node))
	case t.listDirectly(v):
		draw, supply := t.gatherDirectly(node, int(s.width))
		s.draw, s.supply = r.Keep(mark, draw, supply)
	default:
		return false
	}
	if node.EdgeLimit != model.Unlimited {
		s.draw, s.supply = r.Keep(mark, r.WithinEdge(s.draw, v), r.WithinEdge(s.supply, v))
	}
	return true
}

// linkDirectly is linkSets.
func (t *Tester) linkDirectly(node *forest.Node, s *subtree) bool {
	r, child, mark := t.rough, &t.subtrees[node.First], t.rough.Mark()
	if child.supply.Len() > 1 {
		return false
	}
	s.draw, s.supply = child.draw, sets.Set{}
	if node.Demand > 0 && !s.draw.Empty() {
		s.draw = r.Shift(outward.Around(node.Demand), s.draw, int(s.width))
	}
	if node.TotalLimit != model.Unlimited {
		s.draw = r.UpTo(s.draw, node.TotalLimit)
	}
	if child.supply.Empty() {
		return true
	}
	given := r.First(child.supply)
	if met := t.meetingShare(node); met.Meets(given) {
		s.draw = r.With(s.draw, met.Meet(given), int(s.width), mark)
	}
	s.supply = r.Put(lessDemand(given.UpTo(node.TotalLimit), node))
	return true
}

// meetingShare returns the share of a link that is fed from both sides.
func (t *Tester) meetingShare(node *forest.Node) outward.Span {
	demand := outward.Around(node.Demand).UpTo(node.TotalLimit)
	if demand.Empty() || t.forest.Sharing == model.SharingNone && (node.Kind == model.Sink || node.Demand > 0) {
		return nothing
	}
	return demand.Times(0.5)
}

// listDirectly leaves a node's choices in t.listing, in the reverse of the order in
// which choices visits them. It lists none, and reports false, at a hub, at a child
// with several supply intervals, and without sharing.
func (t *Tester) listDirectly(v int32) bool {
	r, l, node := t.rough, &t.listing, &t.forest.Nodes[v]
	l.choices = l.choices[:0]
	if t.forest.Sharing == model.SharingNone {
		return false
	}
	settled := directChoice{shares: r.First(sets.Anything), supplies: int32(node.Own())}
	if node.Kind == model.Source {
		settled.shares = r.OutputSpan(v)
	}
	l.undecided, l.settledLoads = l.undecided[:0], r.Demand(v)
	for child := node.First; child < node.End; child++ {
		switch s := &t.subtrees[child]; {
		case s.supply.Len() > 1:
			return false
		case s.draw.Empty():
			settled.shares = settled.shares.Meet(r.First(s.supply))
			settled.supplies++
		case s.supply.Empty():
			l.settledLoads = r.Sum(l.settledLoads, s.draw, t.width(v))
		case len(l.undecided)+1 == t.tuning.HubFrom:
			return false
		default:
			l.undecided = append(l.undecided, child)
		}
	}
	if !settled.shares.Empty() {
		l.choices = append(l.choices, settled)
	}
	for i := len(l.undecided) - 1; i >= 0; i-- {
		supply := r.First(t.subtrees[l.undecided[i]].supply)
		for _, c := range l.choices {
			if shares := c.shares.Meet(supply); !shares.Empty() {
				l.choices = append(l.choices, directChoice{shares, c.supplies + 1, c.which | 1<<i})
			}
		}
	}
	return true
}

func (t *Tester) loadsOf(c *directChoice, width int) sets.Set {
	loads := t.listing.settledLoads
	for i, child := range t.listing.undecided {
		if c.which>>i&1 == 0 {
			loads = t.rough.Sum(loads, t.subtrees[child].draw, width)
		}
	}
	return loads
}

// gatherDirectly is gather, for all the choices listed.
func (t *Tester) gatherDirectly(node *forest.Node, width int) (draw, supply sets.Set) {
	r := t.rough
	for i := len(t.listing.choices) - 1; i >= 0; i-- {
		c := &t.listing.choices[i]
		loads := t.loadsOf(c, width)
		if draws := r.Shares(c.shares, loads, node.TotalLimit, int(c.supplies)+1); !draws.Empty() {
			draw = r.Union(draw, draws, width)
		}
		if totals := times(c.shares, c.supplies).UpTo(node.TotalLimit); c.supplies > 0 && !totals.Empty() {
			supply = r.Union(supply, r.Rest(totals, loads, width), width)
		}
	}
	return draw, supply
}

// The next four round only where Algebra does: not for a factor of 1, or a demand of 0.

func times(x outward.Span, factor int32) outward.Span {
	if factor == 1 {
		return x
	}
	return x.Times(float64(factor))
}

func over(x outward.Span, divisor int) outward.Span {
	if divisor == 1 {
		return x
	}
	return x.Times(1 / float64(divisor))
}

func plusDemand(x outward.Span, node *forest.Node) outward.Span {
	if node.Demand == 0 {
		return x
	}
	return x.Plus(outward.Around(node.Demand))
}

func lessDemand(x outward.Span, node *forest.Node) outward.Span {
	if node.Demand == 0 || x.Low > x.High {
		return x
	}
	return x.Minus(outward.Around(node.Demand))
}
