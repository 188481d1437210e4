package roundedflow_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
	"gridbalance/solver/roundedflow"
)

var paperRules = model.Rules{Utilization: 1}

// smallTree is a seeded network of the paper's model. Every other one has
// larger capacities, so that many of its orientations are feasible.
func smallTree(size, seed int) *solver.Network {
	network := testkit.Tiny(size, seed)
	for e := range network.Edges {
		network.Edges[e].Capacity = solver.Unlimited
	}
	for v := range network.Nodes {
		if node := &network.Nodes[v]; seed%2 == 0 && node.Kind != solver.Sink {
			node.Capacity *= 4
		}
	}
	return network
}

func feasibleOrientations(network *solver.Network) (all []solver.Orientation) {
	for bits := range 1 << len(network.Edges) {
		orientation := make(solver.Orientation, len(network.Edges))
		for e := range orientation {
			orientation[e] = bits>>e&1 == 1
		}
		if testkit.Judge(network, orientation, paperRules) != nil {
			all = append(all, orientation)
		}
	}
	return all
}

// realFlow is F(v) of Definition 1.
func realFlow(network *solver.Network, orientation solver.Orientation, v int32) *big.Rat {
	total, supplies := testkit.Decimal(network.Nodes[v].Demand), int64(0)
	if network.Nodes[v].Kind == solver.Source {
		supplies++
	}
	for e, edge := range network.Edges {
		if tail, head := edge.Ends(orientation[e]); tail == v {
			total.Add(total, realFlow(network, orientation, head))
		} else if head == v {
			supplies++
		}
	}
	return total.Quo(total, rat(supplies))
}

func TestLemma3(t *testing.T) {
	lost := 0
	for seed := range 200 {
		size, epsilonPrime := 2+seed%8, big.NewRat(int64(1+seed%49), 100)
		network := smallTree(size, seed)
		scheme := must(roundedflow.New(network, roundedflow.RoundingFor(size, epsilonPrime)))
		// Solve's bound rests on this loss, which is smaller than the lemma's ε′.
		kept := difference(rat(1), product(epsilonPrime, big.NewRat(1, int64(size*size+1))))
		for _, orientation := range feasibleOrientations(network) {
			for v, rounded := range must(scheme.Flow(orientation)) {
				flow := realFlow(network, orientation, int32(v))
				if !between(product(flow, kept), rounded, flow) {
					t.Fatalf("seed %d, node %d: the flow %v rounds to %v", seed, v, flow, rounded)
				}
				lost += flow.Cmp(rounded)
			}
		}
	}
	if lost < 100 {
		t.Errorf("only %d flows were changed by rounding", lost)
	}
}

// At the paper's ε, different flows seldom round alike. These make them do so,
// which is when i and o must keep the right one, and the order of ⊕ matters.
func coarseRounding(seed int) roundedflow.Rounding {
	return roundedflow.NewRounding([]*big.Rat{rat(1), big.NewRat(1, 2), big.NewRat(2, 7), big.NewRat(3, 40), big.NewRat(1, 999)}[seed%5])
}

type roundedLoads struct{ lowest, highest *big.Rat }

func loadsOf(t *testing.T, scheme *roundedflow.Scheme, orientations ...solver.Orientation) (all []roundedLoads) {
	for _, orientation := range orientations {
		lowest, highest, err := scheme.Loads(orientation)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, roundedLoads{lowest, highest})
	}
	return all
}

func inside(window roundedflow.Window) func(roundedLoads) bool {
	return func(loads roundedLoads) bool {
		low, high := window.Low.Cmp(loads.lowest), loads.highest.Cmp(window.High)
		return (low < 0 || low == 0 && !window.StrictLow) && (high < 0 || high == 0 && !window.StrictHigh)
	}
}

func TestLemma8AgainstBruteForce(t *testing.T) {
	answers := map[bool]int{}
	for seed := range 600 {
		network, random := smallTree(1+seed%9, seed), testkit.NewRandom(seed)
		scheme := must(roundedflow.New(network, coarseRounding(seed)))
		all := loadsOf(t, scheme, feasibleOrientations(network)...)
		if len(all) == 0 && must(scheme.Find(roundedflow.Window{})) != nil {
			t.Fatalf("seed %d: found an orientation of an infeasible network", seed)
		}
		for range min(12, 2*len(all)) {
			window := roundedflow.Window{
				Low: all[random.Int(0, len(all)-1)].lowest, StrictLow: random.Float() < 0.3,
				High: all[random.Int(0, len(all)-1)].highest, StrictHigh: random.Float() < 0.3,
			}
			found, exists := must(scheme.Find(window)), slices.ContainsFunc(all, inside(window))
			if exists != (found != nil) {
				t.Fatalf("seed %d, window %v: found %v, but existence is %v", seed, window, found, exists)
			}
			if exists && (testkit.Judge(network, found, paperRules) == nil || !inside(window)(loadsOf(t, scheme, found)[0])) {
				t.Fatalf("seed %d, window %v: %v is not feasible within it", seed, window, found)
			}
			answers[exists]++
		}
	}
	if answers[true] < 500 || answers[false] < 500 {
		t.Errorf("too few windows of one kind: %v", answers)
	}
}

// Lemma 8 as the paper states it: on any edge, i ≤ o in one of the two directions.
func TestLemma8OnEveryEdge(t *testing.T) {
	window := roundedflow.Window{Low: big.NewRat(1, 50), High: big.NewRat(1, 2)}
	answers := map[bool]int{}
	for seed := range 300 {
		network := smallTree(2+seed%7, seed)
		scheme := must(roundedflow.New(network, coarseRounding(seed)))
		exists := slices.ContainsFunc(loadsOf(t, scheme, feasibleOrientations(network)...), inside(window))
		answers[exists]++
		meet := func(u, v int32) bool {
			return slices.ContainsFunc(must(scheme.I(u, v, window)), func(draw roundedflow.Draw) bool {
				most := must(scheme.O(u, v, draw.Rounded, window))
				return most != nil && draw.Least.Cmp(most) <= 0
			})
		}
		for _, edge := range network.Edges {
			if exists != (meet(edge.From, edge.To) || meet(edge.To, edge.From)) {
				t.Fatalf("seed %d, edge %v: i and o disagree with brute force, which says %v", seed, edge, exists)
			}
		}
	}
	if answers[true] < 20 || answers[false] < 20 {
		t.Errorf("too few networks of one kind: %v", answers)
	}
}

func TestTheorem5FindsTheRoundedOptima(t *testing.T) {
	for seed := range 400 {
		network := smallTree(4+seed%7, seed)
		if seed%2 == 1 {
			network = testkit.Families[[]string{"bushy", "path", "community"}[seed%3]](9, seed)
		}
		scheme := must(roundedflow.New(network, coarseRounding(seed)))
		var lowest, reserves []*big.Rat
		for _, loads := range loadsOf(t, scheme, feasibleOrientations(network)...) {
			lowest, reserves = append(lowest, loads.lowest), append(reserves, difference(loads.highest, loads.lowest))
		}
		if len(lowest) > 0 {
			gotLowest, gotReserve := scheme.RoundedOptima()
			for i, what := range []string{"", "the bound on "} {
				wantEqual(t, what+"the greatest m̃", gotLowest[i], slices.MaxFunc(lowest, (*big.Rat).Cmp))
				wantEqual(t, what+"the least R̃", gotReserve[i], slices.MinFunc(reserves, (*big.Rat).Cmp))
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func wantCode(t *testing.T, err error, code solver.Code) *solver.Error {
	t.Helper()
	var got *solver.Error
	if !errors.As(err, &got) || got.Code != code {
		t.Fatalf("got the error %v, want the code %s", err, code)
	}
	return got
}

func TestSchemeRefusesBadInput(t *testing.T) {
	scheme := must(roundedflow.New(testkit.Figure1(), example3Rounding))
	_, err := scheme.Flow(solver.Orientation{true})
	wantCode(t, err, solver.InvalidOrientation)
	_, _, err = scheme.Loads(solver.Orientation{true, false, false, false, false, false, false})
	if nodes := wantCode(t, err, solver.InvalidOrientation).Nodes; !slices.Equal(nodes, []int32{p3}) {
		t.Errorf("the unfed node is p3, not %v", nodes)
	}
	_, err = scheme.I(s1, s2, unitWindow)
	wantCode(t, err, solver.InvalidOption)
	_, err = scheme.O(99, s2, rat(1), unitWindow)
	wantCode(t, err, solver.InvalidOption)
	_, err = scheme.O(s2, w3, rat(-1), unitWindow)
	wantCode(t, err, solver.InvalidOption)
	_, err = roundedflow.New(testkit.Figure1(), roundedflow.Rounding{})
	wantCode(t, err, solver.InvalidOption)

	network := testkit.Figure1()
	network.Connect(p1, p2)
	_, err = roundedflow.New(network, example3Rounding)
	wantCode(t, err, solver.InvalidNetwork)
	network = testkit.Figure1()
	network.Nodes[p1].Demand = -1
	_, err = roundedflow.New(network, example3Rounding)
	wantCode(t, err, solver.InvalidNetwork)
}
