package sets

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/network/exact"
)

func (e *Exact) Equal(a, b Set) bool {
	return slices.EqualFunc(e.list(a), e.list(b), func(x, y interval) bool { return x.low.Cmp(y.low) == 0 && x.high.Cmp(y.high) == 0 })
}

func (e *Exact) Hull(s Set) (low, high float64) {
	low, _ = e.stack[s.start].low.Value.Enclose()
	_, high = e.stack[s.start+s.count-1].high.Value.Enclose()
	return low, high
}

func (e *Exact) Fit(have, want Set) (score float64, best Set) {
	xs, ys := e.list(have), e.list(want)
	for i, j := 0, 0; i < len(xs) && j < len(ys); {
		x, y := xs[i], ys[j]
		Charge(e.meter, x.low.Value.Cost())
		holdsHigh := x.high.Cmp(y.high) <= 0
		if x.low.Cmp(y.high) <= 0 && y.low.Cmp(x.high) <= 0 {
			fit := float64(fitsInside)
			if holdsLow := y.low.Cmp(x.low) <= 0; holdsLow && holdsHigh {
				return FitsWholly, want.Part(j)
			} else if holdsLow || holdsHigh {
				fit = fitsAnEnd
			}
			if fit > score {
				score, best = fit, want.Part(j)
			}
		}
		if holdsHigh {
			i++
		} else {
			j++
		}
	}
	return score, best
}

func (e *Exact) Nearest(have, want Set, below bool) Set {
	if common := e.Intersect(have, want); !common.Empty() || have.Empty() {
		return common
	}
	list, wanted := e.list(have), e.stack[want.start]
	i, _ := slices.BinarySearchFunc(list, wanted.low, func(x interval, low exact.End) int { return x.high.Cmp(low) })
	var end exact.End
	if i == len(list) || below && i > 0 {
		i--
		end = list[i].high
	} else {
		end = list[i].low
	}
	if end.Tilt != 0 { // no member is the nearest
		return have.Part(i)
	}
	return e.single(end, end)
}

func (e *Exact) value(end End) exact.End {
	if end.Upper {
		return e.stack[end.Interval.start].high
	}
	return e.stack[end.Interval.start].low
}

func (e *Exact) Compare(a, b End) int { return cmp.Or(e.value(a).Cmp(e.value(b)), lowerFirst(a, b)) }

func (e *Exact) Between(a, b End) Set {
	low, high := e.value(a), e.value(b)
	low.Tilt, high.Tilt = max(low.Tilt, 0), min(high.Tilt, 0)
	return e.single(low, high)
}
