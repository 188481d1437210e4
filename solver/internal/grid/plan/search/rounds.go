package search

import (
	"math"

	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/radial"
)

// Round tries once to improve on the incumbent, which is the state with the least true energy so far.
//
// The first round walks downhill. Each later one anneals a region, and keeps the outcome only if it is
// better. So a large grid collects the gains of its regions, and need not be lucky in all at once.
func (s *Search) Round() {
	j, f := s.judge, s.forest
	s.perAction, s.mostActions = s.lastingPrice(), j.MaxActions
	if best := j.Front.Best(); s.shedding() && j.Front.Whole() && len(best.State.Cuts) == 0 {
		// Everything can be supplied, so nothing need be shed.
		s.switches, s.rounds = nil, 0
	}
	if s.rounds == 0 {
		s.region, s.least = s.everywhere(), math.Inf(1)
		if best := j.Front.Best(); best != nil {
			f.Restore(best.State)
		} else {
			f.Restore(s.incumbent)
		}
	} else {
		f.Restore(s.incumbent)
		s.region = s.drawRegion()
		s.annealRegion()
	}
	s.rounds++

	s.perExcess, s.perAction = tuning.mostPenalty, s.lastingPrice()
	s.slide()
	energy := s.descend()
	if judge.Less(energy, s.least) && j.Front.Best() != nil || energy < s.least*tuning.headway {
		s.idleMoves = 0
	}
	if energy <= s.least || s.rounds == 1 {
		s.incumbent, s.least = f.Save(s.incumbent), energy
	}
	if s.rounds == 1 && j.Meter.Stopped() {
		// A walk that was cut short gains more by going on than any region would.
		s.rounds = 0
	}
}

// annealRegion at times supplies everything and sheds nothing, since a search that may shed seldom leaves a state that does.
func (s *Search) annealRegion() {
	f, switches := s.forest, s.switches
	if s.rounds%tuning.wholeEvery == 1 && s.shedding() {
		s.switches = nil
		f.Restore(radial.State{Ties: s.incumbent.Ties})
	}
	s.anneal(s.schedule())
	s.switches = switches
}

// lastingPrice is what an action adds to the energy by which rounds are compared.
func (s *Search) lastingPrice() float64 {
	switch s.judge.Objective {
	case outcome.MinActions:
		return tuning.actionPrice
	case outcome.MinMaxLoading:
		return tuning.loadingPrice
	}
	return tuning.lossPrice
}

// choices is about the number of independent decisions in some ties, and in what may be shed.
func (s *Search) choices(ties int) int { return 1 + ties + min(len(s.switches), tuning.shedChoices) }

func (s *Search) schedule() schedule {
	moves := s.choices(len(s.region)) * tuning.movesPerChoice
	s.idleMoves += moves
	heat := tuning.heat
	if s.judge.Objective == outcome.MinLosses {
		// Each tie has a say in only its share of the losses.
		heat = tuning.lossHeat / float64(1+len(s.forest.Ties))
	}
	if s.shedding() {
		heat = max(heat, tuning.shedHeat*tuning.darkWeight/float64(len(s.switches)))
	}
	heat *= 0.25 + 0.25*float64(s.random.Below(8))
	price := s.perAction
	if s.capped() {
		price = max(price, tuning.capPrice*heat)
	}
	return schedule{moves: moves, hot: heat, cold: heat * tuning.cooling, price: price}
}

// capped reports whether the cap on actions is in sight.
func (s *Search) capped() bool { return s.forest.Actions+tuning.capInSight > s.mostActions }

// Stalled reports whether more rounds are unlikely to find anything, even with the given multiple of the usual patience.
func (s *Search) Stalled(patience int) bool {
	choices := s.choices(len(s.forest.Ties))
	moves := choices * min(tuning.stallMoves, tuning.movesPerChoice*choices)
	if s.judge.Front.Best() == nil && s.least > tuning.farOutside {
		return s.idleMoves > choices*tuning.hopelessMoves
	}
	return s.idleMoves > patience*moves
}
