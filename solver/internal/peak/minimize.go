package peak

import (
	"gridbalance/solver/internal/exact"
	"gridbalance/solver/internal/forest"
)

// Result is the best plan found, and a highest load that no plan gets under.
type Result struct {
	Plan  *forest.Plan
	Bound exact.Number
	// Optimal means that Bound is the plan's highest load.
	Optimal bool
}

// visible is a factor by which two loads differ beyond the error of a plan's floats.
const visible = 1 - 0x1p-27

// Minimize lowers the highest load of a plan as far as it goes, or until the
// meter stops, and tells report of each step.
//
// It halves the gap, and drops to each new plan's real load. Now and then it
// asks for any improvement at all: a no to that ends the search.
func (t *Tester) Minimize(best *forest.Plan, report func(best *forest.Plan, bound exact.Number)) Result {
	average, _ := t.forest.AverageLoad()
	bound := exact.FromFloat(average)
	for refusals, probed := 0, false; !t.meter.Stopped(); {
		report(best, bound)
		// Fractions are needed only once floats can see no room for improvement.
		value, isExact := exact.FromFloat(best.MaxLoad*visible), false
		if value.Cmp(bound) <= 0 || best.MaxLoad < 1e-100 {
			value, isExact = best.ExactMaxLoad(t.meter), true
		}
		limit := exact.End{Value: value}
		due := refusals >= 2 || bound.Float() > 0.99*best.MaxLoad
		if probed = !probed && due || value.Cmp(bound) <= 0; !probed {
			limit.Value = exact.Toward(bound, value, 0.5)
		} else if isExact {
			limit.Tilt = exact.JustBelow
			t.sharpen(exact.Cone(best, best.SourcesNear(best.MaxLoad)))
		}
		var plan *forest.Plan
		if limit.Cmp(exact.End{}) >= 0 {
			plan = t.Try(limit)
		}
		switch {
		case plan != nil:
			best, refusals = plan, 0
		case t.meter.Stopped():
		case limit.Tilt == exact.JustBelow:
			return Result{best, value, true}
		default:
			bound = limit.Value
			refusals, probed = refusals+1, false
		}
	}
	return Result{best, bound, false}
}
