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

// Minimize lowers the highest load of a plan as far as it goes, or until the
// meter stops, and tells report of each step.
//
// It halves the gap, and drops to each new plan's real load. Now and then it
// asks for any improvement at all: a no to that ends the search.
func (t *Tester) Minimize(best *forest.Plan, report func(best *forest.Plan, bound exact.Number)) Result {
	average, _ := t.forest.AverageLoad()
	bound := exact.FromFloat(average)
	value := best.ExactMaxLoad(t.meter)
	for refusals, probed := 0, false; !t.meter.Stopped(); {
		report(best, bound)
		var plan *forest.Plan
		narrow := bound.Float() > 0.99*best.MaxLoad
		if probed = !probed && (refusals >= 2 || narrow) || value.Cmp(bound) <= 0; probed {
			if plan = t.improve(best, value); plan == nil && !t.meter.Stopped() {
				return Result{best, value, true}
			}
		} else {
			limit := exact.Toward(bound, value, 0.5)
			if plan = t.Try(exact.Closed(limit)); plan == nil && !t.meter.Stopped() {
				bound = limit
				refusals++
			}
		}
		if plan != nil {
			best, value, refusals = plan, plan.ExactMaxLoad(t.meter), 0
		}
	}
	return Result{best, bound, false}
}

// improve returns a plan whose loads are all below the best plan's highest, or nil.
func (t *Tester) improve(best *forest.Plan, value exact.Number) *forest.Plan {
	if value.Sign() == 0 {
		return nil
	}
	// An improvement that floats can see needs no fractions.
	if visible := exact.FromFloat(best.MaxLoad * (1 - 0x1p-28)); t.precise == nil && visible.Cmp(value) < 0 {
		if plan := t.Try(exact.Closed(visible)); plan != nil || t.meter.Stopped() {
			return plan
		}
	}
	t.sharpen(exact.Cone(best, best.SourcesNear(best.MaxLoad)))
	return t.Try(exact.Below(value))
}
