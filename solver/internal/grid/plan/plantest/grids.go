// Package plantest holds the seeded grids that plans and their bounds are tested on.
package plantest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"gridbalance/solver/internal/grid"
)

// Traits say what a random grid may have, beyond loads and lines.
type Traits struct {
	Generation, Shunts, Taps, Parallels bool
	// StoredLoops are closed as stored, and FixedLoops have no switch.
	StoredLoops, FixedLoops bool
	// DarkAreas have no supply as stored, and Parts no link to each other.
	DarkAreas, Parts bool
	// Regulators hold a voltage. Lossless grids have no impedances, and Couplers are some branches with none.
	Regulators, Lossless, Couplers bool
	// Heavy grids are near collapse, with wide limits. Idle ones have many buses with no consumer, and large shunts.
	Heavy, Idle bool
	// Cancelling buses have a large load that follows the voltage, and a generator that nearly covers it.
	Cancelling bool
}

// String lists the traits that are set.
func (t Traits) String() string {
	fields := strings.Fields(strings.Trim(fmt.Sprintf("%+v", plainTraits(t)), "{}"))
	set := slices.DeleteFunc(fields, func(field string) bool { return strings.HasSuffix(field, "false") })
	return "[" + strings.ReplaceAll(strings.Join(set, " "), ":true", "") + "]"
}

type plainTraits Traits

// RandomTraits gives a grid a few traits, or none.
func RandomTraits(r *rand.Rand) Traits {
	oneIn := func(n int) bool { return r.IntN(n) == 0 }
	return Traits{
		Generation: oneIn(3), Shunts: oneIn(3), Taps: oneIn(5), Parallels: oneIn(5), StoredLoops: oneIn(5), FixedLoops: oneIn(10),
		DarkAreas: oneIn(3), Parts: oneIn(6), Regulators: oneIn(12), Lossless: oneIn(12), Couplers: oneIn(6),
		Heavy: oneIn(6), Idle: oneIn(4), Cancelling: oneIn(8),
	}
}

type builder struct {
	grid.Grid
	traits Traits
	r      *rand.Rand
	loops  int
}

// mostLoops keeps the ways to open the stored loops few enough to try.
const mostLoops = 3

// RandomGrid returns a 20 kV grid of up to ten branches that may move. About half break a limit as stored.
func RandomGrid(r *rand.Rand, traits Traits) *grid.Grid {
	b := &builder{traits: traits, r: r}
	if traits.Parts {
		b.part(3+r.IntN(2), 1)
		b.part(3+r.IntN(2), 1)
	} else {
		b.part(4+r.IntN(4), 1+r.IntN(3))
	}
	return &b.Grid
}

// LargerGrid returns a grid with too many states to try. Its loads are lighter, to match.
func LargerGrid(r *rand.Rand, traits Traits) *grid.Grid {
	traits.Heavy, traits.Cancelling = false, false
	b := &builder{traits: traits, r: r}
	b.part(30+r.IntN(50), 5+r.IntN(12))
	if traits.Parts {
		b.part(20+r.IntN(20), 3+r.IntN(6))
	}
	lighter := complex(b.between(0.05, 0.25), 0)
	for i := range b.Loads {
		load := &b.Loads[i]
		load.Power, load.Current, load.Impedance = lighter*load.Power, lighter*load.Current, lighter*load.Impedance
	}
	for i := range b.Generators {
		b.Generators[i].Power *= lighter
	}
	for i := range b.Shunts {
		b.Shunts[i].Power *= lighter
	}
	return &b.Grid
}

func (b *builder) between(low, high float64) float64 { return low + (high-low)*b.r.Float64() }

func (b *builder) sometimes(trait bool) bool { return trait && b.r.IntN(3) == 0 }

func (b *builder) part(buses, ties int) {
	first, sources := int32(len(b.Buses)), 1+b.r.IntN(2)
	for i := range buses {
		bus := first + int32(i)
		b.Buses = append(b.Buses, grid.Bus{KV: 20, MinVoltage: b.between(0.9, 0.96), MaxVoltage: b.between(1.03, 1.1)})
		if b.traits.Heavy {
			b.Buses[bus].MinVoltage, b.Buses[bus].MaxVoltage = b.between(0.4, 0.9), b.between(1.1, 1.3)
		}
		if i < sources {
			b.Sources = append(b.Sources, grid.Source{Bus: bus, Voltage: b.between(1, 1.03), MaxMW: float64(b.r.IntN(3)) * 8})
			continue
		}
		b.equip(bus)
		b.branch(first+int32(b.r.IntN(i)), bus, b.r.IntN(4) > 0, b.sometimes(b.traits.DarkAreas))
	}
	for range ties {
		from, to := first+int32(b.r.IntN(buses)), first+int32(b.r.IntN(buses))
		for from == to {
			to = first + int32(b.r.IntN(buses))
		}
		fixed := b.sometimes(b.traits.FixedLoops)
		closed := fixed || b.sometimes(b.traits.StoredLoops && b.loops < mostLoops)
		if closed {
			b.loops++
		}
		b.branch(from, to, !fixed, !closed)
	}
	if b.traits.Parallels {
		twin := b.Branches[len(b.Branches)-1-b.r.IntN(min(ties+2, len(b.Branches)))]
		if b.r.IntN(2) == 0 {
			twin.Impedance *= 1.5
		}
		b.Branches = append(b.Branches, twin)
	}
}

func (b *builder) equip(bus int32) {
	if b.r.IntN(5) > 0 && !b.sometimes(b.traits.Idle) {
		p := b.between(0.2, 3.5)
		load := grid.Load{Bus: bus, Power: complex(p, p*b.between(0.1, 0.6))}
		if b.sometimes(b.traits.Shunts || b.traits.Heavy) {
			load.Power, load.Current, load.Impedance = load.Power/2, load.Power/4, load.Power/4
		}
		b.Loads = append(b.Loads, load)
	}
	if b.sometimes(b.traits.Generation) {
		b.Generators = append(b.Generators, grid.Generator{Bus: bus, Power: complex(b.between(0, 7), b.between(-1, 1))})
	}
	if b.sometimes(b.traits.Cancelling) {
		p := b.between(4, 12)
		b.Loads = append(b.Loads, grid.Load{Bus: bus, Impedance: complex(p, 0)})
		b.Generators = append(b.Generators, grid.Generator{Bus: bus, Power: complex(p*b.between(0.85, 1), 0)})
	}
	if b.sometimes(b.traits.Idle) {
		b.Shunts = append(b.Shunts, grid.Shunt{Bus: bus, Power: complex(0.05, b.between(-6, 12))})
	}
	if b.sometimes(b.traits.Regulators) {
		b.Generators = append(b.Generators, grid.Generator{Bus: bus, Power: complex(b.between(0, 2), 0), Voltage: b.between(0.99, 1.02)})
	}
	if b.sometimes(b.traits.Shunts) {
		b.Shunts = append(b.Shunts, grid.Shunt{Bus: bus, Power: complex(b.between(0, 0.02), b.between(-2, 0.5))})
	}
}

func (b *builder) branch(from, to int32, switchable, open bool) {
	if b.r.IntN(2) == 0 {
		from, to = to, from
	}
	branch := grid.Branch{From: from, To: to, Impedance: complex(b.between(0.2, 2), b.between(0.2, 2))}
	if b.traits.Heavy {
		branch.Impedance *= complex(b.between(2, 10), 0)
	}
	switch b.r.IntN(4) {
	case 0:
		branch.MaxMVA = b.between(4, 14)
	case 1, 2:
		current := b.between(0.12, 0.4)
		branch.MaxKA = [2]float64{current, current}
	}
	if b.traits.Shunts {
		branch.ShuntFrom = complex(b.between(0, 5), b.between(-50, 400))
		branch.ShuntTo = branch.ShuntFrom
	}
	if b.sometimes(b.traits.Taps) && !b.traits.Couplers && !b.traits.Lossless {
		branch.Ratio = b.between(0.97, 1.03)
	}
	if b.traits.Lossless || b.sometimes(b.traits.Couplers) {
		branch.Impedance = 0
	}
	if switchable {
		branch.Opens = grid.Ends(1 + b.r.IntN(3))
	}
	if open {
		branch.Open = grid.Ends(1 + b.r.IntN(3))
	}
	b.Branches = append(b.Branches, branch)
}

// Shuffled returns the same grid with its buses and its branches in another order, and each branch's new index.
func Shuffled(r *rand.Rand, g *grid.Grid) (shuffled *grid.Grid, branchAt []int32) {
	shuffled = &grid.Grid{
		Buses: slices.Clone(g.Buses), Branches: slices.Clone(g.Branches), Sources: slices.Clone(g.Sources),
		Loads: slices.Clone(g.Loads), Generators: slices.Clone(g.Generators), Shunts: slices.Clone(g.Shunts),
	}
	busAt := r.Perm(len(g.Buses))
	for bus, place := range busAt {
		shuffled.Buses[place] = g.Buses[bus]
	}
	move := func(bus *int32) { *bus = int32(busAt[*bus]) }
	for branch, place := range r.Perm(len(g.Branches)) {
		branchAt, shuffled.Branches[place] = append(branchAt, int32(place)), g.Branches[branch]
		move(&shuffled.Branches[place].From)
		move(&shuffled.Branches[place].To)
	}
	for i := range g.Sources {
		move(&shuffled.Sources[i].Bus)
	}
	for i := range g.Loads {
		move(&shuffled.Loads[i].Bus)
	}
	for i := range g.Generators {
		move(&shuffled.Generators[i].Bus)
	}
	for i := range g.Shunts {
		move(&shuffled.Shunts[i].Bus)
	}
	return shuffled, branchAt
}
