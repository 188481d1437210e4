package free

import (
	"container/heap"

	"gridbalance/solver/internal/network/exact"
)

// line is offset + slope · price.
type line struct{ offset, slope exact.Number }

func (l line) at(price exact.Number) exact.Number { return l.offset.Add(l.slope.Mul(price)) }

func (l line) minus(other line) line {
	return line{l.offset.Sub(other.offset), l.slope.Sub(other.slope)}
}

// reaches returns the price at which a rising line has a value.
func (l line) reaches(value exact.Number) exact.Number { return value.Sub(l.offset).Div(l.slope) }

// branch is a subtree whose curve is being walked back from one end.
type branch struct {
	*subtree
	// line is the part of the curve at the present price.
	line line
	// next is the price of its last knot, or of its zero if that comes first.
	next   exact.Number
	atZero bool
}

// branches is a heap with the highest next price first.
type branches []*branch

func (b branches) Len() int           { return len(b) }
func (b branches) Less(i, j int) bool { return b[i].next.Cmp(b[j].next) > 0 }
func (b branches) Swap(i, j int)      { b[i], b[j] = b[j], b[i] }
func (b *branches) Push(x any)        { *b = append(*b, x.(*branch)) }

func (b *branches) Pop() any {
	last := (*b)[len(*b)-1]
	*b = (*b)[:len(*b)-1]
	return last
}

// findNext reports false if the curve stays above 0 all the way back.
func (b *branch) findNext(w way) bool {
	last := b.last(w)
	if last == nil {
		return false
	}
	b.next = w.signed(last.price)
	b.atZero = b.line.slope.Sign() > 0 && b.line.at(b.next).Sign() <= 0
	if b.atZero {
		b.next = b.line.reaches(exact.Number{})
	}
	return true
}

// flatten makes the curve flat from a price on.
func (b *branch) flatten(w way, price exact.Number) {
	b.ends[w] = b.line.at(price)
	if b.line.slope.Sign() != 0 {
		b.bend(w, price, b.line.slope.Neg())
	}
	b.prices[w] = exact.Greater(b.prices[1-w].Neg(), exact.Lesser(b.prices[w], price))
}

// limit bounds the sum of what some subtrees give (up) or take (down), each
// counted only where it does. It reports false if they cannot keep the bound, or the meter stops.
//
// It lowers the price from the end until the sum fits, and flattens each curve from there on,
// or from its own zero. A knot that it passes is gone for good, which pays for the walk.
func (s *solver) limit(w way, bound exact.Number, subtrees []subtree) bool {
	var sum line
	for i := range subtrees {
		if end := subtrees[i].ends[w]; end.Sign() > 0 {
			sum.offset = sum.offset.Add(end)
		}
	}
	if !s.meter.Spend(len(subtrees) * sum.offset.Cost()) {
		return false
	}
	if sum.offset.Cmp(bound) <= 0 {
		return true
	}
	var open branches
	for i := range subtrees {
		if end := subtrees[i].ends[w]; end.Sign() > 0 {
			if b := (&branch{subtree: &subtrees[i], line: line{offset: end}}); b.findNext(w) {
				open = append(open, b)
			}
		}
	}
	heap.Init(&open)
	for len(open) > 0 && s.meter.Spend(10*sum.offset.Cost()) {
		b := open[0]
		if sum.at(b.next).Cmp(bound) <= 0 {
			price := sum.reaches(bound)
			for _, b := range open {
				b.flatten(w, price)
			}
			return true
		}
		if b.atZero {
			sum = sum.minus(b.line)
			b.flatten(w, b.next)
			heap.Pop(&open)
			continue
		}
		last := b.last(w)
		last.gone = true
		rise := w.signed(last.rise)
		change := line{rise.Mul(b.next).Neg(), rise}
		sum, b.line = sum.minus(change), b.line.minus(change)
		if b.findNext(w) {
			heap.Fix(&open, 0)
		} else {
			// It takes the same at every price that is left.
			b.flatten(w, b.next)
			heap.Pop(&open)
		}
	}
	return false
}
