// Package outward rounds floats away from the truth, so that a range computed
// in float64 always holds the exact one. All values are non-negative.
package outward

// Tiny is the smallest value whose rounding is still relative. Below it a
// lower bound falls to 0, and an upper bound of a positive value stays at Tiny.
const Tiny = 1e-290

// Down returns a lower bound on the value that x is up to six roundings from.
func Down(x float64) float64 { return float64(x * (1 - 0x1p-50)) }

// Up returns an upper bound on the value that x is up to six roundings from.
func Up(x float64) float64 { return float64(x * (1 + 0x1p-50)) }

// TimesDown returns a lower bound on x · factor, which may underflow.
func TimesDown(x, factor float64) float64 {
	if product := Down(x * factor); product >= Tiny {
		return product
	}
	return 0
}

// TimesUp returns an upper bound on x · factor, for a positive factor. It is 0 only if x is.
func TimesUp(x, factor float64) float64 {
	if product := Up(x * factor); product >= Tiny || x == 0 {
		return product
	}
	return Tiny
}

// Min is the built-in min without its care for NaN and −0, which costs a call in WebAssembly.
func Min(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

// Max is to max as Min is to min.
func Max(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}
