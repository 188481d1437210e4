package radial_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/limits"
	"gridbalance/solver/internal/grid/plan/plantest"
	"gridbalance/solver/internal/grid/plan/radial"
	"gridbalance/solver/internal/grid/powerflow"
)

// move makes a random exchange or toggle, and returns what the forest foresaw for it.
func move(f *radial.Forest, switches []int32, r *rand.Rand) (foreseen radial.Summary, actions int, moved bool) {
	if len(switches) > 0 && r.IntN(4) == 0 {
		edge := switches[r.IntN(len(switches))]
		if !f.InTree(edge) {
			return foreseen, 0, false
		}
		foreseen, actions = f.TryToggle(edge), f.ActionsAfterToggle(edge)
		f.Toggle(edge)
		return foreseen, actions, true
	}
	if len(f.Ties) == 0 {
		return foreseen, 0, false
	}
	var loop radial.Loop
	f.Trace(f.Ties[r.IntN(len(f.Ties))], &loop)
	exchanges := slices.Concat(loop.Sides[:]...)
	exchange := exchanges[r.IntN(len(exchanges))]
	foreseen, actions = f.Try(exchange), f.ActionsAfter(exchange)
	f.Apply(exchange)
	return foreseen, actions, true
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(b)) }

func TestSweepsAgreeWithNewtonAfterAnyMoves(t *testing.T) {
	compared := 0
	for seed := range 500 {
		r := rand.New(rand.NewPCG(uint64(seed), 3))
		g := plantest.RandomGrid(r, plantest.RandomTraits(r))
		setting := graph.SettingOf(g, grid.Limits{})
		allowed := limits.Of(setting.Circuit)
		own := graph.New(setting, nil)
		var switches []int32
		for i, edge := range own.Edges {
			if edge.Kind == graph.Switchable {
				switches = append(switches, int32(i))
			}
		}
		f := radial.New(own, radial.Rules{Limits: allowed, Worth: slices.Repeat([]float64{1}, len(g.Buses)), Cuttable: switches})
		for range 20 {
			foreseen, actions, moved := move(f, switches, r)
			if !moved {
				continue
			}
			if s := f.Summary(); f.Actions != actions || s.Dark != foreseen.Dark || !near(s.Loss, foreseen.Loss) || !near(s.Peak, foreseen.Peak) || !near(s.Excess, foreseen.Excess) {
				t.Fatalf("seed %d: a move was foreseen as %+v, but gave %+v", seed, foreseen, *s)
			}
			change := math.Inf(1)
			for sweeps := 0; sweeps < 100 && change >= radial.Tolerance; sweeps++ {
				change = f.Sweep()
			}
			flow, s := powerflow.Solve(setting.Circuit, f.Switches(), budget.New(0)), f.Summary()
			if !f.Exact || !(change < radial.Tolerance) {
				continue
			}
			compared++
			_, peak := judge.Busiest(f.Graph, flow)
			breach := allowed.Check(flow)
			if !near(s.Loss, flow.Losses) || !near(s.Peak, peak*peak) && peak*peak > f.IdlePeak ||
				(s.Excess > 0) != (breach.Worst != nil) || !near(f.Breach().Size, breach.Size) {
				t.Fatalf("seed %d: sweeps give %+v, and Newton losses of %v, a peak of %v and %+v", seed, *s, flow.Losses, peak, breach.Worst)
			}
		}
	}
	if compared < 3000 {
		t.Errorf("only %d states were compared", compared)
	}
}
