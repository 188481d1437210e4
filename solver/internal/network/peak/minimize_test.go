package peak

import (
	"testing"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
)

// These cores are larger than a bottleneck's region, so its bounds rest on the reach of an earlier pass.
func TestNoBoundOnTheWayPassesTheOptimum(t *testing.T) {
	families, solved := []string{"feeder", "bushy", "path", "slack", "community"}, 0
	for seed := 1; seed <= 400; seed++ {
		network := testkit.Families[families[seed%5]](150+seed, seed)
		f, _, _ := forest.Build(network, model.Rules{Sharing: model.Sharing(seed % 7 / 6), Utilization: 1})
		meter := budget.New(0)
		tester := New(f, meter)
		first := tester.Try(exact.Closed(exact.Int(1000)))
		if first == nil {
			continue
		}
		solved++
		var highest exact.Number
		result := tester.Minimize(first, func(_ *forest.Candidate, bound exact.Number) { highest = bound })
		if optimum := result.Candidate.ExactMaxLoad(meter); !result.Optimal || optimum.Cmp(result.Bound) != 0 || highest.Cmp(optimum) > 0 {
			t.Fatalf("seed %d: the bound reached %v, and the candidate has %v", seed, highest.Float(), optimum.Float())
		}
		unaided := New(f, meter)
		unaided.sharpen(unaided.order)
		if unaided.Try(exact.Below(result.Bound)) != nil {
			t.Fatalf("seed %d: a pass in fractions alone beats %v", seed, result.Bound.Float())
		}
	}
	if solved < 300 {
		t.Errorf("only %d networks were feasible", solved)
	}
}
