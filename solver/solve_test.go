package solver_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"gridbalance/solver"
	"gridbalance/solver/internal/network/testkit"
)

var loadObjectives = map[string]solver.Objective{
	"min-max-load": solver.MinMaxLoad, "max-min-load": solver.MaxMinLoad, "min-load-reserve": solver.MinLoadReserve,
}

func mustSolve(t *testing.T, network *solver.Network, options solver.Options) *solver.Solution {
	t.Helper()
	solution, err := solver.Solve(t.Context(), network, options)
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

func TestFigure1HasThePapersOptima(t *testing.T) {
	for name, want := range map[string]float64{"min-max-load": 0.7, "max-min-load": 0.6, "min-load-reserve": 0.2} {
		for _, epsilon := range []float64{0, solver.DefaultEpsilon} {
			network := testkit.Figure1()
			got := mustSolve(t, network, solver.Options{Objective: loadObjectives[name], Epsilon: epsilon})
			if got.Status != solver.Optimal || got.Value != want || got.Bound != want || !reflect.DeepEqual(network, testkit.Figure1()) {
				t.Errorf("%s at epsilon %v: %+v", name, epsilon, got)
			}
		}
	}
}

func TestNumbersAreDecimals(t *testing.T) {
	for capacity, want := range map[float64]solver.Status{0.3: solver.Optimal, math.Nextafter(0.3, 0): solver.Infeasible} {
		n := &solver.Network{}
		n.Connect(n.AddSink("a", 0.1), n.AddSource("s", capacity), n.AddSink("b", 0.2))
		if got := mustSolve(t, n, solver.Options{}); got.Status != want {
			t.Errorf("capacity %v: %v", capacity, got.Status)
		}
	}
}

func TestAnEmptyNetworkIsSolved(t *testing.T) {
	for name, objective := range loadObjectives {
		if got := mustSolve(t, &solver.Network{}, solver.Options{Objective: objective}); got.Status != solver.Optimal || got.Value != 0 {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestProgressOnlyImprovesAndBracketsTheAnswer(t *testing.T) {
	network := testkit.Families["slack"](1000, 1)
	for name, objective := range loadObjectives {
		var gaps []float64
		var bounds []float64
		got := mustSolve(t, network, solver.Options{Objective: objective, OnProgress: func(value, bound float64) {
			gaps, bounds = append(gaps, -math.Abs(value-bound)), append(bounds, bound)
		}})
		if len(gaps) < 3 || !slices.IsSorted(gaps) {
			t.Errorf("%s: the gaps were %v", name, gaps)
		}
		if objective == solver.MaxMinLoad && slices.Min(bounds) < got.Value || objective != solver.MaxMinLoad && slices.Max(bounds) > got.Value {
			t.Errorf("%s: the bounds %v pass the optimum %v", name, bounds, got.Value)
		}
	}
}

func TestEachLimitStopsTheSearchWithItsBestAnswer(t *testing.T) {
	network := testkit.Families["slack"](3000, 1)
	optimum := mustSolve(t, network, solver.Options{Objective: solver.MaxMinLoad}).Value
	answered := false
	for name, options := range map[string]solver.Options{
		"work":   {WorkLimit: 100_000},
		"memory": {MemoryLimit: 1000},
		"time": {TimeLimit: time.Second, OnProgress: func(float64, float64) {
			if !answered {
				answered = true
				time.Sleep(time.Second)
			}
		}},
	} {
		options.Objective = solver.MaxMinLoad
		if got := mustSolve(t, network, options); got.Status != solver.Stopped || got.Value > optimum || got.Bound < optimum {
			t.Errorf("%s limit: %v, from %v to %v", name, got.Status, got.Value, got.Bound)
		}
	}
	if got := mustSolve(t, network, solver.Options{WorkLimit: 1}); got.Status != solver.Unknown || got.Flows != nil {
		t.Errorf("no work at all: %v", got.Status)
	}
}

func TestCancellingReturnsTheCause(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cause, yields := errors.New("enough"), 0
	_, err := solver.Solve(ctx, testkit.Families["slack"](3000, 1), solver.Options{Objective: solver.MinLoadReserve, Yield: func() {
		yields++
		cancel(cause)
	}})
	if err != cause || yields != 1 {
		t.Errorf("got %v after %d yields", err, yields)
	}
}

func TestBadInputNamesItsPlace(t *testing.T) {
	for path, spoil := range map[string]func(*solver.Network, *solver.Options){
		"nodes[5].demand":   func(n *solver.Network, _ *solver.Options) { n.Nodes[5].Demand = math.NaN() },
		"nodes[6].demand":   func(n *solver.Network, _ *solver.Options) { n.Nodes[6].Demand = 1e200 },
		"nodes[0].capacity": func(n *solver.Network, _ *solver.Options) { n.Nodes[0].Capacity = -1 },
		"nodes[1].capacity": func(n *solver.Network, _ *solver.Options) { n.Nodes[1].Capacity = solver.Unlimited },
		"nodes[2].capacity": func(n *solver.Network, _ *solver.Options) { n.Nodes[2].Capacity = -1 },
		"edges[1]":          func(n *solver.Network, _ *solver.Options) { n.Edges[1].To = 8 },
		"edges[2]":          func(n *solver.Network, _ *solver.Options) { n.Edges[2].To = n.Edges[2].From },
		"edges[3].capacity": func(n *solver.Network, _ *solver.Options) { n.Edges[3].Capacity = -2 },
		"edges[7]":          func(n *solver.Network, _ *solver.Options) { n.Connect(2, 0) },
		"nodes":             func(n *solver.Network, _ *solver.Options) { n.Nodes = make([]solver.Node, solver.MaxNodes+1) },
		"epsilon":           func(_ *solver.Network, o *solver.Options) { o.Epsilon = 0.5 },
		"utilization":       func(_ *solver.Network, o *solver.Options) { o.Utilization = 1.1 },
	} {
		network, options := testkit.Figure1(), solver.Options{}
		spoil(network, &options)
		_, err := solver.Solve(t.Context(), network, options)
		if fault, ok := errors.AsType[*solver.Error](err); !ok || fault.Path != path {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestALoopsErrorListsItsNodesInOrder(t *testing.T) {
	network := testkit.Figure1()
	network.Connect(5, 6)
	_, err := solver.Solve(t.Context(), network, solver.Options{})
	want := `The network has a closed loop through "p2", "p1", "w1", "w2" and "w3". Mark one of its switches, such as "w1", as open, or set ties to "choose".`
	if fault, ok := errors.AsType[*solver.Error](err); !ok || fault.Message != want || !slices.Equal(fault.Nodes, []int32{6, 5, 2, 3, 4}) {
		t.Error(err)
	}
}
