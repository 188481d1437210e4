// Package search looks for good radial states. It proves nothing: it only shows states to the judge.
package search

import (
	"math"
	"slices"

	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/radial"
	"gridbalance/solver/internal/random"
)

// Search moves a judge's forest downhill in energy: the objective, plus a price on broken limits, dark demand and actions.
type Search struct {
	judge  *judge.Judge
	forest *radial.Forest
	random random.Source
	loop   radial.Loop
	// What a unit of each figure adds to the energy.
	perValue, perExcess, perDark, perAction float64
	// mostActions is the cap that moves keep to.
	mostActions int
	// switches are the edges that it may cut: to shed load or, where no consumer is dark, to light only a piece of a dark area.
	switches []int32
	// region holds the places of the ties that this round moves.
	region []int32
	// incumbent has the least true energy so far, and idleMoves have been drawn since it was found.
	incumbent         radial.State
	least             float64
	rounds, idleMoves int
}

// New returns a search whose energy is about 1 in the judge's best state, or else in the given one.
func New(j *judge.Judge, start radial.State) *Search {
	if best := j.Front.Best(); best != nil {
		start = best.State
	}
	j.Plant()
	j.Forest.Restore(start)
	j.Measure()
	s := &Search{judge: j, forest: j.Forest, incumbent: j.Forest.Save(radial.State{}), random: tuning.seed, mostActions: j.MaxActions}
	if j.Demand > 0 {
		s.perDark = tuning.darkWeight / j.Demand
	}
	value := s.smoothValue(j.Forest.Summary())
	if j.Objective == outcome.MinActions {
		s.perValue = s.perDark * tuning.guideWeight
	} else if value > 0 && !math.IsInf(value, 1) {
		s.perValue = 1 / value
		s.perDark *= tuning.mostPenalty
	}
	s.switches = j.Cuttable
	if !j.Restoring() {
		s.switches = slices.DeleteFunc(slices.Clone(j.Cuttable), func(edge int32) bool { return j.Graph.Edges[edge].Cost > 0 })
	}
	return s
}

// shedding reports whether its cuts may leave consumers dark.
func (s *Search) shedding() bool { return len(s.switches) > 0 && s.judge.Restoring() }

// smoothValue is the objective, rounded off so that relieving the second busiest branch counts too.
// Where only actions count, losses lead the way to states with room to spare.
func (s *Search) smoothValue(summary *radial.Summary) float64 {
	if s.judge.Objective != outcome.MinMaxLoading {
		return summary.Loss
	}
	stress := math.Sqrt(math.Sqrt(math.Sqrt(math.Sqrt(summary.Stress))))
	return (stress + math.Sqrt(summary.Peak)) / 2
}

func (s *Search) energy(summary *radial.Summary, actions int) float64 {
	return s.perValue*s.smoothValue(summary) + s.perExcess*summary.Excess + s.perDark*summary.Dark + s.perAction*float64(actions)
}

// estimate returns the energy of the present state at the present voltages.
func (s *Search) estimate() float64 { return s.energy(s.forest.Summary(), s.forest.Actions) }

// try estimates the energy after an exchange.
func (s *Search) try(move radial.Exchange) float64 {
	summary := s.forest.Try(move)
	return s.energy(&summary, s.forest.ActionsAfter(move))
}

// tryToggle estimates the energy after an edge is cut, or closed again.
func (s *Search) tryToggle(edge int32) float64 {
	summary := s.forest.TryToggle(edge)
	return s.energy(&summary, s.forest.ActionsAfterToggle(edge))
}

// assess shows the present state to the judge, and returns its true energy.
func (s *Search) assess() float64 {
	verdict := s.judge.Assess()
	return s.energy(&verdict.Summary, s.forest.Actions)
}
