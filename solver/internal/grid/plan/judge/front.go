package judge

import (
	"math"
	"slices"

	"gridbalance/solver/internal/grid/plan/radial"
)

// Tolerance is the relative difference under which two values, or two dark demands, count as the same.
const Tolerance = 1e-9

// Shortfall is how far a state is from supplying everything. It counts before any objective.
type Shortfall struct {
	// Dark is the demand without supply that a source could reach.
	Dark float64
	// SwitchedOff counts the parts that leave no demand dark, but that take the supply from a live bus. It is 0 if the goal is MinActions.
	SwitchedOff int
}

// Below reports whether a shortfall is less than another.
func (s Shortfall) Below(other Shortfall) bool {
	return Less(s.Dark, other.Dark) || !Less(other.Dark, s.Dark) && s.SwitchedOff < other.SwitchedOff
}

// Plus returns the shortfall of two parts together.
func (s Shortfall) Plus(other Shortfall) Shortfall {
	return Shortfall{s.Dark + other.Dark, s.SwitchedOff + other.SwitchedOff}
}

// None reports whether nothing is short.
func (s Shortfall) None() bool { return s == Shortfall{} }

// Candidate is a state that keeps the limits.
type Candidate struct {
	Actions int
	Shortfall
	Value float64
	State radial.State
	// loss and peak give its Value under any objective, and switchesOff means that it takes the supply from a live bus.
	loss, peak  float64
	switchesOff bool
}

// Front holds the best states for their numbers of actions. A smaller shortfall is better, and then a lower value.
type Front struct {
	// Candidates rise in actions, and each is better than all before it.
	Candidates []*Candidate
	// fewest means that a lower value never makes up for more actions.
	fewest bool
	// room, unless 0, is the number of candidates that it may hold.
	room int
}

// Within returns the best candidate with at most the given actions, or nil.
func (f *Front) Within(actions int) *Candidate {
	for _, candidate := range slices.Backward(f.Candidates) {
		if candidate.Actions <= actions {
			return candidate
		}
	}
	return nil
}

// Best returns the best candidate of all, or nil.
func (f *Front) Best() *Candidate { return f.Within(math.MaxInt) }

// FirstWhole returns the candidate with the fewest actions that has no shortfall, or nil.
func (f *Front) FirstWhole() *Candidate {
	if i := slices.IndexFunc(f.Candidates, (*Candidate).None); i >= 0 {
		return f.Candidates[i]
	}
	return nil
}

// Whole reports whether there is one.
func (f *Front) Whole() bool { return f.Best() != nil && f.Best().None() }

// Bar returns the value that a state must be under to join the front. It may be infinite either way.
func (f *Front) Bar(actions int, shortfall Shortfall) float64 {
	return f.barOf(f.Within(actions), actions, shortfall)
}

func (f *Front) barOf(rival *Candidate, actions int, shortfall Shortfall) float64 {
	switch {
	case rival == nil || shortfall.Below(rival.Shortfall):
		return math.Inf(1)
	case rival.Below(shortfall) || f.fewest && rival.Actions < actions:
		return math.Inf(-1)
	}
	return rival.Value - margin(rival.Value)
}

// Less reports whether a figure is below another by more than Tolerance.
func Less(a, b float64) bool { return b-a > margin(a) }

// margin has a floor, since a figure that should be 0 comes out as rounding noise.
func margin(figure float64) float64 { return Tolerance * max(math.Abs(figure), 1e-4) }

// Add takes in a candidate that is under its Bar, and drops those that it makes needless.
func (f *Front) Add(added *Candidate) {
	f.Candidates = slices.DeleteFunc(f.Candidates, func(other *Candidate) bool {
		return other.Actions >= added.Actions && other.Value >= f.barOf(added, other.Actions, other.Shortfall)
	})
	place, _ := slices.BinarySearchFunc(f.Candidates, added.Actions, func(c *Candidate, actions int) int { return c.Actions - actions })
	f.Candidates = slices.Insert(f.Candidates, place, added)
	if f.room > 0 && len(f.Candidates) > f.room {
		f.thin()
	}
}

// thin drops the candidate that has the closest neighbours, which is never the first or the best.
func (f *Front) thin() {
	list, closest := f.Candidates, 1
	apart := func(i int) int { return list[i+1].Actions - list[i-1].Actions }
	for i := 2; i < len(list)-1; i++ {
		if apart(i) < apart(closest) {
			closest = i
		}
	}
	f.Candidates = slices.Delete(list, closest, closest+1)
}

// ShortestNearBest returns the candidate with the fewest actions that comes within epsilon of the best, or nil.
// It supplies as much as the best does.
func (f *Front) ShortestNearBest(epsilon float64) *Candidate {
	best := f.Best()
	for _, candidate := range f.Candidates {
		if !best.Below(candidate.Shortfall) && !Less(best.Value+epsilon*math.Abs(best.Value), candidate.Value) {
			return candidate
		}
	}
	return nil
}
