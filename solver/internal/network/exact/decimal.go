package exact

import (
	"math/big"
	"strconv"
)

// Digits returns the shortest decimal that prints a finite x ≥ 0, as
// digits · 10^exponent.
func Digits(x float64) (digits int64, exponent int) {
	// A decimal of at most 15 digits is the only one that short to round to its float.
	for scale := 1.0; exponent > -10 && x*scale < 1e15; scale, exponent = scale*10, exponent-1 {
		if digits = int64(float64(x*scale) + 0.5); float64(digits)/scale == x {
			return digits, exponent
		}
	}
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], x, 'e', -1, 64)
	digits, count, i := 0, 0, 0
	for ; text[i] != 'e'; i++ {
		if text[i] != '.' {
			digits, count = digits*10+int64(text[i]-'0'), count+1
		}
	}
	exponent, _ = strconv.Atoi(string(text[i+1:]))
	return digits, exponent - count + 1
}

// FromDecimal returns the shortest decimal that prints a finite x ≥ 0.
func FromDecimal(x float64) Number {
	digits, exponent := Digits(x)
	return timesPowerOfTen(Number{num: digits}, exponent)
}

func timesPowerOfTen(whole Number, exponent int) Number {
	if whole.long == nil && -18 <= exponent && exponent <= 0 {
		den := int64(1)
		for range -exponent {
			den *= 10
		}
		return reduced(whole.num, den)
	}
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil)
	if exponent < 0 {
		return whole.Div(fromCoprime(power, one))
	}
	return whole.Mul(fromCoprime(power, one))
}

// Decimal is FromDecimal as a big.Rat.
func Decimal(x float64) *big.Rat { return FromDecimal(x).Rat() }
