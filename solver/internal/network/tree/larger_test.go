package tree

import (
	"maps"
	"slices"
	"testing"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
	"gridbalance/solver/internal/network/window"
)

// optimaOf returns the solver's own exact optima, for networks too large for brute force.
func optimaOf(t *testing.T, network *model.Network, rules model.Rules) *testkit.Figures {
	t.Helper()
	var best [4]*testkit.Figures
	for _, objective := range objectives[1:] {
		outcome, err := solve(&model.Problem{Network: network, Rules: rules, Objective: objective}, budget.New(0), window.Tuning{})
		if outcome.Status == answer.Infeasible {
			return nil
		}
		if err != nil || outcome.Status != answer.Optimal {
			t.Fatal(outcome.Status, err)
		}
		best[objective] = testkit.Judge(network, outcome.Orientation, rules)
	}
	return &testkit.Figures{
		MinLoad: best[model.MaxMinLoad].MinLoad, MaxLoad: best[model.MinMaxLoad].MaxLoad, LoadReserve: best[model.MinLoadReserve].LoadReserve,
	}
}

func TestEveryTuningProvesTheSameOptimaOnLargerNetworks(t *testing.T) {
	t.Parallel()
	generators := maps.Clone(testkit.Families)
	maps.Copy(generators, testkit.Shapes)
	generators["roomy"] = testkit.Roomy
	for _, name := range slices.Sorted(maps.Keys(generators)) {
		for seed := 1; seed <= 20; seed++ {
			network := generators[name](20+seed*13%50, seed)
			checkAgainst(t, network, seed, func(rules model.Rules) *testkit.Figures { return optimaOf(t, network, rules) })
		}
	}
}

func shuffledAndScaled(network *model.Network, factor float64, r *testkit.Random) *model.Network {
	place := make([]int32, len(network.Nodes))
	for i := range place {
		j := r.Int(0, i)
		place[i], place[j] = place[j], int32(i)
	}
	other := &model.Network{Nodes: make([]model.Node, len(place))}
	scale := func(x float64) float64 {
		if x == model.Unlimited {
			return x
		}
		decimal := testkit.Decimal(x)
		scaled, _ := decimal.Mul(decimal, testkit.Decimal(factor)).Float64()
		return scaled
	}
	for v, node := range network.Nodes {
		node.Capacity, node.Demand = scale(node.Capacity), scale(node.Demand)
		other.Nodes[place[v]] = node
	}
	for _, edge := range network.Edges {
		from, to := edge.Ends(r.Float() < 0.5)
		other.Edges = slices.Insert(other.Edges, r.Int(0, len(other.Edges)), model.Edge{From: place[from], To: place[to], Capacity: scale(edge.Capacity)})
	}
	return other
}

func TestShufflingAndScalingChangeNoOptimum(t *testing.T) {
	t.Parallel()
	generators := []func(size, seed int) *model.Network{testkit.Tiny, testkit.Roomy, testkit.Families["feeder"], testkit.Families["community"]}
	factors := []float64{1, 0.001, 7, 0.3, 1e21, 1e-140, 1e140}
	for seed := 1; seed <= 420; seed++ {
		network := generators[seed%4](5+seed%4*8+seed%5, seed)
		other := shuffledAndScaled(network, factors[seed%7], testkit.NewRandom(seed))
		rules := model.Rules{Sharing: model.Sharing(seed % 3 / 2), Utilization: 1}
		want, got := optimaOf(t, network, rules), optimaOf(t, other, rules)
		if (want == nil) != (got == nil) {
			t.Fatalf("seed %d: the optima were %v and are now %v", seed, want, got)
		}
		for _, objective := range objectives {
			if want != nil && want.Of(objective).Cmp(got.Of(objective)) != 0 {
				t.Fatalf("seed %d: the optima were %v and are now %v", seed, want, got)
			}
		}
	}
}

func TestTheStepsAtOneBusGrowWithItsDegreeAndNotItsSquare(t *testing.T) {
	t.Parallel()
	for _, objective := range []model.Objective{model.MaxMinLoad, model.MinLoadReserve} {
		for _, size := range []int{4000, 40_000} {
			problem := &model.Problem{Network: testkit.Families["community"](size, 1), Rules: model.Rules{Utilization: 1}, Objective: objective, Epsilon: 0.001}
			if outcome, _ := Solve(problem, budget.New(600*int64(size))); outcome.Status != answer.WithinEpsilon {
				t.Errorf("objective %d on %d nodes is %v after 600 steps a node", objective, size, outcome.Status)
			}
		}
	}
}
