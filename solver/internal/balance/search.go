// Package balance optimises the two NP-hard objectives by trying windows of
// loads. Every plan found is an incumbent and every refusal a bound, so a
// search can stop at any time with a proved gap.
package balance

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/exact"
	"gridbalance/solver/internal/forest"
	"gridbalance/solver/internal/window"
)

// Result is the best plan found, and a value that no plan beats.
type Result struct {
	Plan  *forest.Plan
	Bound exact.Number
	// Optimal means that Bound is the plan's value, and Closed that it is within epsilon of it.
	Optimal, Closed bool
}

// Search holds what both objectives need.
type Search struct {
	Forest  *forest.Forest
	Meter   *budget.Meter
	Epsilon float64
	Tuning  window.Tuning
	// Report hears of the best plan and the bound, after each window.
	Report func(best *forest.Plan, bound exact.Number)
}

var one = exact.Int(1)

// stages returns the gaps to close, one after the other.
//
// The gap is a little under Epsilon, so that it is still within Epsilon when
// value and bound have been rounded to floats. An exact search first closes
// the gap that floats can, so that few windows need fractions.
func (s *Search) stages() []exact.Number {
	if s.Epsilon < 1e-12 {
		return []exact.Number{exact.FromFloat(0x1p-28), {}}
	}
	return []exact.Number{exact.Toward(exact.Number{}, exact.FromFloat(s.Epsilon), 0.97)}
}

// ceiling returns a bound on the lowest load of every plan.
func (s *Search) ceiling() exact.Number {
	_, average := s.Forest.AverageLoad()
	return exact.FromFloat(min(average, 1))
}

func (s *Search) result(best *forest.Plan, value, bound exact.Number) Result {
	closed := !s.Meter.Stopped()
	return Result{best, bound, closed && value.Cmp(bound) == 0, closed}
}
