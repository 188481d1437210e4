package tree

import (
	"fmt"
	"math/big"
	"testing"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
	"gridbalance/solver/internal/network/window"
)

var objectives = []model.Objective{model.Feasible, model.MinMaxLoad, model.MaxMinLoad, model.MinLoadReserve}

// tunings force the paths that small networks would not otherwise take.
var tunings = []window.Tuning{
	{},
	{StopAtEpsilon: true, Width: 1},
	{StopAtEpsilon: true, Width: 1, HubFrom: 1},
	{StopAtEpsilon: true, HubFrom: 2},
	{StopAtEpsilon: true, Width: 1, ShortcutsAfter: 1},
	{StopAtEpsilon: true, HubFrom: 2, ShortcutsAfter: 1},
	{StopAtEpsilon: true, Width: 1, ExactOnly: true},
	{StopAtEpsilon: true, Width: 1, HubFrom: 1, ExactOnly: true},
}

// verdict returns what is wrong with an outcome, given the true optima.
func verdict(problem *model.Problem, outcome model.Outcome, optima *testkit.Figures, limited bool) error {
	switch {
	case !limited && (outcome.Status == answer.Stopped || outcome.Status == answer.Unknown):
		return fmt.Errorf("status %v with no limit", outcome.Status)
	case outcome.Status == answer.Unknown:
		return nil
	case (optima == nil) != (outcome.Status == answer.Infeasible):
		return fmt.Errorf("status %v, but the optima are %v", outcome.Status, optima)
	case optima == nil:
		if c := outcome.Conflict; len(c.Nodes) == 0 || c.Message == "" || !limited && c.Cause != model.CutOff && len(c.Limits) == 0 {
			return fmt.Errorf("the conflict names nothing: %+v", c)
		}
		return nil
	}
	figures := testkit.Judge(problem.Network, outcome.Orientation, problem.Rules)
	if figures == nil || !testkit.KeepsTiesOpen(problem.Network, outcome.Orientation) {
		return fmt.Errorf("the orientation is not feasible")
	}
	value, optimum := figures.Of(problem.Objective), optima.Of(problem.Objective)
	if outcome.Status == answer.Optimal {
		if value.Cmp(optimum) != 0 {
			return fmt.Errorf("%v is called optimal, but the optimum is %v", value, optimum)
		}
		return nil
	}
	bound, epsilon := new(big.Rat).SetFloat64(outcome.Bound), testkit.Decimal(problem.Epsilon)
	gap, wrongSide := new(big.Rat).Sub(value, bound), 1
	if problem.Objective == model.MaxMinLoad {
		gap, wrongSide, epsilon = gap.Neg(gap), -1, epsilon.Mul(epsilon, bound)
	}
	if bound.Cmp(optimum) == wrongSide {
		return fmt.Errorf("the bound %v is false: the optimum is %v", outcome.Bound, optimum)
	}
	if mustBeExact := problem.Objective <= model.Feasible || problem.Epsilon == 0; outcome.Status == answer.WithinEpsilon && (mustBeExact || gap.Cmp(epsilon) > 0) {
		return fmt.Errorf("%v with the bound %v is not within epsilon", value, outcome.Bound)
	}
	return nil
}

// checkAgainst solves a network for every objective, rule and tuning, and returns how many rules were feasible.
func checkAgainst(t *testing.T, network *model.Network, seed int, optimaUnder func(model.Rules) *testkit.Figures) (feasible int) {
	t.Helper()
	for _, sharing := range []model.Sharing{model.SharingEqual, model.SharingNone} {
		rules := model.Rules{Sharing: sharing, Utilization: []float64{1, 1, 0.8, 0.5}[seed%4]}
		optima := optimaUnder(rules)
		if optima != nil {
			feasible++
		}
		for _, objective := range objectives {
			for i, tuning := range tunings {
				if i > 0 && (optima == nil || objective <= model.Feasible) {
					break
				}
				for _, epsilon := range []float64{0, []float64{0.001, 0.05, 0.4}[seed%3]} {
					problem := &model.Problem{Network: network, Rules: rules, Objective: objective, Epsilon: epsilon}
					if err := solveAndJudge(problem, tuning, optima, seed); err != nil {
						t.Fatalf("seed %d, %+v, objective %d, epsilon %v, %+v: %v", seed, rules, objective, epsilon, tuning, err)
					}
				}
			}
		}
	}
	return feasible
}

// solveAndJudge solves once in full, and once with the work cut short at a seeded point.
func solveAndJudge(problem *model.Problem, tuning window.Tuning, optima *testkit.Figures, seed int) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	limit := int64(0)
	for range 2 {
		meter := budget.New(limit)
		outcome, err := solve(problem, meter, tuning)
		if err == nil {
			err = verdict(problem, outcome, optima, limit > 0)
		}
		if err != nil {
			return fmt.Errorf("work limit %d: %w", limit, err)
		}
		limit = 1 + int64(testkit.NewRandom(seed).Float()*float64(meter.Spent()))
	}
	return nil
}

func checkFamily(t *testing.T, seeds int, generate func(seed int) *model.Network) {
	t.Helper()
	t.Parallel()
	feasible := 0
	for seed := 1; seed <= seeds; seed++ {
		network := generate(seed)
		feasible += checkAgainst(t, network, seed, func(rules model.Rules) *testkit.Figures { return testkit.BruteForce(network, rules) })
	}
	if feasible < seeds/4 {
		t.Errorf("only %d feasible cases from %d seeds: the family tests too little", feasible, seeds)
	}
}

func TestTinyNetworksAgreeWithBruteForce(t *testing.T) {
	checkFamily(t, 2500, func(seed int) *model.Network { return testkit.Tiny(1+seed%10, seed) })
}

func TestRoomyNetworksAgreeWithBruteForce(t *testing.T) {
	checkFamily(t, 300, func(seed int) *model.Network { return testkit.Roomy(7+seed%6, seed) })
}

func TestForestsWithOpenTiesAgreeWithBruteForce(t *testing.T) {
	checkFamily(t, 300, func(seed int) *model.Network {
		r, network := testkit.NewRandom(seed), testkit.Roomy(4+seed%4, seed)
		network.Nodes[r.Int(0, len(network.Nodes)-1)] = model.Node{Kind: model.Switch, Capacity: 3, Open: true}
		network.Connect(network.AddSource("", 30), network.AddSink("", float64(r.Int(0, 20))))
		for range 2 {
			last := len(network.Nodes) - 1
			tie := network.AddSwitch("", model.Unlimited)
			network.Nodes[tie].Open = true
			network.Connect(int32(r.Int(0, last/2)), tie, int32(r.Int(last/2+1, last)))
		}
		return network
	})
}

// Demands that differ in the last digits make ties that floats cannot break.
func TestNearTiesAgreeWithBruteForce(t *testing.T) {
	checkFamily(t, 300, func(seed int) *model.Network {
		r, network := testkit.NewRandom(seed), testkit.Tiny(4+seed%4, seed)
		for v := range int32(len(network.Nodes)) {
			if network.Nodes[v].Kind == model.Source {
				network.Nodes[v].Capacity = 10
			}
			if r.Float() < 0.4 {
				network.Connect(v, network.AddSink("", float64(r.Int(1, 3))*1e-25))
			}
		}
		return network
	})
}
