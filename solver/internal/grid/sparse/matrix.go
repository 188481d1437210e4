// Package sparse solves linear systems of 2×2 blocks whose pattern is a graph,
// by an LU factorisation in a minimum-degree order. A tree takes linear time.
package sparse

import (
	"slices"

	"gridbalance/solver/internal/budget"
)

// Matrix has a block for each node of a graph, and two for each edge. All its
// slices but position go by the order of elimination.
type Matrix struct {
	position []int32
	// later[start[k]:start[k+1]] are the neighbours of k when it is eliminated, in rising order.
	start, later []int32
	// lower and upper go with later: the blocks of column k and of row k.
	diagonal, lower, upper []Block
	scratch                []complex128
}

// New returns a matrix of zeros. Edges may repeat. It returns nil if the meter
// stops, or if the factors would pass MaxFill or MaxWork.
func New(size int, edges [][2]int32, meter *budget.Meter) *Matrix {
	order := newElimination(size, edges)
	if !order.run(meter) {
		return nil
	}
	m := &Matrix{position: order.position, start: order.start, later: order.later}
	for i, node := range m.later {
		m.later[i] = m.position[node]
	}
	for k := range size {
		if m.start[k+1]-m.start[k] > 1 {
			slices.Sort(m.later[m.start[k]:m.start[k+1]])
		}
	}
	m.diagonal, m.lower, m.upper = make([]Block, size), make([]Block, len(m.later)), make([]Block, len(m.later))
	m.scratch = make([]complex128, size)
	return m
}

// Clear sets every block to zero.
func (m *Matrix) Clear() {
	clear(m.diagonal)
	clear(m.lower)
	clear(m.upper)
}

// Diagonal returns the block of a node.
func (m *Matrix) Diagonal(node int32) *Block { return &m.diagonal[m.position[node]] }

// Edge returns the blocks in row a and column b, and in row b and column a. The nodes must be an edge's, or equal.
func (m *Matrix) Edge(a, b int32) (ab, ba *Block) {
	i, j := m.position[a], m.position[b]
	if i == j {
		return &m.diagonal[i], &m.diagonal[i]
	}
	entry := m.start[min(i, j)]
	for m.later[entry] != max(i, j) {
		entry++
	}
	if i < j {
		return &m.upper[entry], &m.lower[entry]
	}
	return &m.lower[entry], &m.upper[entry]
}

// A pivot is nudged away from singularity where it would magnify its column by more than maxGrowth.
const (
	maxGrowth = 1e9
	nudge     = 1e-7
)

// Factor replaces the matrix by its factors, and reports false if the meter stops.
//
// Rows are never exchanged. A pivot that vanishes, as between a reactor and a
// capacitor of the same size, is nudged instead, so the caller must refine a
// solution by its residual. Newton's method does that anyway.
func (m *Matrix) Factor(meter *budget.Meter) bool {
	for k := range m.diagonal {
		first, end := m.start[k], m.start[k+1]
		later, lower, upper := m.later[first:end], m.lower[first:end], m.upper[first:end]
		if !meter.Spend(1 + len(later)*len(later)/4) {
			return false
		}
		pivot := &m.diagonal[k]
		invertPivot(pivot, lower)
		for a := range lower {
			lower[a] = Block{lower[a].apply(pivot.First), lower[a].apply(pivot.Second)}
		}
		for a, i := range later {
			m.diagonal[i].subtractProduct(&lower[a], &upper[a])
			entry := m.start[i]
			for b := a + 1; b < len(later); b++ {
				for m.later[entry] != later[b] {
					entry++
				}
				m.upper[entry].subtractProduct(&lower[a], &upper[b])
				m.lower[entry].subtractProduct(&lower[b], &upper[a])
			}
		}
	}
	return true
}

func invertPivot(pivot *Block, column []Block) {
	size := 0.0
	for i := range column {
		size += column[i].norm()
	}
	inverse := pivot.inverse()
	if !(inverse.norm()*size <= maxGrowth) {
		pivot.Add(Scalar(nudge * size))
		inverse = pivot.inverse()
	}
	*pivot = inverse
}

// Solve replaces a right-hand side by the solution, after Factor. A singular matrix gives NaN or infinities.
func (m *Matrix) Solve(x []complex128) {
	y := m.scratch
	for node, k := range m.position {
		y[k] = x[node]
	}
	for k := range y {
		for entry := m.start[k]; entry < m.start[k+1]; entry++ {
			y[m.later[entry]] -= m.lower[entry].apply(y[k])
		}
	}
	for k := len(y) - 1; k >= 0; k-- {
		rest := y[k]
		for entry := m.start[k]; entry < m.start[k+1]; entry++ {
			rest -= m.upper[entry].apply(y[m.later[entry]])
		}
		y[k] = m.diagonal[k].apply(rest)
	}
	for node, k := range m.position {
		x[node] = y[k]
	}
}
