package ties

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
)

var (
	objectives = []model.Objective{model.Feasible, model.MinMaxLoad, model.MaxMinLoad, model.MinLoadReserve}
	sharings   = []model.Sharing{model.SharingEqual, model.SharingNone}
)

func problemOf(network *model.Network, sharing model.Sharing, objective model.Objective) *model.Problem {
	return &model.Problem{Network: network, Rules: model.Rules{Sharing: sharing, Utilization: 1}, Objective: objective}
}

// valueOf judges an answer without the solver's code, and returns its value.
func valueOf(t *testing.T, problem *model.Problem, result Result) *big.Rat {
	t.Helper()
	if !result.Outcome.Status.Answered() {
		t.Fatalf("status %v", result.Outcome.Status)
	}
	figures := testkit.Judge(problem.Network, result.Outcome.Orientation, problem.Rules)
	if figures == nil || !testkit.CutsEveryLoop(problem.Network, result.Outcome.Orientation) {
		t.Fatal("the answer breaks a rule")
	}
	for v, open := range testkit.OpenIn(problem.Network, result.Outcome.Orientation) {
		stored, listed := problem.Network.Nodes[v].StoredOpen(), slices.Contains(result.Actions, int32(v))
		if open == stored && listed || open && !stored && !listed {
			t.Fatalf("switch %d: stored open %v, open %v, action %v", v, stored, open, listed)
		}
	}
	return figures.Of(problem.Objective)
}

// beats reports whether a value of the objective is better than a bound allows.
func beats(objective model.Objective, value *big.Rat, bound float64) bool {
	if objective == model.MaxMinLoad {
		return value.Cmp(new(big.Rat).SetFloat64(bound)) > 0
	}
	return value.Cmp(new(big.Rat).SetFloat64(bound)) < 0
}

// checkClaims compares an answer's status and bound with the optimum.
func checkClaims(t *testing.T, problem *model.Problem, result Result, optimum *big.Rat) {
	t.Helper()
	value, status, bound := valueOf(t, problem, result), result.Outcome.Status, result.Outcome.Bound
	allowed := testkit.Decimal(problem.Epsilon)
	if problem.Objective == model.MaxMinLoad {
		allowed.Mul(allowed, new(big.Rat).SetFloat64(bound))
	}
	gap := new(big.Rat).Sub(value, new(big.Rat).SetFloat64(bound))
	gap.Abs(gap)
	switch {
	case status == answer.Optimal && value.Cmp(optimum) != 0:
		t.Fatalf("%v is called optimal, but the optimum is %v", value, optimum)
	case status != answer.Optimal && beats(problem.Objective, optimum, bound):
		t.Fatalf("the optimum %v beats the bound %v", optimum, bound)
	case status == answer.WithinEpsilon && gap.Cmp(allowed) > 0:
		t.Fatalf("%v is not within epsilon of %v", value, bound)
	}
}

// checkConflict holds a verdict of infeasibility, and the load that it says is required, against the truth.
func checkConflict(t *testing.T, conflict *model.Conflict, truth testkit.Truth) {
	t.Helper()
	if truth.Optima != nil || conflict.Message == "" || len(conflict.Nodes) == 0 {
		t.Fatalf("got %+v, and the optima are %+v", conflict, truth.Optima)
	}
	if conflict.RequiredLoad == 0 {
		return
	}
	if truth.LeastPeak == nil {
		t.Fatalf("a load of %v is said to be enough, but none is", conflict.RequiredLoad)
	}
	if least, _ := truth.LeastPeak.Float64(); math.Abs(conflict.RequiredLoad-least) > 0x1p-52*least {
		t.Fatalf("a load of %v is said to be required, but %v is", conflict.RequiredLoad, least)
	}
}

// solveAndCheck solves within a work limit, or 0, and holds all that is said on the way against the truth.
func solveAndCheck(t *testing.T, problem *model.Problem, workLimit int64, truth testkit.Truth) answer.Status {
	t.Helper()
	meter := budget.New(workLimit)
	meter.Progress = func(value, bound float64) {
		if truth.Optima == nil {
			t.Fatalf("progress to %v on an infeasible network", value)
		}
		if optimum := truth.Optima.Of(problem.Objective); beats(problem.Objective, optimum, bound) {
			t.Fatalf("the optimum %v beats the bound %v of a progress report", optimum, bound)
		}
	}
	result := Solve(problem, meter, Settings{})
	switch status := result.Outcome.Status; {
	case status == answer.Infeasible:
		checkConflict(t, result.Outcome.Conflict, truth)
	case status.Answered() && truth.Optima == nil:
		t.Fatalf("got %v for an infeasible network", status)
	case status.Answered():
		checkClaims(t, problem, result, truth.Optima.Of(problem.Objective))
	}
	return result.Outcome.Status
}
