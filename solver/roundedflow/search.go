package roundedflow

import (
	"math/big"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
)

// search is Theorem 5: it finds the orientation with the greatest m̃, or the
// least R̃. The paper tries every pair of rounded loads as a window. This search
// reaches the same optimum by halving, and proves it with strict windows.
type search struct {
	tree     *tree
	rounding Rounding
	meter    *budget.Meter
	grid     *grid
	// onStep hears of each orientation found, and of nil for each better bound.
	onStep func(*candidate)

	// No feasible orientation has an m̃ above lowestAtMost, or an R̃ below reserveAtLeast.
	lowestAtMost, reserveAtLeast *big.Rat
}

// candidate is a feasible orientation, with its real and its rounded loads.
type candidate struct {
	orientation   model.Orientation
	real, rounded extremes
}

func newSearch(in *instance, rounding Rounding, meter *budget.Meter, onStep func(*candidate)) *search {
	return &search{in.rootAt(0, outside), rounding, meter, newGrid(rounding, meter), onStep, one, zero}
}

// anyFeasible decides feasibility without telling rounded flows apart, which
// is quick, and so gives a search that is stopped early an answer to return.
func (s *search) anyFeasible() *candidate {
	return s.judge(newPass(s.tree, newGrid(Rounding{}, s.meter), Window{}).find())
}

// within returns an orientation whose rounded loads lie in the window. Nil is a
// proof that there is none, unless the meter has stopped.
func (s *search) within(window Window) *candidate {
	if !s.meter.Spend(len(s.tree.order)) {
		return nil
	}
	if s.grid.bytes > s.meter.Memory/4 {
		s.grid = newGrid(s.rounding, s.meter)
	}
	return s.judge(newPass(s.tree, s.grid, window).find())
}

func (s *search) judge(orientation model.Orientation) *candidate {
	if orientation == nil {
		return nil
	}
	found := &candidate{
		orientation: orientation,
		real:        s.tree.loads(s.tree.flow(orientation, addPart, s.meter), s.meter),
		rounded:     s.tree.loads(s.tree.flow(orientation, s.rounding.extend, s.meter), s.meter),
	}
	if s.meter.Stopped() {
		return nil
	}
	s.onStep(found)
	return found
}

// maximizeLowest returns an orientation with the greatest m̃.
func (s *search) maximizeLowest(best *candidate) *candidate {
	for best.rounded.lowest.Cmp(s.lowestAtMost) < 0 {
		middle := part(add(best.rounded.lowest, s.lowestAtMost), 2)
		better := s.within(Window{Low: middle, High: one})
		if better == nil && !s.meter.Stopped() {
			s.lowestAtMost = middle
			s.onStep(nil)
			better = s.within(Window{Low: best.rounded.lowest, StrictLow: true, High: one})
		}
		switch {
		case better != nil:
			best = better
		case s.meter.Stopped():
			return best
		default:
			s.lowestAtMost = best.rounded.lowest
			s.onStep(nil)
		}
	}
	return best
}

// minimizeReserve returns an orientation with the least R̃, given one with the
// greatest m̃. It climbs the pairs (m̃, M̃) that no other pair beats at both ends,
// skipping those that cannot beat the best so far.
func (s *search) minimizeReserve(best *candidate) *candidate {
	// Any better orientation has m̃ above the window's Low, and M̃ at least highestAtLeast.
	window, highestAtLeast := Window{}, zero
	for best.rounded.reserve().Sign() > 0 {
		window.High, window.StrictHigh = add(s.lowestAtMost, best.rounded.reserve()), true
		next := s.minimizeHighest(window, highestAtLeast)
		if s.meter.Stopped() {
			return best
		}
		if next == nil {
			break
		}
		if next.rounded.reserve().Cmp(best.rounded.reserve()) < 0 {
			best = next
		}
		highestAtLeast = next.rounded.highest
		window.Low, window.StrictLow = sub(highestAtLeast, best.rounded.reserve()), true
		s.reserveAtLeast = greatest(zero, least(best.rounded.reserve(), sub(highestAtLeast, s.lowestAtMost)))
		s.onStep(nil)
	}
	s.reserveAtLeast = best.rounded.reserve()
	s.onStep(nil)
	return best
}

// minimizeHighest returns the orientation in the window with the least M̃, which
// is known to be at least floor, or nil if the window holds none.
func (s *search) minimizeHighest(window Window, floor *big.Rat) *candidate {
	best := s.within(window)
	for best != nil && best.rounded.highest.Cmp(floor) > 0 {
		window.High, window.StrictHigh = part(add(floor, best.rounded.highest), 2), false
		better := s.within(window)
		if better == nil {
			floor = window.High
			window.High, window.StrictHigh = best.rounded.highest, true
			if better = s.within(window); better == nil {
				break
			}
		}
		best = better
	}
	return best
}
