package proof

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/limits"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/physics"
	"gridbalance/solver/internal/grid/plan/plantest"
	"gridbalance/solver/internal/grid/plan/radial"
)

// trial is a seeded grid with its judge, and by brute force the states that keep its limits.
type trial struct {
	seed   int
	grid   *grid.Grid
	judge  *judge.Judge
	within []plantest.State
}

func trials(objective outcome.Objective, shedding bool, visit func(trial)) {
	for seed := range 500 {
		r := rand.New(rand.NewPCG(uint64(seed), 7))
		g := plantest.RandomGrid(r, plantest.RandomTraits(r))
		setting := plantest.SettingOf(g)
		problem := judge.Problem{
			Graph: graph.New(setting, nil), Physics: physics.Snapshot{Circuit: setting.Circuit}, Limits: limits.Of(setting.Circuit), Objective: objective,
			MaxActions: Everything - 1, Outage: shedding, Shedding: shedding,
		}
		within := slices.DeleteFunc(plantest.RadialStates(g), func(s plantest.State) bool { return !plantest.Within(s.Flow) })
		visit(trial{seed, g, judge.New(problem, budget.New(0)), within})
	}
}

// tighten lowers the loading that everything may have.
func (c *trial) tighten(loading float64) {
	for _, list := range [][]float64{c.judge.Limits.Branch, c.judge.Limits.Source} {
		for i := range list {
			list[i] = loading
		}
	}
	c.within = slices.DeleteFunc(c.within, func(s plantest.State) bool { return s.Flow.MaxLoading > loading })
}

// supplying keeps the states that leave no bus dark that the judge cares for.
func (c *trial) supplying() []plantest.State {
	return slices.DeleteFunc(slices.Clone(c.within), func(s plantest.State) bool {
		for bus, source := range s.Flow.Source {
			if source < 0 && c.judge.Graph.Reachable[bus] && (c.judge.Required(int32(bus)) || c.judge.DemandAt(int32(bus)) > 0) {
				return true
			}
		}
		return false
	})
}

// tightness counts the bounds that come within half of the truth, so that a bound of 0 does not pass.
type tightness int

func (n *tightness) check(t *testing.T, seed int, bound, truth float64) {
	t.Helper()
	if bound > truth*(1+1e-9)+1e-12 {
		t.Fatalf("seed %d: the bound %v passes %v", seed, bound, truth)
	}
	if truth > 0 && bound > truth/2 {
		*n++
	}
}

func (n tightness) atLeast(t *testing.T, count tightness) {
	t.Helper()
	if n < count {
		t.Errorf("only %d bounds were tight", n)
	}
}

func TestNoStateBeatsTheLeastLoading(t *testing.T) {
	var tight tightness
	trials(outcome.MinMaxLoading, false, func(c trial) {
		bound := LeastLoading(&c.judge.Problem, c.judge.Meter)
		for _, state := range c.supplying() {
			_, peak := judge.Busiest(c.judge.Graph, state.Flow)
			tight.check(t, c.seed, bound, peak)
		}
	})
	tight.atLeast(t, 50)
}

func TestNoStateLeavesLessDarkThanTheLeast(t *testing.T) {
	var tight tightness
	trials(outcome.MinActions, true, func(c trial) {
		// Few seeded grids are short of capacity as they are.
		c.tighten(0.4)
		bound := LeastDark(&c.judge.Problem, c.judge.Meter)
		for _, state := range c.within {
			dark := 0.0
			for bus, source := range state.Flow.Source {
				if source < 0 && c.judge.Graph.Reachable[bus] {
					dark += c.judge.DemandAt(int32(bus))
				}
			}
			tight.check(t, c.seed, bound, dark)
		}
	})
	tight.atLeast(t, 20)
}

// The mesh is held against each state with every further edge that this has open, down to the state's own tree.
func TestNoStateLosesLessThanItsMesh(t *testing.T) {
	var tight tightness
	trials(outcome.MinLosses, false, func(c trial) {
		m := newMesh(c.judge, c.judge.Envelope())
		if m == nil {
			return
		}
		for _, state := range c.supplying() {
			for edge, e := range c.judge.Graph.Edges {
				tight.check(t, c.seed, m.bound(), state.Flow.Losses)
				if e.Kind == graph.Switchable && slices.ContainsFunc(e.Members, func(b int32) bool { return state.Switches.Cut[b] != grid.NoEnd }) {
					tight.check(t, c.seed, m.boundIfOpen(int32(edge)), state.Flow.Losses)
					m.open(int32(edge))
				}
			}
			for m.depth > 0 {
				m.reclose()
			}
		}
	})
	tight.atLeast(t, 1000)
}

func TestBranchAndBoundFindsTheLeastLossesWithNoSearchBeforeIt(t *testing.T) {
	searched := 0
	trials(outcome.MinLosses, false, func(c trial) {
		losses, least := NewLosses(c.judge), math.Inf(1)
		for _, state := range c.supplying() {
			if !slices.Contains(state.Flow.Source, graph.None) {
				least = min(least, state.Flow.Losses)
			}
		}
		if losses == nil || math.IsInf(least, 1) {
			return
		}
		searched++
		bar := func(int) float64 { return c.judge.Front.Bar(math.MaxInt, 0) }
		putOff := losses.Pass(0.97*least, bar)
		if best := c.judge.Front.Best(); putOff > least*(1+1e-9) && (best == nil || judge.Less(least, best.Value)) {
			t.Fatalf("seed %d: a pass claims %v, and has missed %v", c.seed, putOff, least)
		}
		losses.Pass(math.Inf(1), bar)
		if best := c.judge.Front.Best(); best == nil || best.Dark > 0 || judge.Less(least, best.Value) {
			t.Fatalf("seed %d: it finds %+v, and not %v", c.seed, best, least)
		}
	})
	if searched < 250 {
		t.Errorf("only %d grids were searched", searched)
	}
}

func TestAWalkMeetsEverySpanningTreeOnce(t *testing.T) {
	walked := 0
	trials(outcome.MinLosses, false, func(c trial) {
		if slices.Contains(c.judge.Graph.Live, false) {
			return
		}
		walked++
		met, w := map[string]int{}, newWalk(c.judge)
		var class func(ties []int32, depth int)
		class = func(ties []int32, depth int) {
			met[fmt.Sprint(w.forest.Switches().Cut, w.forest.Actions)]++
			actions := w.forest.Actions
			for i, tie := range ties {
				fewest := w.fewestAfter(tie)
				w.split(tie, depth, func(radial.Exchange, int32) bool { return true }, func(int32) {
					if w.forest.Actions < max(actions, fewest) {
						t.Fatalf("seed %d: a class takes fewer actions than was claimed", c.seed)
					}
					class(ties[i+1:], depth+1)
				})
			}
		}
		class(c.judge.Graph.Ties, 0)
		for _, state := range plantest.RadialStates(c.grid) {
			if key := fmt.Sprint(state.Switches.Cut, state.Actions); !slices.Contains(state.Flow.Source, graph.None) {
				met[key]--
			}
		}
		for key, count := range met {
			if count != 0 {
				t.Fatalf("seed %d: %s is met %d times too often", c.seed, key, count)
			}
		}
	})
	if walked < 250 {
		t.Errorf("only %d grids were walked", walked)
	}
}
