package search

import (
	"math"

	"gridbalance/solver/internal/grid/plan/radial"
)

// schedule is one run of annealing.
type schedule struct {
	moves     int
	hot, cold float64
	// price is what an action adds to the energy at the start. It falls with the heat.
	price float64
}

// stages is the number of temperatures. It is a power of two, so that roots give the cooling, the same on every machine.
const stages = 32

// anneal runs a schedule, and leaves the forest in the best state that it met, by the estimates.
func (s *Search) anneal(run schedule) {
	cooling := run.cold / run.hot
	for root := 1; root < stages; root *= 2 {
		cooling = math.Sqrt(cooling)
	}
	f, meter := s.forest, s.judge.Meter
	best, least := f.Save(radial.State{}), math.Inf(1)
	lasting, sweepAt := s.perAction, int64(0)
	s.perExcess = tuning.penalty
	for stage, heat := 0, run.hot; stage < stages; stage, heat = stage+1, heat*cooling {
		s.perAction = max(lasting, run.price*heat/run.hot)
		energy, within := s.estimate(), 0
		for range run.moves / stages {
			if !s.judge.Spend() {
				f.Restore(best)
				return
			}
			if f.Summary().Excess < tuning.nearlyWithin {
				within++
			}
			if !s.step(energy + heat*s.random.Exponential()) {
				continue
			}
			// Shedding moves the voltages so far that a record must be checked at once.
			if meter.Spent() >= sweepAt || s.shedding() && s.rank(lasting) < least {
				sweepAt = s.refresh()
			}
			energy = s.estimate()
			if rank := s.rank(lasting); rank < least {
				best, least = f.Save(best), rank
			}
		}
		s.adaptPenalty(within, run.moves/stages)
	}
	f.Restore(best)
}

// rank orders the states of a run: as the energy does, but with a price on broken limits that is high and does not change.
func (s *Search) rank(perAction float64) float64 {
	summary := s.forest.Summary()
	return s.perValue*s.smoothValue(summary) + tuning.mostPenalty*max(0, summary.Excess-tuning.nearlyWithin) +
		s.perDark*summary.Dark + perAction*float64(s.forest.Actions)
}

// refresh brings the voltages nearer to the truth, and returns when that is next worth its work.
func (s *Search) refresh() int64 {
	meter := s.judge.Meter
	before := meter.Spent()
	s.forest.Sweep()
	s.judge.Spend()
	return meter.Spent() + tuning.workPerSweep*(meter.Spent()-before)
}

// adaptPenalty keeps the walk near the edge of the limits, where the best states are.
func (s *Search) adaptPenalty(within, moves int) {
	if 4*within < moves {
		s.perExcess = min(tuning.mostPenalty, s.perExcess*tuning.penaltyStep)
	} else {
		s.perExcess = max(tuning.leastPenalty, s.perExcess/tuning.penaltyStep)
	}
}

// step draws a move, and makes it if the energy stays under the given one.
func (s *Search) step(allowed float64) bool {
	f := s.forest
	cutEvery := tuning.idleCutEvery
	if s.shedding() {
		cutEvery = tuning.cutEvery
	}
	if len(s.switches) > 0 && (len(s.region) == 0 || s.random.Below(cutEvery) == 0) {
		return s.shed(allowed)
	}
	if len(s.region) == 0 {
		return false
	}
	move, found := s.drawExchange()
	if !found || !(s.try(move) < allowed) {
		return false
	}
	f.Apply(move)
	return true
}

// drawExchange mostly moves an open point a little way along its loop, and at times anywhere on it, or back to a stored tie.
func (s *Search) drawExchange() (move radial.Exchange, found bool) {
	f := s.forest
	tie := f.Ties[s.region[s.random.Below(len(s.region))]]
	if f.Actions+2 > s.mostActions {
		// At the cap only a switch that the plan has opened is free to move.
		for tries := 0; tries < len(s.region) && f.Graph.Edges[tie].Cost > 0; tries++ {
			tie = f.Ties[s.region[s.random.Below(len(s.region))]]
		}
	}
	f.Trace(tie, &s.loop)
	side := s.loop.Sides[s.random.Below(2)]
	if len(side) == 0 {
		return move, false
	}
	place := s.random.Below(len(side))
	switch kind := s.random.Below(100); {
	case kind < tuning.nearPercent:
		place = min(len(side)-1, int(s.random.Exponential()))
	case kind < tuning.nearPercent+tuning.homePercent:
		place = s.nextStoredOpen(side, place)
	}
	return side[place], f.ActionsAfter(side[place]) <= s.mostActions
}

// nextStoredOpen returns the place of an exchange that opens a stored tie again, or else the given place.
func (s *Search) nextStoredOpen(side []radial.Exchange, from int) int {
	for i := range side {
		place := (from + i) % len(side)
		if s.forest.Graph.Edges[s.forest.Opens(side[place])].Cost >= 0 {
			return place
		}
	}
	return from
}

// shed cuts an edge, closes a cut one, or does both at once.
func (s *Search) shed(allowed float64) bool {
	f := s.forest
	edge := s.switches[s.random.Below(len(s.switches))]
	if len(f.Cuts) == 0 || s.random.Below(4) == 0 {
		return s.toggle(edge, allowed)
	}
	cut := f.Cuts[s.random.Below(len(f.Cuts))]
	switch s.random.Below(4) {
	case 0:
		return s.toggle(cut, allowed)
	case 1, 2:
		edge = f.Nearby(cut, s.random.Below)
	}
	if edge == cut || !f.Closed(edge) || !s.judge.MayCut(edge) {
		return false
	}
	f.Toggle(cut)
	if s.toggle(edge, allowed) {
		return true
	}
	f.Toggle(cut)
	return false
}

func (s *Search) toggle(edge int32, allowed float64) bool {
	f := s.forest
	if !f.InTree(edge) || f.ActionsAfterToggle(edge) > s.mostActions || !(s.tryToggle(edge) < allowed) {
		return false
	}
	f.Toggle(edge)
	return true
}
