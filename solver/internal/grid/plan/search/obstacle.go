package search

import (
	"math"

	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/powerflow"
)

// Obstacle is what stands between a plan and a better state.
type Obstacle struct {
	Value float64
	// Violation is the limit that the better state breaks, or nil if it only takes too many actions.
	Violation *powerflow.Violation
}

// Obstacles slides downhill from a plan, once without the limits and once without the
// given cap on actions, and returns the states that it finds under the given value.
func (s *Search) Obstacles(from *judge.Candidate, mostActions int, under float64) (found []Obstacle) {
	j := s.judge
	s.region, s.perAction = s.everywhere(), s.lastingPrice()
	slide := func(penalty float64, actions int) (verdict judge.Verdict, better bool) {
		s.forest.Restore(from.State)
		j.Measure()
		s.perExcess, s.mostActions = penalty, actions
		s.slide()
		verdict = j.Measure()
		return verdict, verdict.Value < under && verdict.Dark <= from.Dark && !math.IsInf(verdict.Summary.Excess, 1)
	}
	if verdict, better := slide(0, mostActions); better && !verdict.Feasible {
		found = append(found, Obstacle{verdict.Value, j.Violation()})
	}
	if mostActions < j.Graph.FirstActions+2*len(j.Graph.Ties) {
		if verdict, better := slide(tuning.mostPenalty, math.MaxInt32); better && verdict.Feasible && s.forest.Actions > mostActions {
			found = append(found, Obstacle{Value: verdict.Value})
		}
	}
	return found
}
