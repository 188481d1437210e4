package plantest

import (
	"math"
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/powerflow"
	"gridbalance/solver/internal/union"
)

// State is one setting of a grid's switches, with its full power flow.
type State struct {
	Switches grid.State
	Actions  int
	Flow     *powerflow.Result
}

// Flow returns the full power flow of a grid in a state.
func Flow(g *grid.Grid, state grid.State) *powerflow.Result {
	return powerflow.Solve(g.Circuit(grid.Limits{}), state, budget.New(0))
}

// SettingOf returns a grid as a plan with no options finds it.
func SettingOf(g *grid.Grid) graph.Setting { return graph.SettingOf(g, grid.Limits{}) }

// Movable reports whether a plan may operate a branch.
func Movable(g *grid.Grid, branch int) bool {
	return g.Branches[branch].Opens != grid.NoEnd && !g.Branches[branch].OutOfService
}

// Operate opens or closes a branch.
func Operate(g *grid.Grid, state grid.State, branch int) {
	if state.Cut[branch] == grid.NoEnd {
		state.Cut[branch] = g.Branches[branch].Opens
	} else {
		state.Cut[branch] = grid.NoEnd
	}
}

// RadialStates tries every setting of the switches, and returns those that a plan may end in, dark buses or not.
func RadialStates(g *grid.Grid) (states []State) {
	var movable []int
	for branch := range g.Branches {
		if Movable(g, branch) {
			movable = append(movable, branch)
		}
	}
	reachable := Joined(g, func(branch int) bool { return Movable(g, branch) || g.Stored().Cut[branch] == grid.NoEnd })
	for chosen := range 1 << len(movable) {
		state := State{Switches: g.Stored()}
		for i, branch := range movable {
			if chosen>>i&1 == 1 {
				Operate(g, state.Switches, branch)
				state.Actions++
			}
		}
		if radial(g, state.Switches, reachable) {
			state.Flow = Flow(g, state.Switches)
			states = append(states, state)
		}
	}
	return states
}

// Joined returns true at the buses that the given branches join to a source in service.
func Joined(g *grid.Grid, conducts func(branch int) bool) []bool {
	root := int32(len(g.Buses))
	sets := union.New(len(g.Buses) + 1)
	for _, source := range g.Sources {
		if !source.OutOfService {
			sets.Join(root, source.Bus)
		}
	}
	for i, branch := range g.Branches {
		if conducts(i) {
			sets.Join(branch.From, branch.To)
		}
	}
	joined := make([]bool, root)
	for bus := range root {
		joined[bus] = sets.Find(bus) == sets.Find(root)
	}
	return joined
}

// Parallel reports whether two branches join the same buses.
func Parallel(g *grid.Grid, a, b int) bool {
	first, second := g.Branches[a], g.Branches[b]
	return min(first.From, first.To) == min(second.From, second.To) && max(first.From, first.To) == max(second.From, second.To)
}

// radial reports whether no switch that a source can reach is closed on a loop. Branches that are in parallel as
// stored count as one, and those beside a fixed one stay as they are.
func radial(g *grid.Grid, state grid.State, reachable []bool) bool {
	stored, root := g.Stored(), int32(len(g.Buses))
	sets := union.New(len(g.Buses) + 1)
	for _, source := range g.Sources {
		if !source.OutOfService {
			sets.Join(root, source.Bus)
		}
	}
	fixed := func(branch int) bool { return !Movable(g, branch) && stored.Cut[branch] == grid.NoEnd }
	for i, branch := range g.Branches {
		if fixed(i) {
			sets.Join(branch.From, branch.To)
		}
	}
	for i, branch := range g.Branches {
		besideFixed, repeats := false, false
		for other := range g.Branches {
			besideFixed = besideFixed || Parallel(g, i, other) && fixed(other)
			repeats = repeats || other < i && Parallel(g, i, other) && state.Cut[other]|stored.Cut[other]|stored.Cut[i] == grid.NoEnd
		}
		switch {
		case besideFixed || !reachable[branch.From]:
			if state.Cut[i] != stored.Cut[i] {
				return false
			}
		case state.Cut[i] == grid.NoEnd && !repeats && !sets.Join(branch.From, branch.To):
			return false
		}
	}
	return true
}

// Within reports whether a flow keeps the limits, or is no further outside one than some reference is.
func Within(flow *powerflow.Result, references ...*powerflow.Result) bool {
	excused := func(v powerflow.Violation) bool {
		return v.Kind == powerflow.Unsupplied || slices.ContainsFunc(references, func(reference *powerflow.Result) bool {
			figure := [...][]float64{reference.Voltage, reference.Loading, reference.SourceLoading}[v.Element.Kind][v.Element.Index]
			return !reference.Converged || math.Abs(figure-v.Limit)*(1+powerflow.Slack)+powerflow.Slack >= math.Abs(v.Value-v.Limit) && (figure < v.Limit) == (v.Value < v.Limit)
		})
	}
	return flow.Converged && !slices.ContainsFunc(flow.Violations, func(v powerflow.Violation) bool { return !excused(v) })
}
