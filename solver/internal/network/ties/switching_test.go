package ties

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
	"gridbalance/solver/internal/network/tree"
)

func solve(network *model.Network, sharing model.Sharing, objective model.Objective) Result {
	return Solve(problemOf(network, sharing, objective), budget.New(0), Settings{})
}

func feasibleBefore(result Result) bool { return result.Before.Feasible && !result.Before.ClosedLoop }

func loadBefore(network *model.Network, result Result) float64 {
	return flow.Estimate(network, result.Before.Orientation).MaxLoad
}

// operated returns the value of a radial network after the given actions, or nil if they are not all it needs.
func operated(problem *model.Problem, actions []int32) *big.Rat {
	kept := *problem
	kept.Network = &model.Network{Nodes: slices.Clone(problem.Network.Nodes), Edges: problem.Network.Edges}
	for _, node := range actions {
		kept.Network.Nodes[node].Open = !kept.Network.Nodes[node].Open
	}
	outcome, err := tree.Solve(&kept, budget.New(0))
	if err != nil || !outcome.Status.Answered() {
		return nil
	}
	for node, open := range testkit.OpenIn(kept.Network, outcome.Orientation) {
		if open != kept.Network.Nodes[node].Open {
			return nil
		}
	}
	return testkit.Judge(kept.Network, outcome.Orientation, kept.Rules).Of(kept.Objective)
}

func TestEveryActionGains(t *testing.T) {
	actions := 0
	for seed := range 10 {
		for _, objective := range objectives {
			problem := problemOf(testkit.Town(80, 5, 14, seed), model.SharingNone, objective)
			result := Solve(problem, budget.New(2e6), Settings{})
			if !result.Outcome.Status.Answered() {
				continue
			}
			value, worse := valueOf(t, problem, result), 1
			if objective == model.MaxMinLoad {
				worse = -1
			}
			if reached := operated(problem, result.Actions); reached == nil || reached.Cmp(value) != 0 {
				t.Fatalf("seed %d, objective %d: the actions give %v, not %v", seed, objective, reached, value)
			}
			actions += len(result.Actions)
			for i, first := range result.Actions {
				for _, second := range result.Actions[i:] {
					fewer := slices.DeleteFunc(slices.Clone(result.Actions), func(node int32) bool { return node == first || node == second })
					if without := operated(problem, fewer); without != nil && without.Cmp(value) != worse {
						t.Errorf("seed %d, objective %d: switches %d and %d gain nothing", seed, objective, first, second)
					}
				}
			}
		}
	}
	if actions < 100 {
		t.Fatalf("only %d actions were checked", actions)
	}
}

func TestSwitchesOutOfServiceStayOpen(t *testing.T) {
	feasible := 0
	for seed := range *seeds / 2 {
		network := testkit.Tangle(seed)
		lost := slices.IndexFunc(network.Nodes, func(node model.Node) bool { return node.Kind == model.Switch })
		if lost < 0 {
			continue
		}
		for i := range network.Nodes {
			network.Nodes[i].Open, network.Nodes[i].OutOfService = false, i == lost
		}
		problem := problemOf(network, sharings[seed%2], model.MinMaxLoad)
		result := Solve(problem, budget.New(0), Settings{})
		if optima := testkit.BruteForceWhere(network, problem.Rules, testkit.CutsEveryLoop); optima != nil {
			feasible++
			checkClaims(t, problem, result, optima.MaxLoad)
		} else if result.Outcome.Status != answer.Infeasible {
			t.Fatalf("seed %d: %v", seed, result.Outcome.Status)
		}
	}
	if feasible < *seeds/20 {
		t.Fatalf("only %d were feasible", feasible)
	}
}

func TestIsNeverWorseThanKeepingTheTies(t *testing.T) {
	for seed := range *seeds {
		network := testkit.Tangle(seed)
		for i := range network.Nodes {
			network.Nodes[i].OutOfService = network.Nodes[i].Open && (seed+i)%3 == 0
		}
		problem := problemOf(network, sharings[seed%2], model.MinMaxLoad)
		kept, err := tree.Solve(problem, budget.New(0))
		result := Solve(problem, budget.New(0), Settings{})
		if keepable := err == nil && kept.Status.Answered(); keepable != feasibleBefore(result) {
			t.Fatalf("seed %d: feasible as stored %v, but reported %v (%v)", seed, keepable, feasibleBefore(result), result.Outcome.Status)
		} else if keepable {
			before := testkit.Judge(network, kept.Orientation, problem.Rules).MaxLoad
			if load, _ := before.Float64(); load != loadBefore(network, result) || testkit.Judge(network, result.Outcome.Orientation, problem.Rules).MaxLoad.Cmp(before) > 0 {
				t.Fatalf("seed %d: %v as stored, reported as %v", seed, before, loadBefore(network, result))
			}
		}
	}
}

// pair is two feeders, west: a b | c :east, with the tie between b and c.
func pair(west float64) (network *model.Network, ab, tie int32) {
	network = &model.Network{}
	a, b, c := network.AddSink("a", 6), network.AddSink("b", 6), network.AddSink("c", 1)
	ab, tie = network.AddSwitch("ab", model.Unlimited), network.AddSwitch("tie", model.Unlimited)
	network.Nodes[tie].Open = true
	network.Connect(network.AddSource("west", west), a, ab, b, tie, c, network.AddSource("east", 10))
	return network, ab, tie
}

func TestLeavesAnOverloadedState(t *testing.T) {
	network, ab, tie := pair(10)
	result := solve(network, model.SharingNone, model.Feasible)
	if result.Outcome.Status != answer.Optimal || !slices.Equal(result.Actions, []int32{ab, tie}) || feasibleBefore(result) || loadBefore(network, result) != 1.2 {
		t.Fatalf("%+v, before %+v", result, result.Before)
	}
	network, _, _ = pair(12)
	if result = solve(network, model.SharingNone, model.Feasible); len(result.Actions) > 0 || !feasibleBefore(result) {
		t.Fatalf("a feasible state was changed: %+v", result)
	}
}

func TestOpensAClosedLoop(t *testing.T) {
	network := &model.Network{}
	source, sink := network.AddSource("s", 10), network.AddSink("p", 4)
	network.Connect(source, network.AddSwitch("left", 5), sink, network.AddSwitch("right", 5), source)
	for _, sharing := range sharings {
		if result := solve(network, sharing, model.MinMaxLoad); len(result.Actions) != 1 || feasibleBefore(result) || loadBefore(network, result) != 0.4 {
			t.Fatalf("%+v, before %+v", result, result.Before)
		}
	}
}

func TestOpenSwitchesWithNothingToFeedStayAsTheyAre(t *testing.T) {
	for _, demand := range []float64{-1, 0, 3} {
		t.Run(fmt.Sprint(demand), func(t *testing.T) {
			network := &model.Network{}
			first, second := network.AddSwitch("first", 5), network.AddSwitch("second", 5)
			network.Nodes[first].Open, network.Nodes[second].Open = true, true
			network.Connect(network.AddSource("s", 10), first, second)
			var want []int32
			if demand >= 0 {
				network.Connect(second, network.AddSink("p", demand))
				want = []int32{first, second}
			}
			if result := solve(network, model.SharingNone, model.MinMaxLoad); !slices.Equal(result.Actions, want) || (result.Before.Orientation == nil) != (demand >= 0) {
				t.Fatalf("%+v", result)
			}
		})
	}
}
