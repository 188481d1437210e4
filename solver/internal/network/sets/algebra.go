// Package sets is arithmetic on sets of non-negative flows, each held as a
// sorted list of disjoint intervals.
//
// It has two implementations. Rough works in float64 and rounds outward, so
// its sets hold every true value. Exact works in fractions, with open and
// closed ends. The search in package window is written once, against Algebra.
package sets

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
)

// Set refers to a list of intervals on an Algebra's stack. Its zero value is
// the empty set. Sets are never changed, so results may share their operands' lists.
type Set struct{ start, count int32 }

// Empty reports whether the set has no member.
func (s Set) Empty() bool { return s.count == 0 }

// Len returns the number of intervals.
func (s Set) Len() int { return int(s.count) }

// Part returns one interval of the set.
func (s Set) Part(i int) Set { return Set{s.start + int32(i), 1} }

func (s Set) halves() (Set, Set) {
	half := s.count / 2
	return Set{s.start, half}, Set{s.start + half, s.count - half}
}

// Sets that every Algebra has.
var (
	// Zero holds 0 alone.
	Zero = Set{0, 1}
	// Anything holds every flow.
	Anything = Set{1, 1}
)

// Mark is a height of the stack.
type Mark int32

// Bottom is the height of a stack that holds only Zero and Anything.
const Bottom Mark = 2

// Unfilled is the width that fills no gap at all.
const Unfilled = 0

// End is the lower or the upper end of an interval.
type End struct {
	Interval Set
	Upper    bool
}

// Scores that Fit gives. A filled interval's ends are true values, and its
// inside may not be, so an overlap is worth more the more ends it holds.
const (
	fitsInside = 1
	fitsAnEnd  = 2
	FitsWholly = 3
)

// Algebra computes with the sets of one forest.
//
// An operation that takes a width fills gaps in its result: always those of
// ratio at most 1 + δ, and then the relatively narrowest, until no more than
// width intervals are left. Filling only adds members.
//
// Every operation charges a meter, and panics with Halt when that stops.
type Algebra interface {
	// Open sets the window of loads, and δ.
	Open(low, high exact.End, delta float64)

	// Demand returns a node's demand as a set.
	Demand(node int32) Set
	// Output returns what a source may deliver within the window.
	Output(source int32) Set
	// Span returns the interval between two floats.
	Span(low, high float64) Set
	// WithinTotal keeps the members that a rated switch may carry.
	WithinTotal(s Set, node int32) Set
	// WithinEdge keeps the members that the rated edge from a node to its parent may carry.
	WithinEdge(s Set, node int32) Set

	// Sum returns all x + y.
	Sum(a, b Set, width int) Set
	// Difference returns all x − y that are not negative.
	Difference(a, b Set, width int) Set
	Union(a, b Set, width int) Set
	Intersect(a, b Set) Set
	Times(s Set, factor int) Set
	Over(s Set, divisor int) Set
	// Crowded reports whether a width has forced a gap shut since the last call.
	Crowded() bool

	Equal(a, b Set) bool
	// Hull returns floats that enclose a set that is not empty.
	Hull(s Set) (low, high float64)
	// Fit returns the interval of want that meets have best, and a score that is 0 if none does.
	Fit(have, want Set) (score float64, best Set)
	// Nearest returns the members of have in the interval want, or else the
	// nearest one below it (or above it), or else the nearest on the other side.
	Nearest(have, want Set, below bool) Set
	// Compare orders ends along the number line, lower ends first.
	Compare(a, b End) int
	// Between returns the flows from one end to a later one.
	Between(a, b End) Set

	Mark() Mark
	// Keep frees the stack down to a mark, but for two sets, whose new places it returns.
	Keep(mark Mark, a, b Set) (Set, Set)
}

// Halt is the value of the panic that unwinds a search when its meter stops.
type Halt struct{}

// Charge spends steps, and panics with Halt if the meter has stopped.
func Charge(meter *budget.Meter, steps int) {
	if !meter.Spend(steps) {
		panic(Halt{})
	}
}

// Afford stops the meter, and panics with Halt, if a table of so many bytes is
// too large. Tables grow by doubling and the smaller copies linger, so each counts three times.
func Afford(meter *budget.Meter, bytes int) {
	if bytes > meter.Memory/3 {
		meter.Stop()
		panic(Halt{})
	}
}

// gaps picks the gaps that a width closes.
type gaps struct {
	// ratios holds, for each gap, its upper end over its lower end.
	ratios, sorted []float64
	crowded        bool
}

// Crowded implements Algebra.
func (g *gaps) Crowded() bool {
	crowded := g.crowded
	g.crowded = false
	return crowded
}

// closeNarrowest sets the given number of the smallest ratios to −1.
func (g *gaps) closeNarrowest(count int) {
	g.crowded = true
	ratios := g.ratios
	if count > 6 {
		g.sorted = append(g.sorted[:0], ratios...)
		threshold := nthSmallest(g.sorted, count-1)
		for i, ratio := range ratios {
			if ratio < threshold {
				ratios[i] = -1
				count--
			}
		}
		for i := 0; count > 0; i++ {
			if ratios[i] == threshold {
				ratios[i] = -1
				count--
			}
		}
	}
	for ; count > 0; count-- {
		narrowest := slices.IndexFunc(ratios, func(ratio float64) bool { return ratio >= 0 })
		for i, ratio := range ratios {
			if ratio >= 0 && ratio < ratios[narrowest] {
				narrowest = i
			}
		}
		ratios[narrowest] = -1
	}
}

// nthSmallest is Hoare's selection. It reorders the values.
func nthSmallest(values []float64, n int) float64 {
	for low, high := 0, len(values)-1; low < high; {
		pivot, i, j := values[(low+high)/2], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		if j < n {
			low = i
		}
		if n < i {
			high = j
		}
	}
	return values[n]
}

// pairwise applies an operation, which takes one interval of a and all of b,
// to every interval of a, and returns the union. Halving keeps the stack near the result's size.
func pairwise(algebra Algebra, a, b Set, width int, operation func(Algebra, Set, Set, int) Set) Set {
	mark := algebra.Mark()
	lower, upper := a.halves()
	union, _ := algebra.Keep(mark, algebra.Union(operation(algebra, lower, b, width), operation(algebra, upper, b, width), width), Set{})
	return union
}
