package solver_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
)

// orient reverses the edges that are named against their stored direction, as in "w3>w2".
func orient(network *solver.Network, arcs string) solver.Orientation {
	orientation := make(solver.Orientation, len(network.Edges))
	for i, edge := range network.Edges {
		orientation[i] = slices.Contains(strings.Fields(arcs), network.Nodes[edge.To].ID+">"+network.Nodes[edge.From].ID)
	}
	return orientation
}

func messages(evaluation *solver.Evaluation) (all []string) {
	for _, violation := range evaluation.Violations {
		all = append(all, string(violation.Kind)+": "+violation.Message)
	}
	return all
}

func TestFigure1EvaluatesAsThePaperSays(t *testing.T) {
	for _, c := range []struct {
		name, arcs, loads string
		violations        []string
	}{
		{"b", "w3>w2", "[0.6 1]", nil},
		{"c", "w1>s1 w2>w1 w3>w2", "[0.05 3.75]", []string{
			`overloaded: Source "s2" is overloaded: it delivers 75, but its capacity is 20.`,
			`overloaded: Switch "w2" is overloaded: it carries 55, but its capacity is 20.`,
			`overloaded: Switch "w3" is overloaded: it carries 75, but its capacity is 35.`,
		}},
		{"d", "", "[0.7 0.5]", nil},
		{"e", "p2>w3", "", []string{`not-fed: Sink "p2" is not fed: no arc enters it.`}},
		{"f", "w2>w1", "", []string{`not-fed: Switch "w2" is not fed: no arc enters it.`, `overloaded: Switch "w2" is overloaded: it carries 35, but its capacity is 20.`}},
	} {
		network := testkit.Figure1()
		evaluation, err := solver.Evaluate(network, orient(network, c.arcs), solver.EvaluateOptions{})
		if err != nil {
			t.Fatal(err)
		}
		loads := ""
		if evaluation.Flows != nil {
			loads = fmt.Sprint(evaluation.Flows.Load[:2])
		}
		if got := messages(evaluation); loads != c.loads || !slices.Equal(got, c.violations) || evaluation.Feasible != (got == nil) {
			t.Errorf("(%s): loads %s, violations %q", c.name, loads, got)
		}
	}
}

func TestEvaluateListsEachCircuitAndWhatElseIsDefined(t *testing.T) {
	n := &solver.Network{}
	s, a, b, c := n.AddSource("s", 9), n.AddSink("a", 1), n.AddSink("b", 1), n.AddSink("c", 1)
	d, e, f, g := n.AddSink("d", 1), n.AddSink("e", 1), n.AddSink("f", 1), n.AddSink("g", 2)
	n.Connect(s, a, b, c, a)
	n.Connect(c, d, e, f, d)
	n.Connect(f, g)
	n.Edges[len(n.Edges)-1].Capacity = 2
	evaluation, _ := solver.Evaluate(n, orient(n, ""), solver.EvaluateOptions{Sharing: solver.SharingNone, Utilization: 0.9})
	want := []string{
		`circuit: The arcs through "c", "a" and "b" form a circuit, so their flows are not defined.`,
		`circuit: The arcs through "f", "d" and "e" form a circuit, so their flows are not defined.`,
		`two-supplies: Sink "a" has 2 supplies, and sharing "none" allows it one.`,
		`two-supplies: Sink "d" has 2 supplies, and sharing "none" allows it one.`,
		`overloaded: The edge from "f" to "g" is overloaded: it carries 2, but its capacity is 2, of which a utilization of 0.9 allows 1.8.`,
	}
	if got := messages(evaluation); !slices.Equal(got, want) || evaluation.Flows != nil {
		t.Errorf("got %q", got)
	}
}

func TestEvaluateAgreesWithThePlainJudgeOnGraphsWithLoops(t *testing.T) {
	feasible := 0
	for seed := 1; seed <= 1500; seed++ {
		r, network := testkit.NewRandom(seed), testkit.Tiny(3+seed%5, seed)
		for range 2 {
			network.Connect(int32(r.Int(0, 1)), int32(r.Int(2, len(network.Nodes)-1)))
			if model.Validate(network) != nil {
				network.Edges = network.Edges[:len(network.Edges)-1]
			}
		}
		options := solver.EvaluateOptions{Sharing: solver.Sharing(seed % 2), Utilization: []float64{1, 0.7, 0.5}[seed%3], Fractions: true}
		for range 20 {
			orientation := make(solver.Orientation, len(network.Edges))
			for i := range orientation {
				orientation[i] = r.Float() < 0.25
			}
			got, err := solver.Evaluate(network, orientation, options)
			want := testkit.Judge(network, orientation, model.Rules{Sharing: options.Sharing, Utilization: options.Utilization})
			if err != nil || got.Feasible != (want != nil) {
				t.Fatalf("seed %d: %v %q, but the judge has %v", seed, err, messages(got), want)
			}
			if want == nil {
				continue
			}
			feasible++
			nearest, _ := want.LoadReserve.Float64()
			if f := got.Flows; fmt.Sprint(*f.Fractions) != fmt.Sprint(solver.Fractions{MinLoad: want.MinLoad, MaxLoad: want.MaxLoad, LoadReserve: want.LoadReserve}) || f.LoadReserve != nearest {
				t.Fatalf("seed %d: %v and %v, but the judge has %v", seed, f.Fractions, f.LoadReserve, want)
			}
		}
	}
	if feasible < 2000 {
		t.Errorf("only %d orientations were feasible", feasible)
	}
}
