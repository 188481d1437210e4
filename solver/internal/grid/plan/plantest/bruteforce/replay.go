package bruteforce

import (
	"fmt"
	"slices"

	"gridbalance/solver/internal/grid"
)

// Step opens or closes a branch. Marked means that the plan warns of the state after it.
type Step struct {
	Branch       int
	Open, Marked bool
}

// Replay carries out steps, and returns the state after each one. It fails if one cannot be carried
// out, takes the supply from a bus that has it in the end, or leaves a new loop closed.
func (t *Truth) Replay(steps []Step) (states []State, err error) {
	g := t.Present
	states = []State{{Cut: Stored(g), Flow: t.Before}}
	for i, step := range steps {
		cut := slices.Clone(states[i].Cut)
		if step.Open != (cut[step.Branch] == grid.NoEnd) || !movable(g, step.Branch) {
			return nil, fmt.Errorf("step %d cannot be carried out", i+1)
		}
		operate(g, cut, step.Branch)
		states = append(states, State{cut, i + 1, FlowOf(g, cut)})
	}
	end := states[len(steps)]
	for i, brief := range t.briefLoops(states) {
		if brief && (i == len(steps) || !steps[i].Open) {
			return nil, fmt.Errorf("no opening follows step %d", i)
		}
		for bus, supplied := range states[i].Flow.Supplied {
			if !supplied && end.Flow.Supplied[bus] && states[max(i-1, 0)].Flow.Supplied[bus] {
				return nil, fmt.Errorf("step %d leaves bus %d dark", i, bus)
			}
		}
	}
	return states, nil
}

// briefLoops is true at the states in which the last closing still lies on a loop.
func (t *Truth) briefLoops(states []State) []bool {
	brief, closing := make([]bool, len(states)), -1
	for i := 1; i < len(states); i++ {
		for branch, cut := range states[i].Cut {
			if cut == grid.NoEnd && states[i-1].Cut[branch] != grid.NoEnd {
				closing = branch
			}
		}
		if closing >= 0 {
			without := slices.Clone(states[i].Cut)
			without[closing] = grid.BothEnds
			brief[i] = loops(t.Present, without) < loops(t.Present, states[i].Cut)
		}
	}
	return brief
}

// CheckMarks sees that just those steps are marked after which their part is in a lasting state that is not bearable.
func (t *Truth) CheckMarks(steps []Step, states []State) error {
	brief := t.briefLoops(states)
	for i, step := range steps {
		inPart := func(bus int32) bool { return t.part[bus] == t.part[t.Present.Branches[step.Branch].From] }
		if harmful := !brief[i+1] && !t.keepsAt(inPart, states[i+1].Flow, t.Bearable); harmful != step.Marked {
			return fmt.Errorf("step %d of %v: harmful is %v", i+1, steps, harmful)
		}
	}
	return nil
}
