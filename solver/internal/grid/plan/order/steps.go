package order

import (
	"slices"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/powerflow"
)

// spareTries is the number of power flows, beyond one for each item, spent on finding an order that keeps the limits.
const spareTries = 200

// A move takes some steps, and marks them.
type move func()

// cleanOrder makes one move for each item, in an order that marks no step. If it finds none it changes nothing, unless the meter stops.
// It backtracks with a stack of its own, since a plan may have more steps than WebAssembly has room for calls.
func (s *sequence) cleanOrder(items []int32, movesOf func(item int32) []move) bool {
	// choice is the move to try next, and undoings how many of those there were before it.
	type choice struct{ item, move, undoings int }
	items = slices.Clone(items)
	start, tries := len(s.undoings), len(items)+spareTries
	made, next := []choice(nil), choice{undoings: start}
	for len(made) < len(items) && s.judge.Spend() {
		rest := items[len(made):]
		if tries == 0 || next.item == len(rest) && len(made) == 0 {
			s.rewind(start)
			return false
		}
		if next.item == len(rest) {
			made, next = made[:len(made)-1], made[len(made)-1]
			moveToBack(items[len(made):][:next.item+1])
			s.rewind(next.undoings)
			continue
		}
		moves := movesOf(rest[next.item])
		if next.move >= len(moves) {
			next.item, next.move = next.item+1, 0
			continue
		}
		first := len(s.steps)
		moves[next.move]()
		next.move++
		tries--
		if slices.ContainsFunc(s.steps[first:], func(step outcome.Step) bool { return step.Violation != nil }) {
			s.rewind(next.undoings)
			continue
		}
		moveToFront(rest[:next.item+1])
		made, next = append(made, next), choice{undoings: len(s.undoings)}
	}
	return len(made) == len(items)
}

// moveToFront puts the last item first, and moveToBack undoes that.
func moveToFront(items []int32) {
	last := items[len(items)-1]
	copy(items[1:], items)
	items[0] = last
}

func moveToBack(items []int32) {
	first := items[0]
	copy(items, items[1:])
	items[len(items)-1] = first
}

func (s *sequence) rewind(undoings int) {
	for _, undo := range slices.Backward(s.undoings[undoings:]) {
		undo()
	}
	s.undoings = s.undoings[:undoings]
}

func (s *sequence) toggle(edge int32) {
	s.forest.Toggle(edge)
	s.undoings = append(s.undoings, func() { s.forest.Toggle(edge) })
}

func (s *sequence) operateAll(edge int32, closed bool) {
	for _, branch := range s.graph.Edges[edge].Members {
		s.operate(branch, closed)
	}
}

// operate adds the step that gives a branch a state, if that is new and the one that it has in the end.
func (s *sequence) operate(branch int32, closed bool) {
	was, wanted := s.now.Cut[branch], s.end.Cut[branch]
	if was == wanted || (wanted == grid.NoEnd) != closed {
		return
	}
	s.now.Cut[branch] = wanted
	s.steps = append(s.steps, outcome.Step{Branch: branch, Open: !closed})
	s.undoings = append(s.undoings, func() {
		s.now.Cut[branch] = was
		s.steps = s.steps[:len(s.steps)-1]
	})
}

func (s *sequence) mark(violation *powerflow.Violation) {
	s.steps[len(s.steps)-1].Violation = violation
}

func (s *sequence) violationOfForest() *powerflow.Violation { return s.check(s.judge.Violation) }

// violationNow is for the states between two of the forest's, in which a loop or a branch in parallel is still closed.
func (s *sequence) violationNow() *powerflow.Violation {
	return s.check(func() *powerflow.Violation { return s.judge.ViolationIn(s.judge.FlowOf(s.now)) })
}

func (s *sequence) check(violationOf func() *powerflow.Violation) *powerflow.Violation {
	if !s.judge.Meter.Stopped() {
		if violation := violationOf(); s.judge.Spend() {
			return violation
		}
	}
	s.unchecked = true
	return nil
}
