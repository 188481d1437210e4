package fair

import (
	"slices"
	"sort"

	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/peak"
)

// floored is a source with a load that it cannot get under.
type floored struct {
	source int32
	floor  exact.Number
}

// lowerAll does with whole passes what questions are slow at, as at a hub or along a
// long line. It looks for the lowest level at which every source is either under
// the level or at its own floor, and adopts the candidate for it.
func (l *leveller) lowerAll() {
	l.survey()
	held := l.forest.Clone()
	var open []floored
	for v := int32(0); int(v) < len(l.nodes) && !l.meter.Stopped(); v++ {
		if node := &held.Nodes[v]; l.queue.place[v] >= 0 {
			open = append(open, floored{v, l.floor(v).Div(l.nodes[v].capacity)})
		} else if node.Own() > 0 && !node.Held {
			held.Hold(exact.Closed(l.nodes[v].load), v)
		}
	}
	if l.meter.Stopped() {
		return
	}
	slices.SortFunc(open, func(a, b floored) int { return b.floor.Cmp(a.floor) })
	tester := peak.New(held, l.meter)
	count := sort.Search(len(open), func(i int) bool { return tester.Sketch(l.holdFirst(held, open, i+1)) == nil })
	if least := peak.Least(held, l.holdFirst(held, open, count), l.meter); least.Candidate != nil {
		l.adopt(least.Candidate)
		l.survey()
		l.untangle()
	}
}

// holdFirst holds some sources at their floors, releases the others, and returns the limit for those.
func (l *leveller) holdFirst(f *forest.Forest, open []floored, count int) exact.End {
	limit := exact.Below(l.level)
	for i, source := range open {
		if i < count {
			f.Hold(exact.Closed(source.floor), source.source)
		} else {
			f.Release(source.source)
		}
	}
	if count > 0 {
		limit = exact.Min(limit, exact.Closed(open[count-1].floor))
	}
	return limit
}
