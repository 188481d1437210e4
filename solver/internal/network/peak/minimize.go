package peak

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
)

// Result is the best candidate found, and a highest load that no candidate gets under.
type Result struct {
	Candidate *forest.Candidate
	Bound     exact.Number
	// Optimal means that Bound is the candidate's highest load.
	Optimal bool
}

// visible is a factor by which two loads differ beyond the error of a candidate's floats.
const visible = 1 - 0x1p-27

// mostGuesses ends a run of bottlenecks that each allow only a little more than the last.
const mostGuesses = 32

// Minimize lowers the highest load of the candidate that Try last returned, as far
// as it goes or until the meter stops, and tells report, if any, of each step.
//
// It halves the gap, and drops to each new candidate's real load. After a refusal it
// tries the limit that the bottleneck just allows. After two it asks for any
// improvement at all: a no to that ends the search.
func (t *Tester) Minimize(best *forest.Candidate, report func(best *forest.Candidate, bound exact.Number)) Result {
	average, _ := t.forest.AverageLoad()
	bound := exact.FromFloat(average)
	var guess exact.Number
	for refusals := 0; !t.meter.Stopped(); {
		if report != nil {
			report(best, bound)
		}
		// Fractions are needed only once floats can see no room for improvement.
		value, isExact := exact.FromFloat(best.MaxLoad*visible), false
		if value.Cmp(bound) <= 0 || best.MaxLoad < 1e-100 {
			value, isExact = best.ExactMaxLoad(t.meter), true
		}
		limit := exact.Closed(value)
		switch {
		case guess.Cmp(bound) > 0 && guess.Cmp(value) < 0 && refusals < mostGuesses:
			limit.Value = guess
		case refusals < 2 && value.Cmp(bound) > 0:
			limit.Value = exact.Toward(bound, value, 0.5)
		case isExact:
			limit.Tilt = exact.JustBelow
			t.sharpen(exact.Cone(best, best.SourcesNear(best.MaxLoad)))
		}
		var candidate *forest.Candidate
		if limit.Cmp(exact.End{}) >= 0 {
			candidate = t.Try(limit)
		}
		switch {
		case candidate != nil:
			best, refusals = candidate, 0
		case t.meter.Stopped():
		case limit.Tilt == exact.JustBelow:
			return Result{best, value, true}
		default:
			bound, refusals = limit.Value, refusals+1
			if _, low := bound.Enclose(); !isExact && low < value.Float() {
				if refused, allowed := t.bottleneck(low, best.MaxLoad); refused > low {
					bound, guess = exact.FromFloat(refused), exact.FromFloat(allowed)
				}
			}
		}
	}
	return Result{best, bound, false}
}

// Least is Minimize from the start. Its Candidate is nil if none is within the limit, or if the meter stops before the first.
func Least(f *forest.Forest, limit exact.End, meter *budget.Meter) Result {
	t := New(f, meter)
	if candidate := t.Try(limit); candidate != nil {
		return t.Minimize(candidate, nil)
	}
	return Result{}
}
