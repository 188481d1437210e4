package sets

import (
	"math"
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
)

type interval struct{ low, high exact.End }

func (x interval) empty() bool { return x.low.Cmp(x.high) > 0 }

// Exact is the Algebra in fractions. It is plain rather than quick.
type Exact struct {
	gaps
	forest *forest.Forest
	meter  *budget.Meter
	stack  []interval
	// heap holds, for each height of the stack, the bytes of the long fractions up to there.
	heap    []int
	pending []interval // the result being made
	loads   interval
	// closeEnough is 1 + δ, or 0 when δ is.
	closeEnough exact.Number
}

// NewExact returns an Algebra that does not round.
func NewExact(f *forest.Forest, meter *budget.Meter) *Exact {
	anything := interval{high: exact.Closed(exact.FromFloat(math.Ldexp(f.TotalDemand+1, 32)))}
	return &Exact{forest: f, meter: meter, stack: []interval{{}, anything}, heap: []int{0, 0}}
}

// Open implements Algebra, as do the other exported methods.
func (e *Exact) Open(low, high exact.End, delta float64) {
	e.loads, e.closeEnough = interval{low, high}, exact.Number{}
	if delta > 0 {
		_, exponent := math.Frexp(delta)
		e.closeEnough = exact.Int(1).Add(exact.FromFloat(math.Ldexp(1, exponent-1)))
	}
}

func (e *Exact) list(s Set) []interval { return e.stack[s.start : s.start+s.count] }

// add appends to the pending result, which must stay sorted by its lower ends.
func (e *Exact) add(x interval) {
	Charge(e.meter, 2*(x.low.Value.Cost()+x.high.Value.Cost()))
	if !x.empty() {
		e.pending = append(e.pending, x)
	}
}

func (e *Exact) single(low, high exact.End) Set {
	e.add(interval{low, high})
	return e.finish(Unfilled)
}

// finish pushes the pending result, after joining what touches and filling gaps.
func (e *Exact) finish(width int) Set {
	list := e.join(e.pending, func(_ int, before, after exact.End) bool {
		if width != Unfilled && e.closeEnough.Sign() > 0 && after.Value.Cmp(before.Value.Mul(e.closeEnough)) <= 0 {
			return true
		}
		// Two open ends leave their common value out.
		order := after.Value.Cmp(before.Value)
		return order < 0 || order == 0 && after.Tilt-before.Tilt < 2
	})
	if width != Unfilled && len(list) > width {
		e.ratios = e.ratios[:0]
		for i, next := range list[1:] {
			_, after := next.low.Value.Enclose()
			before, _ := list[i].high.Value.Enclose()
			e.ratios = append(e.ratios, max(after, math.SmallestNonzeroFloat64)/before)
		}
		e.closeNarrowest(len(list) - width)
		list = e.join(list, func(gap int, _, _ exact.End) bool { return e.ratios[gap] < 0 })
	}
	e.pending = e.pending[:0]
	return e.push(list)
}

func (e *Exact) join(list []interval, closes func(gap int, before, after exact.End) bool) []interval {
	joined := list[:min(1, len(list))]
	for gap, next := range list[len(joined):] {
		if last := &joined[len(joined)-1]; closes(gap, last.high, next.low) {
			last.high = exact.Max(last.high, next.high)
		} else {
			joined = append(joined, next)
		}
	}
	return joined
}

func (e *Exact) push(list []interval) Set {
	if len(list) == 0 {
		return Set{}
	}
	s, heap := Set{int32(len(e.stack)), int32(len(list))}, e.heap[len(e.heap)-1]
	for _, x := range list {
		heap += 8 * (x.low.Value.Words() + x.high.Value.Words())
		e.heap = append(e.heap, heap)
	}
	Afford(e.meter, 2*72*len(e.heap)+heap)
	e.stack = append(e.stack, list...)
	return s
}

func (e *Exact) Span(low, high float64) Set {
	return e.single(exact.Closed(exact.FromFloat(low)), exact.Closed(exact.FromFloat(high)))
}

func (e *Exact) Demand(node int32) Set {
	demand := exact.Closed(e.forest.ExactDemand(node))
	return e.single(demand, demand)
}

func (e *Exact) Output(source int32) Set {
	capacity := e.forest.ExactCapacity(source)
	low, high := e.forest.Window(source, e.loads.low, e.loads.high)
	return e.single(low.Mul(capacity), high.Mul(capacity))
}

func (e *Exact) WithinTotal(s Set, node int32) Set {
	return e.Intersect(s, e.single(exact.End{}, exact.Closed(e.forest.ExactTotalLimit(node))))
}

func (e *Exact) WithinEdge(s Set, node int32) Set {
	return e.Intersect(s, e.single(exact.End{}, exact.Closed(e.forest.ExactEdgeLimit(node))))
}

func (e *Exact) Sum(a, b Set, width int) Set {
	if a.count > b.count {
		a, b = b, a
	}
	if a.count > 1 {
		return pairwise(e, a, b, width, Algebra.Sum)
	}
	for _, x := range e.list(a) {
		for _, y := range e.list(b) {
			e.add(interval{x.low.Add(y.low), x.high.Add(y.high)})
		}
	}
	return e.finish(width)
}

func (e *Exact) Difference(a, b Set, width int) Set {
	if a.count > 1 && b.count > 1 {
		return pairwise(e, a, b, width, Algebra.Difference)
	}
	for _, x := range e.list(a) {
		for _, y := range slices.Backward(e.list(b)) {
			e.add(interval{exact.Max(exact.End{}, x.low.Sub(y.high)), x.high.Sub(y.low)})
		}
	}
	return e.finish(width)
}

func (e *Exact) Union(a, b Set, width int) Set {
	for xs, ys := e.list(a), e.list(b); len(xs)+len(ys) > 0; xs = xs[1:] {
		if len(xs) == 0 || len(ys) > 0 && ys[0].low.Cmp(xs[0].low) < 0 {
			xs, ys = ys, xs
		}
		e.add(xs[0])
	}
	return e.finish(width)
}

func (e *Exact) Intersect(a, b Set) Set {
	for xs, ys := e.list(a), e.list(b); len(xs) > 0 && len(ys) > 0; xs = xs[1:] {
		if ys[0].high.Cmp(xs[0].high) < 0 {
			xs, ys = ys, xs
		}
		e.add(interval{exact.Max(xs[0].low, ys[0].low), xs[0].high})
	}
	return e.finish(Unfilled)
}

func (e *Exact) Times(s Set, factor int) Set { return e.scale(s, exact.Int(factor)) }

func (e *Exact) Over(s Set, divisor int) Set { return e.scale(s, exact.Int(1).Div(exact.Int(divisor))) }

func (e *Exact) scale(s Set, factor exact.Number) Set {
	if factor == exact.Int(1) {
		return s
	}
	for _, x := range e.list(s) {
		e.add(interval{x.low.Mul(factor), x.high.Mul(factor)})
	}
	return e.finish(Unfilled)
}

func (e *Exact) Mark() Mark { return Mark(len(e.stack)) }

func (e *Exact) Keep(mark Mark, a, b Set) (Set, Set) {
	kept := append(append(e.pending, e.list(a)...), e.list(b)...)
	clear(e.stack[mark:])
	e.stack, e.heap, e.pending = e.stack[:mark], e.heap[:mark], kept[:0]
	if a.start >= int32(mark) {
		a = e.push(kept[:a.count])
	}
	if b.start >= int32(mark) {
		b = e.push(kept[len(kept)-b.Len():])
	}
	return a, b
}
