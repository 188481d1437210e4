package proof

import (
	"math"
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid/plan/graph"
)

// relax groups the edges into chains, and lets the first tree's flows spread over all loops. It reports false if the meter stops.
func (m *mesh) relax(g *graph.Graph, tree *graph.Tree, ties []int32, weight []float64, meter *budget.Meter) bool {
	chains := m.findChains(g, tree, ties)
	start := &level{shift: make([]flows, len(chains)), response: make([]float64, len(chains))}
	m.levels, m.columns = []*level{start}, make([][]float64, len(chains))

	resistance, drop := make([]float64, len(chains)), make([]flows, len(chains))
	for edge, chain := range m.chain {
		if chain != graph.None {
			resistance[chain] += weight[edge]
			drop[chain].add(weight[edge], &m.first[edge])
		}
	}
	loops := make([][]float64, len(ties))
	for i := range loops {
		loops[i] = make([]float64, len(chains))
	}
	for chain, passes := range chains {
		for _, pass := range passes {
			loops[pass.loop][chain] = pass.direction
		}
	}
	for _, loop := range loops {
		if !meter.Spend(len(m.loops) * len(chains) / 16) {
			return false
		}
		m.orthonormalise(loop, resistance)
		var drive flows
		for chain, share := range loop {
			drive.add(share, &drop[chain])
		}
		for chain, share := range loop {
			start.shift[chain].add(-share, &drive)
			start.response[chain] += share * share
		}
	}
	for edge, flow := range m.first {
		if chain := m.chain[edge]; chain != graph.None {
			flow.add(1, &start.shift[chain])
		}
		for i := range flow {
			start.energy[i] += weight[edge] * flow[i] * flow[i]
		}
	}
	return true
}

// pass is a loop that runs along an edge, in its direction or against it.
type pass struct {
	loop      int
	direction float64
}

// findChains puts edges that the same loops run along into one chain, and returns those loops for each.
// It turns the edges' flows into their chain's direction.
func (m *mesh) findChains(g *graph.Graph, tree *graph.Tree, ties []int32) (chains [][]pass) {
	passes := make([][]pass, len(g.Edges))
	for loop, tie := range ties {
		passes[tie] = append(passes[tie], pass{loop, 1})
		// The loop runs down to the tie's From, and up from its To.
		tree.Path(g.Edges[tie].From, g.Edges[tie].To, func(node int32, aboveFrom bool) {
			edge, head := tree.Edge[node], tree.Parent[node]
			if aboveFrom {
				head = node
			}
			passes[edge] = append(passes[edge], pass{loop, direction(&g.Edges[edge], head)})
		})
	}
	m.chain = slices.Repeat([]int32{graph.None}, len(g.Edges))
	byFirstLoop := make([][]int32, len(ties))
	for edge, own := range passes {
		if len(own) == 0 {
			continue
		}
		if own[0].direction < 0 {
			m.first[edge].add(-2, &m.first[edge])
			for i := range own {
				own[i].direction *= -1
			}
		}
		known := &byFirstLoop[own[0].loop]
		place := slices.IndexFunc(*known, func(chain int32) bool { return slices.Equal(chains[chain], own) })
		if place < 0 {
			place = len(*known)
			*known, chains = append(*known, int32(len(chains))), append(chains, own)
		}
		m.chain[edge] = (*known)[place]
	}
	return chains
}

// orthonormalise adds a loop to the basis, by Gram and Schmidt, twice for precision. Its tie gives it some resistance.
func (m *mesh) orthonormalise(loop, resistance []float64) {
	product := func(other []float64) (sum float64) {
		for chain, share := range loop {
			sum += resistance[chain] * share * other[chain]
		}
		return sum
	}
	for range 2 {
		for _, earlier := range m.loops {
			subtract(loop, product(earlier), earlier)
		}
	}
	size := math.Sqrt(product(loop))
	for chain := range loop {
		loop[chain] /= size
	}
	m.loops = append(m.loops, loop)
}
