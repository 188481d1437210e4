package grid

import (
	"cmp"
	"math"
	"math/cmplx"
)

// Circuit is a grid in per unit of 1 MVA and of each bus's nominal voltage, with its limits filled in.
// Its nodes, sections and sources have the indices of the grid's buses, branches and sources.
type Circuit struct {
	Nodes    []Node
	Sections []Section
	Sources  []Source
	// Utilization is the loading that branches and sources may have.
	Utilization float64
	// Lossless means that no branch has an impedance, so that there are no voltages.
	Lossless bool
}

// Node is a bus with all that stands on it. At a voltage of v it draws Power + v·Current + v²·Impedance.
type Node struct {
	Power, Current, Impedance complex128
	// Demand is the active power of its loads at nominal voltage, those below 0 aside.
	Demand float64
	// Consumer means that one of its loads is not 0.
	Consumer bool
	// Held, unless 0, is the voltage at which a generator holds it.
	Held                   float64
	MinVoltage, MaxVoltage float64
}

// Section is a branch. The voltage behind its ideal transformer is that of its From node over Tap.
type Section struct {
	From, To                    int32
	Impedance, ReverseImpedance complex128
	ShuntFrom, ShuntTo          complex128
	Tap                         complex128
	// MaxCurrent rates the From and the To end, and MaxPower both. Each is +Inf where there is no rating.
	MaxCurrent [2]float64
	MaxPower   float64
}

// State says which parts of a grid are connected.
type State struct {
	// Cut holds the ends of each branch that are open.
	Cut []Ends
	// SourceOut is true at each source that is out of service.
	SourceOut []bool
}

// Stored returns the state that the grid is stored in.
func (g *Grid) Stored() State {
	state := State{Cut: make([]Ends, len(g.Branches)), SourceOut: make([]bool, len(g.Sources))}
	for i := range g.Branches {
		state.Cut[i] = g.Branches[i].Open | g.DeadEnds(int32(i))
	}
	for i, source := range g.Sources {
		state.SourceOut[i] = source.OutOfService || g.Buses[source.Bus].OutOfService
	}
	return state
}

// DeadEnds returns the ends of a branch that no switch can connect.
func (g *Grid) DeadEnds(branch int32) Ends {
	b, ends := &g.Branches[branch], NoEnd
	if b.OutOfService || g.Buses[b.From].OutOfService {
		ends |= FromEnd
	}
	if b.OutOfService || g.Buses[b.To].OutOfService {
		ends |= ToEnd
	}
	return ends
}

// Circuit converts a valid grid.
func (g *Grid) Circuit(limits Limits) *Circuit {
	c := &Circuit{
		Nodes:       g.nodes(limits),
		Sections:    make([]Section, len(g.Branches)),
		Sources:     make([]Source, len(g.Sources)),
		Utilization: cmp.Or(limits.Utilization, 1),
		Lossless:    len(g.Branches) > 0,
	}
	for i := range g.Branches {
		c.Sections[i] = g.section(&g.Branches[i])
		c.Lossless = c.Lossless && g.Branches[i].Impedance == 0
	}
	for i, source := range g.Sources {
		source.Voltage = cmp.Or(source.Voltage, 1)
		c.Sources[i] = source
	}
	return c
}

func (g *Grid) nodes(limits Limits) []Node {
	nodes := make([]Node, len(g.Buses))
	for _, load := range g.Loads {
		node, nominal := &nodes[load.Bus], load.Power+load.Current+load.Impedance
		node.Power += load.Power
		node.Current += load.Current
		node.Impedance += load.Impedance
		node.Demand += max(0, real(nominal))
		node.Consumer = node.Consumer || nominal != 0
	}
	for _, shunt := range g.Shunts {
		nodes[shunt.Bus].Impedance += shunt.Power
	}
	for _, generator := range g.Generators {
		node := &nodes[generator.Bus]
		if generator.Voltage == 0 {
			node.Power -= generator.Power
		} else {
			node.Power -= complex(real(generator.Power), 0)
			node.Held = generator.Voltage
		}
	}
	for i, bus := range g.Buses {
		if bus.OutOfService {
			nodes[i] = Node{}
		}
		nodes[i].MinVoltage = cmp.Or(limits.MinVoltage, bus.MinVoltage, 0.9)
		nodes[i].MaxVoltage = cmp.Or(limits.MaxVoltage, bus.MaxVoltage, 1.1)
	}
	return nodes
}

func (g *Grid) section(b *Branch) Section {
	fromKV, toKV := cmp.Or(g.Buses[b.From].KV, 1), cmp.Or(g.Buses[b.To].KV, 1)
	perOhm, perMicrosiemens := complex(1/(toKV*toKV), 0), complex(1e-6*toKV*toKV, 0)
	unrated := math.Inf(1)
	return Section{
		From:             b.From,
		To:               b.To,
		Impedance:        b.Impedance * perOhm,
		ReverseImpedance: cmp.Or(b.ReverseImpedance, b.Impedance) * perOhm,
		ShuntFrom:        b.ShuntFrom * perMicrosiemens,
		ShuntTo:          b.ShuntTo * perMicrosiemens,
		Tap:              cmplx.Rect(cmp.Or(b.Ratio, 1), b.Shift*math.Pi/180),
		MaxCurrent: [2]float64{
			cmp.Or(math.Sqrt(3)*fromKV*b.MaxKA[0], unrated),
			cmp.Or(math.Sqrt(3)*toKV*b.MaxKA[1], unrated),
		},
		MaxPower: cmp.Or(b.MaxMVA, unrated),
	}
}

// Stub returns the admittance that a section has at one end, while its other end is cut.
func (s *Section) Stub(live Ends) complex128 {
	near, far, own, other := s.ShuntFrom, s.ShuntTo, s.Impedance, s.ReverseImpedance
	if live == ToEnd {
		near, far, own, other = far, near, other, own
	}
	admittance := near
	if far != 0 && own != 0 {
		admittance += far * (other / own) / (1 + far*other)
	} else {
		admittance += far
	}
	if live == FromEnd {
		admittance /= s.Tap * cmplx.Conj(s.Tap)
	}
	return admittance
}

// Square returns x².
func Square(x float64) float64 { return x * x }

// AbsSquare returns |z|².
func AbsSquare(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
