// Package twofold is arithmetic on the sum of two floats (Dekker, 1971). It
// keeps about 100 bits, so a sum of decimals rounds to the float that prints
// it: 0.1 + 0.2 gives 0.3.
//
// Products are converted explicitly, which forbids the compiler to fuse them.
package twofold

import (
	"math"

	"gridbalance/solver/internal/network/exact"
)

// Number is Hi + lo, where Hi is the float nearest to the sum.
type Number struct {
	Hi, lo float64
}

// From returns the binary value of x.
func From(x float64) Number { return Number{Hi: x} }

// FromDecimal returns the shortest decimal that prints x ≥ 0.
func FromDecimal(x float64) Number {
	if x < 1e15 && x == math.Floor(x) {
		return Number{Hi: x}
	}
	digits, exponent := exact.Digits(x)
	n := Number{float64(digits), float64(digits - int64(float64(digits)))}
	// 10²² is the largest power of ten that a float holds exactly.
	for ; exponent < 0; exponent += min(22, -exponent) {
		n = n.Div(From(math.Pow10(min(22, -exponent))))
	}
	for ; exponent > 0; exponent -= min(22, exponent) {
		n = n.Mul(From(math.Pow10(min(22, exponent))))
	}
	return n
}

func normal(large, small float64) Number {
	sum := large + small
	return Number{sum, small - (sum - large)}
}

// Add returns n + m. Its error is below 2⁻¹⁰⁴ of |n| + |m|.
func (n Number) Add(m Number) Number {
	sum := n.Hi + m.Hi
	fromM := sum - n.Hi
	return normal(sum, (n.Hi-(sum-fromM))+(m.Hi-fromM)+(n.lo+m.lo))
}

// Sub returns n − m.
func (n Number) Sub(m Number) Number { return n.Add(Number{-m.Hi, -m.lo}) }

func halves(x float64) (high, low float64) {
	scaled := float64(x * (1<<27 + 1))
	high = scaled - (scaled - x)
	return high, x - high
}

// Mul returns n · m.
func (n Number) Mul(m Number) Number {
	nHigh, nLow := halves(n.Hi)
	mHigh, mLow := halves(m.Hi)
	product := float64(n.Hi * m.Hi)
	lost := float64(nHigh*mHigh) - product + float64(nHigh*mLow) + float64(nLow*mHigh) + float64(nLow*mLow)
	return normal(product, lost+(float64(n.Hi*m.lo)+float64(n.lo*m.Hi)))
}

// Div returns n / m.
func (n Number) Div(m Number) Number {
	first := n.Hi / m.Hi
	if first > 1e290 { // halves would overflow
		return From(first)
	}
	return normal(first, n.Sub(m.Mul(From(first))).Hi/m.Hi)
}

// Less reports whether n < m.
func (n Number) Less(m Number) bool { return n.Hi < m.Hi || n.Hi == m.Hi && n.lo < m.lo }

// Close reports whether two results of many operations on non-negative numbers
// are too near, or too small, for their order to be trusted. Fewer than 2³⁰
// operations lose less than 2⁻⁷⁰ of the result.
func Close(n, m Number) bool {
	larger := max(n.Hi, m.Hi)
	return larger < 1e-200 || larger > 1e290 || math.Abs(n.Sub(m).Hi) <= 0x1p-68*larger
}
