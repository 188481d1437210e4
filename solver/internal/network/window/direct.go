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

// directChoice is a listed choice whose shares are one interval.
type directChoice struct {
	shares   outward.Span
	loads    sets.Set
	supplies int32
	// feeders has a bit for each child.
	feeders uint32
}

// mostDirectChildren is the number of bits in feeders.
const mostDirectChildren = 32

// summariseDirectly is summarise. It reports false if it leaves the node to that.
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
		s.draw, s.supply = r.Put(over(outward.Around(node.Demand), 2).Meet(output)), r.Put(lessDemand(output, node))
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
	return outward.Between(outward.TimesDown(demand.Low, 0.5), outward.TimesUp(demand.High, 0.5))
}

// listDirectly leaves a node's choices in directChoices, in the order in which
// choices visits them. It reports false where a node needs more than they can hold.
func (t *Tester) listDirectly(v int32) bool {
	r, node, width := t.rough, &t.forest.Nodes[v], t.width(v)
	children := t.subtrees[node.First:node.End]
	if t.forest.Sharing == model.SharingNone || len(children) > mostDirectChildren {
		return false
	}
	undecided := 0
	for i := range children {
		if children[i].supply.Len() > 1 {
			return false
		}
		if !children[i].draw.Empty() && !children[i].supply.Empty() {
			undecided++
		}
	}
	if undecided >= t.tuning.HubFrom {
		return false
	}
	settled := directChoice{shares: r.First(sets.Anything), loads: r.Demand(v), supplies: int32(node.Own())}
	if node.Kind == model.Source {
		settled.shares = r.OutputSpan(v)
	}
	for i := range children {
		if child := &children[i]; child.draw.Empty() {
			settled = settled.fedBy(i, r.First(child.supply))
		} else if child.supply.Empty() {
			settled.loads = r.Sum(settled.loads, child.draw, width)
		}
	}
	t.directChoices = t.directChoices[:0]
	if !settled.shares.Empty() {
		t.listFrom(settled, children, 0, width)
	}
	return true
}

// listFrom is list.
func (t *Tester) listFrom(c directChoice, children []subtree, next, width int) {
	for ; next < len(children); next++ {
		if child := &children[next]; !child.draw.Empty() && !child.supply.Empty() {
			if given := t.rough.First(child.supply); given.Meets(c.shares) {
				t.listFrom(c.fedBy(next, given), children, next+1, width)
			}
			c.loads = t.rough.Sum(c.loads, child.draw, width)
		}
	}
	t.directChoices = append(t.directChoices, c)
}

func (c directChoice) fedBy(child int, supply outward.Span) directChoice {
	return directChoice{c.shares.Meet(supply), c.loads, c.supplies + 1, c.feeders | 1<<child}
}

// gatherDirectly is gather, for all the choices listed.
func (t *Tester) gatherDirectly(node *forest.Node, width int) (draw, supply sets.Set) {
	r := t.rough
	for i := range t.directChoices {
		c := &t.directChoices[i]
		if draws := r.Shares(c.shares, c.loads, node.TotalLimit, int(c.supplies)+1); !draws.Empty() {
			draw = r.Union(draw, draws, width)
		}
		if c.supplies > 0 {
			supply = r.Union(supply, r.Rest(times(c.shares, c.supplies).UpTo(node.TotalLimit), c.loads, width), width)
		}
	}
	return draw, supply
}

// The next four round only where Algebra does: not for a factor of 1, or a demand of 0.

func times(x outward.Span, factor int32) outward.Span {
	if factor == 1 || x.Empty() {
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
	if node.Demand == 0 || x.Empty() {
		return x
	}
	return x.Minus(outward.Around(node.Demand))
}
