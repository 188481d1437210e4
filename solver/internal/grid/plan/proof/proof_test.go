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
	"gridbalance/solver/internal/grid/plan/plantest/bruteforce"
	"gridbalance/solver/internal/grid/plan/radial"
	"gridbalance/solver/internal/grid/powerflow"
)

// trial is a seeded grid with its judge, and by brute force the states that keep its limits.
type trial struct {
	seed   int
	grid   *grid.Grid
	judge  *judge.Judge
	within []bruteforce.State
}

func trials(objective outcome.Objective, outage bool, visit func(trial)) {
	trialsOn(anyGrid, objective, outage, visit)
}

func anyGrid(r *rand.Rand) *grid.Grid { return plantest.RandomGrid(r, plantest.RandomTraits(r)) }

// lopsidedGrid has only loads, with any power factor, and lines with any ratio of x to r.
func lopsidedGrid(r *rand.Rand) *grid.Grid {
	g := plantest.RandomGrid(r, plantest.Traits{Heavy: r.IntN(4) == 0, DarkAreas: r.IntN(4) == 0})
	skewed := func(z complex128) complex128 {
		factors := []float64{0, 0.05, 1, 1, 1, 3}
		return complex(real(z)*factors[r.IntN(len(factors))], imag(z)*factors[r.IntN(len(factors))])
	}
	for i := range g.Loads {
		g.Loads[i].Power = skewed(g.Loads[i].Power)
	}
	for i := range g.Branches {
		g.Branches[i].Impedance = skewed(g.Branches[i].Impedance) + 0.001
	}
	return g
}

func trialsOn(gridOf func(*rand.Rand) *grid.Grid, objective outcome.Objective, outage bool, visit func(trial)) {
	for seed := range 1000 {
		g := gridOf(rand.New(rand.NewPCG(uint64(seed), 7)))
		setting := graph.SettingOf(g, grid.Limits{})
		problem := judge.Problem{
			Graph: graph.New(setting, nil), Physics: physics.NewSnapshot(setting.Circuit), Limits: limits.Of(setting.Circuit), Goal: objective, Objective: objective,
			MaxActions: judge.Unlimited, Outage: outage,
		}
		truth := bruteforce.Replaying(g, bruteforce.Question{})
		within := slices.DeleteFunc(bruteforce.States(g), func(s bruteforce.State) bool { return !truth.Keeps(s.Flow, nil) })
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
	c.within = slices.DeleteFunc(c.within, func(s bruteforce.State) bool {
		return slices.ContainsFunc(s.Flow.Loading, func(own float64) bool { return own > loading })
	})
}

// supplying keeps the states that leave no bus dark that the judge cares for.
func (c *trial) supplying() []bruteforce.State {
	return slices.DeleteFunc(slices.Clone(c.within), func(s bruteforce.State) bool {
		for bus, supplied := range s.Flow.Supplied {
			if !supplied && c.judge.Graph.Reachable[bus] && (c.judge.Required(int32(bus)) || c.judge.DemandAt(int32(bus)) > 0) {
				return true
			}
		}
		return false
	})
}

func (c *trial) peakOf(flow *bruteforce.Flow) float64 {
	_, peak := judge.Busiest(c.judge.Graph, &powerflow.Result{Loading: flow.Loading, SourceLoading: flow.Loading[len(c.grid.Branches):]})
	return peak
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
		bound := leastLoading(&c.judge.Problem, c.judge.Meter)
		for _, state := range c.supplying() {
			tight.check(t, c.seed, bound, c.peakOf(state.Flow))
		}
	})
	tight.atLeast(t, 50)
}

func TestNoStateLeavesLessDarkThanTheLeast(t *testing.T) {
	var tight tightness
	trials(outcome.MinActions, true, func(c trial) {
		// Few seeded grids are short of capacity as they are.
		c.tighten(0.4)
		bound := leastDark(&c.judge.Problem, c.judge.Meter)
		for _, state := range c.within {
			dark := 0.0
			for bus, supplied := range state.Flow.Supplied {
				if !supplied && c.judge.Graph.Reachable[bus] {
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
	t.Run("any", func(t *testing.T) { checkMeshes(t, anyGrid) })
	t.Run("lopsided", func(t *testing.T) { checkMeshes(t, lopsidedGrid) })
}

func checkMeshes(t *testing.T, gridOf func(*rand.Rand) *grid.Grid) {
	var tight tightness
	trialsOn(gridOf, outcome.MinLosses, false, func(c trial) {
		m := newMesh(c.judge, c.judge.Envelope())
		if m == nil {
			return
		}
		for _, state := range c.supplying() {
			for edge, e := range c.judge.Graph.Edges {
				tight.check(t, c.seed, m.bound(), state.Flow.Losses)
				if e.Kind == graph.Switchable && slices.ContainsFunc(e.Members, func(b int32) bool { return state.Cut[b] != grid.NoEnd }) {
					tight.check(t, c.seed, m.boundIfOpen(int32(edge)), state.Flow.Losses)
					m.open(int32(edge))
				}
			}
			for m.layers[0].depth > 0 {
				m.reclose()
			}
		}
	})
	tight.atLeast(t, 1000)
}

func TestBranchAndBoundFindsTheLeastLossesWithNoSearchBeforeIt(t *testing.T) {
	searched := 0
	trials(outcome.MinLosses, false, func(c trial) {
		known, losses := Start(c.judge).WithLeastLosses(c.judge, 0)
		least := math.Inf(1)
		for _, state := range c.supplying() {
			least = min(least, state.Flow.Losses)
		}
		if losses == nil || math.IsInf(least, 1) {
			return
		}
		searched++
		known, _ = losses.Pass(known, 0.97*least)
		if best := c.judge.Front.Best(); known.Value() > least*(1+1e-9) && (best == nil || judge.Less(least, best.Value)) {
			t.Fatalf("seed %d: a pass claims %v, and has missed %v", c.seed, known.Value(), least)
		}
		_, closed := losses.Pass(known, math.Inf(1))
		if best := c.judge.Front.Best(); !closed || best == nil || judge.Less(least, best.Value) {
			t.Fatalf("seed %d: it finds %+v, and not %v", c.seed, best, least)
		}
	})
	if searched < 250 {
		t.Errorf("only %d grids were searched", searched)
	}
}

func TestNoStateWithinTheLimitsIsBelowItsSpans(t *testing.T) {
	var tight tightness
	refuted := 0
	trials(outcome.MinLosses, true, func(c trial) {
		c.judge.Plant()
		f, within := c.judge.Forest, map[string]*bruteforce.Flow{}
		if !f.Exact || f.Graph.Circuit.Lossless {
			return
		}
		for _, state := range c.within {
			within[fmt.Sprint(state.Cut)] = state.Flow
		}
		check := func() {
			var least radial.Least
			for range radial.MostNarrowings {
				least = f.Narrow()
			}
			flow := within[fmt.Sprint(f.Switches().Cut)]
			switch {
			case least.Impossible && flow != nil:
				t.Fatalf("seed %d: a state within the limits is called impossible", c.seed)
			case least.Impossible:
				refuted++
			case flow != nil:
				tight.check(t, c.seed, least.Loss, flow.Losses)
				tight.check(t, c.seed, math.Sqrt(least.Peak), c.peakOf(flow))
			}
		}
		w := newWalk(c.judge)
		var class func(ties []int32, depth int)
		class = func(ties []int32, depth int) {
			w.cut(w.cuttable, func(int) bool { return true }, check)
			for i, tie := range ties {
				w.split(tie, depth, func(radial.Exchange, int32) bool { return true }, func(int32) { class(ties[i+1:], depth+1) })
			}
		}
		class(c.judge.Graph.Ties, 0)
	})
	tight.atLeast(t, 2000)
	if refuted < 1000 {
		t.Errorf("only %d states were refuted", refuted)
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
		for _, state := range bruteforce.States(c.grid) {
			if key := fmt.Sprint(state.Cut, state.Actions); !slices.Contains(state.Flow.Supplied, false) {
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
