package powerflow

import (
	"math"
	"math/cmplx"
	"slices"

	"gridbalance/solver/internal/grid"
)

// Negligible is the impedance, per unit, below which a branch counts as ideal.
// It drops 1e-10 of the voltage at 1,000 MW, and a smaller one would drown its
// neighbours in the rounding of the Jacobian.
const Negligible = 1e-13

// island is a part of the grid that closed branches join, with its ideal branches fused.
type island struct {
	buses []int32
	nodes []node
	links []link
	ideal []int32
	// fault, if set, is a contradiction among the voltages of one node.
	fault *Violation
}

// node is a set of buses that ideal branches join. At a voltage of v it draws power + v·current + v²·impedance.
type node struct {
	power, current, impedance complex128
	voltage                   complex128
	// bus is the first of its buses, which has its voltage.
	bus  int32
	kind nodeKind
}

type nodeKind uint8

const (
	free nodeKind = iota
	// held has its magnitude held by a generator.
	held
	// fixed has its magnitude and its angle held by a source.
	fixed
)

// link is the series part of a branch. The voltages across it are those of its nodes times their factors.
type link struct {
	admittance, reverseAdmittance complex128
	fromFactor, toFactor          complex128
	from, to, branch              int32
}

func isIdeal(section *grid.Section) bool {
	return grid.AbsSquare(section.Impedance) < Negligible*Negligible
}

// gather fills part with the island of a source's bus.
func (s *study) gather(part *island, root int32) {
	*part = island{
		buses: slices.Grow(part.buses[:0], len(s.circuit.Nodes)),
		nodes: slices.Grow(part.nodes[:0], len(s.circuit.Nodes)),
		links: slices.Grow(part.links[:0], len(s.circuit.Sections)),
		ideal: part.ideal[:0],
	}
	s.fuse(part, root)
	for i := 0; i < len(part.buses); i++ {
		bus := part.buses[i]
		for _, branch := range s.graph.branches.At(bus) {
			section := &s.circuit.Sections[branch]
			if s.state.Cut[branch] != grid.NoEnd || isIdeal(section) {
				continue
			}
			if next := otherEnd(section, bus); s.node[next] == none {
				s.fuse(part, next)
			}
			if bus == section.From {
				part.links = append(part.links, s.linkOf(branch))
			}
		}
	}
	s.meter.Spend(passSteps * len(part.buses))
}

func (s *study) linkOf(branch int32) link {
	section := &s.circuit.Sections[branch]
	return link{
		admittance:        reciprocal(section.Impedance),
		reverseAdmittance: reciprocal(section.ReverseImpedance),
		fromFactor:        s.factor[section.From] * reciprocal(section.Tap),
		toFactor:          s.factor[section.To],
		from:              s.node[section.From],
		to:                s.node[section.To],
		branch:            branch,
	}
}

// fuse adds the node of a bus to the island, with all the buses that ideal branches join to it.
func (s *study) fuse(part *island, first int32) {
	index, begin := int32(len(part.nodes)), len(part.buses)
	part.nodes = append(part.nodes, node{bus: first, voltage: s.guess[first]})
	part.buses = append(part.buses, first)
	s.node[first], s.factor[first] = index, 1
	for i := begin; i < len(part.buses); i++ {
		bus := part.buses[i]
		s.addBus(part, bus)
		for _, branch := range s.graph.branches.At(bus) {
			section := &s.circuit.Sections[branch]
			if s.state.Cut[branch] != grid.NoEnd || !isIdeal(section) {
				continue
			}
			next, factor := otherEnd(section, bus), across(section, bus, s.factor[bus])
			if s.node[next] == none {
				s.node[next], s.factor[next] = index, factor
				part.buses = append(part.buses, next)
			} else if magnitude(factor-s.factor[next]) > grid.SameVoltage {
				part.fail(RatioConflict, BranchElement, branch)
			}
			if bus == section.From {
				part.ideal = append(part.ideal, branch)
			}
		}
	}
}

// addBus adds to its node all that stands on a bus, and the shunt admittances of its branches.
func (s *study) addBus(part *island, bus int32) {
	n, own := &part.nodes[s.node[bus]], &s.circuit.Nodes[bus]
	impedance, ratio := own.Impedance, magnitude(s.factor[bus])
	for _, branch := range s.graph.branches.At(bus) {
		impedance += cmplx.Conj(s.shuntAt(branch, bus))
	}
	n.power += own.Power
	n.current += scaled(own.Current, ratio)
	n.impedance += scaled(impedance, ratio*ratio)

	for _, i := range s.graph.sources.At(bus) {
		agrees := n.hold(fixed, setPoint(&s.circuit.Sources[i])*reciprocal(s.factor[bus]))
		if !agrees {
			part.fail(SetPointConflict, SourceElement, i)
		}
	}
	if own.Held != 0 {
		agrees := n.hold(held, scaled(n.voltage, own.Held/ratio/magnitude(n.voltage)))
		if !agrees {
			part.fail(SetPointConflict, BusElement, bus)
		}
	}
}

// hold sets a node's voltage, and reports false if something holds it at another already.
func (n *node) hold(kind nodeKind, voltage complex128) bool {
	difference := 0.0
	if n.kind == fixed {
		difference = magnitude(voltage - n.voltage)
	} else if n.kind == held {
		difference = math.Abs(magnitude(voltage) - magnitude(n.voltage))
	}
	if kind > n.kind {
		n.kind, n.voltage = kind, voltage
	}
	return difference <= grid.SameVoltage
}

// shuntAt returns the admittance to earth that a branch has at one of its buses.
func (s *study) shuntAt(branch, bus int32) complex128 {
	section := &s.circuit.Sections[branch]
	switch cut := s.state.Cut[branch]; {
	case cut != grid.NoEnd:
		return section.Stub(grid.BothEnds &^ cut)
	case bus == section.From:
		return scaled(section.ShuntFrom, 1/grid.AbsSquare(section.Tap))
	}
	return section.ShuntTo
}

func (part *island) fail(cause Cause, kind ElementKind, index int32) {
	if part.fault == nil {
		fault := failure(cause, kind, index, math.NaN())
		part.fault = &fault
	}
}
