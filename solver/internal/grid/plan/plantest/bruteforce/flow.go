package bruteforce

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gridbalance/solver/internal/grid"
)

// Flow is a power flow, per unit of 1 MVA.
type Flow struct {
	// Converged means that every island has a solution. Failed is true at the buses of those that have none.
	Converged        bool
	Supplied, Failed []bool
	// Voltage is NaN where there is none. Loading holds the branches and then the sources, and is NaN where there is no rating.
	Voltage, Loading []float64
	// Sent enters each branch at its From end.
	Sent   []complex128
	Losses float64
}

// section is a branch in per unit.
type section struct {
	z, yFrom, yTo complex128
	ratio         float64
}

func kv(g *grid.Grid, bus int32) float64 { return cmp.Or(g.Buses[bus].KV, 1) }

func sectionOf(g *grid.Grid, b *grid.Branch) section {
	base := complex(kv(g, b.To)*kv(g, b.To), 0)
	return section{b.Impedance / base, b.ShuntFrom * base / 1e6, b.ShuntTo * base / 1e6, cmp.Or(b.Ratio, 1)}
}

// admittances gives the currents that enter a branch at its two ends from the voltages there. An ideal branch has only its shunts.
func (s section) admittances(cut grid.Ends) (y [2][2]complex128) {
	t, series := complex(s.ratio, 0), complex128(0)
	if s.z != 0 {
		series = 1 / s.z
	}
	switch cut {
	case grid.NoEnd:
		return [2][2]complex128{{(series + s.yFrom) / t / t, -series / t}, {-series / t, series + s.yTo}}
	case grid.ToEnd:
		y[0][0] = (s.yFrom + s.yTo/(1+s.yTo*s.z)) / t / t
	case grid.FromEnd:
		y[1][1] = s.yTo + s.yFrom/(1+s.yFrom*s.z)
	}
	return y
}

func lossless(g *grid.Grid) bool {
	return !slices.ContainsFunc(g.Branches, func(b grid.Branch) bool { return b.Impedance != 0 })
}

// FlowOf solves a grid whose branches are cut at the given ends. It knows no phase shifts, and no ratio on an ideal branch.
func FlowOf(g *grid.Grid, cut []grid.Ends) *Flow {
	buses := len(g.Buses)
	f := &Flow{Converged: true, Supplied: Supplied(g, cut), Failed: make([]bool, buses), Voltage: slices.Repeat([]float64{math.NaN()}, buses)}
	voltage, noVoltages := make([]complex128, buses), lossless(g)
	island := components(g, func(b int) bool { return cut[b] == grid.NoEnd })
	node := components(g, func(b int) bool { return cut[b] == grid.NoEnd && g.Branches[b].Impedance == 0 })
	for first := range buses {
		if island[first] != first || !f.Supplied[first] {
			continue
		}
		var solved []complex128
		if !noVoltages {
			solved = equationsOf(g, cut, func(bus int32) bool { return island[bus] == first }, node).solve()
		}
		for bus := range buses {
			switch {
			case island[bus] != first:
			case noVoltages:
				voltage[bus] = 1
			case solved == nil:
				f.Converged, f.Failed[bus] = false, true
			default:
				voltage[bus], f.Voltage[bus] = solved[node[bus]], cmplx.Abs(solved[node[bus]])
			}
		}
	}
	f.measure(g, cut, voltage, node)
	return f
}

// drawAt returns what stands on each bus, as the factors of 1, v and v².
func drawAt(g *grid.Grid) (draw [][3]complex128, held []float64) {
	draw, held = make([][3]complex128, len(g.Buses)), make([]float64, len(g.Buses))
	for _, load := range g.Loads {
		for i, factor := range [...]complex128{load.Power, load.Current, load.Impedance} {
			draw[load.Bus][i] += factor
		}
	}
	for _, shunt := range g.Shunts {
		draw[shunt.Bus][2] += shunt.Power
	}
	for _, generator := range g.Generators {
		power := generator.Power
		if generator.Voltage != 0 {
			power, held[generator.Bus] = complex(real(power), 0), generator.Voltage
		}
		draw[generator.Bus][0] -= power
	}
	return draw, held
}

func (f *Flow) measure(g *grid.Grid, cut []grid.Ends, voltage []complex128, node []int) {
	draw, held := drawAt(g)
	need, enters := make([]complex128, len(g.Buses)), make([][2]complex128, len(g.Branches))
	for bus, u := range voltage {
		if v := complex(cmplx.Abs(u), 0); v != 0 {
			need[bus] = draw[bus][0] + v*draw[bus][1] + v*v*draw[bus][2]
		}
	}
	if lossless(g) {
		clear(held)
	} else {
		for i, b := range g.Branches {
			y := sectionOf(g, &b).admittances(cut[i])
			for end, bus := range [...]int32{b.From, b.To} {
				enters[i][end] = voltage[bus] * cmplx.Conj(y[end][0]*voltage[b.From]+y[end][1]*voltage[b.To])
				need[bus] += enters[i][end]
			}
		}
	}
	carryOverIdeal(g, cut, voltage, node, held, need, enters)

	for i, b := range g.Branches {
		f.Sent = append(f.Sent, enters[i][0])
		f.Losses += real(enters[i][0] + enters[i][1])
		loading := 0.0
		for end, bus := range [...]int32{b.From, b.To} {
			for _, rating := range [...]float64{b.MaxMVA, math.Sqrt(3) * kv(g, bus) * b.MaxKA[end] * cmplx.Abs(voltage[bus])} {
				if rating != 0 {
					loading = max(loading, cmplx.Abs(enters[i][end])/rating)
				}
			}
		}
		if b.MaxMVA == 0 && b.MaxKA == [2]float64{} {
			loading = math.NaN()
		}
		f.Loading = append(f.Loading, loading)
	}
	for _, source := range g.Sources {
		loading := math.NaN()
		if source.MaxMW != 0 && !source.OutOfService {
			loading = math.Abs(real(need[source.Bus])) / source.MaxMW
		}
		f.Loading = append(f.Loading, loading)
	}
}

// carryOverIdeal lets the ideal branches, as equal resistors, bring each bus what it needs from the one that makes good for its node.
func carryOverIdeal(g *grid.Grid, cut []grid.Ends, voltage []complex128, node []int, held []float64, need []complex128, enters [][2]complex128) {
	ideal := func(i int) bool {
		return cut[i] == grid.NoEnd && g.Branches[i].Impedance == 0 && voltage[g.Branches[i].From] != 0
	}
	buses, found := len(need), false
	for i := range cut {
		found = found || ideal(i)
	}
	if !found {
		return
	}
	gives, served := make([]bool, buses), make([]bool, buses)
	for _, source := range g.Sources {
		if !source.OutOfService {
			gives[source.Bus], served[node[source.Bus]] = true, true
		}
	}
	for _, anyBus := range [...]bool{false, true} {
		for bus := range buses {
			if !served[node[bus]] && (anyBus || held[bus] != 0) {
				gives[bus], served[node[bus]] = true, true
			}
		}
	}
	var potential [2][]float64
	for i, part := range [...]func(complex128) float64{func(s complex128) float64 { return real(s) }, func(s complex128) float64 { return imag(s) }} {
		rows := newRows(buses)
		for b, branch := range g.Branches {
			if ideal(b) {
				rows[branch.From][branch.From]++
				rows[branch.To][branch.To]++
				rows[branch.From][branch.To]--
				rows[branch.To][branch.From]--
			}
		}
		for bus, row := range rows {
			row[buses] = part(need[bus])
			if gives[bus] || voltage[bus] == 0 {
				clear(row)
				row[bus] = 1
			}
		}
		potential[i], _ = eliminate(rows)
	}
	for i, b := range g.Branches {
		if ideal(i) {
			carried := complex(potential[0][b.To]-potential[0][b.From], potential[1][b.To]-potential[1][b.From])
			enters[i] = [2]complex128{enters[i][0] + carried, enters[i][1] - carried}
			need[b.From] += carried
			need[b.To] -= carried
		}
	}
}
