package powerflow

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid"
)

func TestEveryBranchKeepsOhmsLawAndEveryBusBalances(t *testing.T) {
	for seed := range uint64(1000) {
		g := motley(seed)
		r, c := converged(t, g), g.Circuit(grid.Limits{})
		surplus := make([]complex128, len(g.Buses))
		for i, s := range c.Sections {
			surplus[s.From] -= r.PowerFrom[i]
			surplus[s.To] -= r.PowerTo[i]
			if !r.Closed[i] || r.Source[s.From] == none {
				continue
			}
			from, to := phasor(r, s.From)/s.Tap, phasor(r, s.To)
			expect(t, "the drop", s.Impedance*(cmplx.Conj(r.PowerFrom[i]/from)-s.ShuntFrom*from), from-to, 1e-12)
			expect(t, "the rise", s.ReverseImpedance*(cmplx.Conj(r.PowerTo[i]/to)-s.ShuntTo*to), to-from, 1e-12)
		}
		for i, source := range c.Sources {
			surplus[source.Bus] += r.Output[i]
			expect(t, "a source's voltage", phasor(r, source.Bus), cmplx.Rect(1, source.Angle*math.Pi/180), 1e-12)
		}
		for bus, node := range c.Nodes {
			if r.Source[bus] == none {
				continue
			}
			v := complex(r.Voltage[bus], 0)
			left := surplus[bus] - node.Power - v*node.Current - v*v*node.Impedance
			if node.Held != 0 {
				expect(t, "a held voltage", r.Voltage[bus], node.Held, 1e-12)
				left = complex(real(left), 0)
			}
			expect(t, "a bus's balance", left, 0, 1e-10)
		}
	}
}

func TestTheOrderOfTheInputChangesNothing(t *testing.T) {
	for seed := range uint64(500) {
		g := motley(seed)
		want := converged(t, g)
		place := rand.New(rand.NewPCG(seed, 3)).Perm(len(g.Buses))
		move := func(bus *int32) { *bus = int32(place[*bus]) }
		for i := range g.Branches {
			move(&g.Branches[i].From)
			move(&g.Branches[i].To)
		}
		for i := range g.Sources {
			move(&g.Sources[i].Bus)
		}
		for i := range g.Loads {
			move(&g.Loads[i].Bus)
		}
		for i := range g.Generators {
			move(&g.Generators[i].Bus)
		}
		for i := range g.Shunts {
			move(&g.Shunts[i].Bus)
		}
		slices.Reverse(g.Branches)
		slices.Reverse(g.Sources)
		got := converged(t, g)
		for bus, moved := range place {
			if want.Source[bus] != none || got.Source[moved] != none {
				expect(t, "a voltage", phasor(got, int32(moved)), phasor(want, int32(bus)), 1e-12)
			}
		}
		for i, power := range want.PowerFrom {
			expect(t, "a flow", got.PowerFrom[len(g.Branches)-1-i], power, 1e-10)
		}
		if got.Radial != want.Radial || len(got.Violations) != len(want.Violations) {
			t.Fatalf("seed %d: the verdicts differ", seed)
		}
	}
}

func TestHardTransmissionCases(t *testing.T) {
	for seed := range uint64(20) {
		g, planted := transmission(t, 16, 1.5, seed)
		r := converged(t, g)
		for bus := range int32(len(g.Buses)) {
			expect(t, "a voltage", phasor(r, bus), phasor(planted, bus), 1e-9)
		}
	}
}

func TestAStoppedMeterLeavesNoAnswer(t *testing.T) {
	g, _ := transmission(t, 5, 1, 1)
	g.Branches = append(g.Branches, line(2, 3, 0))
	c, whole := g.Circuit(grid.Limits{}), budget.New(0)
	Solve(c, g.Stored(), whole)
	for steps := int64(1); steps < whole.Spent(); steps += 7 {
		r := Solve(c, g.Stored(), budget.New(steps))
		if r.Converged || r.TooMeshed || len(r.Violations) > 0 {
			t.Fatalf("after %d steps: %+v", steps, r.Violations)
		}
	}
}

func BenchmarkSmall(b *testing.B) {
	g := motley(7)
	c, state := g.Circuit(grid.Limits{}), g.Stored()
	for b.Loop() {
		Solve(c, state, budget.New(0))
	}
}
