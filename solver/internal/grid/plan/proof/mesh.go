package proof

import (
	"math"
	"slices"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/physics"
)

// mesh bounds the losses from below, by the flow that a mesh of resistors would carry.
//
// A branch loses at least w·(P² + Q²), where w is its resistance over its highest squared voltage. No flow
// that feeds the same draw has a lower Σ w·P² than the mesh's, which is its energy E(draw). The true draw is higher by
// an unknown amount, so generation is paid for: by duality, with the potentials of the loads alone, which are
// not below 0, Σ w·P² ≥ E(draw) − E(generation). The same holds for Q. Opening an edge changes the flows by rank one.
type mesh struct {
	// chain is the run of edges in series that each edge is in, or None on no loop. The flows are in the run's direction.
	chain []int32
	first []flows
	// loops are orthonormal, by energy: the flow on each chain of a circulation. opened are those that the openings have ruled out.
	loops, opened [][]float64
	// columns caches the response of all chains to each one, in the mesh with nothing open.
	columns [][]float64
	levels  []*level
	depth   int
	// A chain that responds less than this lies on no loop any more.
	leastResponse float64
	// reactive means that Q counts.
	reactive bool
	// sag, times the squared energy of P, is what the falling voltage adds.
	sag float64
	// allowance pays for the resistance that is lent to ideal branches.
	allowance float64
}

// flows holds a figure for the active draw, the reactive draw, and the generation within each.
type flows [4]float64

// level is the mesh with some edges open.
type level struct {
	// shift is what each chain carries more than in the first tree, and response the flow that a unit of voltage in it drives.
	shift    []flows
	response []float64
	energy   flows
}

const (
	// mostLoops keeps the set-up, which is cubic, within a fraction of a second.
	mostLoops = 300
	mostBytes = 64 << 20
	// leastWeight is lent to ideal branches, as a part of the sum of all weights, so that no loop is singular.
	leastWeight = 1e-9
	// rounding covers the error of the floats, relatively.
	rounding = 1e-7
)

// newMesh returns nil where the bound does not hold, or would take too long. It holds for the states that leave no consumer dark.
func newMesh(j *judge.Judge, e *physics.Envelope) *mesh {
	g := j.Graph
	ties := g.SupplyingTies()
	if !e.Passive || len(ties) > mostLoops {
		return nil
	}
	j.Plant()
	if !j.Forest.Exact {
		return nil
	}
	tree := g.HangSupplying(ties)
	weight, total := weightsOf(g, e)
	if total == 0 || bytesOf(g, &tree, ties) > min(mostBytes, j.Meter.Memory) {
		return nil
	}
	m := &mesh{reactive: e.Inductive, leastResponse: 1e-3 / total, sag: sagOf(&j.Problem, e)}
	m.carry(&j.Problem, &tree, e)
	m.lend(g, weight, total, e)
	if !j.Meter.Spend(len(g.Edges)) || !m.relax(g, &tree, ties, weight, j.Meter) {
		return nil
	}
	return m
}

// bytesOf returns about what the tables take: the loops' edges, and a few squares of the chains, of which each loop adds three at most.
func bytesOf(g *graph.Graph, tree *graph.Tree, ties []int32) int {
	bytes := 250 * len(ties) * len(ties)
	for _, tie := range ties {
		bytes += 32 * int(tree.Depth[g.Edges[tie].From]+tree.Depth[g.Edges[tie].To])
	}
	return bytes
}

func weightsOf(g *graph.Graph, e *physics.Envelope) (weight []float64, total float64) {
	weight = make([]float64, len(g.Edges))
	for i, edge := range g.Edges {
		if edge.From != g.Root {
			// The forest is exact, so parallel members are alike.
			weight[i] = real(g.Circuit.Sections[edge.Members[0]].Impedance) / float64(len(edge.Members)) / e.Ceiling[edge.To]
			total += weight[i]
		}
	}
	return weight, total
}

// sagOf returns the factor of the second-order term, 2(1 + τ²)(1 + κτ)/ΣP, where every bus has Q ≥ τP and every branch x ≥ κr.
func sagOf(p *judge.Problem, e *physics.Envelope) float64 {
	g := p.Graph
	if !e.Falling {
		return 0
	}
	tau, kappa, total := math.MaxFloat32, math.MaxFloat32, 0.0
	for bus := range g.Root {
		if draw := drawAt(p, e, bus); g.Reachable[bus] && real(draw) > 0 {
			tau, total = min(tau, imag(draw)/real(draw)), total+real(draw)
		}
	}
	for i := range g.Circuit.Sections {
		if z := g.Circuit.Sections[i].Impedance; real(z) > 0 {
			kappa = min(kappa, imag(z)/real(z))
		}
	}
	if total == 0 {
		return 0
	}
	return 2 * (1 + tau*tau) * (1 + kappa*tau) / total
}

// carry sets each edge's flow in the tree, from its From to its To.
func (m *mesh) carry(p *judge.Problem, tree *graph.Tree, e *physics.Envelope) {
	g := p.Graph
	m.first = make([]flows, len(g.Edges))
	below := make([]flows, g.Nodes())
	for _, bus := range slices.Backward(tree.Order[1:]) {
		draw := drawAt(p, e, bus)
		below[bus].add(1, &flows{real(draw), imag(draw), min(0, real(draw)), min(0, imag(draw))})
		below[tree.Parent[bus]].add(1, &below[bus])
		m.first[tree.Edge[bus]].add(direction(&g.Edges[tree.Edge[bus]], bus), &below[bus])
	}
}

// lend gives a weight to the branches that have next to none. No edge carries twice all the draw, so that costs at most the allowance.
func (m *mesh) lend(g *graph.Graph, weight []float64, total float64, e *physics.Envelope) {
	var p, q float64
	for bus := range g.Root {
		if g.Reachable[bus] {
			p, q = p+math.Abs(real(e.Least[bus])), q+math.Abs(imag(e.Least[bus]))
		}
	}
	for i := range weight {
		if g.Edges[i].From != g.Root && weight[i] < leastWeight*total {
			weight[i] = leastWeight * total
			m.allowance += 4 * weight[i] * (p*p + q*q)
			m.sag = 0
		}
	}
}

// direction is 1 if an edge points to the given end, and else −1.
func direction(edge *graph.Edge, to int32) float64 {
	if edge.To == to {
		return 1
	}
	return -1
}

func (f *flows) add(factor float64, other *flows) {
	for i := range f {
		f[i] += factor * other[i]
	}
}

// bound returns the least losses of any state that keeps the mesh's open edges open.
func (m *mesh) bound() float64 { return m.boundOf(&m.levels[m.depth].energy) }

func (m *mesh) boundOf(energy *flows) float64 {
	// A difference is only as precise as its terms.
	active := positive(energy[0] - energy[2]*(1+2*rounding))
	losses := active + m.sag*active*active
	if m.reactive {
		losses += positive(energy[1] - energy[3]*(1+2*rounding))
	}
	return losses*(1-rounding) - m.allowance
}

func positive(x float64) float64 {
	if x > 0 {
		return x
	}
	return 0
}

// boundIfOpen returns the bound with one more edge open.
func (m *mesh) boundIfOpen(edge int32) float64 {
	energy, _, _ := m.opening(edge)
	return m.boundOf(&energy)
}

// opening returns the energy with one more edge open, and the flow on that edge. It reports false if the mesh does not change.
func (m *mesh) opening(edge int32) (energy, flow flows, changes bool) {
	at, chain := m.levels[m.depth], m.chain[edge]
	if chain == graph.None || at.response[chain] < m.leastResponse {
		return at.energy, flow, false
	}
	resistance := 1 / at.response[chain]
	for i := range flow {
		flow[i] = m.first[edge][i] + at.shift[chain][i]
		energy[i] = at.energy[i] + resistance*flow[i]*flow[i]
	}
	return energy, flow, true
}

// open opens an edge, until the matching call of reclose. It returns the work that this took.
func (m *mesh) open(edge int32) (work int) {
	energy, flow, changes := m.opening(edge)
	chains, from := len(m.columns), m.levels[m.depth]
	if m.depth+1 == len(m.levels) {
		m.levels = append(m.levels, &level{shift: make([]flows, chains), response: make([]float64, chains)})
		m.opened = append(m.opened, make([]float64, chains))
	}
	to, ruledOut := m.levels[m.depth+1], m.opened[m.depth]
	to.energy = energy
	copy(to.shift, from.shift)
	copy(to.response, from.response)
	clear(ruledOut)
	if changes {
		chain := m.chain[edge]
		copy(ruledOut, m.column(chain))
		for _, earlier := range m.opened[:m.depth] {
			subtract(ruledOut, earlier[chain], earlier)
		}
		scale := 1 / math.Sqrt(from.response[chain])
		for c := range ruledOut {
			ruledOut[c] *= scale
			to.response[c] -= ruledOut[c] * ruledOut[c]
			to.shift[c].add(-ruledOut[c]*scale, &flow)
		}
	}
	m.depth++
	return 2 + chains*(8+m.depth)/32
}

func (m *mesh) reclose() { m.depth-- }

func (m *mesh) column(chain int32) []float64 {
	if m.columns[chain] == nil {
		m.columns[chain] = make([]float64, len(m.columns))
		for _, loop := range m.loops {
			subtract(m.columns[chain], -loop[chain], loop)
		}
	}
	return m.columns[chain]
}

func subtract(from []float64, factor float64, vector []float64) {
	if factor != 0 {
		for i, x := range vector[:len(from)] {
			from[i] -= factor * x
		}
	}
}
