package search

import (
	"cmp"
	"math"
	"slices"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/radial"
)

// Grow adds one exchange at a time to the stored state, each time the one that gains
// most, and shows the judge each state on the way. That finds what a few actions give.
func (s *Search) Grow() {
	f, best := s.forest, s.judge.Front.Best()
	f.Restore(radial.State{Ties: f.Graph.Ties})
	s.perAction, s.perExcess = 0, tuning.passingPenalty
	s.assess()
	for best != nil && f.Actions < best.Actions && s.judge.Spend() {
		s.region, s.mostActions = s.everywhere(), f.Actions+2
		if s.judge.Objective != outcome.MinLosses {
			s.region = s.appendNearest(s.region[:0], f.Trouble(), tuning.mostRegion)
		}
		var chosen radial.Exchange
		before := s.estimate()
		least := before
		for _, place := range s.region {
			if !s.judge.Spend() {
				return
			}
			if move, energy := s.bestExchange(f.Ties[place], tuning.patience); energy < least {
				chosen, least = move, energy
			}
		}
		if !(least < before-tuning.leastGain) {
			return
		}
		f.Apply(chosen)
		s.mend(chosen.End)
	}
}

// mend lets the open points near a bus adjust to a change there, with no more actions, and shows the judge the result.
func (s *Search) mend(bus int32) {
	s.region, s.mostActions = s.appendNearest(s.region[:0], bus, tuning.mendRegion), s.forest.Actions
	s.forest.Sweep()
	s.slide()
	s.assess()
}

// Trim undoes the actions of the best state, those that gain least first, and shows
// the judge each state on the way. That finds the actions that gain next to nothing.
func (s *Search) Trim() {
	type undoing struct {
		edge   int32
		energy float64
	}
	f, best := s.forest, s.judge.Front.Best()
	if best == nil {
		return
	}
	f.Restore(best.State)
	s.perAction, s.perExcess = 0, tuning.passingPenalty
	s.assess()
	for s.judge.Spend() {
		var choices []undoing
		for _, edge := range slices.Concat(f.Ties, f.Cuts) {
			if s.judge.Meter.Stopped() {
				return
			}
			if _, energy := s.bestUndoing(edge); energy < math.Inf(1) {
				choices = append(choices, undoing{edge, energy})
			}
		}
		if len(choices) == 0 {
			return
		}
		// Far-apart actions barely affect each other, so a long plan loses several for each look at all of them.
		slices.SortStableFunc(choices, func(a, b undoing) int { return cmp.Compare(a.energy, b.energy) })
		batch := choices[:1+len(choices)/tuning.trimBatch]
		foreseen := batch[len(batch)-1].energy - s.estimate()
		for i, choice := range batch {
			if s.judge.Meter.Stopped() {
				return
			}
			undo, energy := s.bestUndoing(choice.edge)
			if undo != nil && (i == 0 || energy-s.estimate() <= foreseen+tuning.leastGain) && s.judge.Spend() {
				undo()
				s.mend(f.Graph.Edges[choice.edge].To)
			}
		}
	}
}

// bestUndoing returns the best move that closes an open edge and saves actions, with its estimated energy. The move is nil if there is none.
func (s *Search) bestUndoing(edge int32) (undo func(), least float64) {
	f := s.forest
	least = math.Inf(1)
	if f.InTree(edge) && f.Graph.Edges[edge].Kind == graph.Switchable && !f.Closed(edge) {
		return func() { f.Toggle(edge) }, s.tryToggle(edge)
	}
	if f.InTree(edge) || f.Graph.Edges[edge].Cost > 0 || !s.judge.Spend() {
		return nil, least
	}
	f.Trace(edge, &s.loop)
	var best radial.Exchange
	for _, side := range s.loop.Sides {
		for _, move := range side {
			if f.ActionsAfter(move) >= f.Actions || !s.judge.Spend() {
				continue
			}
			if energy := s.try(move); energy < least {
				best, least = move, energy
				undo = func() { f.Apply(best) }
			}
		}
	}
	return undo, least
}
