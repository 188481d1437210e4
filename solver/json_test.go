package solver_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/grid/plan/plantest"
	"gridbalance/solver/internal/network/testkit"
)

// difference returns the place where two values differ, or "". Unlike reflect.DeepEqual, it takes NaN for NaN.
func difference(a, b reflect.Value) string {
	switch {
	case (a.Kind() == reflect.Pointer || a.Kind() == reflect.Slice) && (a.IsNil() || b.IsNil()):
		if a.IsNil() != b.IsNil() {
			return " is nil in one"
		}
	case a.Kind() == reflect.Pointer && a.Type() != reflect.TypeFor[*big.Rat]():
		return difference(a.Elem(), b.Elem())
	case a.Kind() == reflect.Slice && a.Len() == b.Len():
		for i := range a.Len() {
			if found := difference(a.Index(i), b.Index(i)); found != "" {
				return fmt.Sprintf("[%d]%s", i, found)
			}
		}
	case a.Kind() == reflect.Struct:
		for i := range a.NumField() {
			if found := difference(a.Field(i), b.Field(i)); found != "" {
				return "." + a.Type().Field(i).Name + found
			}
		}
	case fmt.Sprint(a) != fmt.Sprint(b):
		return fmt.Sprintf(" was %v, and is %v", a, b)
	}
	return ""
}

// throughJSON checks that a value comes back as it was, and returns its text.
func throughJSON[T any](t *testing.T, seed int, value T) string {
	t.Helper()
	var back T
	text, err := json.Marshal(value)
	if err == nil {
		err = json.Unmarshal(text, &back)
	}
	if err != nil {
		t.Fatalf("seed %d: %T: %v", seed, value, err)
	}
	if found := difference(reflect.ValueOf(value), reflect.ValueOf(back)); found != "" {
		t.Fatalf("seed %d: %T%s", seed, value, found)
	}
	return string(text)
}

func wantAll(t *testing.T, texts string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(texts, part) {
			t.Errorf("no result had %s", part)
		}
	}
}

func TestResultsOfNetworksPassThroughJSON(t *testing.T) {
	var texts strings.Builder
	for seed := range 1500 {
		r, community := testkit.NewRandom(seed), testkit.SmallCommunity(seed)
		network, options := community.Network, optionsOf(community)
		if seed%3 == 0 {
			network, options = testkit.Tangle(seed), solver.Options{Ties: solver.TiesChoose, Sharing: solver.Sharing(r.Int(0, 1))}
		} else if seed%5 == 0 {
			options.Sharing = solver.SharingFree
		}
		if seed%7 == 0 && seed%3 != 0 {
			testkit.Scale(network, 140*r.Int(-1, 1), 140*r.Int(-1, 1))
		}
		options.Objective, options.Fractions, options.Trace = solver.Objective(r.Int(0, 3)), true, &solver.Trace{}
		options.WorkLimit = 1 << r.Int(0, 16)
		texts.WriteString(throughJSON(t, seed, mustSolve(t, network, options)))

		evaluation, err := solver.Evaluate(network, make(solver.Orientation, len(network.Edges)), solver.EvaluateOptions{Fractions: true})
		if err != nil {
			t.Fatal(err)
		}
		texts.WriteString(throughJSON(t, seed, *evaluation))
	}
	wantAll(t, texts.String(), `"Status":0`, `"Status":1`, `"Status":3`, `"Status":4`, `"MaxLoad":"1/2"`,
		`"Backup":{`, `"Before":{`, `"Supplies":[{`, `"Cause":"fixed"`, `"Kind":"overloaded"`)

	_, err := solver.Solve(t.Context(), testkit.Figure1(), solver.Options{Backup: []int32{-1}})
	wantAll(t, throughJSON(t, 0, err.(*solver.Error)), `"Code":"invalid-option"`, `"Path":"backup[0]"`)
}

func TestResultsOfGridsPassThroughJSON(t *testing.T) {
	var texts strings.Builder
	for seed := range 300 {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		g := plantest.RandomGrid(r, plantest.RandomTraits(r))
		options := solver.PlanOptions{Objective: solver.PlanObjective(r.IntN(3)), WorkLimit: 1 << r.IntN(24)}
		switch seed % 4 {
		case 0:
			options.LostBranches = []int32{r.Int32N(int32(len(g.Branches)))}
		case 1:
			for i := range g.Loads {
				g.Loads[i].Power *= 1000
			}
		}
		plan, err := solver.PlanSwitching(t.Context(), g, options)
		if err != nil {
			t.Fatal(err)
		}
		texts.WriteString(throughJSON(t, seed, plan))
		// A program may store any part alone.
		for _, part := range []string{
			throughJSON(t, seed, *plan.Before), throughJSON(t, seed, plan.Before.Violations), throughJSON(t, seed, plan.Steps),
			throughJSON(t, seed, plan.Notes), throughJSON(t, seed, plan.Tradeoff), throughJSON(t, seed, plan.Restoration),
		} {
			wantAll(t, throughJSON(t, seed, *plan), part)
		}
	}
	wantAll(t, texts.String(), `"Value":null,"Bound":null`, `"Limit":null`, `[null,null]`, `"Cause":"collapse"`, `"Dark":[{`)
	wantAll(t, throughJSON(t, 0, solver.Plan{Value: math.Inf(1), Bound: math.Inf(-1)}), `"Value":"Infinity","Bound":"-Infinity"`)
}
