package radial

import "math"

// span holds a figure that is only known to lie between two others.
type span struct{ low, high float64 }

func exactly(x float64) span { return span{x, x} }

func (a span) plus(b span) span { return span{a.low + b.low, a.high + b.high} }

func (a span) times(factor float64) span {
	switch {
	case factor > 0:
		return span{a.low * factor, a.high * factor}
	case factor < 0:
		return span{a.high * factor, a.low * factor}
	}
	return span{}
}

func (a span) squared() span {
	switch {
	case a.low > 0:
		return span{a.low * a.low, a.high * a.high}
	case a.high < 0:
		return span{a.high * a.high, a.low * a.low}
	}
	return span{0, higher(a.low*a.low, a.high*a.high)}
}

// over and root take figures that are not below 0.
func (a span) over(b span) span {
	if a.high == 0 {
		return a
	}
	return span{a.low / b.high, a.high / b.low}
}

func (a span) root() span { return span{math.Sqrt(a.low), math.Sqrt(a.high)} }

// power is a span of active and one of reactive power.
type power struct{ p, q span }

// plus adds a power times a factor.
func (s power) plus(more complex128, factor span) power {
	return power{s.p.plus(factor.times(real(more))), s.q.plus(factor.times(imag(more)))}
}

func (s power) absSquare() span { return s.p.squared().plus(s.q.squared()) }
