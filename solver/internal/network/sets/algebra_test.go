package sets

import (
	"math/rand/v2"
	"testing"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
)

func algebras(delta float64) map[string]Algebra {
	f := &forest.Forest{TotalDemand: 1000}
	both := map[string]Algebra{"rough": NewRough(f, budget.New(0)), "exact": NewExact(f, budget.New(0))}
	for _, algebra := range both {
		algebra.Open(exact.End{}, exact.End{}, delta)
	}
	return both
}

func setOf(algebra Algebra, points ...int) (s Set) {
	for _, x := range points {
		s = algebra.Union(s, algebra.Span(float64(x), float64(x)), Unfilled)
	}
	return s
}

func holds(algebra Algebra, s Set, x int) bool {
	score, _ := algebra.Fit(s, setOf(algebra, x))
	return score > 0
}

func TestOperationsMatchTheirDefinitionsAndFillingOnlyAdds(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for name, algebra := range algebras(0) {
		for range 150 {
			xs, ys := r.Perm(40)[:r.IntN(14)], r.Perm(40)[:r.IntN(14)]
			var sums, differences, common [80]bool
			for _, x := range xs {
				for _, y := range ys {
					sums[x+y], common[x] = true, common[x] || x == y
					differences[max(0, x-y)] = differences[max(0, x-y)] || x >= y
				}
			}
			a, b := setOf(algebra, xs...), setOf(algebra, ys...)
			for _, width := range []int{Unfilled, 1, 3, 9} {
				check := func(operation string, s Set, want [80]bool) {
					for x, member := range want {
						if got := holds(algebra, s, x); member && !got || width == Unfilled && got != member {
							t.Fatalf("%s: %v %s %v at width %d: holds %d is %v", name, xs, operation, ys, width, x, got)
						}
					}
				}
				check("+", algebra.Over(algebra.Times(algebra.Sum(a, b, width), 7), 7), sums)
				check("-", algebra.Difference(a, b, width), differences)
				check("and", algebra.Intersect(a, b), common)
				if union := algebra.Union(a, b, width); width != Unfilled && union.Len() > width {
					t.Fatalf("%s: a union of width %d has %d intervals", name, width, union.Len())
				}
			}
			algebra.Keep(Bottom, Set{}, Set{})
		}
	}
}

func TestTheRelativelyNarrowestGapsAreFilled(t *testing.T) {
	for name, algebra := range algebras(0.01) {
		s := algebra.Union(setOf(algebra, 1, 100), setOf(algebra, 3, 110, 1000, 1004), 99)
		if !holds(algebra, s, 1002) || holds(algebra, s, 105) || algebra.Crowded() {
			t.Errorf("%s: δ alone must fill the gap from 1000 to 1004, and no other", name)
		}
		s = algebra.Union(s, Set{}, 4)
		if !holds(algebra, s, 105) || holds(algebra, s, 2) || !algebra.Crowded() {
			t.Errorf("%s: the width must fill the gap from 100 to 110, and not that from 1 to 3", name)
		}
	}
}

func TestOpenEndsLeaveTheirValueOut(t *testing.T) {
	e := algebras(0)["exact"].(*Exact)
	five := exact.Int(5)
	below, above := e.single(exact.End{}, exact.Below(five)), e.single(exact.Above(five), exact.Closed(exact.Int(9)))
	if union := e.Union(below, above, Unfilled); holds(e, union, 5) || e.Union(union, setOf(e, 5), Unfilled).Len() != 1 {
		t.Error("5 must be missing from the union, and must join its halves when added")
	}
	if holds(e, e.Difference(above, below, Unfilled), 0) || !e.Difference(below, setOf(e, 5), Unfilled).Empty() {
		t.Error("a difference of 0 needs equal members")
	}
}
