package solver_test

import (
	"strings"
	"testing"

	"gridbalance/solver"
)

const unsetAdvice = " A Capacity that is left unset is 0: for no limit, set it to solver.Unlimited."

// literal is two sources and a mill as a struct literal, whose first edge and whose switch have the given capacities.
func literal(edge, breaker float64) *solver.Network {
	return &solver.Network{
		Nodes: []solver.Node{
			{ID: "north", Kind: solver.Source, Capacity: 10}, {ID: "a", Kind: solver.Switch, Capacity: breaker},
			{ID: "mill", Demand: 4}, {ID: "roof", Kind: solver.Source, Capacity: 1},
		},
		Edges: []solver.Edge{{From: 0, To: 1, Capacity: edge}, {From: 1, To: 2, Capacity: solver.Unlimited}, {From: 2, To: 3, Capacity: 9}},
	}
}

func TestAConflictPointsAtACapacityLeftUnset(t *testing.T) {
	for subject, network := range map[string]*solver.Network{`The edge from "north" to "a"`: literal(0, 9), `Switch "a"`: literal(9, 0)} {
		for _, options := range []solver.Options{{}, {Ties: solver.TiesChoose}, {Sharing: solver.SharingFree}} {
			if conflict := mustSolve(t, network, options).Conflict; !strings.HasSuffix(conflict.Message, ". "+subject+" has a capacity of 0."+unsetAdvice) {
				t.Errorf("%+v: %s", options, conflict.Message)
			}
		}
		evaluation, err := solver.Evaluate(network, solver.Orientation{false, false, true}, solver.EvaluateOptions{})
		if err != nil || len(evaluation.Violations) != 2 {
			t.Fatalf("%s: %+v, %v", subject, evaluation, err)
		}
		for _, message := range messages(evaluation) {
			if strings.HasSuffix(message, unsetAdvice) != strings.Contains(message, subject) {
				t.Errorf("%s: %s", subject, message)
			}
		}
	}
}

func TestOtherConflictsSayNothingOfUnsetCapacities(t *testing.T) {
	elsewhere := literal(1, 9)
	elsewhere.AddEdge(elsewhere.AddSource("south", 1), elsewhere.AddSink("shed", 0), 0)
	for _, conflict := range []*solver.Conflict{
		mustSolve(t, elsewhere, solver.Options{}).Conflict,
		mustSolve(t, literal(9, 9), solver.Options{Scenario: setting(1, new(0.0), nil)}).Conflict,
	} {
		if strings.Contains(conflict.Message, "unset") {
			t.Error(conflict.Message)
		}
	}
}

func TestACapacityOfZeroCarriesNothing(t *testing.T) {
	n := &solver.Network{}
	mill := n.AddSink("mill", 4)
	blocked := n.AddEdge(n.AddSource("north", 100), mill, 0)
	n.Connect(mill, n.AddSource("south", 5))
	n.Connect(mill, n.AddTie("tie", solver.Unlimited), n.AddSource("east", 100))
	if got := mustSolve(t, n, solver.Options{}); got.Status != solver.Optimal || got.Value != 0.8 || got.Flows.Edge[blocked] != 0 {
		t.Errorf("%+v", got)
	}
}
