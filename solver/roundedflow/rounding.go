package roundedflow

import "math/big"

// Rounding rounds flows down, each by at most the part ε of itself.
// Make one with [NewRounding] or [RoundingFor].
type Rounding struct {
	epsilon *big.Rat
}

// NewRounding returns the rounding with the given ε. It panics unless ε is in (0, 1].
// A nil ε gives the zero Rounding, which [New] refuses.
func NewRounding(epsilon *big.Rat) Rounding {
	if epsilon == nil {
		return Rounding{}
	}
	if epsilon.Sign() <= 0 || epsilon.Cmp(one) > 0 {
		panic("roundedflow: epsilon must be in (0, 1]")
	}
	return Rounding{new(big.Rat).Set(epsilon)}
}

// RoundingFor returns the rounding of Section 5.1, with ε = ε′/(n² + 1)². In a
// tree of n nodes, no rounded flow then loses more than the part ε′ (Lemma 3).
// Lemma 6 writes (n + 1)² for the same divisor, which is a slip.
func RoundingFor(nodes int, epsilonPrime *big.Rat) Rounding {
	if epsilonPrime == nil {
		return Rounding{}
	}
	return NewRounding(quo(quo(epsilonPrime, mostRoundings(nodes)), mostRoundings(nodes)))
}

// mostRoundings is n² + 1, Lemma 3's count of the roundings that one flow can undergo.
func mostRoundings(nodes int) *big.Rat {
	return add(mul(whole(nodes), whole(nodes)), one)
}

// Epsilon returns ε.
func (r Rounding) Epsilon() *big.Rat { return new(big.Rat).Set(r.epsilon) }

// Round is a(f) of Definition 4: for f in [2ⁱ, 2ⁱ⁺¹), the greatest multiple of
// 2ⁱε that is at most f. The paper leaves a(0) undefined; here it is 0.
// The flow must not be negative.
func (r Rounding) Round(flow *big.Rat) *big.Rat {
	if flow.Sign() == 0 {
		return new(big.Rat)
	}
	// The step e(f) = 2ⁱε is kept as two integers, which saves reducing it.
	stepNum, stepDenom := timesPowerOfTwo(r.epsilon, floorLog2(flow))
	steps := new(big.Int).Mul(flow.Num(), stepDenom)
	steps.Quo(steps, new(big.Int).Mul(flow.Denom(), stepNum))
	return new(big.Rat).SetFrac(steps.Mul(steps, stepNum), stepDenom)
}

// Sum is ⊕(F, d) of Definition 5: the sum of the flows divided by d, rounded
// after each term. The order of the flows matters, and d must be positive.
func (r Rounding) Sum(flows []*big.Rat, d int) *big.Rat {
	sum := new(big.Rat)
	for _, flow := range flows {
		sum = r.extend(sum, flow, d)
	}
	return sum
}

// extend is one step of ⊕: a(sum + flow/d).
func (r Rounding) extend(sum, flow *big.Rat, d int) *big.Rat {
	return r.Round(addPart(sum, flow, d))
}

// floorLog2 returns the i for which a positive f lies in [2ⁱ, 2ⁱ⁺¹).
func floorLog2(f *big.Rat) int {
	i := f.Num().BitLen() - f.Denom().BitLen()
	if num, denom := timesPowerOfTwo(f, -i); num.Cmp(denom) < 0 {
		return i - 1
	}
	return i
}

// timesPowerOfTwo returns 2ⁱf as a fraction that need not be in lowest terms.
func timesPowerOfTwo(f *big.Rat, i int) (num, denom *big.Int) {
	if i < 0 {
		return f.Num(), new(big.Int).Lsh(f.Denom(), uint(-i))
	}
	return new(big.Int).Lsh(f.Num(), uint(i)), f.Denom()
}
