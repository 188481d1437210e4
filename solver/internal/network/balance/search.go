// Package balance optimises the two NP-hard objectives by trying windows of
// loads. Every candidate found is an incumbent and every refusal a bound, so a
// search can stop at any time with a proved gap.
package balance

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/window"
)

// Result is the best candidate found, and a value that no candidate beats.
type Result struct {
	Candidate *forest.Candidate
	Bound     exact.Number
	// Optimal means that Bound is the candidate's value, and Closed that it is within epsilon of it.
	Optimal, Closed bool
}

// Search holds what both objectives need.
type Search struct {
	Forest  *forest.Forest
	Meter   *budget.Meter
	Epsilon float64
	Tuning  window.Tuning
	// Report hears of the best candidate and the bound, after each window.
	Report func(best *forest.Candidate, bound exact.Number)
}

var one = exact.Int(1)

// A search that met its epsilon within cheapWork steps gets extraWork more, a
// few milliseconds, to prove the exact optimum.
const (
	cheapWork = 30_000
	extraWork = 150_000
)

// closer narrows a search's gap to epsilon, unless the search's meter stops.
type closer func(tester *window.Tester, epsilon exact.Number)

// run closes the gap, and reports whether it got to the end.
func (s *Search) run(closeTo closer) (closed bool) {
	if s.Epsilon < 1e-12 {
		return s.runExactly(closeTo)
	}
	start := s.Meter.Spent()
	// A little under Epsilon, so that the gap is within it when value and bound have been rounded.
	closeTo(window.New(s.Forest, s.Meter, s.Tuning), exact.Toward(exact.Number{}, exact.FromFloat(s.Epsilon), 0.97))
	closed = !s.Meter.Stopped()
	if meter := s.Meter; closed && !s.Tuning.StopAtEpsilon && meter.Spent()-start <= cheapWork {
		s.Meter = meter.Portion(extraWork)
		s.runExactly(closeTo)
		s.Meter.Close()
		s.Meter = meter
	}
	return closed
}

// runExactly first closes the gap that floats can, so that few windows need fractions.
func (s *Search) runExactly(closeTo closer) (closed bool) {
	tester := window.New(s.Forest, s.Meter, s.Tuning)
	closeTo(tester, exact.FromFloat(0x1p-28))
	closeTo(tester, exact.Number{})
	return !s.Meter.Stopped()
}

// ceiling returns a bound on the lowest load of every candidate.
func (s *Search) ceiling() exact.Number {
	_, average := s.Forest.AverageLoad()
	return exact.FromFloat(min(average, 1))
}
