package reduction_test

import (
	"math/big"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/network/testkit"
	"gridbalance/solver/reduction"
)

func checkGap(t *testing.T, question reduction.SubsetSum, ratio int64, leastReserve func(*solver.Network) *big.Rat) {
	t.Helper()
	gap, err := reduction.Inapproximability(question, ratio)
	if err != nil {
		t.Fatal(err)
	}
	if factor := new(big.Rat).Quo(gap.No, gap.Yes); factor.Cmp(big.NewRat(1+ratio, 1)) != 0 {
		t.Errorf("the gap is a factor of %v, want %d", factor, 1+ratio)
	}
	reserve := leastReserve(gap.Network)
	if yes := hasSubset(question); yes && reserve.Cmp(gap.Yes) != 0 || !yes && reserve.Cmp(gap.No) < 0 {
		t.Errorf("%v has a subset: %v, but its reserve is %v, with the gap from %v to %v", question, yes, reserve, gap.Yes, gap.No)
	}
}

func TestTheorem4(t *testing.T) {
	asked := questions(64, 8, 20)
	wantBothAnswers(t, asked)
	for i, question := range asked {
		for _, options := range methodsFor(question) {
			checkGap(t, question, []int64{1, 10, 1000}[i%3], func(network *solver.Network) *big.Rat {
				return best(t, network, solver.MinLoadReserve, options)
			})
		}
	}
}

// The largest ratio that is accepted for this item, where the numbers come closest to 2⁵³.
const largestRatio = 82_031

func TestTheorem4AgainstBruteForce(t *testing.T) {
	for _, target := range []int64{3, 2} {
		checkGap(t, reduction.NewSubsetSum(target, 3), largestRatio, func(network *solver.Network) *big.Rat {
			return testkit.BruteForce(network, paperRules).LoadReserve
		})
	}
}

func TestTheorem4RefusesWhatItCannotBuild(t *testing.T) {
	for _, ratio := range []int64{0, largestRatio + 1, 1 << 62} {
		if _, err := reduction.Inapproximability(reduction.NewSubsetSum(3, 3), ratio); err == nil {
			t.Errorf("the ratio %d was not refused", ratio)
		}
	}
}

// The paper's step from 𝒥 to 𝒦, taken literally, makes a positive instance infeasible.
func TestTheorem4AsPrintedLosesFeasibility(t *testing.T) {
	network, err := reduction.Hardness(reduction.NewSubsetSum(5, 2, 3, 4))
	if err != nil {
		t.Fatal(err)
	}
	if best(t, network, solver.MinLoadReserve, finely) == nil {
		t.Fatal("𝒥 must be feasible")
	}
	const h = 1_000_000
	for v, node := range network.Nodes {
		if node.Kind == solver.Source && node.ID != "s" {
			network.Nodes[v].Capacity += h
			network.Connect(int32(v), network.AddSink(node.ID+".h", h))
		}
	}
	for _, options := range []solver.Options{exactly, finely} {
		if reserve := best(t, network, solver.MinLoadReserve, options); reserve != nil {
			t.Errorf("it is feasible, with a reserve of %v", reserve)
		}
	}
}
