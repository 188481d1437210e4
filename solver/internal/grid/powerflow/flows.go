package powerflow

import (
	"math"
	"math/cmplx"
)

// recordIsland turns an island's solution into the voltages of its buses and the flows of its branches.
func (s *study) recordIsland(part *island, solved *newton) {
	r := s.result
	for _, bus := range part.buses {
		voltage := part.nodes[s.node[bus]].voltage * s.factor[bus]
		voltage += voltage * solved.step[s.node[bus]]
		v, own := magnitude(voltage), &s.circuit.Nodes[bus]
		r.Voltage[bus], r.Angle[bus] = v, cmplx.Phase(voltage)*180/math.Pi
		s.need[bus] = own.Power + scaled(own.Current, v) + scaled(own.Impedance, v*v)
		for _, branch := range s.graph.branches.At(bus) {
			s.addFlow(branch, bus, scaled(cmplx.Conj(s.shuntAt(branch, bus)), v*v))
		}
	}
	for i := range part.links {
		l := &part.links[i]
		from, to := solved.ends(l)
		fromStep, toStep := from*solved.step[l.from], to*solved.step[l.to]
		drop, section := (from-to)+(fromStep-toStep), &s.circuit.Sections[l.branch]
		s.addFlow(l.branch, section.From, (from+fromStep)*cmplx.Conj(l.admittance*drop))
		s.addFlow(l.branch, section.To, -(to+toStep)*cmplx.Conj(l.reverseAdmittance*drop))
	}
	// The buses of a node follow each other, and its first is its own.
	for rest := part.buses; len(rest) > 0; {
		count := 1
		for count < len(rest) && s.node[rest[count]] == s.node[rest[0]] {
			count++
		}
		s.balanceNode(part.nodes[s.node[rest[0]]].kind, rest[:count])
		rest = rest[count:]
	}
	s.ideal = append(s.ideal, part.ideal...)
	s.meter.Spend(passSteps * (len(part.buses) + len(part.links)))
}

// addFlow lets power enter a branch from one of its buses.
func (s *study) addFlow(branch, bus int32, power complex128) {
	if bus == s.circuit.Sections[branch].From {
		s.result.PowerFrom[branch] += power
	} else {
		s.result.PowerTo[branch] += power
	}
	s.need[bus] += power
}

// balanceNode lets a node's sources, or else its generators, give what its buses need.
func (s *study) balanceNode(kind nodeKind, buses []int32) {
	if len(buses) > 1 {
		s.roots = append(s.roots, buses[0])
	}
	switch kind {
	case fixed:
		s.supply(buses)
	case held:
		reactive, holders := 0.0, 0.0
		for _, bus := range buses {
			reactive += imag(s.need[bus])
			if s.circuit.Nodes[bus].Held != 0 {
				holders++
			}
		}
		for _, bus := range buses {
			if s.circuit.Nodes[bus].Held != 0 {
				s.need[bus] -= complex(0, reactive/holders)
			}
		}
	}
}

// supply shares what some buses need among their sources, by MaxMW. If some are unlimited, those share it equally.
func (s *study) supply(buses []int32) {
	var need complex128
	var sources []int32
	for _, bus := range buses {
		need += s.need[bus]
		sources = append(sources, s.graph.sources.At(bus)...)
	}
	capacity, unlimited := 0.0, 0.0
	for _, i := range sources {
		capacity += s.circuit.Sources[i].MaxMW
		if s.circuit.Sources[i].MaxMW == 0 {
			unlimited++
		}
	}
	for _, i := range sources {
		source := &s.circuit.Sources[i]
		if source.MaxMW == 0 {
			s.result.Output[i] = scaled(need, 1/unlimited)
		} else if unlimited == 0 {
			s.result.Output[i] = scaled(need, source.MaxMW/capacity)
		}
		s.need[source.Bus] -= s.result.Output[i]
	}
}
