package powerflow

import (
	"math"
	"math/cmplx"

	"gridbalance/solver/internal/adjacency"
	"gridbalance/solver/internal/grid"
)

const none = -1

// graph lists what is connected to each bus: the ends of branches that are not cut, and the sources in service.
type graph struct{ branches, sources adjacency.Lists }

func newGraph(c *grid.Circuit, state grid.State) graph {
	unless := func(cut bool, bus int32) int32 {
		if cut {
			return adjacency.None
		}
		return bus
	}
	return graph{
		branches: adjacency.New(len(c.Nodes), len(c.Sections), func(i int) (from, to int32) {
			return unless(state.Cut[i]&grid.FromEnd != 0, c.Sections[i].From), unless(state.Cut[i]&grid.ToEnd != 0, c.Sections[i].To)
		}),
		sources: adjacency.New(len(c.Nodes), len(c.Sources), func(i int) (from, to int32) {
			return adjacency.None, unless(state.SourceOut[i], c.Sources[i].Bus)
		}),
	}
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
		for _, branch := range s.graph.branches.At(bus) {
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
