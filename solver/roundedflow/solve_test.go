package roundedflow_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
	"gridbalance/solver/roundedflow"
)

var hardObjectives = []solver.Objective{solver.MaxMinLoad, solver.MinLoadReserve}

func problemOf(network *solver.Network, objective solver.Objective, epsilon float64) *model.Problem {
	return &model.Problem{Network: network, Rules: paperRules, Objective: objective, Epsilon: epsilon}
}

// checkOutcome holds an answer, and all that its status claims, against the optimum.
func checkOutcome(t *testing.T, problem *model.Problem, outcome model.Outcome, optimum *big.Rat) {
	t.Helper()
	figures := testkit.Judge(problem.Network, outcome.Orientation, paperRules)
	if figures == nil {
		t.Fatalf("the orientation is not feasible: %+v", outcome)
	}
	value, bound, allowed := figures.Of(problem.Objective), new(big.Rat).SetFloat64(outcome.Bound), testkit.Decimal(problem.Epsilon)
	low, high := bound, value
	if problem.Objective == solver.MaxMinLoad {
		low, high, allowed = value, bound, product(allowed, bound)
	}
	switch {
	case !between(low, optimum, high):
		t.Fatalf("the optimum %v is not between %v and %v", optimum, low, high)
	case outcome.Status == solver.Optimal && value.Cmp(optimum) != 0:
		t.Fatalf("%v is called optimal, but the optimum is %v", value, optimum)
	case outcome.Status == solver.WithinEpsilon && difference(high, low).Cmp(allowed) > 0:
		t.Fatalf("the gap from %v to %v is above %v", low, high, allowed)
	}
}

func TestGuaranteeAgainstBruteForce(t *testing.T) {
	seen := map[solver.Status]int{}
	for seed := range 1200 {
		network := smallTree(1+seed%11, seed)
		optima := testkit.BruteForce(network, paperRules)
		for _, objective := range hardObjectives {
			problem := problemOf(network, objective, []float64{0.49, 0.1, 0.001, 1e-12, 0.3}[seed%5])
			outcome := must(roundedflow.Solve(problem, budget.New(0)))
			seen[outcome.Status]++
			if (optima == nil) != (outcome.Status == solver.Infeasible) {
				t.Fatalf("seed %d: the status is %v, but brute force finds %v", seed, outcome.Status, optima)
			}
			if optima != nil {
				checkOutcome(t, problem, outcome, optima.Of(objective))
			}
		}
	}
	if len(seen) != 3 || min(seen[solver.Optimal], seen[solver.WithinEpsilon], seen[solver.Infeasible]) < 200 {
		t.Errorf("want many of each finished status and no other, got %v", seen)
	}
}

func TestExtremeNumbers(t *testing.T) {
	network := testkit.Figure1()
	network.Nodes[s1].Capacity, network.Nodes[p3].Demand = 1e150, 1e-150
	optima := testkit.BruteForce(network, paperRules)
	for _, objective := range hardObjectives {
		problem := problemOf(network, objective, 1e-9)
		checkOutcome(t, problem, must(roundedflow.Solve(problem, budget.New(0))), optima.Of(objective))
	}
}

func TestEveryWorkLimitGivesATrueAnswer(t *testing.T) {
	seen := map[solver.Status]int{}
	for seed := range 6 {
		network := testkit.Families[[]string{"bushy", "community"}[seed%2]](11, seed)
		optima := testkit.BruteForce(network, paperRules)
		for _, objective := range hardObjectives {
			problem := problemOf(network, objective, 0.01)
			for limit, stopped := int64(1), true; stopped; limit += 1 + limit/25 {
				meter := budget.New(limit)
				outcome := must(roundedflow.Solve(problem, meter))
				stopped = meter.Stopped()
				seen[outcome.Status]++
				if meter.Spent() > limit+2000 {
					t.Fatalf("spent %d steps of %d", meter.Spent(), limit)
				}
				if outcome.Status != solver.Unknown || !stopped {
					checkOutcome(t, problem, outcome, optima.Of(objective))
				}
			}
		}
	}
	if seen[solver.Unknown] == 0 || seen[solver.Stopped] == 0 {
		t.Errorf("the limits must stop it both before and after its first answer, got %v", seen)
	}
}

func TestStopsBeforeItsTablesOutgrowMemory(t *testing.T) {
	problem := problemOf(testkit.Families["bushy"](400, 1), solver.MaxMinLoad, 0.1)
	meter := budget.New(0)
	meter.Memory = 2 << 20
	outcome := must(roundedflow.Solve(problem, meter))
	if outcome.Status != solver.Stopped || testkit.Judge(problem.Network, outcome.Orientation, paperRules) == nil {
		t.Errorf("want a feasible answer with the status stopped, got %v", outcome.Status)
	}
}

func TestProgressOnlyImproves(t *testing.T) {
	for _, objective := range hardObjectives {
		var values, bounds []float64
		meter := budget.New(0)
		meter.Progress = func(value, bound float64) { values, bounds = append(values, value), append(bounds, bound) }
		outcome := must(roundedflow.Solve(problemOf(testkit.Figure1(), objective, 0.1), meter))
		if len(bounds) < 2 || bounds[len(bounds)-1] != outcome.Bound {
			t.Fatalf("the bounds %v do not lead to %v", bounds, outcome.Bound)
		}
		if objective == solver.MaxMinLoad {
			slices.Reverse(bounds)
		} else {
			slices.Reverse(values)
		}
		if !slices.IsSorted(values) || !slices.IsSorted(bounds) {
			t.Errorf("progress went back: values %v, bounds %v", values, bounds)
		}
	}
}

// Any of the 2⁴⁰ sets of members could feed the bus. The work limit leaves room
// only for the table of Lemma 14.
func TestLemma14IsPolynomialInTheDegree(t *testing.T) {
	network := &solver.Network{}
	bus := network.AddSink("bus", 40)
	for range 40 {
		plant := network.AddSource("", 10)
		network.Connect(bus, network.AddSwitch("", solver.Unlimited), plant, network.AddSink("", 4))
	}
	problem := problemOf(network, solver.MaxMinLoad, 0.1)
	outcome := must(roundedflow.Solve(problem, budget.New(200_000_000)))
	if outcome.Status != solver.WithinEpsilon {
		t.Fatalf("the status is %v", outcome.Status)
	}
	// All capacities are equal, so no lowest load beats the mean, 200/400.
	checkOutcome(t, problem, outcome, big.NewRat(1, 2))
}

func TestRefusesWhatThePaperDoesNotCover(t *testing.T) {
	for _, refusal := range []struct {
		path, cause string
		change      func(*model.Problem)
	}{
		{"objective", "max-min-load", func(p *model.Problem) { p.Objective = solver.MinMaxLoad }},
		{"objective", "max-min-load", func(p *model.Problem) { p.Objective = solver.Feasible }},
		{"epsilon", "above 0", func(p *model.Problem) { p.Epsilon = 0 }},
		{"sharing", "equal", func(p *model.Problem) { p.Sharing = solver.SharingNone }},
		{"utilization", "whole capacity", func(p *model.Problem) { p.Utilization = 0.9 }},
		{"edges[2].capacity", `"w1" and "p1"`, func(p *model.Problem) { p.Network.Edges[2].Capacity = 70 }},
		{"nodes[3].open", `"w2"`, func(p *model.Problem) { p.Network.Nodes[w2].Open = true }},
		{"edges", `"island"`, func(p *model.Problem) { p.Network.AddSource("island", 1) }},
		{"nodes", "empty", func(p *model.Problem) { p.Network = &solver.Network{} }},
	} {
		problem := problemOf(testkit.Figure1(), solver.MaxMinLoad, 0.1)
		refusal.change(problem)
		_, err := roundedflow.Solve(problem, budget.New(0))
		if got := wantCode(t, err, solver.InvalidOption); got.Path != refusal.path || !strings.Contains(got.Message, refusal.cause) {
			t.Errorf("got %q at %s, want %q at %s", got.Message, got.Path, refusal.cause, refusal.path)
		}
	}
}
