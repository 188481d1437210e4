package solver_test

import (
	"context"
	"errors"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/network/testkit"
)

func TestTheThreeStreetsImportAsLittleAsTheyCan(t *testing.T) {
	const grid = 0
	network := networkAt(t, "../cases/community.json")
	options := solver.Options{Backup: []int32{grid}, Fractions: true}
	if got := mustSolve(t, network, options); got.Status != solver.Optimal || got.Backup.Output != 39.55 {
		t.Errorf("%v, with an import of %v", got.Status, got.Backup)
	}
	options.Sharing = solver.SharingFree
	got := mustSolve(t, network, options)
	if each, figures := big.NewRat(811, 869), got.Flows.Fractions; got.Backup.Output != 0 || figures.MinLoad.Cmp(each) != 0 || figures.MaxLoad.Cmp(each) != 0 {
		t.Errorf("an import of %v, and the loads %v", got.Backup, figures)
	}
}

func TestRefiningLowersTheHighestLoadOfSchutterwald(t *testing.T) {
	network := sharedNetwork(t, "networks/native/schutterwald-tied.json")
	options := solver.Options{Objective: solver.MaxMinLoad, Epsilon: solver.DefaultEpsilon}
	plain := mustSolve(t, network, options)
	options.Refine = true
	got := mustSolve(t, network, options)
	t.Logf("loads from %v to %v, and unrefined from %v to %v", got.Value, got.Flows.MaxLoad, plain.Value, plain.Flows.MaxLoad)
	if !got.Refined || got.Value < plain.Value || got.Flows.MaxLoad >= 0.75 {
		t.Errorf("refined is %v", got.Refined)
	}
}

// The nodes of testkit.Figure1.
const s1, s2, w1, w2, w3, p1, p2, p3 = 0, 1, 2, 3, 4, 5, 6, 7

func setting(node int32, capacity, demand *float64) *solver.Scenario {
	return &solver.Scenario{Set: []solver.Change{{Node: node, Capacity: capacity, Demand: demand}}}
}

func TestBadCommunityOptionsAreNamed(t *testing.T) {
	for _, c := range []struct {
		path, message string
		options       solver.Options
	}{
		{"backup[1]", "is 8, which is not the index of a node", solver.Options{Backup: []int32{s1, 8}}},
		{"backup[0]", `names sink "p1", but only a source`, solver.Options{Backup: []int32{p1}}},
		{"fixed[0].to", "is -1", solver.Options{Fixed: []solver.Arc{{From: s1, To: -1}}}},
		{"fixed[0]", `from "s1" to "s2", but no edge joins them`, solver.Options{Fixed: []solver.Arc{{From: s1, To: s2}}}},
		{"fixed[2]", `from "w2" to "w1", but fixed[0] points the other way`,
			solver.Options{Fixed: []solver.Arc{{From: w1, To: w2}, {From: w1, To: w2}, {From: w2, To: w1}}}},
		{"lost[0]", `names sink "p2"`, solver.Options{Scenario: &solver.Scenario{Lost: []int32{p2}}}},
		{"lost[0]", "is 9", solver.Options{Scenario: &solver.Scenario{Lost: []int32{9}}}},
		{"set[0]", "is 9", solver.Options{Scenario: setting(9, nil, nil)}},
		{"set[0].capacity", `names sink "p1"`, solver.Options{Scenario: setting(p1, new(1.0), nil)}},
		{"set[0].demand", `names switch "w1"`, solver.Options{Scenario: setting(w1, nil, new(1.0))}},
		{"set[0].demand", `(source "s1") must not be negative`, solver.Options{Scenario: setting(s1, nil, new(-1.0))}},
		{"trace[0]", `names switch "w1"`, solver.Options{Trace: &solver.Trace{Sinks: []int32{w1}}}},
	} {
		_, err := solver.Solve(t.Context(), testkit.Figure1(), c.options)
		wantInvalidOption(t, err, c.path, c.message)
	}
	_, err := solver.Evaluate(testkit.Figure1(), make(solver.Orientation, 7), solver.EvaluateOptions{Sharing: solver.SharingFree})
	wantInvalidOption(t, err, "sharing", "fixes no flows")
}

func wantInvalidOption(t *testing.T, err error, path, message string) {
	t.Helper()
	if fault, ok := errors.AsType[*solver.Error](err); !ok || fault.Code != solver.InvalidOption || fault.Path != path || !strings.Contains(fault.Message, message) {
		t.Errorf("want %q at %s, and got %#v", message, path, err)
	}
}

func TestWhatASearchCannotHonourIsRefused(t *testing.T) {
	for path, options := range map[string]solver.Options{
		"backup": {Backup: []int32{s1}}, "refine": {Refine: true}, "fixed": {Fixed: []solver.Arc{{From: s1, To: w1}}}, "sharing": {Sharing: solver.SharingFree},
	} {
		options.Objective, options.Epsilon = solver.MaxMinLoad, 0.1
		choosing, rounding := options, options
		choosing.Ties, rounding.Method = solver.TiesChoose, solver.RoundedFlow
		_, err := solver.Solve(t.Context(), testkit.Figure1(), choosing)
		wantInvalidOption(t, err, path, `ties "choose"`)
		_, err = solver.Solve(t.Context(), testkit.Figure1(), rounding)
		wantInvalidOption(t, err, path, `"rounded-flow"`)
	}
}

func TestEverySearchTakesScenariosTracesAndSourcesWithADemand(t *testing.T) {
	scenario := &solver.Scenario{Lost: []int32{s2}, Set: []solver.Change{
		{Node: s1, Demand: new(4.0)}, {Node: s2, Demand: new(1.0)}, {Node: w1, Capacity: &solver.Unlimited}, {Node: p2, Demand: new(15.0)},
	}}
	want := []solver.Supply{{Source: s1, Sink: s1, Amount: 4}, {Source: s1, Sink: s2, Amount: 1}, {Source: s1, Sink: p2, Amount: 15}}
	for _, options := range []solver.Options{{}, {Ties: solver.TiesChoose}, {Method: solver.RoundedFlow}, {Sharing: solver.SharingFree}, {Sharing: solver.SharingNone}} {
		options.Objective, options.Epsilon, options.Scenario, options.Trace = solver.MaxMinLoad, 0.1, scenario, &solver.Trace{Sinks: []int32{p2, s2, s1, p2}}
		network := testkit.Figure1()
		got := mustSolve(t, network, options)
		if got.Value != 0.8 || !slices.Equal(got.Supplies, want) || len(got.Orientation) != 7 || !reflect.DeepEqual(network, testkit.Figure1()) {
			t.Fatalf("%+v: %+v", options, got)
		}
		evaluation, err := solver.Evaluate(network, got.Orientation, solver.EvaluateOptions{Scenario: scenario, Trace: options.Trace})
		if err != nil || !evaluation.Feasible || !reflect.DeepEqual(evaluation.Flows, got.Flows) || !slices.Equal(evaluation.Supplies, want) {
			t.Errorf("%+v: %+v, %v", options, evaluation, err)
		}
	}
}

// On a tree, choosing the ties finds no state that keeping them does not.
func TestChoosingTiesAgreesOnSourcesWithADemand(t *testing.T) {
	for seed := 1; seed <= 400; seed++ {
		c := testkit.SmallCommunity(seed)
		for v := range c.Network.Nodes {
			c.Network.Nodes[v].Open = false
		}
		options := solver.Options{Objective: solver.Objective(seed % 4), Utilization: c.Rules.Utilization}
		want := mustSolve(t, c.Network, options)
		options.Ties = solver.TiesChoose
		got := mustSolve(t, c.Network, options)
		if got.Status != want.Status || got.Value != want.Value || got.Conflict != nil && int(slices.Max(got.Conflict.Nodes)) >= len(c.Network.Nodes) {
			t.Fatalf("seed %d: %+v, and with the ties kept %+v", seed, got, want)
		}
	}
}

func TestEvaluateLetsNothingThroughALostSwitch(t *testing.T) {
	network := testkit.Figure1()
	sharing := mustSolve(t, network, solver.Options{}).Orientation
	options := solver.EvaluateOptions{Scenario: &solver.Scenario{Lost: []int32{w2}}}
	got, _ := solver.Evaluate(network, sharing, options)
	if got.Feasible || len(got.Violations) != 1 || got.Violations[0].Message != `Switch "w2" is lost, so it can carry nothing, but it feeds "w3".` {
		t.Errorf("%+v", got)
	}
	apart := mustSolve(t, network, solver.Options{Scenario: options.Scenario}).Orientation
	if got, _ := solver.Evaluate(network, apart, options); !got.Feasible || got.Flows.MaxLoad != 1 {
		t.Errorf("%+v", got)
	}
}

func TestATraceMixesAtEachNodeOfAMesh(t *testing.T) {
	n := &solver.Network{}
	a, b, left, right, house := n.AddSource("a", 99), n.AddSource("b", 99), n.AddSink("left", 0), n.AddSink("right", 4), n.AddSink("house", 8)
	n.Connect(a, left, house)
	n.Connect(a, right, house)
	n.Connect(b, right)
	got, err := solver.Evaluate(n, make(solver.Orientation, 5), solver.EvaluateOptions{Trace: &solver.Trace{}})
	want := []solver.Supply{
		{Source: a, Sink: right, Amount: 2}, {Source: b, Sink: right, Amount: 2}, {Source: a, Sink: house, Amount: 6}, {Source: b, Sink: house, Amount: 2},
	}
	if err != nil || !slices.Equal(got.Supplies, want) {
		t.Errorf("%v, %v", got.Supplies, err)
	}
}

func TestATraceOfTooManyPairsIsTooLarge(t *testing.T) {
	n := &solver.Network{}
	bus := n.AddSink("", 0)
	for range 1001 {
		n.Connect(n.AddSource("", 2), bus, n.AddSink("", 1))
	}
	_, err := solver.Solve(t.Context(), n, solver.Options{Trace: &solver.Trace{}})
	if fault, ok := errors.AsType[*solver.Error](err); !ok || fault.Code != solver.TooLarge {
		t.Error(err)
	}
	if got := mustSolve(t, n, solver.Options{Trace: &solver.Trace{Sinks: []int32{2}}}); len(got.Supplies) != 1001 {
		t.Error(len(got.Supplies))
	}
}

func TestConflictsOfCommunitiesSayWhatToChange(t *testing.T) {
	tooMuch, cutDown := setting(p3, nil, new(80.0)), setting(w3, new(30.0), nil)
	cutDown.Set = append(cutDown.Set, solver.Change{Node: w1, Capacity: new(50.0)}, solver.Change{Node: p1, Demand: new(55.0)})
	for _, c := range []struct {
		options solver.Options
		cause   solver.Cause
		message string
	}{
		{solver.Options{Fixed: []solver.Arc{{From: s1, To: p3}, {From: w1, To: s1}}}, solver.FixedEdges, `with the fixed edge from "w1" to "s1".`},
		{solver.Options{Fixed: []solver.Arc{{From: w2, To: w1}, {From: s1, To: p3}, {From: w2, To: w3}}, Scenario: setting(p1, nil, new(0.0))},
			solver.FixedEdges, `all of the fixed edges from "w2" to "w1" and from "w2" to "w3".`},
		{solver.Options{Fixed: []solver.Arc{{From: p1, To: w1}}}, solver.FixedEdges, `no source lies on the side of "p1"`},
		{solver.Options{Fixed: []solver.Arc{{From: s1, To: w1}}, Scenario: tooMuch}, solver.SourceCapacity, "even without the fixed edges"},
		{solver.Options{Sharing: solver.SharingFree, Scenario: tooMuch}, solver.SourceCapacity, `a peak load of 125% at "s1" and "s2"`},
		{solver.Options{Sharing: solver.SharingFree, Scenario: cutDown}, solver.Rating, `reach "p1". Raise the capacities of the switches or edges at "w1", or`},
	} {
		got := mustSolve(t, testkit.Figure1(), c.options).Conflict
		if got == nil || got.Cause != c.cause || !strings.Contains(got.Message, c.message) {
			t.Errorf("want %q, and got %+v", c.message, got)
		}
	}
}

func TestAPinnedEdgeIsNotTurnedToPartTwoConnections(t *testing.T) {
	n := &solver.Network{}
	a, tie, b := n.AddSource("a", 9), n.AddSwitch("tie", 9), n.AddSource("b", 9)
	n.Connect(n.AddSink("", 1), a, tie, b)
	n.Nodes[a].Role, n.Nodes[b].Role = solver.RoleConnection, solver.RoleConnection
	if got := mustSolve(t, n, solver.Options{Sharing: solver.SharingNone, Fixed: []solver.Arc{{From: tie, To: b}}}); got.Orientation[2] {
		t.Error(got.Orientation)
	}
}

func TestLimitsAndSignalsHoldInEachOption(t *testing.T) {
	network := testkit.Families["slack"](20_000, 1)
	for name, options := range map[string]solver.Options{
		"backup": {Backup: []int32{0, 6}}, "fair": {Refine: true}, "free": {Sharing: solver.SharingFree, Refine: true},
		"max-min": {Objective: solver.MaxMinLoad, Epsilon: 0.01, Refine: true}, "reserve": {Objective: solver.MinLoadReserve, Epsilon: 0.01, Refine: true},
	} {
		yields := 0
		options.Yield = func() { yields++ }
		mustSolve(t, network, options)
		for _, at := range []int{1, yields / 2, yields - 2} {
			stop, left := make(chan struct{}), at
			stopping := options
			stopping.Stop, stopping.Yield = stop, func() {
				if left--; left == 0 {
					close(stop)
				}
			}
			if got := mustSolve(t, network, stopping); got.Refined || name == "backup" && got.Status == solver.Optimal || left < 0 {
				t.Errorf("%s, stopped at %d of %d: %v, and %d more turns", name, at, yields, got.Status, -left)
			}
		}
		ctx, cancel := context.WithCancel(t.Context())
		options.Yield = func() {
			if yields--; yields == 2 {
				cancel()
			}
		}
		if _, err := solver.Solve(ctx, network, options); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", name, err)
		}
		cancel()
	}
}
