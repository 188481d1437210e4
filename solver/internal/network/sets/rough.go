package sets

import (
	"math"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/outward"
)

// Rough is the Algebra in float64. All its intervals are closed.
type Rough struct {
	gaps
	forest *forest.Forest
	meter  *budget.Meter
	stack  []outward.Span
	top    int32
	loads  outward.Span
	// closeEnough is 1 + δ.
	closeEnough float64
}

// NewRough returns an Algebra that rounds outward.
func NewRough(f *forest.Forest, meter *budget.Meter) *Rough {
	return &Rough{forest: f, meter: meter, stack: []outward.Span{{}, {High: math.MaxFloat64 / 0x1p40}}, top: int32(Bottom)}
}

// Open implements Algebra, as do the other exported methods.
func (r *Rough) Open(low, high exact.End, delta float64) {
	r.loads.Low, _ = low.Value.Enclose()
	_, r.loads.High = high.Value.Enclose()
	r.closeEnough = 1 + delta
}

func (r *Rough) list(s Set) []outward.Span { return r.stack[s.start : s.start+s.count] }

// room returns free places on top of the stack. Lists taken before it stay readable.
func (r *Rough) room(count int32) []outward.Span {
	if int(r.top+count) > len(r.stack) || !r.meter.Spend(int(count)) {
		r.grow(count)
	}
	return r.stack[r.top : r.top+count]
}

func (r *Rough) grow(count int32) {
	Charge(r.meter, int(count))
	size := max(2*int(r.top+count), 4*len(r.forest.Nodes)+256)
	Afford(r.meter, 16*size)
	r.stack = append(make([]outward.Span, 0, size), r.stack[:r.top]...)[:size]
}

func (r *Rough) push(count int) Set {
	s := Set{r.top, int32(count)}
	r.top += s.count
	return s
}

// finish pushes a list in room that is sorted by its lower ends, after joining
// what overlaps and filling gaps.
func (r *Rough) finish(list []outward.Span, width int) Set {
	if len(list) < 2 {
		return r.push(len(list))
	}
	closeEnough, last := r.closeEnough, 0
	if width == Unfilled {
		closeEnough = 1
	}
	for _, next := range list[1:] {
		if next.Low > list[last].High*closeEnough {
			last++
			list[last] = next
		} else if next.High > list[last].High {
			list[last].High = next.High
		}
	}
	if width == Unfilled || last < width {
		return r.push(last + 1)
	}
	return r.push(r.narrow(list[:last+1], width))
}

func (r *Rough) narrow(list []outward.Span, width int) int {
	Charge(r.meter, len(list))
	if len(list) == width+1 {
		r.crowded = true
		closeNarrowestGap(list)
		return width
	}
	r.ratios = r.ratios[:0]
	for i, next := range list[1:] {
		r.ratios = append(r.ratios, next.Low/list[i].High)
	}
	r.closeNarrowest(len(list) - width)
	last := 0
	for i, next := range list[1:] {
		if r.ratios[i] < 0 {
			list[last].High = next.High
		} else {
			last++
			list[last] = next
		}
	}
	return last + 1
}

// closeNarrowestGap is narrow for a list that is one too long, as most are.
func closeNarrowestGap(list []outward.Span) {
	before, least := 0, list[1].Low/list[0].High
	for i := 1; i+1 < len(list); i++ {
		if ratio := list[i+1].Low / list[i].High; ratio < least {
			before, least = i, ratio
		}
	}
	list[before].High = list[before+1].High
	for i := before + 1; i+1 < len(list); i++ {
		list[i] = list[i+1]
	}
}

func (r *Rough) Span(low, high float64) Set { return r.Put(outward.Between(low, high)) }

func (r *Rough) Demand(node int32) Set {
	demand := r.forest.Nodes[node].Demand
	if demand == 0 {
		return Zero
	}
	return r.Put(outward.Around(demand))
}

func (r *Rough) Output(source int32) Set { return r.Put(r.OutputSpan(source)) }

func (r *Rough) WithinTotal(s Set, node int32) Set { return r.UpTo(s, r.forest.Nodes[node].TotalLimit) }

func (r *Rough) WithinEdge(s Set, node int32) Set { return r.UpTo(s, r.forest.Nodes[node].EdgeLimit) }

// UpTo keeps the members that are at most a limit.
func (r *Rough) UpTo(s Set, limit float64) Set {
	for s.count > 0 && r.stack[s.start+s.count-1].Low > limit {
		s.count--
	}
	if s.count == 0 || r.stack[s.start+s.count-1].High <= limit {
		return s
	}
	out := r.room(s.count)
	for i, x := range r.list(s) {
		out[i] = x
	}
	out[len(out)-1].High = limit
	return r.push(len(out))
}

func (r *Rough) Sum(a, b Set, width int) Set {
	if a.count > b.count || b == Zero {
		a, b = b, a
	}
	switch {
	case a.count == 0:
		return Set{}
	case a == Zero:
		return b
	case a.count > 1:
		return pairwise(r, a, b, width, Algebra.Sum)
	}
	return r.Shift(r.stack[a.start], b, width)
}

func (r *Rough) Difference(a, b Set, width int) Set {
	switch {
	case a.count == 0 || b == Zero:
		return a
	case a.count > 1 && b.count > 1:
		return pairwise(r, a, b, width, Algebra.Difference)
	}
	out, count, taken := r.room(a.count*b.count), 0, r.list(b)
	for _, x := range r.list(a) {
		for j := len(taken) - 1; j >= 0; j-- {
			if y := taken[j]; x.High >= y.Low {
				out[count] = x.Minus(y)
				count++
			}
		}
	}
	return r.finish(out[:count], width)
}

func (r *Rough) Union(a, b Set, width int) Set {
	if a.count == 0 {
		a, b = b, a
	}
	if b.count == 0 && (width == Unfilled || a.Len() <= width) {
		return a
	}
	out, xs, ys := r.room(a.count+b.count), r.list(a), r.list(b)
	if len(out) == 2 && len(ys) == 1 && xs[0].Meets(ys[0]) {
		out[0] = outward.Between(outward.Min(xs[0].Low, ys[0].Low), outward.Max(xs[0].High, ys[0].High))
		return r.push(1)
	}
	for i := range out {
		if len(ys) == 0 || len(xs) > 0 && xs[0].Low <= ys[0].Low {
			out[i], xs = xs[0], xs[1:]
		} else {
			out[i], ys = ys[0], ys[1:]
		}
	}
	return r.finish(out, width)
}

func (r *Rough) Intersect(a, b Set) Set {
	switch {
	case a == Anything || b.count == 0:
		return b
	case b == Anything || a.count == 0:
		return a
	}
	out, count, xs, ys := r.room(a.count+b.count), 0, r.list(a), r.list(b)
	for i, j := 0, 0; i < len(xs) && j < len(ys); {
		common := outward.Between(outward.Max(xs[i].Low, ys[j].Low), xs[i].High)
		if ys[j].High < common.High {
			common.High = ys[j].High
			j++
		} else {
			i++
		}
		if common.Low <= common.High {
			out[count] = common
			count++
		}
	}
	return r.push(count)
}

func (r *Rough) Times(s Set, factor int) Set {
	if factor == 1 || s == Anything {
		return s
	}
	return r.scale(s, float64(factor))
}

func (r *Rough) Over(s Set, divisor int) Set {
	if divisor == 1 {
		return s
	}
	return r.scale(s, 1/float64(divisor))
}

func (r *Rough) scale(s Set, factor float64) Set {
	out := r.room(s.count)
	for i, x := range r.list(s) {
		out[i] = x.Times(factor)
	}
	return r.finish(out, Unfilled)
}

func (r *Rough) Mark() Mark { return Mark(r.top) }

func (r *Rough) Keep(mark Mark, a, b Set) (Set, Set) {
	if b.start >= int32(mark) && b.start < a.start+a.count && b.count > 0 {
		// Out of the way, so that moving a down cannot overwrite it.
		out := r.room(b.count)
		for i, x := range r.list(b) {
			out[i] = x
		}
		b = r.push(len(out))
	}
	r.top = int32(mark)
	a = r.lower(mark, a)
	return a, r.lower(mark, b)
}

func (r *Rough) lower(mark Mark, s Set) Set {
	if s.count == 0 {
		return Set{}
	}
	if s.start < int32(mark) {
		return s
	}
	out := r.stack[r.top:]
	for i, x := range r.list(s) {
		out[i] = x
	}
	return r.push(s.Len())
}
