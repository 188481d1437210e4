package solver_test

import (
	"fmt"
	"math"
	"slices"

	"gridbalance/solver"
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/plantest"
	"gridbalance/solver/internal/grid/powerflow"
)

// planOracle works out, by trying every state, what a plan must achieve.
type planOracle struct {
	// present is the grid without what is lost.
	present *solver.Grid
	options solver.PlanOptions
	// allowed holds the states that keep the limits in force and supply the most, and references what excuses a violation.
	allowed    []plantest.State
	references []*powerflow.Result
	// counts is true at the branches, and then the sources, that do not feed the same in every state.
	counts []bool
}

func withoutLost(g *solver.Grid, options solver.PlanOptions) *solver.Grid {
	present := *g
	present.Branches, present.Sources = slices.Clone(g.Branches), slices.Clone(g.Sources)
	for _, branch := range options.LostBranches {
		present.Branches[branch].OutOfService = true
	}
	for _, source := range options.LostSources {
		present.Sources[source].OutOfService = true
	}
	return &present
}

func newPlanOracle(g *solver.Grid, options solver.PlanOptions) *planOracle {
	present := withoutLost(g, options)
	o := &planOracle{present: present, options: options}
	outage := len(options.LostBranches)+len(options.LostSources) > 0
	states, before := plantest.RadialStates(present), plantest.Flow(present, present.Stored())
	o.findCounted(states)
	least := slices.MinFunc(states, func(a, b plantest.State) int { return compare(a.Flow.Unsupplied, b.Flow.Unsupplied) }).Flow.Unsupplied
	states = slices.DeleteFunc(states, func(s plantest.State) bool {
		return options.MaxActions != nil && s.Actions > *options.MaxActions || !outage && losesSupply(before, s.Flow)
	})
	standards := [][]*powerflow.Result{nil, {loopsOpened(g)}}
	if outage {
		standards = append(standards, []*powerflow.Result{loopsOpened(g), loopsOpened(present)})
	}
	for i, references := range standards {
		o.references = references
		o.allowed = slices.DeleteFunc(slices.Clone(states), func(s plantest.State) bool {
			return !plantest.Within(s.Flow, references...) || i == 0 && s.Flow.Unsupplied > least+1e-9
		})
		if len(o.allowed) > 0 {
			least = slices.MinFunc(o.allowed, func(a, b plantest.State) int { return compare(a.Flow.Unsupplied, b.Flow.Unsupplied) }).Flow.Unsupplied
			o.allowed = slices.DeleteFunc(o.allowed, func(s plantest.State) bool { return s.Flow.Unsupplied > least+1e-9 })
			break
		}
	}
	return o
}

func compare(a, b float64) int { return int(math.Copysign(1, a-b)) }

func losesSupply(before, after *powerflow.Result) bool {
	for bus, source := range before.Source {
		if source >= 0 && after.Source[bus] < 0 {
			return true
		}
	}
	return false
}

// loopsOpened returns the flow that a plan must do no harm to.
func loopsOpened(g *solver.Grid) *powerflow.Result {
	return plantest.Flow(g, graph.New(plantest.SettingOf(g), plantest.Flow(g, g.Stored()).PowerFrom).FirstState())
}

func (o *planOracle) findCounted(states []plantest.State) {
	g, circuit := o.present, o.present.Circuit(grid.Limits{})
	active := func(supplied []bool) (set string) {
		for bus, node := range circuit.Nodes {
			if supplied[bus] && (node.Consumer || node.Power != 0 || node.Held != 0) {
				set += fmt.Sprint(bus, " ")
			}
		}
		return set
	}
	stored := g.Stored()
	everyone := active(plantest.Joined(g, func(b int) bool { return plantest.Movable(g, b) || stored.Cut[b] == grid.NoEnd }))
	first := make([]string, len(g.Branches)+len(g.Sources))
	o.counts = make([]bool, len(first))
	seen := false
	for _, s := range states {
		conducts := func(b int) bool { return s.Switches.Cut[b] == grid.NoEnd }
		if active(plantest.Joined(g, conducts)) != everyone {
			continue
		}
		for i := range first {
			without := *g
			without.Sources = slices.Clone(g.Sources)
			if i >= len(g.Branches) {
				without.Sources[i-len(g.Branches)].OutOfService = true
			}
			left := active(plantest.Joined(&without, func(b int) bool {
				twin := i < len(g.Branches) && plantest.Parallel(g, i, b) && stored.Cut[i]|stored.Cut[b] == grid.NoEnd
				return conducts(b) && b != i && !twin
			}))
			if !seen {
				first[i] = left
			}
			o.counts[i] = o.counts[i] || left != first[i]
		}
		seen = true
	}
}

func (o *planOracle) value(s plantest.State) (value float64) {
	switch o.options.Objective {
	case solver.MinLosses:
		return s.Flow.Losses
	case solver.MinActions:
		return float64(s.Actions)
	}
	for i, loading := range slices.Concat(s.Flow.Loading, s.Flow.SourceLoading) {
		if o.counts[i] && loading > value {
			value = loading
		}
	}
	return value
}

// optimum returns the least value, and the fewest actions that come within epsilon of it.
func (o *planOracle) optimum() (value float64, actions int) {
	value, actions = math.Inf(1), math.MaxInt
	for _, s := range o.allowed {
		value = min(value, o.value(s))
	}
	for _, s := range o.allowed {
		if o.value(s) <= value*(1+o.options.Epsilon+1e-9)+1e-12 {
			actions = min(actions, s.Actions)
		}
	}
	return value, actions
}
