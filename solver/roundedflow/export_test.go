package roundedflow

import (
	"math/big"

	"gridbalance/solver/internal/budget"
)

// RoundedOptima runs the search of Theorem 5 at the scheme's own rounding, on a
// feasible network, and returns the greatest m̃ and the least R̃.
func (s *Scheme) RoundedOptima() (lowest, reserve *big.Rat) {
	search := newSearch(s.instance, s.rounding, budget.New(0), func(*candidate) {})
	best := search.maximizeLowest(search.anyFeasible())
	return best.rounded.lowest, search.minimizeReserve(best).rounded.reserve()
}
