package reduction_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
	"gridbalance/solver/reduction"
)

var paperRules = model.Rules{Utilization: 1}

// questions returns seeded questions, of which about half have a subset.
func questions(count, mostItems, largest int) (all []reduction.SubsetSum) {
	for seed := range count {
		random := testkit.NewRandom(seed)
		items, total := make([]int64, 1+seed%mostItems), 0
		for i := range items {
			item := random.Int(1, largest)
			items[i], total = int64(item), total+item
		}
		all = append(all, reduction.NewSubsetSum(int64(random.Int(0, total+1)), items...))
	}
	return all
}

func hasSubset(question reduction.SubsetSum) bool {
	sums := []*big.Int{new(big.Int)}
	for _, item := range question.Items {
		for _, sum := range sums {
			sums = append(sums, new(big.Int).Add(sum, item))
		}
	}
	return slices.ContainsFunc(sums, func(sum *big.Int) bool { return sum.Cmp(question.Target) == 0 })
}

// exactly asks the interval method for the optimum. finely asks the paper's
// scheme for a gap far below that between two answers of a small instance.
var (
	exactly = solver.Options{}
	finely  = solver.Options{Method: solver.RoundedFlow, Epsilon: 1e-12}
)

// methodsFor leaves the paper's scheme out where it would take seconds.
func methodsFor(question reduction.SubsetSum) []solver.Options {
	if len(question.Items) > 2 {
		return []solver.Options{exactly}
	}
	return []solver.Options{exactly, finely}
}

// best returns the solver's value, as testkit judges it, or nil if the network is infeasible.
func best(t testing.TB, network *solver.Network, objective solver.Objective, options solver.Options) *big.Rat {
	t.Helper()
	options.Objective = objective
	solution, err := solver.Solve(t.Context(), network, options)
	if err != nil {
		t.Fatal(err)
	}
	switch solution.Status {
	case solver.Infeasible:
		return nil
	case solver.Stopped, solver.Unknown:
		t.Fatalf("the search ended with the status %v", solution.Status)
	}
	return testkit.Judge(network, solution.Orientation, paperRules).Of(objective)
}

func TestFact1(t *testing.T) {
	for bits := 3; bits <= 5; bits++ {
		for x := range int64(1<<bits - 2) {
			network := &solver.Network{}
			v := network.AddSource("v", 1000)
			if err := reduction.AddGadget(network, v, "g", big.NewInt(x), bits); err != nil {
				t.Fatal(err)
			}
			// Each edge was added from the far end toward v, so all must be reversed.
			forced := func(_ *solver.Network, orientation solver.Orientation) bool {
				return !slices.Contains(orientation, false)
			}
			other := func(n *solver.Network, orientation solver.Orientation) bool { return !forced(n, orientation) }
			if testkit.BruteForceWhere(network, paperRules, other) != nil {
				t.Fatalf("x = %d in %d bits has a second feasible orientation", x, bits)
			}
			orientation := solver.Orientation(slices.Repeat([]bool{true}, 2*bits))
			evaluation, err := solver.Evaluate(network, orientation, solver.EvaluateOptions{})
			if err != nil || !evaluation.Feasible {
				t.Fatalf("x = %d in %d bits: %+v, %v", x, bits, evaluation, err)
			}
			if got, want := evaluation.Flows.Node[v], 2+float64(x)/float64(int(1)<<bits); got != want {
				t.Errorf("x = %d in %d bits draws %v, want %v", x, bits, got, want)
			}
			for node, load := range evaluation.Flows.Load[1:] {
				if network.Nodes[node+1].Kind == solver.Source && load < 0.5 {
					t.Errorf("x = %d in %d bits has a load of %v", x, bits, load)
				}
			}
		}
	}
}

func checkTheorem3(t testing.TB, question reduction.SubsetSum, options solver.Options) {
	t.Helper()
	network, err := reduction.Hardness(question)
	if err != nil {
		t.Fatal(err)
	}
	worse := 1
	if hasSubset(question) {
		worse = 0
	}
	if lowest := best(t, network, solver.MaxMinLoad, options); big.NewRat(1, 3).Cmp(lowest) != worse {
		t.Errorf("%v has a subset: %v, but its best lowest load is %v", question, worse == 0, lowest)
	}
	if reserve := best(t, network, solver.MinLoadReserve, options); reserve.Cmp(big.NewRat(2, 3)) != worse {
		t.Errorf("%v has a subset: %v, but its best reserve is %v", question, worse == 0, reserve)
	}
}

func wantBothAnswers(t *testing.T, asked []reduction.SubsetSum) {
	t.Helper()
	if no := len(slices.DeleteFunc(slices.Clone(asked), hasSubset)); no < len(asked)/4 || no > 3*len(asked)/4 {
		t.Errorf("%d of %d questions have no subset", no, len(asked))
	}
}

func TestTheorem3(t *testing.T) {
	asked := questions(64, 8, 20)
	wantBothAnswers(t, asked)
	for _, question := range asked {
		for _, options := range methodsFor(question) {
			checkTheorem3(t, question, options)
		}
	}
}

// longItems returns a question about 70-bit items, whose target is every other item's sum, plus miss.
func longItems(count int, miss int64) reduction.SubsetSum {
	question, random := reduction.SubsetSum{Target: big.NewInt(miss)}, testkit.NewRandom(count)
	for i := range count {
		item := new(big.Int).Lsh(big.NewInt(int64(random.Int(1<<29, 1<<30))), 40)
		item.Add(item, big.NewInt(int64(random.Int(0, 1<<30))))
		question.Items = append(question.Items, item)
		if i%2 == 0 {
			question.Target.Add(question.Target, item)
		}
	}
	return question
}

func TestTheorem3WithLongItems(t *testing.T) {
	if !hasSubset(longItems(7, 0)) || hasSubset(longItems(7, 1)) {
		t.Fatal("the two questions must have different answers")
	}
	checkTheorem3(t, longItems(7, 0), exactly)
	checkTheorem3(t, longItems(7, 1), exactly)
}

// The hardness is strong because the numbers stay small and the tree polynomial.
func TestTheorem3InstanceIsSmall(t *testing.T) {
	network, err := reduction.Hardness(longItems(7, 0))
	if err != nil {
		t.Fatal(err)
	}
	m := 0
	for _, node := range network.Nodes {
		if strings.HasPrefix(node.ID, "p.s") {
			m++
		}
		if amount := node.Demand + node.Capacity; node.Kind != solver.Switch && (amount < 1 || amount > 10) {
			t.Errorf("%s has the number %v", node.ID, amount)
		}
	}
	if want := 2*m*(7+1) + 7*7 + 5; m > 80 || len(network.Nodes) != want || len(network.Edges) != want-1 {
		t.Errorf("m = %d gives %d nodes and %d edges, want a tree of %d nodes", m, len(network.Nodes), len(network.Edges), want)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	for cause, question := range map[string]reduction.SubsetSum{
		"at least one item": reduction.NewSubsetSum(1),
		"positive":          reduction.NewSubsetSum(1, 2, 0),
		"0 or more":         reduction.NewSubsetSum(-1, 2),
		"the target":        {Items: []*big.Int{big.NewInt(1)}},
	} {
		_, hardness := reduction.Hardness(question)
		_, gap := reduction.Inapproximability(question, 2)
		if hardness == nil || gap == nil || !strings.Contains(hardness.Error(), cause) {
			t.Errorf("got %v and %v, want errors that say %q", hardness, gap, cause)
		}
	}
	for _, gadget := range []struct {
		x    int64
		bits int
	}{{0, 2}, {-1, 3}, {6, 3}} {
		network := &solver.Network{}
		if reduction.AddGadget(network, network.AddSource("v", 9), "g", big.NewInt(gadget.x), gadget.bits) == nil || len(network.Nodes) != 1 {
			t.Errorf("the gadget %v was not refused", gadget)
		}
	}
}

func BenchmarkTheorem3(b *testing.B) {
	question := longItems(7, 1)
	for b.Loop() {
		checkTheorem3(b, question, exactly)
	}
}
