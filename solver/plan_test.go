package solver_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/plantest"
	"gridbalance/solver/internal/grid/powerflow"
)

var planTrials = flag.Int("plans", 400, "the number of seeded grids that each test of plans tries")

// planCase is a seeded grid with a question.
type planCase struct {
	traits  plantest.Traits
	grid    *solver.Grid
	options solver.PlanOptions
}

func randomPlanCase(seed int, outage bool, gridOf func(*rand.Rand, plantest.Traits) *solver.Grid) planCase {
	r := rand.New(rand.NewPCG(uint64(seed), 13))
	c := planCase{traits: plantest.RandomTraits(r)}
	c.options = solver.PlanOptions{Objective: solver.PlanObjective(r.IntN(3)), Epsilon: []float64{0, 0, 0.05}[r.IntN(3)]}
	// Brute force would switch off generators and idle buses to gain on the objective, which a plan does not.
	c.traits.AllLoaded = (outage || c.traits.DarkAreas) && c.options.Objective != solver.MinActions
	if c.options.Objective == solver.MinMaxLoading {
		// Brute force cannot say whom a branch of a closed loop feeds.
		c.traits.FixedLoops = false
	}
	c.grid = gridOf(r, c.traits)
	if r.IntN(3) == 0 {
		most := r.IntN(5)
		c.options.MaxActions = &most
	}
	switch {
	case outage && r.IntN(5) == 0:
		c.options.LostSources = []int32{int32(r.IntN(len(c.grid.Sources)))}
	case outage:
		c.options.LostBranches = []int32{int32(r.IntN(len(c.grid.Branches)))}
	}
	return c
}

func forSeededPlans(t *testing.T, check func(c planCase, oracle *planOracle) error) {
	for _, outage := range []bool{false, true} {
		failures := 0
		for seed := 0; seed < *planTrials && failures < 5; seed++ {
			c := randomPlanCase(seed, outage, plantest.RandomGrid)
			if err := check(c, newPlanOracle(c.grid, c.options)); err != nil {
				t.Errorf("seed %d, outage %v, objective %d, %+v: %v", seed, outage, c.options.Objective, c.traits, err)
				failures++
			}
		}
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-8*math.Abs(b)+1e-11 }

func TestPlansAgreeWithBruteForce(t *testing.T) {
	forSeededPlans(t, func(c planCase, oracle *planOracle) error {
		plan, err := solver.PlanSwitching(context.Background(), c.grid, c.options)
		if err != nil {
			return err
		}
		if len(oracle.allowed) == 0 || plan.Status == solver.Infeasible {
			if len(oracle.allowed) > 0 || plan.Status != solver.Infeasible {
				return fmt.Errorf("%v, with %d states allowed", plan.Status, len(oracle.allowed))
			}
			return nil
		}
		optimum, actions := oracle.optimum()
		switch {
		case plan.Status != solver.Optimal && (plan.Status != solver.WithinEpsilon || c.options.Epsilon == 0):
			return fmt.Errorf("the status is %v", plan.Status)
		case !near(plan.After.Unsupplied, oracle.allowed[0].Flow.Unsupplied):
			return fmt.Errorf("%v MW stay dark, and not %v", plan.After.Unsupplied, oracle.allowed[0].Flow.Unsupplied)
		case !near(plan.Bound, optimum) || plan.Value > optimum*(1+c.options.Epsilon+1e-8)+1e-11:
			return fmt.Errorf("the value is %v and the bound %v, but the optimum %v", plan.Value, plan.Bound, optimum)
		case len(plan.Steps) != actions && (len(graph.Split(plantest.SettingOf(c.grid))) < 2 || c.options.Objective == solver.MinActions):
			return fmt.Errorf("it takes %d actions, and not %d", len(plan.Steps), actions)
		case plan.Restoration != nil && !plan.Restoration.Proved:
			return fmt.Errorf("the supply is not proved")
		}
		return checkSteps(plan, oracle.present, oracle.references...)
	})
}

func TestPlansThatAreCutShortClaimNothingFalse(t *testing.T) {
	works := []int64{1, 100, 300, 1000, 3000, 10_000, 30_000}
	trial, stopped := 0, 0
	forSeededPlans(t, func(c planCase, oracle *planOracle) error {
		trial++
		c.options.WorkLimit = works[trial%len(works)]
		highest := 0.0
		c.options.OnProgress = func(_, bound float64) { highest = max(highest, bound) }
		plan, err := solver.PlanSwitching(context.Background(), c.grid, c.options)
		switch {
		case err != nil:
			return err
		case plan.Status == solver.Infeasible && len(oracle.allowed) > 0:
			return fmt.Errorf("it is called infeasible")
		case !plan.Status.Answered():
			return nil
		case plan.Status == solver.Stopped:
			stopped++
		}
		optimum, _ := oracle.optimum()
		most := plan.After.Unsupplied - oracle.allowed[0].Flow.Unsupplied
		switch r := plan.Restoration; {
		case max(highest, plan.Bound) > optimum*(1+1e-8)+1e-11:
			return fmt.Errorf("a bound of %v passes the optimum %v", max(highest, plan.Bound), optimum)
		case r != nil && r.Bound < r.Supplied+most-1e-8:
			return fmt.Errorf("%v MW is called the most, but %v can be supplied", r.Bound, r.Supplied+most)
		case plan.Status == solver.Optimal && !(near(plan.Value, optimum) && near(most, 0) && plantest.Within(plan.After, oracle.references...)):
			return fmt.Errorf("%v is called optimal, and not %v", plan.Value, optimum)
		case !plantest.Within(plan.After, loopsOpened(c.grid), loopsOpened(oracle.present)):
			return fmt.Errorf("it does harm")
		}
		return nil
	})
	if stopped < trial/8 {
		t.Errorf("only %d of %d plans were cut short with an answer", stopped, trial)
	}
}

func TestPlansOfLargerGridsDoNoHarm(t *testing.T) {
	trials, switched := *planTrials/5, 0
	for seed := range trials {
		c := randomPlanCase(seed, seed%2 == 1, plantest.LargerGrid)
		c.options.WorkLimit = 300_000
		if c.options.MaxActions != nil {
			*c.options.MaxActions *= 3
		}
		plan, err := solver.PlanSwitching(context.Background(), c.grid, c.options)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		present := withoutLost(c.grid, c.options)
		if plan.Status.Answered() {
			err = checkSteps(plan, present, loopsOpened(c.grid), loopsOpened(present))
		} else if stored := plantest.Flow(present, present.Stored()); stored.Converged && (stored.Radial || c.options.MaxActions == nil) {
			err = fmt.Errorf("%v, though it would do to open the loops, if any", plan.Status)
		}
		if err != nil {
			t.Errorf("seed %d, %+v: %v", seed, c.traits, err)
		}
		if len(plan.Steps) > 0 {
			switched++
		}
	}
	if switched < trials*3/5 {
		t.Errorf("only %d of %d plans have steps", switched, trials)
	}
}

func TestPlansCopeWithCollapseAndAbsurdFigures(t *testing.T) {
	factors := []float64{5, 10, 20, 1e-15, 1e6, 1e18}
	for seed := range *planTrials {
		c, factor := randomPlanCase(seed, seed%4 == 1, plantest.RandomGrid), factors[seed%len(factors)]
		for i := range c.grid.Loads {
			c.grid.Loads[i] = solver.Load{Bus: c.grid.Loads[i].Bus, Power: c.grid.Loads[i].Power * complex(factor, 0)}
		}
		if seed%5 == 0 {
			c.grid.Branches[0].MaxMVA = 1e-19
		}
		plan, err := solver.PlanSwitching(context.Background(), c.grid, c.options)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		present := withoutLost(c.grid, c.options)
		if plan.Status.Answered() {
			err = checkSteps(plan, present, loopsOpened(c.grid), loopsOpened(present))
		} else if allowed := newPlanOracle(c.grid, c.options).allowed; len(allowed) > 0 && allowed[0].Flow.MinVoltage > 0.4 {
			err = fmt.Errorf("%v, with %d states allowed", plan.Status, len(allowed))
		}
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

// checkSteps carries a plan out, and sees that it ends as it says, leaves nobody dark on the way, and marks the steps that break a limit.
func checkSteps(plan *solver.Plan, g *solver.Grid, references ...*powerflow.Result) error {
	state, flow := g.Stored(), plan.Before
	for i, step := range plan.Steps {
		if step.Open != (state.Cut[step.Branch] == solver.NoEnd) || !plantest.Movable(g, int(step.Branch)) {
			return fmt.Errorf("step %d cannot be carried out", i)
		}
		plantest.Operate(g, state, int(step.Branch))
		last := flow
		flow = plantest.Flow(g, state)
		for bus, source := range flow.Source {
			if source < 0 && last.Source[bus] >= 0 && plan.After.Source[bus] >= 0 {
				return fmt.Errorf("step %d leaves bus %d dark", i, bus)
			}
		}
		if last.Radial && !flow.Radial && plan.After.Radial && !plan.Steps[i+1].Open && !plantest.Parallel(g, int(step.Branch), int(plan.Steps[i+1].Branch)) {
			return fmt.Errorf("no opening follows step %d", i)
		}
		if step.Violation != nil && plantest.Within(flow) {
			return fmt.Errorf("step %d is marked with %+v, but keeps the limits", i, *step.Violation)
		}
		endsExchange := plan.Before.Radial && plan.Before.Converged && flow.Radial && !last.Radial && plan.Restoration == nil
		if endsExchange && step.Violation == nil && !plantest.Within(flow, plan.Before) {
			return fmt.Errorf("step %d does harm, and is not marked", i)
		}
	}
	if !plantest.Within(flow, references...) || !near(flow.Losses, plan.After.Losses) {
		return fmt.Errorf("the steps end in a state with losses of %v, and %v", flow.Losses, flow.Violations)
	}
	return checkDarkParts(plan)
}

func checkDarkParts(plan *solver.Plan) error {
	if plan.Restoration == nil {
		return nil
	}
	dark := 0.0
	for _, part := range plan.Restoration.Dark {
		dark += part.Demand
		if part.Violation != nil && part.Violation.Kind == powerflow.Unsupplied {
			return fmt.Errorf("a dark part is explained by itself")
		}
	}
	if !near(dark, plan.After.Unsupplied) {
		return fmt.Errorf("the dark parts draw %v, but %v is unsupplied", dark, plan.After.Unsupplied)
	}
	return nil
}
