package powerflow

import (
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/sparse"
	"gridbalance/solver/internal/union"
)

// solveLossless sets up a circuit with no impedances: every bus draws what it
// does at nominal voltage, every live branch is ideal, and the sources are the roots.
func (s *study) solveLossless() {
	for bus := range int32(len(s.need)) {
		if s.result.Source[bus] == none {
			continue
		}
		own := &s.circuit.Nodes[bus]
		s.need[bus] = own.Power + own.Current + own.Impedance
		if len(s.graph.sources.At(bus)) > 0 {
			s.roots = append(s.roots, bus)
		}
	}
	for i, cut := range s.state.Cut {
		if cut == grid.NoEnd && s.result.Source[s.circuit.Sections[i].From] != none {
			s.ideal = append(s.ideal, int32(i))
		}
	}
}

// drawOnSources ends a lossless flow, once all needs have reached the roots.
func (s *study) drawOnSources() {
	for i := range s.roots {
		s.supply(s.roots[i : i+1])
	}
}

// shareOut finds the flows of the ideal branches, which carry every bus's need
// from the roots. On a loop, and between two roots, the needs alone do not fix
// them, and they are those that equal impedances would give.
func (s *study) shareOut() {
	if len(s.ideal) == 0 {
		return
	}
	// Unknown 0 is the potential of all roots.
	unknown, buses := filled[int32](len(s.need), none), []int32{s.roots[0]}
	for _, root := range s.roots {
		unknown[root] = 0
	}
	edges := make([][2]int32, len(s.ideal))
	for i, branch := range s.ideal {
		section := &s.circuit.Sections[branch]
		for end, bus := range [2]int32{section.From, section.To} {
			if unknown[bus] == none {
				unknown[bus] = int32(len(buses))
				buses = append(buses, bus)
			}
			edges[i][end] = unknown[bus]
		}
	}
	s.noteLoops(len(buses), edges)
	laplacian := s.factorLaplacian(len(buses), edges)
	if laplacian == nil {
		s.result.TooMeshed = !s.meter.Stopped()
		return
	}
	potential := make([]complex128, len(buses))
	// The second pass mends the rounding of the first, which grows with the length of a path.
	for range 2 {
		for i, bus := range buses {
			potential[i] = s.need[bus]
		}
		potential[0] = 0
		laplacian.Solve(potential)
		for i, branch := range s.ideal {
			flow := potential[edges[i][1]] - potential[edges[i][0]]
			s.addFlow(branch, s.circuit.Sections[branch].From, flow)
			s.addFlow(branch, s.circuit.Sections[branch].To, -flow)
		}
	}
}

func (s *study) noteLoops(size int, edges [][2]int32) {
	joined := union.New(size)
	for i, edge := range edges {
		if !joined.Join(edge[0], edge[1]) {
			s.result.IdealLoops = append(s.result.IdealLoops, s.ideal[i])
		}
	}
}

// factorLaplacian grounds unknown 0. It returns nil if the meter stops or the graph is too meshed.
func (s *study) factorLaplacian(size int, edges [][2]int32) *sparse.Matrix {
	inner := make([][2]int32, 0, len(edges))
	for _, edge := range edges {
		if edge[0] != 0 && edge[1] != 0 {
			inner = append(inner, edge)
		}
	}
	matrix := sparse.New(size, inner, s.meter)
	if matrix == nil {
		return nil
	}
	for _, edge := range edges {
		matrix.Diagonal(edge[0]).Add(sparse.Scalar(1))
		matrix.Diagonal(edge[1]).Add(sparse.Scalar(1))
	}
	for _, edge := range inner {
		forward, backward := matrix.Edge(edge[0], edge[1])
		forward.Add(sparse.Scalar(-1))
		backward.Add(sparse.Scalar(-1))
	}
	*matrix.Diagonal(0) = sparse.Scalar(1)
	if !matrix.Factor(s.meter) {
		return nil
	}
	return matrix
}
