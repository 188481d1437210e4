package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"gridbalance/solver/internal/network/testkit"
)

// sample returns fractions of every length, most of them near the limit of a word.
func sample(r *rand.Rand) *big.Rat {
	part := func() *big.Int {
		n := big.NewInt(1 + r.Int64N(1<<r.IntN(63)))
		if r.IntN(4) == 0 {
			n.Lsh(n, uint(r.IntN(1200))).Add(n, big.NewInt(r.Int64N(3)))
		}
		return n
	}
	x := new(big.Rat).SetFrac(part(), part())
	return x.Mul(x, big.NewRat([]int64{-1, 0, 1, 1, 1, 1}[r.IntN(6)], 1))
}

func TestArithmeticAgreesWithBigRat(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		x, y := sample(r), sample(r)
		if r.IntN(5) == 0 {
			y.Add(x, new(big.Rat).SetFrac(big.NewInt(r.Int64N(3)-1), new(big.Int).Lsh(big.NewInt(1), uint(r.IntN(100)))))
		}
		a, b := FromRat(x), FromRat(y)
		// Comparing the text also checks that results are in lowest terms.
		same := func(name string, got Number, want *big.Rat) {
			if got.Rat().String() != want.String() {
				t.Fatalf("%v %s %v = %v, want %v", x, name, y, got.Rat(), want)
			}
		}
		same("+", a.Add(b), new(big.Rat).Add(x, y))
		same("-", a.Sub(b), new(big.Rat).Sub(x, y))
		same("*", a.Mul(b), new(big.Rat).Mul(x, y))
		if a.Cmp(b) != x.Cmp(y) || a.Sign() != x.Sign() {
			t.Fatalf("%v and %v compare as %d", x, y, a.Cmp(b))
		}
		if y.Sign() <= 0 {
			continue
		}
		same("/", a.Div(b), new(big.Rat).Quo(x, y))
		if low, high := b.Enclose(); new(big.Rat).SetFloat64(low).Cmp(y) > 0 || !math.IsInf(high, 1) && new(big.Rat).SetFloat64(high).Cmp(y) < 0 {
			t.Fatalf("%v is not between %v and %v", y, low, high)
		}
		if x.Cmp(y) < 0 {
			if between := Toward(a, b, 0.03); between.Cmp(a) <= 0 || between.Cmp(b) >= 0 {
				t.Fatalf("%v is not between %v and %v", between.Rat(), x, y)
			}
		}
	}
}

func TestDecimalIsTheShortestThatPrints(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	values := []float64{0, 0.1, 0.30000000000000004, 1e15, 1e21, 1e22, 1e23, 123456789012345680, 5e-324, math.MaxFloat64}
	for range 5000 {
		values = append(values, r.Float64()*math.Pow10(r.IntN(40)-20), float64(r.IntN(1e9))/math.Pow10(r.IntN(14)))
	}
	for _, x := range values {
		if got, want := Decimal(x), testkit.Decimal(x); got.Cmp(want) != 0 {
			t.Fatalf("Decimal(%v) = %v, want %v", x, got, want)
		}
	}
}
