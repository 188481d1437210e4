// Package exact is arithmetic without rounding, for the decisions that float64
// cannot make.
package exact

import (
	"cmp"
	"math"
	"math/big"
)

// Number is an immutable fraction in lowest terms. Its zero value is 0.
//
// It exists because big.Rat allocates for the smallest values, and takes a
// gcd of two long integers at every step. Most numbers here fit a word, and a
// long one is mostly combined with a short one, which takes linear time.
type Number struct {
	num      int64
	denLess1 int64
	long     *long // set when the fraction does not fit the two words
}

type long struct {
	num, den *big.Int
	approx   float64 // within 2⁻⁵⁰ of the value, or NaN when out of range
}

// wordLimit bounds the products formed in int64, so that two of them can be added.
const wordLimit = 1 << 61

// Int returns n as a Number.
func Int(n int) Number { return Number{num: int64(n)} }

// FromRat returns r as a Number. The caller must not change r afterwards.
func FromRat(r *big.Rat) Number { return fromCoprime(r.Num(), r.Denom()) }

// FromFloat returns the binary value of a finite x.
func FromFloat(x float64) Number { return FromRat(new(big.Rat).SetFloat64(x)) }

func reduced(num, den int64) Number {
	if den != 1 {
		g := gcd(num, den)
		num, den = num/g, den/g
	}
	return Number{num: num, denLess1: den - 1}
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

func fits(a, b int64) bool { return math.Abs(float64(a)*float64(b)) < wordLimit }

func fromCoprime(num, den *big.Int) Number {
	if num.Sign() == 0 {
		return Number{}
	}
	if num.BitLen() < 62 && den.BitLen() < 62 {
		return Number{num: num.Int64(), denLess1: den.Int64() - 1}
	}
	top, topShift := leading(num)
	bottom, bottomShift := leading(den)
	approx := math.NaN()
	if shift := topShift - bottomShift; -900 < shift && shift < 900 {
		approx = math.Ldexp(top/bottom, shift)
	}
	return Number{long: &long{num, den, approx}}
}

// leading returns x as about mantissa · 2^shift.
func leading(x *big.Int) (mantissa float64, shift int) {
	shift = max(0, x.BitLen()-62)
	return float64(new(big.Int).Rsh(x, uint(shift)).Int64()), shift
}

func (n Number) parts() (num, den *big.Int) {
	if n.long != nil {
		return n.long.num, n.long.den
	}
	return big.NewInt(n.num), big.NewInt(n.denLess1 + 1)
}

// cancel divides a and b by their greatest common divisor, which it returns too.
func cancel(a, b *big.Int) (_, _, divisor *big.Int) {
	if isOne(a) || isOne(b) {
		return a, b, one
	}
	g := new(big.Int).GCD(nil, nil, a, b)
	if isOne(g) {
		return a, b, one
	}
	return new(big.Int).Quo(a, g), new(big.Int).Quo(b, g), g
}

var one = big.NewInt(1)

func isOne(x *big.Int) bool { return x.Cmp(one) == 0 }

func product(a, b *big.Int) *big.Int {
	switch {
	case isOne(a):
		return b
	case isOne(b):
		return a
	}
	return new(big.Int).Mul(a, b)
}

// Add returns n + m, by the method of Knuth, TAOCP 4.5.1.
func (n Number) Add(m Number) Number {
	if n.long == nil && m.long == nil {
		nDen, mDen := n.denLess1+1, m.denLess1+1
		if nDen != mDen {
			g := gcd(nDen, mDen)
			if fits(n.num, mDen/g) && fits(m.num, nDen/g) && fits(nDen, mDen/g) {
				return reduced(n.num*(mDen/g)+m.num*(nDen/g), nDen*(mDen/g))
			}
		} else if fits(n.num, 1) && fits(m.num, 1) {
			return reduced(n.num+m.num, nDen)
		}
	}
	nNum, nDen := n.parts()
	mNum, mDen := m.parts()
	nRest, mRest, common := cancel(nDen, mDen)
	sum, common, _ := cancel(new(big.Int).Add(product(nNum, mRest), product(mNum, nRest)), common)
	return fromCoprime(sum, product(product(nRest, common), mRest))
}

// Sub returns n − m.
func (n Number) Sub(m Number) Number {
	if m.long != nil {
		return n.Add(Number{long: &long{new(big.Int).Neg(m.long.num), m.long.den, -m.long.approx}})
	}
	m.num = -m.num
	return n.Add(m)
}

// Neg returns −n.
func (n Number) Neg() Number { return Number{}.Sub(n) }

// Mul returns n · m.
func (n Number) Mul(m Number) Number {
	if n.long == nil && m.long == nil && fits(n.num, m.num) && fits(n.denLess1+1, m.denLess1+1) {
		return reduced(n.num*m.num, (n.denLess1+1)*(m.denLess1+1))
	}
	nNum, nDen := n.parts()
	mNum, mDen := m.parts()
	nNum, mDen, _ = cancel(nNum, mDen)
	mNum, nDen, _ = cancel(mNum, nDen)
	return fromCoprime(product(nNum, mNum), product(nDen, mDen))
}

// Div returns n / m, for m > 0.
func (n Number) Div(m Number) Number {
	if m.long != nil {
		return n.Mul(Number{long: &long{m.long.den, m.long.num, 1 / m.long.approx}})
	}
	return n.Mul(Number{num: m.denLess1 + 1, denLess1: m.num - 1})
}

// Over returns n / count, for count > 0.
func (n Number) Over(count int) Number {
	if count == 1 {
		return n
	}
	return n.Mul(Number{num: 1, denLess1: int64(count) - 1})
}

// Sign returns −1, 0 or 1.
func (n Number) Sign() int {
	if n.long != nil {
		return n.long.num.Sign()
	}
	return cmp.Compare(n.num, 0)
}

// Cmp returns the sign of n − m.
func (n Number) Cmp(m Number) int {
	if n.long == nil && m.long == nil {
		if n.denLess1 == m.denLess1 {
			return cmp.Compare(n.num, m.num)
		}
		if fits(n.num, m.denLess1+1) && fits(m.num, n.denLess1+1) {
			return cmp.Compare(n.num*(m.denLess1+1), m.num*(n.denLess1+1))
		}
	}
	if a, b := n.approx(), m.approx(); math.Abs(a-b) > 0x1p-48*(math.Abs(a)+math.Abs(b)) {
		return cmp.Compare(a, b)
	}
	nNum, nDen := n.parts()
	mNum, mDen := m.parts()
	if nDen.Cmp(mDen) == 0 {
		return nNum.Cmp(mNum)
	}
	return product(nNum, mDen).Cmp(product(mNum, nDen))
}

func (n Number) approx() float64 {
	if n.long != nil {
		return n.long.approx
	}
	return float64(n.num) / float64(n.denLess1+1)
}

// Enclose returns floats with low ≤ n ≤ high, for n ≥ 0. Both are 0 only for 0.
func (n Number) Enclose() (low, high float64) {
	x := n.approx()
	if math.IsNaN(x) {
		x = n.Float()
		return math.Nextafter(x, 0), math.Nextafter(x, math.Inf(1))
	}
	return x * (1 - 0x1p-49), x * (1 + 0x1p-49)
}

// Float returns the float64 nearest to n.
func (n Number) Float() float64 {
	if n.long == nil && max(n.num, -n.num, n.denLess1) < 1<<53 {
		return n.approx()
	}
	x, _ := n.Rat().Float64()
	return x
}

// Rat returns n as a new big.Rat.
func (n Number) Rat() *big.Rat {
	num, den := n.parts()
	// Setting the parts in place spares the gcd that SetFrac would take.
	r := new(big.Rat).SetInt64(1)
	r.Num().Set(num)
	r.Denom().Set(den)
	return r
}

// Words returns the number of machine words that n holds on the heap.
func (n Number) Words() int {
	if n.long == nil {
		return 0
	}
	return 24 + n.digits()
}

// Cost returns the steps to charge for an operation that gave n.
func (n Number) Cost() int { return 3 + 2*n.Words() }

// PairCost returns the further steps to charge for adding or comparing two
// numbers. It is quadratic where both are long, and 0 where either is short.
func PairCost(n, m Number) int { return n.digits() * m.digits() / 32 }

func (n Number) digits() int {
	if n.long == nil {
		return 0
	}
	return (n.long.num.BitLen() + n.long.den.BitLen()) / 64
}
