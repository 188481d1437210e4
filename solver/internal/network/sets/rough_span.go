package sets

import (
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/outward"
)

// These operations take a single interval as floats, and do the work of several
// of Algebra in one call. Each gives the same bits as those that it stands for.

// First returns the lowest interval of a set that is not empty.
func (r *Rough) First(s Set) outward.Span { return r.stack[s.start] }

// Put returns a span as a set.
func (r *Rough) Put(x outward.Span) Set {
	if x.Empty() {
		return Set{}
	}
	r.room(1)[0] = x
	return r.push(1)
}

// OutputSpan is Output as a span.
func (r *Rough) OutputSpan(source int32) outward.Span {
	return outward.Between(r.forest.Output(source, r.loads.Low, r.loads.High))
}

// Shift is the Sum of a span and a set.
func (r *Rough) Shift(x outward.Span, s Set, width int) Set {
	// A shift seldom closes a gap, and then finish has nothing to do.
	out, isTidy, reach := r.room(s.count), s.Len() <= width || s.count == 1, -1.0
	for i, y := range r.list(s) {
		sum := x.Plus(y)
		if sum.Low <= reach {
			isTidy = false
		}
		out[i], reach = sum, sum.High*r.closeEnough
	}
	if isTidy {
		return r.push(len(out))
	}
	return r.finish(out, width)
}

// Rest is the Difference of a span and a set.
func (r *Rough) Rest(x outward.Span, s Set, width int) Set {
	if x.Empty() || s == Zero {
		return r.Put(x)
	}
	out, count, taken := r.room(s.count), 0, r.list(s)
	for j := len(taken) - 1; j >= 0; j-- {
		if x.High >= taken[j].Low {
			out[count] = x.Minus(taken[j])
			count++
		}
	}
	return r.finish(out[:count], width)
}

// With is the Union of a set and a span that is not empty. A set that starts at the mark is replaced.
func (r *Rough) With(s Set, x outward.Span, width int, mark Mark) Set {
	list := r.list(s)
	if s.start == int32(mark) {
		r.Free(mark)
	}
	out, i := r.room(s.count+1), len(list)
	for ; i > 0 && list[i-1].Low > x.Low; i-- {
		out[i] = list[i-1]
	}
	out[i] = x
	for ; i > 0; i-- {
		out[i-1] = list[i-1]
	}
	return r.finish(out, width)
}

// Shares is the Intersect of a span and the members of a set up to a limit, Over a divisor.
func (r *Rough) Shares(x outward.Span, s Set, limit float64, divisor int) Set {
	if limit != model.Unlimited {
		s = r.UpTo(s, limit)
	}
	out, count, each := r.room(s.count), 0, 1/float64(divisor)
	for _, y := range r.list(s) {
		if divisor > 1 {
			y = y.Times(each)
		}
		y = y.Meet(x)
		switch {
		case y.Empty():
		case count > 0 && y.Low <= out[count-1].High:
			out[count-1].High = y.High
		default:
			out[count] = y
			count++
		}
	}
	return r.push(count)
}

// Meets reports whether a set and a span have a member in common.
func (r *Rough) Meets(s Set, x outward.Span) bool {
	for _, y := range r.list(s) {
		if x.Meets(y) {
			return true
		}
	}
	return false
}

// Free is Keep with nothing to keep.
func (r *Rough) Free(mark Mark) { r.top = int32(mark) }
