// Package ties solves a network in which any switch may open or close, so that
// the closed part is a forest. Even finding a feasible state is NP-hard.
//
// This package takes a network through the stages. The work is done below it:
//
//	mesh    the graph, its states, and the moves between them
//	goal    the score of a state, and the incumbent
//	bound   every proof: lower bounds, infeasibility and the status
//	anneal  guesses, in floats
//	search  gives the guesses and the bounds their turns
//	tidy    undoes the actions that gain nothing
package ties

import (
	"slices"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/explain"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/bound"
	"gridbalance/solver/internal/network/ties/goal"
	"gridbalance/solver/internal/network/ties/mesh"
	"gridbalance/solver/internal/network/ties/search"
	"gridbalance/solver/internal/network/ties/tidy"
	"gridbalance/solver/internal/network/tree"
)

// Result is an outcome, with the way to it from the stored state.
type Result struct {
	Outcome model.Outcome
	// Actions lists the switches to operate, in rising order. Each leaves its stored state.
	Actions []int32
	// Before is how the network runs as stored. Its Orientation is nil if that leaves a node without supply.
	Before search.Stored
}

// Settings holds what a Problem and a Meter do not.
type Settings struct {
	// Late, if set, reports that it is time to end the search, and tidy its result.
	Late func() bool
	// Timed says that there is a time limit. The search may then take several times its default work.
	Timed bool
}

// Solve answers the problem for a valid network. A meter with no limit on work gets a default one.
func Solve(problem *model.Problem, meter *budget.Meter, settings Settings) Result {
	live, outOfService, cutOff := mesh.InService(problem.Network)
	if len(cutOff) > 0 {
		return infeasible(explain.Obstacle(&forest.Forest{Network: problem.Network}, &forest.Obstacle{CutOff: cutOff}))
	}
	if len(live.Network.Nodes) == 0 {
		return Result{Outcome: model.Outcome{Status: answer.Optimal}, Before: search.Stored{Orientation: model.Orientation{}, Feasible: true}}
	}
	inner := solveMesh(mesh.New(live.Network, problem.Rules), goal.Of(problem), meter, settings)
	if inner.Outcome.Conflict != nil {
		return infeasible(live.Lift(inner.Outcome.Conflict))
	}

	lift := func(orientation model.Orientation) model.Orientation {
		if orientation == nil {
			return nil
		}
		whole := slices.Clone(outOfService)
		live.Embed(orientation, whole)
		return whole
	}
	result := inner
	result.Outcome.Orientation = lift(inner.Outcome.Orientation)
	result.Before.Orientation = lift(inner.Before.Orientation)
	result.Actions = live.Outer(inner.Actions)
	return result
}

func infeasible(conflict *model.Conflict) Result {
	return Result{Outcome: model.Outcome{Status: answer.Infeasible, Conflict: conflict}}
}

// job is the solving of one mesh.
type job struct {
	mesh   *mesh.Mesh
	goal   goal.Goal
	work   shares
	stored search.Stored
	// searching is the part of meter that comes before tidying.
	meter, searching *budget.Meter
}

func solveMesh(m *mesh.Mesh, g goal.Goal, meter *budget.Meter, settings Settings) Result {
	if conflict := bound.FixedLoop(m); conflict != nil {
		return infeasible(conflict)
	}
	j := &job{mesh: m, goal: g, work: shareWork(m, meter, settings.Timed), meter: meter}
	j.searching = meter.Relay(j.work.search)
	j.searching.Interrupted = settings.Late
	j.stored = search.AsStored(m, g, j.searching)

	if m.HasLoop {
		return j.solveLoops()
	}
	return j.solveForest()
}

func (j *job) solveLoops() Result {
	found := search.Search{Mesh: j.mesh, Goal: j.goal, Stored: j.stored.Orientation, BriefWork: j.work.brief}.Run(j.searching)
	j.searching.Close()
	switch {
	case found.Conflict != nil:
		return infeasible(found.Conflict)
	case found.Best != nil:
		best := j.tidy(found.Best)
		return Result{found.Proof.Verdict(best), j.mesh.Actions(best.Orientation, best.Open), j.stored}
	case j.stored.Feasible:
		return j.withActions(found.Proof.UnscoredVerdict(j.stored.Orientation))
	}
	return Result{}
}

// solveForest leaves a mesh with no loop to the tree solver. With every switch closed, it
// chooses among all the states, so its status and its bound are those of the mesh.
func (j *job) solveForest() Result {
	m := j.mesh
	problem := &model.Problem{Network: m.Holding(m.NoneOpen()), Rules: m.Rules, Objective: j.goal.Objective, Epsilon: j.goal.Epsilon}
	outcome, _ := tree.Solve(problem, j.searching)
	j.searching.Close()
	switch {
	case outcome.Status == answer.Unknown && j.stored.Feasible:
		return j.withActions(bound.Averages(m, j.goal).UnscoredVerdict(j.stored.Orientation))
	case !outcome.Status.Answered():
		return Result{Outcome: outcome}
	case outcome.Status != answer.Optimal && j.stored.Feasible && j.seemsBetter(j.stored.Orientation, outcome.Orientation):
		outcome.Orientation = j.stored.Orientation
	}
	result := j.withActions(outcome)
	if len(result.Actions) == 0 || j.meter.Stopped() {
		return result
	}
	if state := m.Judge(outcome.Orientation, j.meter); state != nil {
		best := j.tidy(state)
		result.Outcome.Orientation = best.Orientation
		result.Actions = m.Actions(best.Orientation, best.Open)
	}
	return result
}

// seemsBetter reports whether one orientation scores better than another by more than rounding could explain.
func (j *job) seemsBetter(a, b model.Orientation) bool {
	score := func(orientation model.Orientation) float64 {
		flows := flow.Estimate(j.mesh.Network, orientation)
		return j.goal.Score(exact.FromFloat(flows.MinLoad), exact.FromFloat(flows.MaxLoad)).Float()
	}
	return score(a) < score(b)-0x1p-50
}

func (j *job) tidy(best *mesh.State) *mesh.State {
	tidying := j.meter.Portion(j.work.tidy)
	defer tidying.Close()
	return tidy.Tidy(j.mesh, j.goal, best, j.stored.Orientation, j.work.tidyAnnealing, tidying)
}

func (j *job) withActions(outcome model.Outcome) Result {
	open := flow.Estimate(j.mesh.Network, outcome.Orientation).Open
	return Result{outcome, j.mesh.Actions(outcome.Orientation, open), j.stored}
}
