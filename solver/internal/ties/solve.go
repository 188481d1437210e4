// Package ties solves a network in which any switch may open or close, so that
// the closed part is a forest. Even finding a feasible state is NP-hard.
//
// An annealer moves the open points, the tree solver places those of a whole
// spanning forest at once, and a cover of all such forests gives the proof where
// they are few. Every candidate is judged exactly before it counts.
package ties

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/exact"
	"gridbalance/solver/internal/explain"
	"gridbalance/solver/internal/flow"
	"gridbalance/solver/internal/forest"
	"gridbalance/solver/internal/model"
	"gridbalance/solver/internal/tree"
)

// Result is an outcome, with the way to it from the stored state.
type Result struct {
	model.Outcome
	// Actions lists the switches to operate, in rising order. Each leaves its stored state.
	Actions []int32
	// Before is how the network runs as stored, or nil if that leaves a node without supply.
	Before         *flow.Flows
	FeasibleBefore bool
}

// Settings holds what a Problem and a Meter do not.
type Settings struct {
	// Late is set if there is a time limit, and reports that it is time to finish.
	// The search may then take several times its default work.
	Late func() bool
	// Fractions asks for the exact figures of Before.
	Fractions bool
}

// Solve answers the problem for a valid network.
func Solve(problem *model.Problem, meter *budget.Meter, settings Settings) Result {
	live, orientation, cutOff := inService(problem.Network)
	if len(cutOff) > 0 {
		return infeasible(explain.Obstacle(&forest.Forest{Network: problem.Network}, &forest.Obstacle{CutOff: cutOff}))
	}
	if len(live.Nodes) == 0 {
		return Result{Outcome: model.Outcome{Status: model.Optimal, Orientation: orientation}, Before: flow.Measure(live.Network, nil, settings.Fractions), FeasibleBefore: true}
	}
	m, a := newMesh(live.Network, problem.Rules), aimOf(problem)
	if loop := m.fixedLoop(); loop != nil {
		return infeasible(live.lift(loop))
	}
	// With no loop there is nothing to choose, and the tree solver has no default limit.
	work := meter.Left()
	if !meter.Limited() {
		work = m.defaultWork(settings)
	}
	steps := max(1, work-work/6)
	if !meter.Limited() && !m.meshed {
		steps = 0
	}
	searching := meter.Relay(steps)
	searching.Interrupted = settings.Late
	stored, feasibleBefore := m.asStored(a, searching)
	optimise := m.optimiseForest
	if m.meshed {
		optimise = m.optimise
	}
	best, bound, conflict := optimise(a, stored, searching)
	searching.Close()
	if conflict != nil {
		return infeasible(live.lift(conflict))
	} else if best == nil {
		return Result{}
	}
	tidying := meter.Portion(max(work/6, work-searching.Spent(), 1))
	best = m.tidy(a, best, stored, tidying)
	tidying.Close()

	result := Result{Outcome: model.Outcome{Status: model.Stopped, Orientation: orientation, Bound: a.figure(bound)}, FeasibleBefore: feasibleBefore}
	if score := a.score(best.low, best.high); score.Cmp(bound) <= 0 {
		result.Status = model.Optimal
	} else if a.closed(score, bound) {
		result.Status = model.WithinEpsilon
	}
	if stored != nil {
		live.embed(stored, orientation)
		result.Before = flow.Measure(problem.Network, orientation, settings.Fractions)
	}
	live.embed(best.orientation, orientation)
	for _, node := range m.actions(best) {
		result.Actions = append(result.Actions, live.nodes[node])
	}
	return result
}

func infeasible(conflict *model.Conflict) Result {
	return Result{Outcome: model.Outcome{Status: model.Infeasible, Conflict: conflict}}
}

func (m *mesh) defaultWork(settings Settings) int64 {
	steps := min(8e6+30_000*int64(len(m.core)), 60e6) + 1000*int64(len(m.Nodes))
	if settings.Late != nil {
		steps *= 8
	}
	return steps
}

// optimise returns the best feasible state found and a bound on its score, or a
// conflict, or neither. It lowers the highest load first, which finds a feasible
// state or shows how far the sources fall short.
func (m *mesh) optimise(a aim, stored model.Orientation, meter *budget.Meter) (*state, exact.Number, *model.Conflict) {
	pieces := components(m.Network)
	t := newTeam(pieces, m.Rules, aim{objective: model.MinMaxLoad}, meter, stored)
	report := t.reporter(meter)
	t.run(meter, func() bool {
		if a.objective == model.MinMaxLoad {
			report()
			return false
		}
		return t.worst().best.feasible()
	})
	if !t.worst().best.feasible() {
		return nil, t.bound, t.conflict(meter)
	}
	if a.objective == model.Feasible {
		t.bound = exact.Number{}
	} else if a.objective != model.MinMaxLoad {
		if a.objective == model.MinLoadReserve {
			pieces = divide(m.Network, make([]int32, len(m.Nodes)), 1)
		}
		t = newTeam(pieces, m.Rules, a, meter, stored, t.orientation(len(m.Edges)))
		report = t.reporter(meter)
		t.run(meter, func() bool { report(); return false })
	}
	return m.judge(t.orientation(len(m.Edges)), meter), t.bound, nil
}

// optimiseForest is optimise for a network with no loop, which the tree solver takes with every switch closed.
func (m *mesh) optimiseForest(a aim, stored model.Orientation, meter *budget.Meter) (*state, exact.Number, *model.Conflict) {
	outcome, _ := tree.Solve(&model.Problem{Network: m.holding(make([]bool, len(m.Nodes))), Rules: m.Rules, Objective: a.objective, Epsilon: a.epsilon}, meter)
	if outcome.Conflict != nil {
		return nil, exact.Number{}, outcome.Conflict
	}
	s := newSearch(piece{Network: m.Network}, m.Rules, a)
	s.offer(stored, meter)
	if found := s.offer(outcome.Orientation, meter); outcome.Status == model.Optimal {
		s.bound = a.score(found.low, found.high)
	} else if found != nil {
		s.bound = greater(s.bound, a.unfigure(outcome.Bound))
	}
	if !s.best.feasible() {
		return nil, s.bound, nil
	}
	return s.best, s.bound, nil
}
