package radial

import (
	"math"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/powerflow"
)

// bus is what a node has in every state.
type bus struct {
	// At a voltage of v it draws power + v·current + v²·impedance. stubLoss is the active part of impedance that open branches lose.
	power, current, impedance complex128
	stubLoss                  float64
	// floor and ceiling are its limits, squared.
	floor, ceiling float64
	worth          float64
}

// describe makes a summary that of the bus alone, at a squared voltage.
func (b *bus) describe(s *Summary, voltage float64) {
	s.P, s.Q = real(b.power)+real(b.impedance)*voltage, imag(b.power)+imag(b.impedance)*voltage
	s.Loss, s.need, s.room, s.worth = b.stubLoss*voltage, b.floor, b.ceiling, b.worth
	s.Peak, s.Stress, s.Excess, s.Dark = 0, 0, 0, 0
	if b.current != 0 {
		s.P += real(b.current) * math.Sqrt(voltage)
		s.Q += imag(b.current) * math.Sqrt(voltage)
	}
}

// loadBuses fills in the buses, and reports whether they are the exact model of the grid's.
func (f *Forest) loadBuses(rules Rules) (exact bool) {
	g, c := f.Graph, f.Graph.Circuit
	f.buses = make([]bus, g.Nodes())
	f.buses[g.Root].ceiling = math.Inf(1)
	for i := range c.Nodes {
		own := &c.Nodes[i]
		f.buses[i] = bus{power: own.Power, current: own.Current, impedance: own.Impedance, worth: rules.Worth[i], ceiling: math.Inf(1)}
		if !c.Lossless {
			f.buses[i].floor = grid.Square(max(0, rules.Limits.MinVoltage[i]-powerflow.Slack))
			f.buses[i].ceiling = grid.Square(rules.Limits.MaxVoltage[i] + powerflow.Slack)
		}
	}
	if rules.Frozen != nil && rules.Frozen.Converged {
		f.freeze(rules.Frozen)
	}
	return !NeedsFrozen(g)
}

// NeedsFrozen reports whether a graph has flows that sweeps over a tree cannot find.
func NeedsFrozen(g *graph.Graph) bool {
	for bus := range g.Root {
		if g.Circuit.Nodes[bus].Held != 0 && g.Reachable[bus] && !g.Circuit.Lossless {
			return true
		}
	}
	return len(g.Chords) > 0
}

// addStubs lets each bus charge the branches that are open at their other end, when all are open that may be.
func (f *Forest) addStubs() {
	for i, cut := range f.Graph.AllOpen.Cut {
		section := &f.Graph.Circuit.Sections[i]
		for side, at := range [...]int32{section.From, section.To} {
			stub, b := stubAt(section, grid.FromEnd<<side, cut), &f.buses[at]
			if stub == 0 {
				continue
			}
			b.impedance += stub
			b.stubLoss += real(stub)
			ceiling := min(b.ceiling, runaway)
			loading := grid.AbsSquare(stub) * ceiling * max(ceiling/grid.Square(section.MaxPower), 1/grid.Square(section.MaxCurrent[side]))
			f.IdlePeak = max(f.IdlePeak, loading)
			f.Exact = f.Exact && loading <= grid.Square(f.limits.Branch[i])
		}
	}
}

// freeze turns what the chords carry, and the reactive power of the generators that hold a voltage, into loads.
func (f *Forest) freeze(flow *powerflow.Result) {
	c := f.Graph.Circuit
	entering := make([]float64, len(c.Nodes))
	for i := range c.Sections {
		entering[c.Sections[i].From] += imag(flow.PowerFrom[i])
		entering[c.Sections[i].To] += imag(flow.PowerTo[i])
	}
	for i := range c.Nodes {
		if own, v := &c.Nodes[i], flow.Voltage[i]; own.Held != 0 && !math.IsNaN(v) {
			f.buses[i].power = complex(real(own.Power), -entering[i]-imag(own.Current)*v-imag(own.Impedance)*v*v)
		}
	}
	for _, chord := range f.Graph.Chords {
		for _, member := range chord.Members {
			f.buses[c.Sections[member].From].power += flow.PowerFrom[member]
			f.buses[c.Sections[member].To].power += flow.PowerTo[member]
		}
	}
}
