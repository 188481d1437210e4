package exact

import (
	"math/big"
	"math/bits"
)

// Sum adds up decimals. Its zero value is 0.
//
// Adding Numbers takes a gcd at every step, which for a long sum of 17-digit
// values costs twenty times as much as keeping one integer for each power of ten.
type Sum struct{ terms []term }

// term is (high · 2⁶⁴ + low) · 10^exponent.
type term struct {
	exponent  int
	high, low uint64
}

// Add adds the shortest decimal that prints a finite x ≥ 0.
func (s *Sum) Add(x float64) {
	if x == 0 {
		return
	}
	digits, exponent := Digits(x)
	for i := range s.terms {
		if t := &s.terms[i]; t.exponent == exponent {
			var carry uint64
			t.low, carry = bits.Add64(t.low, uint64(digits), 0)
			t.high += carry
			return
		}
	}
	s.terms = append(s.terms, term{exponent: exponent, low: uint64(digits)})
}

// Total returns the sum so far.
func (s *Sum) Total() (total Number) {
	for _, t := range s.terms {
		whole := Number{num: int64(t.low)}
		if t.high > 0 || t.low >= wordLimit {
			digits := new(big.Int).SetUint64(t.high)
			digits.Lsh(digits, 64)
			digits.Add(digits, new(big.Int).SetUint64(t.low))
			whole = fromCoprime(digits, one)
		}
		total = total.Add(timesPowerOfTen(whole, t.exponent))
	}
	return total
}
