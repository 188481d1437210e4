package proof

import (
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/physics"
)

// mesh bounds the losses from below, by the flows that meshes of resistors would carry.
type mesh struct {
	chains *chains
	// The losses are at least the layers' bounds together, less the debit.
	layers []*resistors
	debit  float64
}

const (
	// mostLoops keeps the set-up, which is cubic, within a fraction of a second.
	mostLoops = 300
	mostBytes = 64 << 20
	// rounding covers the error of the floats, relatively.
	rounding = 1e-7
)

// newMesh returns nil where the bound does not hold, or would take too long. It holds for the states that leave no consumer dark.
func newMesh(j *judge.Judge, e *physics.Envelope) *mesh {
	g := j.Graph
	ties := g.SupplyingTies()
	if e == nil || !e.Passive || len(ties) > mostLoops {
		return nil
	}
	j.Plant()
	if !j.Forest.Exact {
		return nil
	}
	tree := g.HangSupplying(ties)
	if bytesOf(g, &tree, ties) > min(mostBytes, j.Meter.Memory) {
		return nil
	}
	sums, debit := sumsUnderLosses(j, e)
	m := &mesh{chains: findChains(g, &tree, ties), debit: debit}
	for _, sum := range sums {
		if sizeOf(sum.weight) == 0 {
			continue
		}
		layer := newResistors(g, &tree, m.chains, sum, j.Meter)
		if layer == nil {
			return nil
		}
		m.layers = append(m.layers, layer)
		m.debit += layer.allowance
	}
	if m.layers == nil {
		return nil
	}
	return m
}

// bytesOf returns about what the tables take: the loops' edges, and a few squares of the chains, of which each loop adds three at most.
func bytesOf(g *graph.Graph, tree *graph.Tree, ties []int32) int {
	bytes := 400 * len(ties) * len(ties)
	for _, tie := range ties {
		bytes += 32 * int(tree.Depth[g.Edges[tie].From]+tree.Depth[g.Edges[tie].To])
	}
	return bytes
}

// bound returns the least losses of any state that keeps the mesh's open edges open.
func (m *mesh) bound() (losses float64) {
	for _, layer := range m.layers {
		losses += layer.boundOf(layer.now.energy)
	}
	return losses*(1-rounding) - m.debit
}

// boundIfOpen returns the bound with one more edge open.
func (m *mesh) boundIfOpen(edge int32) (losses float64) {
	chain := m.chains.of[edge]
	if chain == graph.None {
		return m.bound()
	}
	for _, layer := range m.layers {
		losses += layer.boundOf(layer.energyIfOpen(edge, chain))
	}
	return losses*(1-rounding) - m.debit
}

// open opens an edge, until the matching call of reclose. It returns the work that this took.
func (m *mesh) open(edge int32) (work int) {
	for _, layer := range m.layers {
		layer.open(edge)
		work += 1 + len(layer.columns)*(8+layer.depth)/64
	}
	return work
}

func (m *mesh) reclose() {
	for _, layer := range m.layers {
		layer.reclose()
	}
}
