package powerflow

import (
	"math"
	"math/cmplx"

	"gridbalance/solver/internal/grid"
)

const none = -1

// graph lists what is connected to each bus: the ends of branches that are not cut, and the sources in service.
type graph struct{ branches, sources lists }

// lists holds a list of indices for each bus.
type lists struct{ start, items []int32 }

func (l *lists) at(bus int32) []int32 { return l.items[l.start[bus]:l.start[bus+1]] }

// listsOf files items under their buses, in rising order. Each pair is a bus and an item.
func listsOf(buses int, pairs [][2]int32) lists {
	start, items := make([]int32, buses+2), make([]int32, len(pairs))
	for _, pair := range pairs {
		start[pair[0]+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	for _, pair := range pairs {
		items[start[pair[0]+1]] = pair[1]
		start[pair[0]+1]++
	}
	return lists{start, items}
}

func newGraph(c *grid.Circuit, state grid.State) graph {
	ends := make([][2]int32, 0, 2*len(c.Sections))
	for i, cut := range state.Cut {
		if cut&grid.FromEnd == 0 {
			ends = append(ends, [2]int32{c.Sections[i].From, int32(i)})
		}
		if cut&grid.ToEnd == 0 {
			ends = append(ends, [2]int32{c.Sections[i].To, int32(i)})
		}
	}
	sources := make([][2]int32, 0, len(c.Sources))
	for i, out := range state.SourceOut {
		if !out {
			sources = append(sources, [2]int32{c.Sources[i].Bus, int32(i)})
		}
	}
	return graph{listsOf(len(c.Nodes), ends), listsOf(len(c.Nodes), sources)}
}

func otherEnd(section *grid.Section, bus int32) int32 { return section.From + section.To - bus }

// across returns the voltage at the far end of a section's ideal transformer.
func across(section *grid.Section, near int32, voltage complex128) complex128 {
	if near == section.From {
		return voltage * reciprocal(section.Tap)
	}
	return voltage * section.Tap
}

func setPoint(source *grid.Source) complex128 {
	return cmplx.Rect(source.Voltage, source.Angle*math.Pi/180)
}

// traceSupply searches breadth first from all sources at once. It sets the result's Source and Radial, and guess.
func (s *study) traceSupply() {
	r, parent := s.result, filled[int32](len(s.circuit.Nodes), none)
	queue := make([]int32, 0, len(parent))
	for i, source := range s.circuit.Sources {
		if !s.state.SourceOut[i] && r.Source[source.Bus] == none {
			r.Source[source.Bus], s.guess[source.Bus] = int32(i), setPoint(&source)
			queue = append(queue, source.Bus)
		}
	}
	r.Radial = true
	for i := 0; i < len(queue); i++ {
		bus := queue[i]
		for _, branch := range s.graph.branches.at(bus) {
			if s.state.Cut[branch] != grid.NoEnd {
				continue
			}
			section := &s.circuit.Sections[branch]
			next := otherEnd(section, bus)
			if r.Source[next] == none {
				r.Source[next], parent[next] = r.Source[bus], bus
				s.guess[next] = across(section, bus, s.guess[bus])
				queue = append(queue, next)
			} else if parent[next] != bus && parent[bus] != next {
				r.Radial = false
			}
		}
	}
}
