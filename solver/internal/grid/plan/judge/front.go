package judge

import (
	"math"
	"slices"

	"gridbalance/solver/internal/grid/plan/radial"
)

// Tolerance is the relative difference under which two values, or two dark demands, count as the same.
const Tolerance = 1e-9

// Candidate is a state that keeps the limits.
type Candidate struct {
	Actions     int
	Dark, Value float64
	State       radial.State
}

// Front holds the best states for their numbers of actions. Less dark demand is better, and then a lower value.
type Front struct {
	// Candidates rise in actions, and each is better than all before it.
	Candidates []*Candidate
	// fewest means that a lower value never makes up for more actions.
	fewest bool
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

// Bar returns the value that a state must be under to join the front. It may be infinite either way.
func (f *Front) Bar(actions int, dark float64) float64 {
	return f.barOf(f.Within(actions), actions, dark)
}

func (f *Front) barOf(rival *Candidate, actions int, dark float64) float64 {
	switch {
	case rival == nil || Less(dark, rival.Dark):
		return math.Inf(1)
	case Less(rival.Dark, dark) || f.fewest && rival.Actions < actions:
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
		return other.Actions >= added.Actions && other.Value >= f.barOf(added, other.Actions, other.Dark)
	})
	place, _ := slices.BinarySearchFunc(f.Candidates, added.Actions, func(c *Candidate, actions int) int { return c.Actions - actions })
	f.Candidates = slices.Insert(f.Candidates, place, added)
}

// ShortestNearBest returns the candidate with the fewest actions that comes within epsilon of the best, or nil.
// It supplies as much as the best does.
func (f *Front) ShortestNearBest(epsilon float64) *Candidate {
	best := f.Best()
	for _, candidate := range f.Candidates {
		if !Less(best.Dark, candidate.Dark) && !Less(best.Value+epsilon*math.Abs(best.Value), candidate.Value) {
			return candidate
		}
	}
	return nil
}
