package search

import (
	"math"

	"gridbalance/solver/internal/grid/plan/radial"
)

// slide takes the exchanges that lower the estimated energy, until none does or the work is spent.
func (s *Search) slide() {
	f := s.forest
	sweepAt := int64(0)
	for pass, moved := 0, true; moved && pass < tuning.mostSlides; pass++ {
		moved = false
		for _, place := range s.region {
			move, energy := s.bestExchange(f.Ties[place], tuning.patience)
			if !s.judge.Spend() {
				return
			}
			if energy < s.estimate()-tuning.leastGain {
				f.Apply(move)
				moved = true
				if s.judge.Meter.Spent() >= sweepAt {
					sweepAt = s.refresh()
				}
			}
		}
	}
}

// descend takes the exchanges that lower the true energy, until none does or the work is spent. The estimates choose which to put to the judge.
func (s *Search) descend() (energy float64) {
	f := s.forest
	energy = s.assess()
	for moved := true; moved; {
		moved = false
		for _, place := range s.region {
			move, hoped := s.bestExchange(f.Ties[place], tuning.patience)
			if !s.judge.Spend() {
				return energy
			}
			if !(hoped < s.estimate()-tuning.leastGain) {
				continue
			}
			moved = s.confirm(func() { f.Apply(move) }, &energy) || moved
		}
		if edge, hoped := s.bestToggle(); hoped < s.estimate()-tuning.leastGain && s.judge.Spend() {
			moved = s.confirm(func() { f.Toggle(edge) }, &energy) || moved
		}
	}
	return energy
}

// confirm makes a move, and takes it back unless the true energy falls. It reports whether the move stands.
func (s *Search) confirm(move func(), energy *float64) bool {
	before := s.forest.Save(radial.State{})
	move()
	if after := s.assess(); after < *energy {
		*energy = after
		return true
	}
	s.forest.Restore(before)
	s.forest.Sweep()
	return false
}

// bestToggle returns the best edge to cut or to close again, by the estimates.
func (s *Search) bestToggle() (best int32, least float64) {
	f, edges := s.forest, s.forest.Cuts
	if f.Summary().Excess > 0 {
		edges = s.switches
	}
	least = math.Inf(1)
	for _, edge := range edges {
		if !f.InTree(edge) || f.ActionsAfterToggle(edge) > s.mostActions || !s.judge.Spend() {
			continue
		}
		if energy := s.tryToggle(edge); energy < least {
			best, least = edge, energy
		}
	}
	return best, least
}

// bestExchange returns the best way to close a tie, by the estimates. It gives up
// on a side of the loop after the given number of exchanges that were worse.
func (s *Search) bestExchange(tie int32, patience int) (best radial.Exchange, least float64) {
	s.forest.Trace(tie, &s.loop)
	least = math.Inf(1)
	for _, side := range s.loop.Sides {
		last, misses := s.estimate(), 0
		for _, move := range side {
			actions := s.forest.ActionsAfter(move)
			if actions > s.mostActions || misses >= patience && actions >= s.forest.Actions {
				continue
			}
			if !s.judge.Spend() {
				return best, least
			}
			energy := s.try(move)
			if energy < least {
				best, least = move, energy
			}
			if energy > last+tuning.leastGain {
				misses++
			}
			last = energy
		}
	}
	return best, least
}
