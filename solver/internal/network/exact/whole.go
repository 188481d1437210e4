package exact

import "math/big"

// Floor returns the greatest whole number that is at most n, or the limit if that is less. n must not be negative.
func (n Number) Floor(limit int64) int64 {
	if n.long == nil {
		return min(n.num/(n.denLess1+1), limit)
	}
	whole := new(big.Int).Quo(n.long.num, n.long.den)
	if !whole.IsInt64() {
		return limit
	}
	return min(whole.Int64(), limit)
}

// GCD returns the greatest number of which both are whole multiples. Neither may be negative.
func GCD(n, m Number) Number {
	if n.long == nil && m.long == nil {
		nDen, mDen := n.denLess1+1, m.denLess1+1
		if rest := mDen / gcd(nDen, mDen); fits(nDen, rest) {
			return reduced(gcd(n.num, m.num), nDen*rest)
		}
	}
	nNum, nDen := n.parts()
	mNum, mDen := m.parts()
	_, rest, _ := cancel(nDen, mDen)
	return fromCoprime(new(big.Int).GCD(nil, nil, nNum, mNum), product(nDen, rest))
}
