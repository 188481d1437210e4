package roundedflow_test

import (
	"context"
	"errors"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/network/testkit"
)

// The two methods share no search code, so each checks the other on networks
// that are too large for brute force.
func TestNeverContradictsTheIntervalMethod(t *testing.T) {
	networks := map[string]func(size, seed int) *solver.Network{"small": smallTree}
	for name, family := range testkit.Families {
		networks[name] = family
	}
	for name, family := range networks {
		for seed := range 24 {
			network := family(8+seed, seed)
			if name == "community" {
				network = family(8+seed/2, seed)
			}
			for _, objective := range hardObjectives {
				options := solver.Options{Objective: objective, Epsilon: []float64{0.1, 1e-6}[seed%2]}
				fast := must(solver.Solve(t.Context(), network, options))
				options.Method = solver.RoundedFlow
				paper := must(solver.Solve(t.Context(), network, options))
				if fast.Status.Answered() != paper.Status.Answered() || paper.Status == solver.Stopped || paper.Status == solver.Unknown {
					t.Fatalf("%s, seed %d: the statuses are %v and %v", name, seed, fast.Status, paper.Status)
				}
				low, high := max(fast.Value, paper.Value), min(fast.Bound, paper.Bound)
				if objective == solver.MinLoadReserve {
					low, high = max(fast.Bound, paper.Bound), min(fast.Value, paper.Value)
				}
				if low > high {
					t.Errorf("%s, seed %d: one method proves %v to %v, the other %v to %v", name, seed, fast.Value, fast.Bound, paper.Value, paper.Bound)
				}
			}
		}
	}
}

var roundedMaxMin = solver.Options{Objective: solver.MaxMinLoad, Epsilon: 0.1, Method: solver.RoundedFlow}

func TestMethodExplainsAnInfeasibleNetwork(t *testing.T) {
	network := testkit.Figure1()
	network.Nodes[w1].Capacity = 49
	if solution := must(solver.Solve(t.Context(), network, roundedMaxMin)); solution.Status != solver.Infeasible || solution.Conflict == nil {
		t.Errorf("got %+v, want infeasible with a conflict", solution)
	}
}

func TestMethodRefusesToChooseTies(t *testing.T) {
	options := roundedMaxMin
	options.Ties = solver.TiesChoose
	_, err := solver.Solve(t.Context(), testkit.Figure1(), options)
	wantCode(t, err, solver.InvalidOption)
}

func TestMethodCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := roundedMaxMin
	options.OnProgress = func(_, _ float64) { cancel() }
	if _, err := solver.Solve(ctx, testkit.Families["bushy"](400, 1), options); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestMethodListsTheNodesOfALoop(t *testing.T) {
	network := testkit.Figure1()
	network.Connect(p1, p3)
	_, err := solver.Solve(t.Context(), network, roundedMaxMin)
	if nodes := wantCode(t, err, solver.InvalidNetwork).Nodes; len(nodes) != 4 {
		t.Errorf("the loop is s1, w1, p1, p3, not %v", nodes)
	}
}
