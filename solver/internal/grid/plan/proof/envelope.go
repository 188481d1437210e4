package proof

import (
	"math"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/powerflow"
)

// envelope bounds what the buses of a grid draw, and how high their voltages can be, in any state that keeps the limits.
type envelope struct {
	// passive means that no branch gives active power, and inductive that no series impedance gives reactive power.
	passive, inductive bool
	// ceiling is the highest squared voltage of each node.
	ceiling []float64
	// least is the least that each node draws while it has supply, with the shunts of all its branches.
	least []complex128
	// falling means that all of that is 0 or more, and that ceiling is the voltage at no load.
	falling bool
}

func envelopeOf(p *judge.Problem) *envelope {
	g, c := p.Graph, p.Graph.Circuit
	e := &envelope{passive: true, inductive: true, ceiling: make([]float64, g.Nodes())}
	for i := range c.Sections {
		s := &c.Sections[i]
		e.passive = e.passive && min(real(s.Impedance), real(s.ShuntFrom), real(s.ShuntTo)) >= 0 && s.Impedance == s.ReverseImpedance
		e.inductive = e.inductive && imag(s.Impedance) >= 0
	}
	for bus := range g.Root {
		e.ceiling[bus] = grid.Square(p.Limits.MaxVoltage[bus] + powerflow.Slack)
		if c.Lossless {
			e.ceiling[bus] = 1
		}
	}
	for _, edge := range g.Edges {
		if edge.Kind == graph.Supply && !c.Lossless {
			e.ceiling[edge.To] = grid.Square(c.Sources[edge.Members[0]].Voltage)
		}
	}
	e.boundDraw(p)
	e.lowerCeiling(g)
	return e
}

// boundDraw takes each term at the voltage that makes it least. An open branch may be dead, so only what its shunts give counts.
func (e *envelope) boundDraw(p *judge.Problem) {
	g, c := p.Graph, p.Graph.Circuit
	e.least = make([]complex128, g.Nodes())
	for bus := range g.Root {
		node, floor, ceiling := &c.Nodes[bus], grid.Square(max(0, p.Limits.MinVoltage[bus]-powerflow.Slack)), e.ceiling[bus]
		if c.Lossless {
			floor = 1
		}
		e.least[bus] = node.Power + leastOf(node.Current, math.Sqrt(floor), math.Sqrt(ceiling)) + leastOf(node.Impedance, floor, ceiling)
	}
	if c.Lossless {
		return
	}
	for i := range c.Sections {
		s := &c.Sections[i]
		if g.Stored.Cut[i] == grid.BothEnds && g.Opens[i] == grid.NoEnd {
			continue
		}
		e.least[s.From] += charging(s, grid.FromEnd, e.ceiling[s.From])
		e.least[s.To] += charging(s, grid.ToEnd, e.ceiling[s.To])
	}
}

// drawAt returns the least that a bus draws in a state that leaves no consumer dark. A bus that may be dark may draw nothing.
func (e *envelope) drawAt(p *judge.Problem, bus int32) complex128 {
	draw := e.least[bus]
	if p.Graph.Circuit.Nodes[bus].Consumer || p.Required(bus) {
		return draw
	}
	return complex(min(0, real(draw)), min(0, imag(draw)))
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
func (e *envelope) lowerCeiling(g *graph.Graph) {
	c := g.Circuit
	if !e.passive || !e.inductive || c.Lossless || len(g.Chords) > 0 {
		return
	}
	for bus := range g.Root {
		if g.Reachable[bus] && (real(e.least[bus]) < 0 || imag(e.least[bus]) < 0 || c.Nodes[bus].Held != 0) {
			return
		}
	}
	noLoad := noLoadVoltages(g)
	if noLoad != nil {
		e.ceiling, e.falling = noLoad, true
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
