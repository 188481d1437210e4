package roundedflow

import "math/big"

// No fraction is changed after it is made, so tables share them freely.
var (
	zero = big.NewRat(0, 1)
	one  = big.NewRat(1, 1)
)

func whole(n int) *big.Rat       { return new(big.Rat).SetInt64(int64(n)) }
func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }

// times returns d·f.
func times(f *big.Rat, d int) *big.Rat {
	if d == 1 {
		return f
	}
	return mul(f, whole(d))
}

// part returns f/d.
func part(f *big.Rat, d int) *big.Rat {
	if d == 1 {
		return f
	}
	return quo(f, whole(d))
}

// addPart returns sum + f/d.
func addPart(sum, f *big.Rat, d int) *big.Rat {
	switch {
	case f.Sign() == 0:
		return sum
	case sum.Sign() == 0:
		return part(f, d)
	}
	return add(sum, part(f, d))
}

// least returns the smaller of two fractions. Nil stands for +∞.
func least(a, b *big.Rat) *big.Rat {
	if a == nil || b != nil && b.Cmp(a) < 0 {
		return b
	}
	return a
}

// greatest returns the larger of two fractions.
func greatest(a, b *big.Rat) *big.Rat {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}

// size returns the length of a fraction in words of 64 bits, whatever the machine.
func size(f *big.Rat) int {
	if f.IsInt() {
		return f.Num().BitLen()/64 + 1
	}
	return (f.Num().BitLen()+f.Denom().BitLen())/64 + 1
}

// cost returns the steps charged for one operation on two fractions. It takes a
// greatest common divisor, whose time is quadratic in their length.
func cost(a, b *big.Rat) int {
	words := size(a) + size(b)
	return 16 + 12*words + words*words/16
}
