package roundedflow

import (
	"math/big"

	"gridbalance/solver/internal/budget"
)

// RoundedOptima runs the search of Theorem 5 at the scheme's own rounding, on a
// feasible network. It returns the greatest m̃ and the least R̃, each followed by
// the boldest bound on it that was claimed along the way.
func (s *Scheme) RoundedOptima() (lowest, reserve [2]*big.Rat) {
	lowest[1], reserve[1] = one, zero
	search := newSearch(s.instance, s.rounding, budget.New(0), nil)
	search.onStep = func(*candidate) {
		lowest[1], reserve[1] = least(lowest[1], search.lowestAtMost), greatest(reserve[1], search.reserveAtLeast)
	}
	best := search.maximizeLowest(search.anyFeasible())
	lowest[0], reserve[0] = best.rounded.lowest, search.minimizeReserve(best).rounded.reserve()
	return lowest, reserve
}
