package balance

import (
	"gridbalance/solver/internal/exact"
	"gridbalance/solver/internal/forest"
	"gridbalance/solver/internal/window"
)

// MaxMin raises the lowest load of a feasible plan to within a factor
// 1 − epsilon of the optimum: the paper's max-m.
//
// It halves the gap. Between halvings it may ask for just more than the
// incumbent has, since a no to that ends the search.
func (s *Search) MaxMin(best *forest.Plan) Result {
	tester := window.New(s.Forest, s.Meter, s.Tuning)
	value, bound := best.ExactMinLoad(s.Meter), s.ceiling()
	refusals, probed := 0, false
	for _, epsilon := range s.stages() {
		for keep := one.Sub(epsilon); !s.Meter.Stopped() && value.Cmp(bound.Mul(keep)) < 0; {
			s.Report(best, bound)
			w := window.Window{High: exact.Closed(one)}
			switch probed = !probed && (refusals >= 2 || keep == one); {
			case !probed:
				low := exact.Toward(value, bound, 0.5)
				w.Low, w.Enough = exact.Closed(low), exact.Closed(exact.Toward(value, low, 0.7))
			case value.Sign() == 0 || keep == one:
				// Halving would never reach an optimum of 0, or an exact one.
				w.Low, w.Enough = exact.Above(value), exact.Above(value)
			default:
				low := exact.Toward(value, value.Div(keep), 0.9)
				w.Low, w.Enough = exact.Closed(low), exact.Closed(exact.Toward(value, low, 0.3))
			}
			if plan := tester.Try(w); plan != nil {
				best, value, refusals = plan, plan.ExactMinLoad(s.Meter), 0
			} else if !s.Meter.Stopped() {
				bound = w.Low.Value
				refusals++
			}
		}
	}
	return s.result(best, value, bound)
}
