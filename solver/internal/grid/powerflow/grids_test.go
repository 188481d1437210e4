package powerflow

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid"
)

// The grids here have no KV, so that their Ω are per unit.

func solved(t testing.TB, g *grid.Grid) *Result {
	t.Helper()
	if err := grid.Validate(g); err != nil {
		t.Fatal(err)
	}
	return Solve(g.Circuit(grid.Limits{}), g.Stored(), budget.New(0))
}

func converged(t testing.TB, g *grid.Grid) *Result {
	t.Helper()
	r := solved(t, g)
	if !r.Converged {
		t.Fatalf("no convergence: %+v", r.Violations[0])
	}
	return r
}

func expect[T float64 | complex128](t testing.TB, what string, got, want T, tolerance float64) {
	t.Helper()
	var gap float64
	switch difference := any(got - want).(type) {
	case float64:
		gap = math.Abs(difference)
	case complex128:
		gap = cmplx.Abs(difference)
	}
	if !(gap <= tolerance) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func phasor(r *Result, bus int32) complex128 {
	return cmplx.Rect(r.Voltage[bus], r.Angle[bus]*math.Pi/180)
}

// fed returns so many buses with a source at the first.
func fed(buses int, branches ...grid.Branch) *grid.Grid {
	return &grid.Grid{Buses: make([]grid.Bus, buses), Branches: branches, Sources: []grid.Source{{}}}
}

func line(from, to int32, impedance complex128) grid.Branch {
	return grid.Branch{From: from, To: to, Impedance: impedance}
}

func drawing(g *grid.Grid, bus int32, power complex128) *grid.Grid {
	g.Loads = append(g.Loads, grid.Load{Bus: bus, Power: power})
	return g
}

func between(r *rand.Rand, low, high float64) float64 { return low + (high-low)*r.Float64() }

// motley returns a small meshed grid with every kind of element, in zones whose phases differ by 150°.
func motley(seed uint64) *grid.Grid {
	r := rand.New(rand.NewPCG(seed, 1))
	size := 2 + r.Int32N(25)
	g, lag := fed(int(size)), make([]float64, size)
	pair := func(scale float64) complex128 { return complex(scale*between(r, 0.1, 1), scale*between(r, 0.1, 1)) }
	join := func(from, to int32, mayBeIdeal bool) {
		b := grid.Branch{From: from, To: to, Shift: lag[to] - lag[from], MaxKA: [2]float64{1, 2}}
		if !mayBeIdeal || r.IntN(5) > 0 {
			b.Impedance, b.Ratio = pair(0.02)+0.01i, between(r, 0.98, 1.02)
			b.ShuntFrom, b.ShuntTo = pair(1e4), pair(1e4)
			b.ReverseImpedance = b.Impedance * complex(1+0.1*float64(r.IntN(2)), 0)
		}
		if r.IntN(8) == 0 {
			b.Open = grid.Ends(1 + r.IntN(3))
		}
		g.Branches = append(g.Branches, b)
	}
	for bus := int32(1); bus < size; bus++ {
		parent := r.Int32N(bus)
		lag[bus] = lag[parent] + 150*float64(r.IntN(6)/5)
		join(parent, bus, bus > 1)
		g.Loads = append(g.Loads, grid.Load{Bus: bus, Power: pair(0.2), Current: pair(0.1), Impedance: pair(0.1)})
		switch r.IntN(10) {
		case 0:
			g.Generators = append(g.Generators, grid.Generator{Bus: bus, Power: pair(0.5)})
		case 1:
			g.Generators = append(g.Generators, grid.Generator{Bus: bus, Power: pair(0.5), Voltage: 1})
		case 2:
			g.Sources = append(g.Sources, grid.Source{Bus: bus, Angle: -lag[bus], MaxMW: between(r, 1, 9)})
		case 3:
			g.Shunts = append(g.Shunts, grid.Shunt{Bus: bus, Power: -0.1i})
		}
	}
	for range r.IntN(6) {
		if from, to := r.Int32N(size), r.Int32N(size); from != to {
			join(to, from, true)
		}
	}
	return g
}

// transmission returns a grid with the traits that make public transmission cases hard, and its solution: angles far
// apart, high losses, phase shifters, negative impedances, very short lines, and a reference bus behind one weak branch.
// The solution is planted: every generator is first a source, whose output then becomes its schedule.
func transmission(t testing.TB, side int32, stress float64, seed uint64) (*grid.Grid, *Result) {
	r := rand.New(rand.NewPCG(seed, 2))
	g := &grid.Grid{Buses: make([]grid.Bus, side*side)}
	newBus := func() int32 {
		g.Buses = append(g.Buses, grid.Bus{})
		return int32(len(g.Buses) - 1)
	}
	join := func(from, to int32) {
		x := 4e-4 * math.Pow(between(r, 0.05, 1), 2)
		charging := complex(0, 1e6*x*3e4)
		b := grid.Branch{From: from, To: to, Impedance: complex(x*between(r, 0.05, 0.3), x), ShuntFrom: charging, ShuntTo: charging}
		switch r.IntN(40) {
		case 0:
			b.Impedance, b.Shift = 3e-4i, between(r, -15, 15)
		case 1:
			b.To = newBus()
			g.Branches = append(g.Branches, line(b.To, to, complex(0, -0.6*x)))
		case 2:
			b.Impedance *= 1e-3
		}
		g.Branches = append(g.Branches, b)
	}
	phase := between(r, 0, 6)
	for bus := range side * side {
		row, column := bus/side, bus%side
		if column > 0 {
			join(bus-1, bus)
		}
		if row > 0 && (column == 0 || r.IntN(3) == 0) {
			join(bus-side, bus)
		}
		behind := newBus()
		transformer := grid.Branch{From: bus, To: behind, Impedance: 2e-5 + 8e-4i, Ratio: between(r, 0.93, 1.07)}
		if bus == 0 || r.IntN(4) == 0 {
			angle := stress * (10*math.Sin(phase+float64(row)/5) + 2*float64(column))
			g.Sources = append(g.Sources, grid.Source{Bus: behind, Voltage: between(r, 1, 1.06), Angle: angle})
			transformer.Impedance /= 3
			if bus == 0 {
				transformer.Impedance *= 6
			}
		} else {
			drawing(g, behind, complex(stress*between(r, 0, 90), between(r, -10, 30)))
		}
		g.Branches = append(g.Branches, transformer)
		if r.IntN(10) == 0 {
			// A third winding, whose triangle has a negative side, with a reactor on it.
			third := newBus()
			g.Branches = append(g.Branches, grid.Branch{From: bus, To: third, Impedance: -1e-3 - 0.02i, Ratio: transformer.Ratio}, line(third, behind, 3e-3i))
			g.Shunts = append(g.Shunts, grid.Shunt{Bus: third, Power: 20i})
		}
	}
	planted := solved(t, g)
	for i, source := range g.Sources {
		g.Generators = append(g.Generators, grid.Generator{Bus: source.Bus, Power: planted.Output[i], Voltage: source.Voltage})
	}
	g.Sources, g.Generators = g.Sources[:1], g.Generators[1:]
	return g, planted
}
