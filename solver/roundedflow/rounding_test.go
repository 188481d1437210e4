package roundedflow_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"gridbalance/solver/roundedflow"
)

func product(a, b *big.Rat) *big.Rat    { return new(big.Rat).Mul(a, b) }
func difference(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

// randomFlow is often a power of two, or next to one, where the step changes.
func randomFlow(random *rand.Rand) *big.Rat {
	flow := new(big.Rat).SetFrac(new(big.Int).Lsh(big.NewInt(1), random.UintN(100)), new(big.Int).Lsh(big.NewInt(1), random.UintN(100)))
	switch random.IntN(4) {
	case 0:
		return flow
	case 1:
		return product(flow, big.NewRat(1<<60-1, 1<<60))
	}
	return product(flow, big.NewRat(1+random.Int64N(1e6), 1+random.Int64N(1e6)))
}

func randomRounding(random *rand.Rand) roundedflow.Rounding {
	return roundedflow.NewRounding(big.NewRat(1+random.Int64N(7), 7+random.Int64N(1<<random.IntN(30))))
}

func between(low, value, high *big.Rat) bool { return low.Cmp(value) <= 0 && value.Cmp(high) <= 0 }

func TestDefinition4AndLemma1(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 2000 {
		rounding, flow := randomRounding(random), randomFlow(random)
		rounded := rounding.Round(flow)

		power := rat(1)
		for power.Cmp(flow) <= 0 {
			power = product(power, rat(2))
		}
		for power.Cmp(flow) > 0 {
			power = product(power, big.NewRat(1, 2))
		}
		step := product(power, rounding.Epsilon())
		if !new(big.Rat).Quo(rounded, step).IsInt() || difference(flow, rounded).Cmp(step) >= 0 {
			t.Fatalf("a(%v) = %v is not the multiple of %v just below it", flow, rounded, step)
		}
		if !between(product(flow, difference(rat(1), rounding.Epsilon())), rounded, flow) {
			t.Fatalf("a(%v) = %v breaks Lemma 1 at ε = %v", flow, rounded, rounding.Epsilon())
		}
		// The tables rely on this when they skip a term of 0.
		wantEqual(t, "a(a(f))", rounding.Round(rounded), rounded)
	}
}

func TestDefinition5AndLemma2(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for range 1000 {
		rounding, d := randomRounding(random), 1+random.IntN(6)
		var flows []*big.Rat
		share, kept, stepwise := rat(0), rat(1), rat(0)
		for range random.IntN(8) {
			flow := big.NewRat(random.Int64N(1000), 1+random.Int64N(50))
			term := product(flow, big.NewRat(1, int64(d)))
			flows = append(flows, flow)
			share.Add(share, term)
			kept = product(kept, difference(rat(1), rounding.Epsilon()))
			stepwise = rounding.Round(stepwise.Add(stepwise, term))
		}
		sum := rounding.Sum(flows, d)
		wantEqual(t, "⊕", sum, stepwise)
		if !between(product(share, kept), sum, share) {
			t.Fatalf("⊕(%v, %d) = %v breaks Lemma 2 at ε = %v", flows, d, sum, rounding.Epsilon())
		}
	}
}
