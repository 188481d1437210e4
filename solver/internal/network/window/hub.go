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
	// byLow and byHigh order the children by rising least and falling greatest draw, once a cell needs that.
	byLow, byHigh []*hubChild
	isSorted      bool
	cuts          []cut
	// The current cell has these members. When r of them draw, the loads lie in sums[r].
	members []*hubChild
	sums    []outward.Span
	// tabled lists, by node, the ranges of shares whose hull is not good enough.
	tabled map[int32][]outward.Span
	table
}

type hubChild struct {
	node          int32
	draws         outward.Span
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
	mark, sieve := t.sets.Mark(), t.newSieve(settled)
	for i := 0; i+1 < len(h.cuts); i++ {
		cut := h.cuts[i]
		cut.child.member = !cut.Upper
		sieve.follow(cut.child)
		// Lower ends come first, so a point where one child starts and another ends is a cell of its own.
		next := h.cuts[i+1].End
		if sieve.members == 0 || t.sets.Compare(cut.End, next) == 0 {
			continue
		}
		cell := settled
		cell.shares = t.sets.Between(cut.End, next)
		skip := cell.shares.Empty() || t.takesShortcuts() && sieve.rulesOut(t.hull(cell.shares), wanted)
		if !skip && !t.cellChoices(cell, wanted, visit) {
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
	h.byLow, h.byHigh, h.cuts, h.isSorted = h.byLow[:0], h.byHigh[:0], h.cuts[:0], false
	for i, v := range t.undecided {
		child := &h.children[i]
		*child = hubChild{node: v, draws: t.hull(t.subtrees[v].draw)}
		h.byLow, h.byHigh = append(h.byLow, child), append(h.byHigh, child)
		supply := t.sets.Intersect(t.subtrees[v].supply, shares)
		for j := range supply.Len() {
			h.cuts = append(h.cuts, cut{sets.End{Interval: supply.Part(j)}, child}, cut{sets.End{Interval: supply.Part(j), Upper: true}, child})
		}
	}
	sets.Charge(t.meter, len(h.cuts)*bits.Len(uint(len(h.cuts))))
	slices.SortFunc(h.cuts, func(a, b cut) int { return t.sets.Compare(a.End, b.End) })
}

func (t *Tester) hull(s sets.Set) outward.Span {
	low, high := t.sets.Hull(s)
	return outward.Between(low, high)
}

// cellChoices handles the choices in which at least one member of the current cell feeds.
func (t *Tester) cellChoices(cell choice, wanted need, visit func(choice) bool) bool {
	h, v := &t.hub, cell.node
	shares, limit := t.hull(cell.shares), t.forest.Nodes[v].TotalLimit
	h.sumHulls(t.hull(cell.loads))
	sets.Charge(t.meter, len(h.children))
	// Giving up on hulls at some point keeps the number of rounds polynomial.
	isTabled := len(h.tabled[v]) > 2*len(h.children) || slices.ContainsFunc(h.tabled[v], shares.Meets)
	fewest, most := 0, -1
	draws, supplies := nothing, nothing
	for k := 1; k <= len(h.members); k++ {
		count := float64(cell.supplies + k)
		draw, supply := hullFlows(shares, h.sums[len(h.members)-k], outward.Between(count, count), limit)
		canDraw, canSupply := draw.Meets(wanted.draw), supply.Meets(wanted.supply)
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
			h.tabled = map[int32][]outward.Span{}
		}
		h.tabled[v], t.subtrees[v].stale = append(h.tabled[v], shares), true
	}
	return true
}

// sumHulls lists the members of the current cell, and bounds the loads for each number of them that draw.
func (h *hub) sumHulls(loads outward.Span) {
	if !h.isSorted {
		slices.SortFunc(h.byLow, func(a, b *hubChild) int { return cmp.Compare(a.draws.Low, b.draws.Low) })
		slices.SortFunc(h.byHigh, func(a, b *hubChild) int { return cmp.Compare(b.draws.High, a.draws.High) })
		h.isSorted = true
	}
	h.members = h.members[:0]
	for _, child := range h.byLow {
		if child.member {
			h.members = append(h.members, child)
		} else {
			loads = loads.Plus(child.draws)
		}
	}
	h.sums = append(h.sums[:0], loads)
	for _, child := range h.byHigh {
		if child.member {
			loads = loads.Plus(outward.Between(h.members[len(h.sums)-1].draws.Low, child.draws.High))
			h.sums = append(h.sums, loads)
		}
	}
}

// hullFlows is draws and totals − loads, on hulls. Wider arguments never give a narrower result.
func hullFlows(shares, loads, supplies outward.Span, limit float64) (draw, supply outward.Span) {
	if loads.Low > limit {
		return nothing, nothing
	}
	draw = shares.Meet(outward.Between(outward.TimesDown(loads.Low, 1/(supplies.High+1)), outward.TimesUp(loads.High, 1/(supplies.Low+1))))
	totals := outward.Between(outward.Down(supplies.Low*shares.Low), outward.Up(supplies.High*shares.High)).UpTo(limit)
	if totals.Empty() {
		return draw, nothing
	}
	return draw, totals.Minus(loads)
}

// extend joins a span to a run of overlapping ones, or adds the run to a kept set and starts anew.
func (t *Tester) extend(run *outward.Span, next outward.Span, kept int, v int32) {
	if run.Meets(next) {
		*run = outward.Between(outward.Min(run.Low, next.Low), outward.Max(run.High, next.High))
		return
	}
	if !run.Empty() {
		t.kept[kept] = t.sets.Union(t.kept[kept], t.sets.Span(run.Low, run.High), t.width(v))
	}
	*run = next
}

// guess returns a choice with k feeders whose loads probably meet the need. It
// starts from the drawers with the least sum, and swaps toward those with the greatest.
func (t *Tester) guess(cell choice, k int, wanted need) choice {
	h, shares := &t.hub, t.hull(cell.shares)
	cell.origin, cell.supplies = guessed, cell.supplies+k
	supplies := float64(cell.supplies)
	target := outward.Between(supplies*shares.Low-wanted.supply.High, supplies*shares.High-wanted.supply.Low)
	if wanted.supply == nothing {
		target = outward.Between((supplies+1)*max(shares.Low, wanted.draw.Low), (supplies+1)*min(shares.High, wanted.draw.High))
	}
	drawers := len(h.members) - k
	loads := outward.Between(h.sums[drawers].Low, h.sums[0].High)
	for i, member := range h.members {
		if member.feeds = i >= drawers; !member.feeds {
			loads.High += member.draws.High
		}
	}
	smallest := len(h.byHigh) - 1
	for largest := 0; largest < smallest && loads.High < (target.Low+target.High)/2; largest++ {
		for smallest > largest && (!h.byHigh[smallest].member || h.byHigh[smallest].feeds) {
			smallest--
		}
		in, out := h.byHigh[largest], h.byHigh[smallest]
		if in.member && in.feeds && in != out && loads.Low+in.draws.Low-out.draws.Low <= target.High {
			in.feeds, out.feeds = false, true
			loads = outward.Between(loads.Low+in.draws.Low-out.draws.Low, loads.High+in.draws.High-out.draws.High)
		}
	}
	for i := range h.children {
		if child := &h.children[i]; !child.member || !child.feeds {
			cell.loads = t.sets.Sum(cell.loads, t.subtrees[child.node].draw, t.width(cell.node))
		}
	}
	return cell
}
