package physics

import (
	"math"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/limits"
	"gridbalance/solver/internal/grid/powerflow"
)

// Envelope bounds what the buses of a grid draw, and how high their voltages can be, in any state that keeps the limits.
type Envelope struct {
	// Passive means that no branch gives active power, and Inductive that no series impedance gives reactive power.
	Passive, Inductive bool
	// Ceiling is the highest squared voltage of each node.
	Ceiling []float64
	// Least is the least that each node draws while it has supply, with the shunts of all its branches.
	Least []complex128
	// Falling means that all of that is 0 or more, and that Ceiling is the voltage at no load.
	Falling bool
}

// Envelope takes each bus at the voltage that suits the bound least.
func (s *Snapshot) Envelope(g *graph.Graph, allowed *limits.Limits) *Envelope {
	c := s.circuit
	e := &Envelope{Passive: true, Inductive: true, Ceiling: make([]float64, g.Nodes())}
	for i := range c.Sections {
		s := &c.Sections[i]
		e.Passive = e.Passive && min(real(s.Impedance), real(s.ShuntFrom), real(s.ShuntTo)) >= 0 && s.Impedance == s.ReverseImpedance
		e.Inductive = e.Inductive && imag(s.Impedance) >= 0
	}
	for bus := range g.Root {
		e.Ceiling[bus] = grid.Square(allowed.MaxVoltage[bus] + powerflow.Slack)
		if c.Lossless {
			e.Ceiling[bus] = 1
		}
	}
	for _, edge := range g.Edges {
		if edge.Kind == graph.Supply && !c.Lossless {
			e.Ceiling[edge.To] = grid.Square(c.Sources[edge.Members[0]].Voltage)
		}
	}
	e.boundDraw(g, allowed)
	e.lowerCeiling(g)
	return e
}

// boundDraw takes each term at the voltage that makes it least. An open branch may be dead, so only what its shunts give counts.
func (e *Envelope) boundDraw(g *graph.Graph, allowed *limits.Limits) {
	c := g.Circuit
	e.Least = make([]complex128, g.Nodes())
	for bus := range g.Root {
		node, floor, ceiling := &c.Nodes[bus], grid.Square(max(0, allowed.MinVoltage[bus]-powerflow.Slack)), e.Ceiling[bus]
		if c.Lossless {
			floor = 1
		}
		e.Least[bus] = node.Power + leastOf(node.Current, math.Sqrt(floor), math.Sqrt(ceiling)) + leastOf(node.Impedance, floor, ceiling)
	}
	if c.Lossless {
		return
	}
	for i := range c.Sections {
		s := &c.Sections[i]
		if g.Stored.Cut[i] == grid.BothEnds && g.Opens[i] == grid.NoEnd {
			continue
		}
		e.Least[s.From] += charging(s, grid.FromEnd, e.Ceiling[s.From])
		e.Least[s.To] += charging(s, grid.ToEnd, e.Ceiling[s.To])
	}
}

// charging returns the most reactive power that a branch gives at one end, closed or open at its other end, as a power drawn.
func charging(s *grid.Section, end grid.Ends, ceiling float64) complex128 {
	closed := imag(s.ShuntTo)
	if end == grid.FromEnd {
		closed = imag(s.ShuntFrom) / grid.AbsSquare(s.Tap)
	}
	if most := max(closed, imag(s.Stub(end))); most > 0 {
		return complex(0, -most*ceiling)
	}
	return 0
}

// across returns the squared voltage at the other end of a branch that carries nothing.
func across(s *grid.Section, bus int32, voltage float64) float64 {
	if bus == s.From {
		return voltage / grid.AbsSquare(s.Tap)
	}
	return voltage * grid.AbsSquare(s.Tap)
}

// leastOf returns the least of a power times a factor in a range, for its active and its reactive part.
func leastOf(power complex128, low, high float64) complex128 {
	least := func(x float64) float64 {
		if x < 0 {
			return x * high
		}
		return x * low
	}
	return complex(least(real(power)), least(imag(power)))
}

// lowerCeiling uses the voltages at no load where nothing can raise a voltage, and the taps agree around every loop.
func (e *Envelope) lowerCeiling(g *graph.Graph) {
	c := g.Circuit
	if !e.Passive || !e.Inductive || c.Lossless || len(g.Chords) > 0 {
		return
	}
	for bus := range g.Root {
		if g.Reachable[bus] && (real(e.Least[bus]) < 0 || imag(e.Least[bus]) < 0 || c.Nodes[bus].Held != 0) {
			return
		}
	}
	noLoad := noLoadVoltages(g)
	if noLoad != nil {
		e.Ceiling, e.Falling = noLoad, true
	}
}

// noLoadVoltages returns squared voltages that every branch's ratio agrees with, and that no source exceeds, or nil.
func noLoadVoltages(g *graph.Graph) []float64 {
	voltage := make([]float64, g.Nodes())
	for _, supply := range g.Around.At(g.Root) {
		first := g.Edges[supply].To
		if voltage[first] != 0 || g.Edges[supply].Kind != graph.Supply {
			continue
		}
		voltage[first] = 1
		area, factor := []int32{first}, 0.0
		for next := 0; next < len(area); next++ {
			bus := area[next]
			for _, i := range g.Around.At(bus) {
				edge := &g.Edges[i]
				if edge.Kind == graph.Supply {
					factor = max(factor, grid.Square(g.Circuit.Sources[edge.Members[0]].Voltage)/voltage[bus])
				}
				if edge.From == g.Root {
					continue
				}
				other := edge.Other(bus)
				for _, member := range edge.Members {
					beyond := across(&g.Circuit.Sections[member], bus, voltage[bus])
					if voltage[other] == 0 {
						voltage[other], area = beyond, append(area, other)
					} else if math.Abs(beyond/voltage[other]-1) > 1e-12 {
						return nil
					}
				}
			}
		}
		for _, bus := range area {
			voltage[bus] *= factor
		}
	}
	return voltage
}
