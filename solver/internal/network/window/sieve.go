package window

import "gridbalance/solver/internal/network/outward"

// sieve rules out cells of a hub in constant time each. It takes all the numbers
// of feeders together: the loads are least when every member feeds, and at
// most what they are when no child does.
type sieve struct {
	// members counts those of the current cell, and supplies those that every choice has.
	members, supplies int
	loads             outward.Span
	limit             float64
	// drift covers what a cell's own sums lose by rounding outward at each child,
	// so that the sieve rules out no cell that those would let through.
	drift float64
}

// newSieve returns the sieve for the place before the first cut, where no child is a member.
func (t *Tester) newSieve(settled choice) sieve {
	s := sieve{supplies: settled.supplies, loads: t.hull(settled.loads), limit: t.forest.Nodes[settled.node].TotalLimit}
	for i := range t.hub.children {
		s.loads = s.loads.Plus(t.hub.children[i].draws)
	}
	s.drift = float64(len(t.hub.children)) * 0x1p-48
	return s
}

// follow takes note of a child that has just become a member, or ceased to be one.
func (s *sieve) follow(child *hubChild) {
	if child.member {
		s.members++
		s.loads.Low = outward.Max(0, outward.Down(s.loads.Low-child.draws.Low))
	} else {
		s.members--
		s.loads.Low = outward.Down(s.loads.Low + child.draws.Low)
	}
}

// rulesOut reports whether no number of feeders can meet a need in the current cell.
func (s *sieve) rulesOut(shares outward.Span, wanted need) bool {
	loads := outward.Between(outward.TimesDown(s.loads.Low, 1-s.drift), outward.TimesUp(s.loads.High, 1+s.drift))
	draw, supply := hullFlows(shares, loads, outward.Between(float64(s.supplies+1), float64(s.supplies+s.members)), s.limit)
	return !draw.Meets(wanted.draw) && !supply.Meets(wanted.supply)
}
