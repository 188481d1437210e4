package window

import (
	"cmp"
	"math/bits"
	"slices"

	"gridbalance/solver/internal/network/outward"
	"gridbalance/solver/internal/network/sets"
)

// hub is the state for a node with too many undecided children to list their choices.
//
// The share axis is cut at the ends of the children's supply intervals. In one
// cell each child either may feed (a member) or may not, so only the number of
// feeders and the sum of the draws matter. For each number, the least and the
// greatest sum come from sorting alone. That hull is what a pass uses, until a
// witness finds it wanting: from then on the cell gets the table of Lemma 14.
type hub struct {
	children []hubChild
	// byLow and byHigh order the children by rising least and falling greatest draw.
	byLow, byHigh []*hubChild
	cuts          []cut
	// The current cell has these members. When r of them draw, the loads lie in sums[r].
	members []*hubChild
	sums    []span
	// tabled lists, by node, the ranges of shares whose hull is not good enough.
	tabled map[int32][]span
	table
}

type hubChild struct {
	node          int32
	draws         span
	member, feeds bool
}

type cut struct {
	sets.End
	child *hubChild
}

// hubChoices completes a choice in which only the settled children have been placed.
func (t *Tester) hubChoices(settled choice, wanted need, visit func(choice) bool) {
	h, v := &t.hub, settled.node
	t.prepareHub(settled.shares)
	mark := t.sets.Mark()
	for i, members := 0, 0; i+1 < len(h.cuts); i++ {
		cut := h.cuts[i]
		if cut.child.member = !cut.Upper; cut.Upper {
			members--
		} else {
			members++
		}
		// Lower ends come first, so a point where one child starts and another ends is a cell of its own.
		next := h.cuts[i+1].End
		if members == 0 || t.sets.Compare(cut.End, next) == 0 {
			continue
		}
		cell := settled
		if cell.shares = t.sets.Between(cut.End, next); !cell.shares.Empty() && !t.cellChoices(cell, wanted, visit) {
			return
		}
		t.kept[0], t.kept[1] = t.sets.Keep(mark, t.kept[0], t.kept[1])
	}
	for _, child := range t.undecided {
		settled.loads = t.sets.Sum(settled.loads, t.subtrees[child].draw, t.width(v))
	}
	visit(settled)
}

func (t *Tester) prepareHub(shares sets.Set) {
	h := &t.hub
	h.children = slices.Grow(h.children[:0], len(t.undecided))[:len(t.undecided)]
	h.byLow, h.byHigh, h.cuts = h.byLow[:0], h.byHigh[:0], h.cuts[:0]
	for i, v := range t.undecided {
		child := &h.children[i]
		*child = hubChild{node: v, draws: t.hull(t.subtrees[v].draw)}
		h.byLow, h.byHigh = append(h.byLow, child), append(h.byHigh, child)
		supply := t.sets.Intersect(t.subtrees[v].supply, shares)
		for j := range supply.Len() {
			h.cuts = append(h.cuts, cut{sets.End{Interval: supply.Part(j)}, child}, cut{sets.End{Interval: supply.Part(j), Upper: true}, child})
		}
	}
	effort := len(h.cuts) * bits.Len(uint(len(h.cuts)))
	slices.SortFunc(h.byLow, func(a, b *hubChild) int { return cmp.Compare(a.draws.low, b.draws.low) })
	slices.SortFunc(h.byHigh, func(a, b *hubChild) int { return cmp.Compare(b.draws.high, a.draws.high) })
	sets.Charge(t.meter, effort/2)
	slices.SortFunc(h.cuts, func(a, b cut) int { return t.sets.Compare(a.End, b.End) })
	sets.Charge(t.meter, effort/2)
}

func (t *Tester) hull(s sets.Set) span {
	low, high := t.sets.Hull(s)
	return span{low, high}
}

// cellChoices handles the choices in which at least one member of the current cell feeds.
func (t *Tester) cellChoices(cell choice, wanted need, visit func(choice) bool) bool {
	h, v := &t.hub, cell.node
	shares, limit := t.hull(cell.shares), t.forest.Nodes[v].TotalLimit
	h.sumHulls(t.hull(cell.loads))
	sets.Charge(t.meter, len(h.children))
	// Giving up on hulls at some point keeps the number of rounds polynomial.
	isTabled := len(h.tabled[v]) > 2*len(h.children) || slices.ContainsFunc(h.tabled[v], shares.meets)
	fewest, most := 0, -1
	draws, supplies := nothing, nothing
	for k := 1; k <= len(h.members); k++ {
		draw, supply := hullFlows(shares, h.sums[len(h.members)-k], float64(cell.supplies+k), limit)
		canDraw, canSupply := draw.low <= draw.high && draw.meets(wanted.draw), supply.low <= supply.high && supply.meets(wanted.supply)
		if !canDraw && !canSupply {
			continue
		}
		fewest, most = cmp.Or(fewest, k), k
		if wanted.relaxed && !isTabled {
			if canDraw {
				t.extend(&draws, draw, 0, v)
			}
			if canSupply {
				t.extend(&supplies, supply, 1, v)
			}
		}
	}
	switch {
	case most < 0:
		return true
	case wanted.relaxed && !isTabled:
		t.extend(&draws, nothing, 0, v)
		t.extend(&supplies, nothing, 1, v)
		return t.forest.Nodes[v].Parent >= 0
	case !wanted.relaxed && !visit(t.guess(cell, (fewest+most)/2, wanted)):
		return false
	case !t.tableChoices(cell, fewest, most, visit):
		return false
	case !isTabled:
		if h.tabled == nil {
			h.tabled = map[int32][]span{}
		}
		h.tabled[v], t.subtrees[v].stale = append(h.tabled[v], shares), true
	}
	return true
}

// sumHulls lists the members of the current cell, and bounds the loads for each number of them that draw.
func (h *hub) sumHulls(loads span) {
	h.members = h.members[:0]
	for _, child := range h.byLow {
		if child.member {
			h.members = append(h.members, child)
		} else {
			loads = span{outward.Down(loads.low + child.draws.low), outward.Up(loads.high + child.draws.high)}
		}
	}
	h.sums = append(h.sums[:0], loads)
	for _, child := range h.byHigh {
		if child.member {
			loads = span{outward.Down(loads.low + h.members[len(h.sums)-1].draws.low), outward.Up(loads.high + child.draws.high)}
			h.sums = append(h.sums, loads)
		}
	}
}

// hullFlows is draws and totals − loads, on hulls.
func hullFlows(shares, loads span, supplies, limit float64) (draw, supply span) {
	if loads.low > limit {
		return nothing, nothing
	}
	each := 1 / (supplies + 1)
	draw = span{outward.Max(shares.low, outward.TimesDown(loads.low, each)), outward.Min(shares.high, outward.TimesUp(loads.high, each))}
	totals := span{outward.Down(supplies * shares.low), outward.Min(outward.Up(supplies*shares.high), limit)}
	if totals.low > totals.high {
		return draw, nothing
	}
	return draw, span{outward.Max(0, outward.Down(totals.low-loads.high)), outward.Up(totals.high - loads.low)}
}

// extend joins a span to a run of overlapping ones, or adds the run to a kept set and starts anew.
func (t *Tester) extend(run *span, next span, kept int, v int32) {
	if run.meets(next) {
		*run = span{outward.Min(run.low, next.low), outward.Max(run.high, next.high)}
		return
	}
	if run.low <= run.high {
		t.kept[kept] = t.sets.Union(t.kept[kept], t.sets.Span(run.low, run.high), t.width(v))
	}
	*run = next
}

// guess returns a choice with k feeders whose loads probably meet the need. It
// starts from the drawers with the least sum, and swaps toward those with the greatest.
func (t *Tester) guess(cell choice, k int, wanted need) choice {
	h, shares := &t.hub, t.hull(cell.shares)
	cell.origin, cell.supplies = guessed, cell.supplies+k
	supplies := float64(cell.supplies)
	target := span{supplies*shares.low - wanted.supply.high, supplies*shares.high - wanted.supply.low}
	if wanted.supply == nothing {
		target = span{(supplies + 1) * max(shares.low, wanted.draw.low), (supplies + 1) * min(shares.high, wanted.draw.high)}
	}
	drawers := len(h.members) - k
	loads := span{h.sums[drawers].low, h.sums[0].high}
	for i, member := range h.members {
		if member.feeds = i >= drawers; !member.feeds {
			loads.high += member.draws.high
		}
	}
	smallest := len(h.byHigh) - 1
	for largest := 0; largest < smallest && loads.high < (target.low+target.high)/2; largest++ {
		for smallest > largest && (!h.byHigh[smallest].member || h.byHigh[smallest].feeds) {
			smallest--
		}
		in, out := h.byHigh[largest], h.byHigh[smallest]
		if in.member && in.feeds && in != out && loads.low+in.draws.low-out.draws.low <= target.high {
			in.feeds, out.feeds = false, true
			loads = span{loads.low + in.draws.low - out.draws.low, loads.high + in.draws.high - out.draws.high}
		}
	}
	for i := range h.children {
		if child := &h.children[i]; !child.member || !child.feeds {
			cell.loads = t.sets.Sum(cell.loads, t.subtrees[child.node].draw, t.width(cell.node))
		}
	}
	return cell
}
