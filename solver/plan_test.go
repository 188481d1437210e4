package solver_test

import (
	"fmt"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/grid/plan/plantest"
	"gridbalance/solver/internal/grid/plan/plantest/bruteforce"
)

// checkWithoutListing is for grids with too many states to try. A plan must end as it says, and do no harm.
func checkWithoutListing(c planCase, plan *solver.Plan) error {
	truth := bruteforce.Replaying(c.grid, c.question())
	if !plan.Status.Answered() {
		if plan.Before.Converged && plan.Before.Radial && c.options.MaxActions == nil {
			return fmt.Errorf("%v, though it would do to change nothing", plan.Status)
		}
		return nil
	}
	states, err := truth.Replay(stepsOf(plan))
	if err != nil {
		return err
	}
	end := states[len(states)-1].Flow
	switch {
	case !truth.Keeps(end, truth.Loosest):
		return fmt.Errorf("it does harm")
	case !near(end.Losses, plan.After.Losses):
		return fmt.Errorf("the steps end with losses of %v, and not %v", end.Losses, plan.After.Losses)
	}
	for i, step := range plan.Steps {
		if step.Violation != nil && truth.Keeps(states[i+1].Flow, nil) {
			return fmt.Errorf("step %d is marked with %+v, but keeps the limits", i+1, *step.Violation)
		}
	}
	return checkDarkParts(plan)
}

func TestPlansOfLargerGridsDoNoHarm(t *testing.T) {
	t.Parallel()
	trials, switched := *planTrials/20, 0
	for seed := range trials {
		c := randomPlanCase(seed, plantest.LargerGrid)
		c.options.WorkLimit = 300_000
		if c.options.MaxActions != nil {
			*c.options.MaxActions *= 3
		}
		plan, err := c.plan()
		if err == nil {
			switched += min(1, len(plan.Steps))
			err = checkWithoutListing(c, plan)
		}
		if err != nil {
			t.Errorf("seed %d, %v: %v", seed, c.traits, err)
		}
	}
	if switched < trials*3/5 {
		t.Errorf("only %d of %d plans have steps", switched, trials)
	}
}

// A ceiling that is passed, and a request to stop, leave a plan whose steps are sound although they may be unchecked.
func TestALimitNeverThrowsThePlanAway(t *testing.T) {
	t.Parallel()
	stop := make(chan struct{})
	close(stop)
	for seed := range *planTrials / 20 {
		c := randomPlanCase(seed, plantest.LargerGrid)
		if seed%3 == 0 {
			c.options.Stop = stop
		} else {
			c.options.WorkCeiling = 200_000
		}
		plan, err := c.plan()
		if err == nil {
			err = checkWithoutListing(c, plan)
		}
		if err != nil {
			t.Errorf("seed %d, %v: %v", seed, c.traits, err)
		}
	}
}

func TestPlansCopeWithCollapseAndAbsurdFigures(t *testing.T) {
	factors := []float64{5, 10, 20, 1e-15, 1e6, 1e18}
	forSeededPlans(t, func(c planCase) error {
		for i, load := range c.grid.Loads {
			c.grid.Loads[i] = solver.Load{Bus: load.Bus, Power: load.Power * complex(factors[c.seed%len(factors)], 0)}
		}
		if c.seed%5 == 0 {
			c.grid.Branches[0].MaxMVA = 1e-19
		}
		plan, err := c.plan()
		if err != nil {
			return err
		}
		return c.holdsFor(func(truth *bruteforce.Truth) error {
			if plan.Status.Answered() {
				_, err := truth.Replay(stepsOf(plan))
				return err
			}
			return checkClaims(plan, 0, 0, truth)
		})
	})
}
