package exact

import "math"

// Toward returns a number about the given part of the way from a to b, for a
// part well inside (0, 1). It prefers a short binary fraction, so that a
// search's trial values stay cheap to compute with.
func Toward(a, b Number, part float64) Number {
	from, to := a.approx(), b.approx()
	_, exponent := math.Frexp((to - from) * min(part, 1-part))
	if shift := 5 - exponent; 0 <= shift && shift < 60 && math.Abs(to-from) > 0x1p-36*(math.Abs(from)+math.Abs(to)) {
		return reduced(int64(math.Round(math.Ldexp(from+float64(part*(to-from)), shift))), 1<<shift)
	}
	return a.Add(b.Sub(a).Mul(FromFloat(math.Round(part*64) / 64)))
}
