package balance

import (
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/window"
)

type maxMinSearch struct {
	*Search
	best         *forest.Candidate
	value, bound exact.Number
}

// MaxMin raises the lowest load of a feasible candidate to within a factor
// 1 − epsilon of the optimum: the paper's max-m.
func (s *Search) MaxMin(first *forest.Candidate) Result {
	m := &maxMinSearch{s, first, first.ExactMinLoad(s.Meter), s.ceiling()}
	closed := s.run(m.closeTo)
	return Result{m.best, m.bound, closed && m.value.Cmp(m.bound) == 0, closed}
}

// closeTo halves the gap. Between halvings it may ask for just more than the
// incumbent has, since a no to that ends the search.
func (m *maxMinSearch) closeTo(tester *window.Tester, epsilon exact.Number) {
	keep := one.Sub(epsilon)
	for refusals, probed := 0, false; !m.Meter.Stopped() && m.value.Cmp(m.bound.Mul(keep)) < 0; {
		m.Report(m.best, m.bound)
		w := window.Window{High: exact.Closed(one)}
		switch probed = !probed && (refusals >= 4 || keep == one); {
		case !probed:
			// A little above the middle, since a refusal costs far less than a candidate.
			low := exact.Toward(m.value, m.bound, 0.6)
			w.Low, w.Enough = exact.Closed(low), exact.Closed(exact.Toward(m.value, low, 0.7))
		case m.value.Sign() == 0 || keep == one:
			// Halving would never reach an optimum of 0, or an exact one.
			w.Low, w.Enough = exact.Above(m.value), exact.Above(m.value)
		default:
			low := exact.Toward(m.value, m.value.Div(keep), 0.9)
			w.Low, w.Enough = exact.Closed(low), exact.Closed(exact.Toward(m.value, low, 0.3))
		}
		if candidate := tester.Try(w); candidate != nil {
			if value := candidate.ExactMinLoad(m.Meter); !m.Meter.Stopped() {
				m.best, m.value, refusals = candidate, value, 0
			}
		} else if !m.Meter.Stopped() {
			m.bound = w.Low.Value
			refusals++
		}
	}
}
