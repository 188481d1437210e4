package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

func printed(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return r
}

func TestSumAgreesWithBigRat(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, spread := range []int{1, 8, 280} {
		var sum Sum
		want := new(big.Rat)
		// Enough terms of 17 digits to overflow a word.
		for range 3000 {
			x := r.Float64() * math.Pow10(r.IntN(spread)-spread/2)
			if r.IntN(4) == 0 {
				x = float64(r.IntN(5)) / 10
			}
			sum.Add(x)
			want.Add(want, printed(x))
		}
		if got := sum.Total().Rat(); got.Cmp(want) != 0 {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestGCDAndFloor(t *testing.T) {
	for _, c := range []struct {
		a, b, divisor float64
		quotient      int64
	}{
		{0.75, 0.1, 0.05, 7}, {0, 2.5, 2.5, 0}, {6e-100, 4e-101, 4e-101, 15}, {1.5e40, 1e40, 5e39, 1}, {1e30, 3e-30, 1e-30, 1000},
	} {
		a, b := FromDecimal(c.a), FromDecimal(c.b)
		if got := GCD(a, b).Rat(); got.Cmp(printed(c.divisor)) != 0 {
			t.Errorf("GCD(%v, %v) = %v", c.a, c.b, got)
		}
		if got := a.Div(b).Floor(1000); got != c.quotient {
			t.Errorf("Floor(%v / %v) = %v", c.a, c.b, got)
		}
	}
}
