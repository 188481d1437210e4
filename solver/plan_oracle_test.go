package solver_test

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/grid/plan/plantest"
	"gridbalance/solver/internal/grid/plan/plantest/bruteforce"
)

var (
	planTrials = flag.Int("plans", 1000, "the number of seeded plans that each test tries")
	firstPlan  = flag.Int("first-plan", 0, "the seed of the first of them")
)

// planCase is a seeded grid with a question.
type planCase struct {
	seed    int
	traits  plantest.Traits
	grid    *solver.Grid
	options solver.PlanOptions
}

// randomPlanCase has an outage at every odd seed.
func randomPlanCase(seed int, gridOf func(*rand.Rand, plantest.Traits) *solver.Grid) planCase {
	r := rand.New(rand.NewPCG(uint64(seed), 13))
	c := planCase{seed: seed, traits: plantest.RandomTraits(r)}
	c.options = solver.PlanOptions{Objective: solver.PlanObjective(r.IntN(3)), Epsilon: []float64{0, 0, 0.05}[r.IntN(3)]}
	c.grid = gridOf(r, c.traits)
	anyBranch := func() []int32 { return []int32{int32(r.IntN(len(c.grid.Branches)))} }
	if r.IntN(3) == 0 {
		c.options.MaxActions = new(r.IntN(5))
	}
	if r.IntN(8) == 0 {
		c.options.Fixed = anyBranch()
	}
	switch {
	case seed%2 == 0:
	case r.IntN(5) == 0:
		c.options.LostSources = []int32{int32(r.IntN(len(c.grid.Sources)))}
	case r.IntN(5) == 0:
		c.options.LostBranches = append(anyBranch(), anyBranch()...)
	default:
		c.options.LostBranches = anyBranch()
	}
	return c
}

func (c *planCase) plan() (*solver.Plan, error) {
	return solver.PlanSwitching(context.Background(), c.grid, c.options)
}

func (c *planCase) question() bruteforce.Question {
	objectives := map[solver.PlanObjective]bruteforce.Objective{
		solver.MinMaxLoading: bruteforce.Loading, solver.MinLosses: bruteforce.Losses, solver.MinActions: bruteforce.Actions,
	}
	o := &c.options
	return bruteforce.Question{
		Objective: objectives[o.Objective], MaxActions: o.MaxActions, Fixed: o.Fixed, LostBranches: o.LostBranches, LostSources: o.LostSources,
	}
}

// holdsFor passes if the check does for one of the ways to open the stored loops, which differ only where branches carry the same.
func (c *planCase) holdsFor(check func(truth *bruteforce.Truth) error) (err error) {
	for _, truth := range bruteforce.Truths(c.grid, c.question()) {
		if err = check(truth); err == nil {
			break
		}
	}
	return err
}

func forSeededPlans(t *testing.T, check func(c planCase) error) {
	t.Parallel()
	failures := 0
	for seed := *firstPlan; seed < *firstPlan+*planTrials && failures < 20; seed++ {
		c := randomPlanCase(seed, plantest.RandomGrid)
		if err := check(c); err != nil {
			t.Errorf("seed %d, objective %d, %v: %v", seed, c.options.Objective, c.traits, err)
			failures++
		}
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-8*math.Abs(b)+1e-10 }

func stepsOf(plan *solver.Plan) (steps []bruteforce.Step) {
	for _, step := range plan.Steps {
		steps = append(steps, bruteforce.Step{Branch: int(step.Branch), Open: step.Open, Marked: step.Violation != nil})
	}
	return steps
}

// replay carries a plan out, and sees that it ends as it says and does no harm. It returns the states on the way.
func replay(plan *solver.Plan, truth *bruteforce.Truth) ([]bruteforce.State, error) {
	states, err := truth.Replay(stepsOf(plan))
	if err != nil {
		return nil, err
	}
	switch end := states[len(states)-1]; {
	case !truth.Keeps(end.Flow, truth.Loosest):
		return nil, fmt.Errorf("it does harm")
	case !near(end.Flow.Losses, plan.After.Losses) || !near(truth.Value(end), plan.Value):
		return nil, fmt.Errorf("the steps give a value of %v and losses of %v, not %v and %v", truth.Value(end), end.Flow.Losses, plan.Value, plan.After.Losses)
	}
	return states, checkDarkParts(plan)
}

func checkDarkParts(plan *solver.Plan) error {
	if plan.Restoration == nil {
		return nil
	}
	dark := 0.0
	for _, part := range plan.Restoration.Dark {
		dark += part.Demand
		if part.Violation != nil && part.Violation.Kind == "unsupplied" {
			return fmt.Errorf("a dark part is explained by itself")
		}
	}
	if !near(dark, plan.After.Unsupplied) {
		return fmt.Errorf("the dark parts draw %v, but %v is unsupplied", dark, plan.After.Unsupplied)
	}
	return nil
}

// checkClaims sees that all which a plan says it has proved is true. highest is the highest bound that it has reported.
func checkClaims(plan *solver.Plan, highest, epsilon float64, truth *bruteforce.Truth) error {
	if plan.Status == solver.Infeasible && len(truth.Best) > 0 || plan.Status.Answered() && len(truth.Best) == 0 {
		return fmt.Errorf("%v, with %d states allowed", plan.Status, len(truth.Best))
	}
	if !plan.Status.Answered() {
		return nil
	}
	states, err := replay(plan, truth)
	if err != nil {
		return err
	}
	end, best := states[len(states)-1].Flow, truth.Best[0].Flow
	optimum, _ := truth.Optimum(0)
	more := truth.Dark(end) - truth.Dark(best)
	asGood := near(more, 0) && truth.Keeps(end, truth.Excuses) &&
		(truth.Objective == bruteforce.Actions || truth.NeedlesslyOff(end) == truth.NeedlesslyOff(best))
	switch r := plan.Restoration; {
	case max(highest, plan.Bound) > optimum*(1+1e-8)+1e-10:
		return fmt.Errorf("a bound of %v passes the optimum %v", max(highest, plan.Bound), optimum)
	case r != nil && (r.Bound < r.Supplied+more-1e-8 || r.Proved && more > 1e-8):
		return fmt.Errorf("%v MW is called the most, but %v can be supplied", r.Bound, r.Supplied+more)
	case plan.Status == solver.Optimal && !(asGood && near(plan.Value, optimum)):
		return fmt.Errorf("%v is called optimal, and not %v, which leaves %v MW less dark", plan.Value, optimum, more)
	case plan.Status == solver.WithinEpsilon && !(asGood && plan.Value <= optimum*(1+epsilon+1e-8)+1e-10):
		return fmt.Errorf("%v is called within epsilon of %v", plan.Value, optimum)
	}
	return nil
}

// checkComplete sees that a plan has proved all that there is to prove, takes no needless action, and marks the right steps.
func checkComplete(plan *solver.Plan, epsilon float64, truth *bruteforce.Truth) error {
	if plan.Status == solver.Infeasible {
		return nil
	}
	if plan.Status != solver.Optimal && plan.Status != solver.WithinEpsilon {
		return fmt.Errorf("the status is %v", plan.Status)
	}
	optimum, actions := truth.Optimum(epsilon)
	switch {
	case !near(plan.Bound, optimum):
		return fmt.Errorf("the bound is %v, but the optimum %v", plan.Bound, optimum)
	case len(plan.Steps) != actions && (truth.OnePart() || truth.Objective == bruteforce.Actions):
		return fmt.Errorf("it takes %d actions, and not %d", len(plan.Steps), actions)
	case plan.Restoration != nil && !plan.Restoration.Proved:
		return fmt.Errorf("the supply is not proved")
	}
	states, _ := truth.Replay(stepsOf(plan))
	return truth.CheckMarks(stepsOf(plan), states)
}

func TestPlansAgreeWithBruteForce(t *testing.T) {
	forSeededPlans(t, func(c planCase) error {
		plan, err := c.plan()
		if err != nil {
			return err
		}
		return c.holdsFor(func(truth *bruteforce.Truth) error {
			if err := checkClaims(plan, 0, c.options.Epsilon, truth); err != nil {
				return err
			}
			return checkComplete(plan, c.options.Epsilon, truth)
		})
	})
}

func TestPlansThatAreCutShortClaimNothingFalse(t *testing.T) {
	works, stopped := []int64{1, 100, 300, 1000, 3000, 10_000, 30_000}, 0
	forSeededPlans(t, func(c planCase) error {
		c.options.WorkLimit = works[c.seed%len(works)]
		highest := 0.0
		c.options.OnProgress = func(_, bound float64) { highest = max(highest, bound) }
		plan, err := c.plan()
		if err != nil {
			return err
		}
		if plan.Status == solver.Stopped {
			stopped++
		}
		return c.holdsFor(func(truth *bruteforce.Truth) error { return checkClaims(plan, highest, c.options.Epsilon, truth) })
	})
	if stopped < *planTrials/8 {
		t.Errorf("only %d of %d plans were cut short with an answer", stopped, *planTrials)
	}
}

func TestTheOrderOfBusesAndBranchesChangesNoProof(t *testing.T) {
	forSeededPlans(t, func(c planCase) error {
		plan, err := c.plan()
		shuffled := c
		var branchAt []int32
		shuffled.grid, branchAt = plantest.Shuffled(rand.New(rand.NewPCG(uint64(c.seed), 5)), c.grid)
		for _, branches := range []*[]int32{&shuffled.options.Fixed, &shuffled.options.LostBranches} {
			*branches = slices.Clone(*branches)
			for i, branch := range *branches {
				(*branches)[i] = branchAt[branch]
			}
		}
		other, otherErr := shuffled.plan()
		if err := cmp.Or(err, otherErr); err != nil {
			return err
		}
		if plan.Status != other.Status || plan.Status.Answered() && !(near(plan.Bound, other.Bound) && near(plan.After.Unsupplied, other.After.Unsupplied)) {
			return fmt.Errorf("%v at %v becomes %v at %v", plan.Status, plan.Bound, other.Status, other.Bound)
		}
		return nil
	})
}

func TestTheBruteForceTakesOnlyTheGridFromTheProduct(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{join .Imports " "}}`, "./internal/grid/plan/plantest/bruteforce").Output()
	own := slices.DeleteFunc(strings.Fields(string(listing)), func(path string) bool { return !strings.HasPrefix(path, "gridbalance/") })
	if err != nil || !slices.Equal(own, []string{"gridbalance/solver/internal/grid"}) {
		t.Errorf("it imports %v (%v)", own, err)
	}
}
