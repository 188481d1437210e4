package twofold

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"gridbalance/solver/internal/network/testkit"
)

func TestLongComputationsKeepTheBitsThatCloseReliesOn(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		scale := math.Pow10(r.IntN(280) - 140)
		var got Number
		want := new(big.Rat)
		for range 50 {
			demand, supplies := r.Float64()*scale, 1+r.IntN(4)
			got = got.Add(FromDecimal(demand)).Div(From(float64(supplies)))
			want.Add(want, testkit.Decimal(demand)).Quo(want, big.NewRat(int64(supplies), 1))
		}
		sum := new(big.Rat).Add(new(big.Rat).SetFloat64(got.Hi), new(big.Rat).SetFloat64(got.lo))
		if lost, _ := sum.Sub(sum, want).Quo(sum, want).Float64(); math.Abs(lost) > 0x1p-97 {
			t.Fatalf("at scale %v the relative error is %v", scale, lost)
		}
	}
}

func TestSumsOfDecimalsPrintAsDecimals(t *testing.T) {
	if sum := FromDecimal(0.1).Add(FromDecimal(0.2)); sum.Hi != 0.3 || !Close(sum, FromDecimal(0.3)) {
		t.Errorf("0.1 + 0.2 = %v", sum)
	}
	if Close(FromDecimal(0.3), FromDecimal(0.30000000000000004)) {
		t.Error("neighbouring floats are called too close to order")
	}
}
