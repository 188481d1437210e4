package window

import (
	"slices"

	"gridbalance/solver/internal/network/sets"
)

// table holds, for a hub's cell, the loads when k of its first j members feed.
// It is the table of Lemma 14, with the sign of its recurrence put right: a
// drawer's flow is added. Only the band that can end between fewest and most is filled.
type table struct {
	entries      []sets.Set
	rows         []int // where each j starts in entries
	fewest, most int
}

func (h *hub) band(j int) (from, to int) { return max(0, h.fewest-(len(h.members)-j)), min(j, h.most) }

func (h *hub) entry(j, k int) sets.Set {
	if from, to := h.band(j); from <= k && k <= to {
		return h.entries[h.rows[j]+k-from]
	}
	return sets.Set{}
}

// tableChoices visits one choice for each number of feeders from fewest to most.
func (t *Tester) tableChoices(cell choice, fewest, most int, visit func(choice) bool) bool {
	h, width := &t.hub, t.width(cell.node)
	for i := range h.children {
		if child := &h.children[i]; !child.member {
			cell.loads = t.sets.Sum(cell.loads, t.subtrees[child.node].draw, width)
		}
	}
	h.fewest, h.most, h.rows, h.entries = fewest, most, append(h.rows[:0], 0), append(h.entries[:0], cell.loads)
	for j, member := range h.members {
		from, to := h.band(j + 1)
		sets.Afford(t.meter, 32*len(h.entries))
		h.rows = append(h.rows, len(h.entries))
		for k := from; k <= to; k++ {
			mark := t.sets.Mark()
			drawing := t.sets.Sum(h.entry(j, k), t.subtrees[member.node].draw, width)
			loads, _ := t.sets.Keep(mark, t.sets.Union(h.entry(j, k-1), drawing, width), sets.Set{})
			h.entries = append(h.entries, loads)
		}
	}
	for k := fewest; k <= most; k++ {
		c := cell
		c.origin, c.which, c.supplies, c.loads = tabled, int32(k), cell.supplies+k, h.entry(len(h.members), k)
		if !visit(c) {
			return false
		}
	}
	return true
}

// traceTable walks back through the table, and decides for each member whether it feeds.
func (t *Tester) traceTable(c choice, target sets.Set) {
	h, k := &t.hub, int(c.which)
	for j, member := range slices.Backward(h.members) {
		draw, feeding, drawing := t.subtrees[member.node].draw, h.entry(j, k-1), h.entry(j, k)
		for attempt := 0; ; attempt++ {
			feedScore, _ := t.sets.Fit(feeding, target)
			drawScore, rest := t.sets.Fit(drawing, t.sets.Difference(target, draw, sets.Unfilled))
			if drawScore > feedScore {
				target = rest
				break
			}
			if feedScore > 0 || attempt > 0 && k > 0 {
				t.feedsParent[member.node] = true
				k--
			}
			if feedScore > 0 || attempt > 0 {
				break
			}
			t.kept[0] = t.sets.Nearest(feeding, target, true)
			t.approach(draw, target, true, func(part sets.Set) sets.Set { return t.sets.Sum(part, drawing, sets.Unfilled) })
			if !t.kept[0].Empty() {
				target = t.kept[0].Part(0)
			}
		}
	}
}
