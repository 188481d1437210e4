package balance

import (
	"slices"

	"gridbalance/solver/internal/network/exact"
)

// step says that a candidate whose lowest load is at least from has a highest load of at least floor.
type step struct {
	from  exact.End
	floor exact.Number
}

// staircase is all that refusals have proved: steps that rise from left to right.
type staircase struct {
	steps []step
	// ceiling bounds the lowest load of every candidate.
	ceiling exact.Number
}

// corner is the range of lowest loads on one step, with its floor.
type corner struct {
	step
	to exact.Number
}

// bound returns a reserve that no candidate on the step gets under.
func (c corner) bound() exact.Number { return c.floor.Sub(c.to) }

// provedBound is bound, or 0 where that says more.
func (c corner) provedBound() exact.Number {
	return exact.Max(exact.End{}, exact.Closed(c.bound())).Value
}

// weakest returns the corner with the lowest bound.
func (s *staircase) weakest() corner {
	weakest := corner{s.steps[len(s.steps)-1], s.ceiling}
	bound := weakest.bound()
	for i, next := range s.steps[1:] {
		if c := (corner{s.steps[i], next.from.Value}); c.bound().Cmp(bound) < 0 {
			weakest, bound = c, c.bound()
		}
	}
	return weakest
}

// refuse records that no candidate has its loads from low to high.
func (s *staircase) refuse(low, high exact.End) {
	floor := high.Value
	if high.Cmp(exact.Closed(one)) >= 0 {
		floor = exact.Int(2) // no load exceeds 1, so no candidate is left here
	}
	s.steps = slices.DeleteFunc(s.steps, func(st step) bool { return st.from.Cmp(low) >= 0 && st.floor.Cmp(floor) <= 0 })
	place, _ := slices.BinarySearchFunc(s.steps, low, func(st step, low exact.End) int { return st.from.Cmp(low) })
	s.steps = slices.Insert(s.steps, place, step{low, floor})
}
