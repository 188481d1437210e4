package sets

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/network/outward"
)

func (r *Rough) Equal(a, b Set) bool { return slices.Equal(r.list(a), r.list(b)) }

func (r *Rough) Hull(s Set) (low, high float64) {
	return r.stack[s.start].Low, r.stack[s.start+s.count-1].High
}

func (r *Rough) Fit(have, want Set) (score float64, best Set) {
	xs, ys := r.list(have), r.list(want)
	Charge(r.meter, 1+len(xs)/2)
	for i, j := 0, 0; i < len(xs) && j < len(ys); {
		x, y := xs[i], ys[j]
		if x.Low <= y.High && y.Low <= x.High {
			holdsLow, holdsHigh := y.Low <= x.Low, x.High <= y.High
			if holdsLow && holdsHigh {
				return FitsWholly, want.Part(j)
			}
			fit := fitsInside + 0.9*(outward.Min(x.High, y.High)-outward.Max(x.Low, y.Low))/(x.High-x.Low)
			if holdsLow || holdsHigh {
				fit += fitsAnEnd - fitsInside
			}
			if fit > score {
				score, best = fit, want.Part(j)
			}
		}
		if x.High < y.High {
			i++
		} else {
			j++
		}
	}
	return score, best
}

func (r *Rough) Nearest(have, want Set, below bool) Set {
	if common := r.Intersect(have, want); !common.Empty() || have.Empty() {
		return common
	}
	list, wanted := r.list(have), r.stack[want.start]
	above := 0
	for above < len(list) && list[above].High < wanted.Low {
		above++
	}
	// An end was rounded outward, so the true value lies a little inside it.
	const inward = 0x1p-44
	if above == len(list) || below && above > 0 {
		x := list[above-1]
		return r.Span(outward.Max(x.Low, x.High*(1-inward)), x.High)
	}
	x := list[above]
	return r.Span(x.Low, outward.Min(x.High, x.Low*(1+inward)))
}

func (r *Rough) value(end End) float64 {
	if end.Upper {
		return r.stack[end.Interval.start].High
	}
	return r.stack[end.Interval.start].Low
}

func (r *Rough) Compare(a, b End) int {
	return cmp.Or(cmp.Compare(r.value(a), r.value(b)), lowerFirst(a, b))
}

func lowerFirst(a, b End) int {
	switch {
	case a.Upper == b.Upper:
		return 0
	case a.Upper:
		return 1
	}
	return -1
}

func (r *Rough) Between(a, b End) Set { return r.Span(r.value(a), r.value(b)) }
