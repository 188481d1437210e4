package balance

import (
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/peak"
	"gridbalance/solver/internal/network/window"
)

// LowerPeakKeepingMin returns a candidate whose lowest load is at least the given candidate's. Its highest
// is the least that any such candidate has, to within a factor 1 − epsilon, unless the meter stops.
func (s *Search) LowerPeakKeepingMin(best *forest.Candidate) *forest.Candidate {
	lowest := best.ExactMinLoad(s.Meter)
	return s.lowerPeak(best, func(exact.Number) exact.Number { return lowest }, nil)
}

// LowerPeakKeepingReserve is LowerPeakKeepingMin for the candidates whose reserve is at most the given candidate's.
func (s *Search) LowerPeakKeepingReserve(best *forest.Candidate) *forest.Candidate {
	reserve := best.ExactMaxLoad(s.Meter).Sub(best.ExactMinLoad(s.Meter))
	return s.lowerPeak(best,
		func(highest exact.Number) exact.Number { return exact.Greater(exact.Number{}, highest.Sub(reserve)) },
		func(lowest exact.Number) exact.Number { return lowest.Add(reserve) })
}

// nearly is the gap from which on an exact search asks for any improvement at all.
const nearly = 0x1p-28

// lowerPeak raises a floor under the highest load of the candidates that qualify, until it meets the
// incumbent. A candidate qualifies if its lowest load is at least lowestFor its highest. HighestFor is
// the inverse of that, and nil where the lowest load that is needed does not depend on the highest.
//
// A window from lowestFor the floor to some ceiling holds every such candidate up to that ceiling, so a
// refusal raises the floor to it. A candidate in the window that does not qualify is an obstacle: the
// next ceiling lies under its highest load, and high enough that a refusal leaves it behind.
func (s *Search) lowerPeak(best *forest.Candidate, lowestFor, highestFor func(exact.Number) exact.Number) *forest.Candidate {
	top := best.ExactMaxLoad(s.Meter)
	floor := peak.Least(s.Forest, exact.Closed(one), s.Meter).Bound
	keep, isExact := one.Sub(exact.Toward(exact.Number{}, exact.FromFloat(s.Epsilon), 0.97)), s.Epsilon < 1e-12
	if isExact {
		keep = one.Sub(exact.FromFloat(nearly))
	}
	tester := window.New(s.Forest, s.Meter, s.Tuning)
	var obstacle *loads
	for refusals := 0; !s.Meter.Stopped(); {
		goal, low := top.Mul(keep), exact.Closed(lowestFor(floor))
		w := window.Window{Low: low, Enough: low}
		switch {
		case floor.Cmp(top) >= 0 || floor.Cmp(goal) >= 0 && !isExact:
			return best
		case obstacle != nil:
			w.High = exact.Closed(exact.Toward(highestFor(obstacle.min), obstacle.max, 0.5))
		case floor.Cmp(goal) >= 0:
			w.High = exact.Below(top)
		case refusals == 0:
			w.High = exact.Closed(exact.Toward(floor, top, 0.5))
		default:
			// After a refusal the incumbent is often the best already, and a no to this says so.
			w.High = exact.Closed(exact.Toward(goal, top, 0.1))
		}
		candidate := tester.Try(w)
		if obstacle = nil; candidate == nil {
			floor = w.High.Value
			refusals++
			continue
		}
		found := loads{candidate.ExactMinLoad(s.Meter), candidate.ExactMaxLoad(s.Meter)}
		if found.min.Cmp(lowestFor(found.max)) < 0 {
			obstacle = &found
		} else if !s.Meter.Stopped() {
			best, top = candidate, found.max
		}
		refusals = 0
	}
	return best
}
