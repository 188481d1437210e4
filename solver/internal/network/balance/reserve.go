package balance

import (
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/window"
)

// loads are the lowest and the highest load of a candidate that has been found.
type loads struct{ min, max exact.Number }

type reserveSearch struct {
	*Search
	best    *forest.Candidate
	reserve exact.Number
	found   []loads
	stairs  staircase
}

// MinReserve lowers the gap between the highest and the lowest load of a
// feasible candidate to within epsilon of the optimum: the paper's min-R. No candidate
// has a highest load under peak.
func (s *Search) MinReserve(first *forest.Candidate, peak exact.Number) Result {
	r := &reserveSearch{Search: s, stairs: staircase{[]step{{floor: peak}}, s.ceiling()}}
	r.record(first)
	closed := s.run(r.closeTo)
	bound := r.stairs.weakest().provedBound()
	return Result{r.best, bound, closed && r.reserve.Cmp(bound) == 0, closed}
}

// wideGap is a gap at which a clearing window is too wide to have a chance.
const wideGap = 0.02

// closeTo works on the corner of the staircase with the weakest bound, with two
// kinds of window. One would clear the corner if refused. When that finds a
// candidate instead, the other narrows the gap by a fixed part, whatever its answer.
func (r *reserveSearch) closeTo(tester *window.Tester, epsilon exact.Number) {
	for found := false; !r.Meter.Stopped(); {
		corner := r.stairs.weakest()
		gap := r.reserve.Sub(epsilon).Sub(corner.bound())
		if gap.Sign() <= 0 || r.reserve.Cmp(epsilon) <= 0 {
			return
		}
		r.Report(r.best, corner.provedBound())
		r.Meter.Spend(20 * (len(r.stairs.steps) + len(r.found)))
		var w window.Window
		if found || gap.Float() > wideGap && gap.Cmp(epsilon) > 0 {
			w = r.narrowing(corner, epsilon)
		} else {
			w = r.clearing(corner, epsilon)
		}
		w.High = exact.Min(w.High, exact.Closed(one))
		candidate := tester.Try(w)
		if found = candidate != nil; found {
			r.record(candidate)
		} else if !r.Meter.Stopped() {
			r.stairs.refuse(w.Low, w.High)
		}
	}
}

func (r *reserveSearch) record(candidate *forest.Candidate) {
	found := loads{candidate.ExactMinLoad(r.Meter), candidate.ExactMaxLoad(r.Meter)}
	if reserve := found.max.Sub(found.min); r.best == nil || !r.Meter.Stopped() && reserve.Cmp(r.reserve) < 0 {
		r.best, r.reserve = candidate, reserve
	}
	r.found = append(r.found, found)
}

// narrowing returns a window a third of the way from the corner's bound to the incumbent, on each side.
func (r *reserveSearch) narrowing(c corner, epsilon exact.Number) window.Window {
	goal := r.reserve.Sub(epsilon)
	leftmost, highest := c.floor.Sub(goal), c.to.Add(goal)
	return window.Window{
		Low:    exact.Max(c.from, exact.Closed(exact.Toward(c.to, leftmost, 0.33))),
		Enough: exact.Max(c.from, exact.Closed(exact.Toward(c.to, leftmost, 0.45))),
		High:   exact.Closed(exact.Toward(c.floor, highest, 0.33)),
	}
}

// clearing returns the widest window at the corner that could hold a better
// candidate by more than epsilon, and that holds none of the candidates found so far.
func (r *reserveSearch) clearing(c corner, epsilon exact.Number) window.Window {
	goal := r.reserve.Sub(epsilon)
	w := window.Window{Low: exact.Max(c.from, exact.Closed(c.floor.Sub(goal))), High: exact.Closed(c.to.Add(goal))}
	if epsilon.Sign() == 0 {
		w.High.Tilt = exact.JustBelow
	}
	quarter := epsilon.Div(exact.Int(4))
	for _, found := range r.found {
		if exact.Closed(found.max).Cmp(w.High) <= 0 {
			beyond := exact.Above(found.min)
			if epsilon.Sign() > 0 {
				beyond = exact.Closed(exact.Toward(found.min, found.min.Add(epsilon), 0.5))
			}
			w.Low = exact.Max(w.Low, beyond)
		}
	}
	w.Enough = exact.End{Value: w.Low.Value.Sub(quarter), Tilt: w.Low.Tilt}
	return w
}
