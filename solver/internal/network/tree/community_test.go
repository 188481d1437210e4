package tree

import (
	"testing"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
)

// The default tuning is held against brute force in package solver.
func TestEveryTuningKeepsPinsAndBackupsAndRefinesAlike(t *testing.T) {
	t.Parallel()
	for seed := 1; seed <= 600; seed++ {
		c := testkit.CommunityOn(testkit.Roomy(6+seed%14, seed), seed)
		problem := c.Problem()
		problem.Objective, problem.Refine = []model.Objective{model.MaxMinLoad, model.MinLoadReserve}[seed%2], true
		_, sources := c.Sources()
		var want *testkit.Figures
		for _, tuning := range tunings {
			outcome, _ := solve(problem, budget.New(0), tuning)
			if outcome.Status == answer.Infeasible {
				break
			}
			loads := c.AnswerOf(outcome.Orientation)
			if loads == nil || outcome.Status != answer.Optimal || !outcome.Refined {
				t.Fatalf("seed %d, %+v: %+v", seed, tuning, outcome)
			}
			got := loads.Figures(sources)
			if want != nil && (got.MinLoad.Cmp(want.MinLoad) != 0 || got.MaxLoad.Cmp(want.MaxLoad) != 0) {
				t.Fatalf("seed %d, %+v: %v, and by default %v", seed, tuning, got, want)
			}
			want = got
		}
	}
}
