// Package order turns a state into the steps that lead there from the stored one.
//
// Loops that are closed as stored are opened first. Then come the openings that
// shed load or divide a dark area. Each closing is followed by the opening that
// breaks its loop, so no consumer that the plan supplies loses supply on the way.
package order

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/radial"
)

// A closing whose estimated Excess is above plainlyOutside is not worth a power flow.
const plainlyOutside = 0.02

// leastFlowWork is about the least that a full power flow takes for each bus.
const leastFlowWork = 30

type sequence struct {
	judge  *judge.Judge
	forest *radial.Forest
	graph  *graph.Graph
	target radial.State
	// closed is true at the edges that conduct in the end, and dark at the buses that have no supply then.
	closed, dark []bool
	// now is the state after the steps so far, and end that after all.
	now, end grid.State
	steps    []outcome.Step
	// undoings take back the steps and the forest's moves, the last first.
	undoings []func()
	// toShed lists the edges that are to open, and that have an end which is to be dark.
	toShed []int32
	loop   radial.Loop
	// unchecked means that the meter has cut a check.
	unchecked bool
}

// Steps returns the way to a state. It prefers one on which every state keeps the judge's limits, and marks each step after which one
// does not. A loop that is briefly closed is not checked. Once the meter stops it takes the rest in linear time, unchecked, and reports false.
func Steps(j *judge.Judge, target radial.State) (steps []outcome.Step, checked bool) {
	j.Plant()
	s := newSequence(j, target)
	s.openLoops()
	s.isolate()
	if ties := s.byGain(); !s.cleanOrder(ties, s.closings) {
		s.leastOutside(ties)
	}
	s.hurry()
	return s.steps, !s.unchecked
}

func newSequence(j *judge.Judge, target radial.State) *sequence {
	f, g := j.Forest, j.Graph
	s := &sequence{judge: j, forest: f, graph: g, target: target, closed: make([]bool, len(g.Edges)), dark: make([]bool, g.Nodes())}
	f.Restore(target)
	f.Dark(func(bus int32) { s.dark[bus] = true })
	for edge := range int32(len(g.Edges)) {
		s.closed[edge] = f.Closed(edge)
		if e := &g.Edges[edge]; e.Cost < 0 && !s.closed[edge] && (s.dark[e.From] || s.dark[e.To]) {
			s.toShed = append(s.toShed, edge)
		}
	}
	s.now, s.end = grid.State{Cut: slices.Clone(g.Stored.Cut), SourceOut: g.Stored.SourceOut}, f.Switches()
	return s
}

// openLoops opens each loop of the stored state where the target has it open.
func (s *sequence) openLoops() {
	s.forest.Restore(radial.State{Ties: s.graph.TiesKeeping(s.closed)})
	var branches []int32
	for branch, cut := range s.forest.Switches().Cut {
		if cut != s.now.Cut[branch] {
			branches = append(branches, int32(branch))
		}
	}
	s.openAll(branches, nil)
}

// isolate sheds what it can already, and opens the edges in dark areas that the target has open.
func (s *sequence) isolate() {
	f, dark := s.forest, make([]bool, s.graph.Nodes())
	f.Dark(func(bus int32) { dark[bus] = true })
	var dead []int32
	for edge, e := range s.graph.Edges {
		if f.Closed(int32(edge)) && !s.closed[edge] && dark[e.To] {
			s.toggle(int32(edge))
			dead = append(dead, e.Members...)
		}
	}
	s.openAll(s.cutWhatIsShed(), dead)
}

// cutWhatIsShed cuts the edges behind which nothing is left that is to have supply, and returns their branches.
func (s *sequence) cutWhatIsShed() (branches []int32) {
	f := s.forest
	for _, edge := range s.toShed {
		if !s.judge.Spend() {
			break
		}
		if f.Closed(edge) && !slices.ContainsFunc(f.FedBy(f.Below(edge)), func(bus int32) bool { return !s.dark[bus] }) {
			s.toggle(edge)
			branches = append(branches, s.graph.Edges[edge].Members...)
		}
	}
	return branches
}

// openAll opens the branches that the forest has open already: the live ones one by one, in a clean order if it finds one,
// and then the dead ones, which change no figure.
func (s *sequence) openAll(live, dead []int32) {
	if len(live)+len(dead) == 0 {
		return
	}
	inTheEnd, last := s.violationOfForest(), len(s.steps)+len(live)
	// Checks that could not reach the end would take all the work from the later steps, and much memory on a mesh.
	affordable := int64(len(live)-1)*leastFlowWork*int64(s.graph.Nodes()) <= s.judge.Meter.Left()
	s.unchecked = s.unchecked || !affordable
	open := func(branch int32) {
		s.operate(branch, false)
		if len(s.steps) >= last {
			s.mark(inTheEnd)
		} else if affordable {
			s.mark(s.violationNow())
		}
	}
	opening := func(branch int32) []move { return []move{func() { open(branch) }} }
	if inTheEnd == nil && affordable {
		s.cleanOrder(live, opening)
	}
	for _, branch := range slices.Concat(live, dead) {
		if s.now.Cut[branch] == grid.NoEnd {
			open(branch)
		}
	}
}

// byGain returns the ties to close, those that gain most on their own first.
func (s *sequence) byGain() (ties []int32) {
	type gain struct {
		dark, value, stress float64
		tie                 int32
	}
	var gains []gain
	for _, tie := range s.forest.Ties {
		if s.closed[tie] && s.judge.Spend() {
			after := s.forest.Try(s.exchanges(tie)[0])
			gains = append(gains, gain{after.Dark, s.judge.Value(&after), after.Stress, tie})
		}
	}
	slices.SortFunc(gains, func(a, b gain) int {
		return cmp.Or(cmp.Compare(a.dark, b.dark), cmp.Compare(a.value, b.value), cmp.Compare(a.stress, b.stress), int(a.tie-b.tie))
	})
	for _, each := range gains {
		ties = append(ties, each.tie)
	}
	return ties
}

// exchanges returns the ways to close a tie that lead toward the target. If its loop is open somewhere, nothing needs to be opened.
func (s *sequence) exchanges(tie int32) (moves []radial.Exchange) {
	s.forest.Trace(tie, &s.loop)
	for _, side := range s.loop.Sides {
		for _, move := range side {
			opens := s.forest.Opens(move)
			if !s.forest.Closed(opens) {
				return []radial.Exchange{move}
			}
			if !s.closed[opens] {
				moves = append(moves, move)
			}
		}
	}
	return moves
}

// closings returns those of a tie's exchanges that may keep the limits.
func (s *sequence) closings(tie int32) (moves []move) {
	for _, exchange := range s.exchanges(tie) {
		if s.judge.Spend() && !(s.forest.Try(exchange).Excess > plainlyOutside) {
			moves = append(moves, func() { s.exchange(exchange) })
		}
	}
	return moves
}

// leastOutside closes, each time, the tie after which the limits are broken least.
func (s *sequence) leastOutside(ties []int32) {
	for len(ties) > 0 {
		var best radial.Exchange
		place, least := -1, 0.0
		for i := 0; i < len(ties) && (place < 0 || least > 0); i++ {
			for _, move := range s.exchanges(ties[i]) {
				if !s.judge.Spend() {
					return
				}
				if excess := s.forest.Try(move).Excess; place < 0 || excess < least {
					best, place, least = move, i, excess
				}
			}
		}
		s.exchange(best)
		moveToFront(ties[:place+1])
		ties = ties[1:]
	}
}

// exchange takes a move's steps, and the openings that it makes ready.
func (s *sequence) exchange(move radial.Exchange) {
	f, opens := s.forest, s.forest.Opens(move)
	if !f.Closed(opens) && s.graph.Edges[opens].Kind == graph.Switchable {
		// The forest closes a cut edge as that leaves its tree. Done here, it can be undone.
		s.toggle(opens)
	}
	undo := f.Apply(move)
	s.undoings = append(s.undoings, func() { f.Apply(undo) })
	s.operateAll(move.Tie, true)
	s.operateAll(opens, false)
	s.mark(s.violationOfForest())
	s.openAll(s.cutWhatIsShed(), nil)
}

// hurry takes the actions that are left, outward from the sources and with no check.
//
// The edges that are closed both now and in the end join the buses into pieces. The target feeds each piece
// by one tie, from a piece that has its final supply by then. So the edge above the piece is the one to open.
func (s *sequence) hurry() {
	if slices.Equal(s.now.Cut, s.end.Cut) {
		return
	}
	s.unchecked = true
	now, end := s.graph.Hang(s.forest.Ties), s.graph.Hang(s.target.Ties)
	for _, bus := range end.Order[1:] {
		if tie := end.Edge[bus]; !s.dark[bus] && !s.forest.Closed(tie) {
			top := bus
			for s.closed[now.Edge[top]] {
				top = now.Parent[top]
			}
			s.operateAll(tie, true)
			s.operateAll(now.Edge[top], false)
		}
	}
	for _, closed := range [...]bool{false, true} {
		for branch := range int32(len(s.now.Cut)) {
			s.operate(branch, closed)
		}
	}
}
