// Package order turns a state into the steps that lead there from the stored one.
//
// Loops that are closed as stored are opened first. Then come the openings that
// shed load or divide a dark area. Each closing is followed by the opening that
// breaks its loop, so no consumer that the plan supplies loses supply on the way.
package order

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/radial"
)

const (
	// spareTries is the number of power flows, beyond one for each closing, spent on finding an order that keeps the limits.
	spareTries = 200
	// A closing whose estimated Excess is above plainlyOutside is not worth a power flow.
	plainlyOutside = 0.02
)

type sequence struct {
	judge  *judge.Judge
	forest *radial.Forest
	graph  *graph.Graph
	// closed is true at the edges, and wanted at the branches, that conduct in the end, and dark at the buses that have no supply then.
	closed, wanted, dark []bool
	// conducts is true at the branches that do after the steps so far.
	conducts []bool
	steps    []outcome.Step
	tries    int
	loop     radial.Loop
	// unchecked means that enough has cut a check.
	enough    func() bool
	unchecked bool
}

// Steps returns the way to a state. It prefers one on which every state keeps the judge's limits, and marks the steps where one does not.
// Once enough says so, it goes on by estimates and marks nothing, and then reports false.
func Steps(j *judge.Judge, target radial.State, enough func() bool) (steps []outcome.Step, checked bool) {
	s := newSequence(j, target)
	s.enough = enough
	s.openLoops()
	s.isolate()
	ties := s.byGain()
	s.tries = len(ties) + spareTries
	if !s.withinLimits(ties) {
		s.leastOutside(ties)
	}
	return s.steps, !s.unchecked
}

func newSequence(j *judge.Judge, target radial.State) *sequence {
	f, g := j.Forest, j.Graph
	s := &sequence{judge: j, forest: f, graph: g, dark: make([]bool, g.Nodes())}
	f.Restore(target)
	f.Dark(func(bus int32) { s.dark[bus] = true })
	for edge := range int32(len(g.Edges)) {
		s.closed = append(s.closed, f.Closed(edge))
	}
	end := graph.Setting{Stored: f.Switches()}
	for branch := range int32(len(g.Opens)) {
		s.wanted, s.conducts = append(s.wanted, end.Conducts(branch)), append(s.conducts, g.Conducts(branch))
	}
	f.Restore(radial.State{Ties: g.Ties})
	return s
}

// openLoops opens each loop of the stored state where the target has it open.
func (s *sequence) openLoops() {
	for _, tie := range s.graph.Ties {
		if s.closed[tie] && s.graph.Edges[tie].Cost < 0 {
			s.forest.Apply(s.exchanges(tie)[0])
		}
	}
	opened := graph.Setting{Stored: s.forest.Switches()}
	for branch := range int32(len(s.conducts)) {
		if !opened.Conducts(branch) {
			s.operate(branch, false)
		}
	}
	s.check(0)
}

// isolate opens the edges that the target has open, and behind which nothing loses a supply that it is to keep.
func (s *sequence) isolate() {
	f, first := s.forest, len(s.steps)
	if !s.judge.Shedding && !s.graph.HasAnchors() {
		return
	}
	for _, edge := range s.graph.Switches() {
		if !f.Closed(edge) || s.closed[edge] {
			continue
		}
		below := f.Below(edge)
		if !f.Supplied(below) || !slices.ContainsFunc(f.Behind(below), func(bus int32) bool { return !s.dark[bus] }) {
			f.Toggle(edge)
			s.operateAll(edge, false)
		}
	}
	s.check(first)
}

// byGain returns the ties to close, those that gain most on their own first.
func (s *sequence) byGain() (ties []int32) {
	after := map[int32]radial.Summary{}
	for _, tie := range s.forest.Ties {
		if s.closed[tie] {
			ties, after[tie] = append(ties, tie), s.forest.Try(s.exchanges(tie)[0])
		}
	}
	slices.SortFunc(ties, func(a, b int32) int {
		first, second := after[a], after[b]
		return cmp.Or(cmp.Compare(first.Dark, second.Dark), cmp.Compare(s.judge.Value(&first), s.judge.Value(&second)),
			cmp.Compare(first.Stress, second.Stress), int(a-b))
	})
	return ties
}

// exchanges returns the ways to close a tie that lead toward the target. If its loop is open somewhere, nothing needs to be opened.
func (s *sequence) exchanges(tie int32) (moves []radial.Exchange) {
	s.forest.Trace(tie, &s.loop)
	for _, move := range slices.Concat(s.loop.Sides[:]...) {
		opens := s.forest.Opens(move)
		if !s.forest.Closed(opens) {
			return []radial.Exchange{move}
		}
		if !s.closed[opens] {
			moves = append(moves, move)
		}
	}
	return moves
}

// withinLimits closes the ties in an order whose states all keep the limits, by backtracking. If it finds none it changes nothing.
func (s *sequence) withinLimits(ties []int32) bool {
	for i, tie := range ties {
		for _, move := range s.exchanges(tie) {
			if s.tries == 0 || !s.judge.Spend() {
				return false
			}
			if s.forest.Try(move).Excess > plainlyOutside {
				continue
			}
			s.tries--
			state, done := s.forest.Save(radial.State{}), len(s.steps)
			if s.exchange(move) && s.withinLimits(slices.Concat(ties[:i], ties[i+1:])) {
				return true
			}
			s.forest.Restore(state)
			for _, step := range s.steps[done:] {
				s.conducts[step.Branch] = step.Open
			}
			s.steps = s.steps[:done]
		}
	}
	return len(ties) == 0
}

// leastOutside closes, each time, the tie after which the limits are broken least.
func (s *sequence) leastOutside(ties []int32) {
	for len(ties) > 0 {
		var best radial.Exchange
		place, least := -1, 0.0
		for i := 0; i < len(ties) && (place < 0 || least > 0); i++ {
			for _, move := range s.exchanges(ties[i]) {
				if excess := s.forest.Try(move).Excess; place < 0 || excess < least {
					best, place, least = move, i, excess
				}
			}
		}
		s.exchange(best)
		s.judge.Spend()
		ties = slices.Delete(ties, place, place+1)
	}
}

// exchange takes a move's steps and the openings that it makes ready, and reports whether they keep the limits.
func (s *sequence) exchange(move radial.Exchange) bool {
	first, opens := len(s.steps), s.forest.Opens(move)
	s.forest.Apply(move)
	s.operateAll(move.Tie, true)
	if s.graph.Edges[opens].Kind == graph.Switchable {
		s.operateAll(opens, false)
	}
	s.check(first)
	s.isolate()
	return !slices.ContainsFunc(s.steps[first:], func(step outcome.Step) bool { return step.Violation != nil })
}

func (s *sequence) operateAll(edge int32, closed bool) {
	for _, branch := range s.graph.Edges[edge].Members {
		s.operate(branch, closed)
	}
}

// operate adds the step that gives a branch a state, if that is new and the one that it has in the end.
func (s *sequence) operate(branch int32, closed bool) {
	if s.conducts[branch] != closed && s.wanted[branch] == closed {
		s.conducts[branch] = closed
		s.steps = append(s.steps, outcome.Step{Branch: branch, Open: !closed})
	}
}

// check marks the last step with the limit that its state breaks, if there have been steps since the given one.
func (s *sequence) check(first int) {
	if len(s.steps) == first {
		return
	}
	s.unchecked = s.unchecked || s.enough()
	if !s.unchecked {
		s.steps[len(s.steps)-1].Violation = s.judge.Violation()
		s.judge.Spend()
	}
}
