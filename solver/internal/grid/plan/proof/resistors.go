package proof

import (
	"math"
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid/plan/graph"
)

// energySum stands for Σ weight·(A² + sign·B²) over a tree's edges, where A and B are the flows that feed two draws.
type energySum struct {
	weight []float64
	draws  [2][]float64
	sign   float64
}

// resistors is a mesh with an energySum's weights. No flow that feeds a draw has a lower Σ weight·flow² than this mesh's,
// which is the draw's energy. Opening an edge changes the mesh by rank one.
type resistors struct {
	chains *chains
	sign   float64
	// first is each edge's flow in the first tree, in its chain's direction.
	first []pair
	// loops are orthonormal, by energy: the flow on each chain of a circulation.
	loops [][]float64
	// columns caches the response of all chains to each one, in the mesh with nothing open.
	columns [][]float64
	levels  []*level
	// now is the level at depth, the number of open edges.
	now   *level
	depth int
	// A chain that responds less than this lies on no loop any more.
	leastResponse float64
	// allowance pays for the weight that is lent to ideal branches.
	allowance float64
}

// pair holds a figure for each of the two draws.
type pair struct{ a, b float64 }

func (p pair) plus(factor float64, other pair) pair {
	return pair{p.a + factor*other.a, p.b + factor*other.b}
}

func (p pair) squared() pair { return pair{p.a * p.a, p.b * p.b} }

// level is the mesh with some edges open.
type level struct {
	chains []chainState
	energy pair
	// ruledOut is the circulation that the last opening has stopped.
	ruledOut []float64
}

type chainState struct {
	// shift is what it carries more than in the first tree, and response the flow that a unit of voltage in it drives.
	shift    pair
	response float64
}

// leastWeight is lent to ideal branches, as a part of the sum of all weights, so that no loop is singular.
const leastWeight = 1e-9

// newResistors lets a tree's flows spread over all loops. It returns nil if the meter stops.
func newResistors(g *graph.Graph, tree *graph.Tree, c *chains, sum energySum, meter *budget.Meter) *resistors {
	r := &resistors{chains: c, sign: sum.sign, first: make([]pair, len(g.Edges)), columns: make([][]float64, len(c.passes))}
	a, b := drawBehind(tree, sum.draws[0]), drawBehind(tree, sum.draws[1])
	for _, bus := range tree.Order[1:] {
		edge := tree.Edge[bus]
		r.first[edge] = pair{}.plus(direction(&g.Edges[edge], bus)*c.turn[edge], pair{a[bus], b[bus]})
	}
	r.now = r.newLevel()
	if !meter.Spend(len(g.Edges)) || !r.relax(r.lend(g, sum), meter) {
		return nil
	}
	return r
}

// drawBehind returns what each node of a tree draws with all below it.
func drawBehind(tree *graph.Tree, draw []float64) []float64 {
	behind := slices.Clone(draw)
	for _, bus := range slices.Backward(tree.Order[1:]) {
		behind[tree.Parent[bus]] += behind[bus]
	}
	return behind
}

func (r *resistors) newLevel() *level {
	added := &level{chains: make([]chainState, len(r.columns)), ruledOut: make([]float64, len(r.columns))}
	r.levels = append(r.levels, added)
	return added
}

// lend returns the weights, with some for the branches that have next to none. No edge carries twice all the draw, so that costs at most the allowance.
func (r *resistors) lend(g *graph.Graph, sum energySum) []float64 {
	weight, total := slices.Clone(sum.weight), sizeOf(sum.weight)
	a, b := sizeOf(sum.draws[0]), sizeOf(sum.draws[1])
	for i := range weight {
		if g.Edges[i].From != g.Root && weight[i] < leastWeight*total {
			weight[i] = leastWeight * total
			r.allowance += 4 * weight[i] * (a*a + positive(sum.sign)*b*b)
		}
	}
	r.leastResponse = 1e-3 / total
	return weight
}

func sizeOf(figures []float64) (sum float64) {
	for _, figure := range figures {
		sum += math.Abs(figure)
	}
	return sum
}

func (r *resistors) relax(weight []float64, meter *budget.Meter) bool {
	start := r.now
	resistance, drop := make([]float64, len(start.chains)), make([]pair, len(start.chains))
	for edge, chain := range r.chains.of {
		if chain != graph.None {
			resistance[chain] += weight[edge]
			drop[chain] = drop[chain].plus(weight[edge], r.first[edge])
		}
	}
	for _, loop := range r.chains.circulations() {
		if !meter.Spend(len(r.loops) * len(loop) / 16) {
			return false
		}
		r.orthonormalise(loop, resistance)
		var drive pair
		for chain, share := range loop {
			drive = drive.plus(share, drop[chain])
		}
		for chain, share := range loop {
			state := &start.chains[chain]
			state.shift = state.shift.plus(-share, drive)
			state.response += share * share
		}
	}
	for edge, flow := range r.first {
		if chain := r.chains.of[edge]; chain != graph.None {
			flow = flow.plus(1, start.chains[chain].shift)
		}
		start.energy = start.energy.plus(weight[edge], flow.squared())
	}
	return true
}

// orthonormalise adds a loop to the basis, by Gram and Schmidt, twice for precision. Its tie gives it some resistance.
func (r *resistors) orthonormalise(loop, resistance []float64) {
	product := func(other []float64) (sum float64) {
		for chain, share := range loop {
			sum += resistance[chain] * share * other[chain]
		}
		return sum
	}
	for range 2 {
		for _, earlier := range r.loops {
			subtract(loop, product(earlier), earlier)
		}
	}
	size := math.Sqrt(product(loop))
	for chain := range loop {
		loop[chain] /= size
	}
	r.loops = append(r.loops, loop)
}

// boundOf returns the least that the sum can be, given the energies.
func (r *resistors) boundOf(energy pair) float64 {
	return positive(energy.a + r.sign*energy.b)
}

func positive(x float64) float64 {
	if x > 0 {
		return x
	}
	return 0
}

// energyIfOpen returns the energies with one more edge open, which is in the given chain.
func (r *resistors) energyIfOpen(edge, chain int32) pair {
	state := &r.now.chains[chain]
	if state.response < r.leastResponse {
		return r.now.energy
	}
	return r.now.energy.plus(1/state.response, r.first[edge].plus(1, state.shift).squared())
}

// open opens an edge, until the matching call of reclose.
func (r *resistors) open(edge int32) {
	if r.depth+1 == len(r.levels) {
		r.newLevel()
	}
	from, to, chain := r.now, r.levels[r.depth+1], r.chains.of[edge]
	to.energy = from.energy
	copy(to.chains, from.chains)
	clear(to.ruledOut)
	if chain != graph.None && from.chains[chain].response >= r.leastResponse {
		to.energy = r.energyIfOpen(edge, chain)
		r.stopFlow(to, chain, r.first[edge].plus(1, from.chains[chain].shift))
	}
	r.now = to
	r.depth++
}

// stopFlow adds to a level the circulation that cancels a flow in one chain.
func (r *resistors) stopFlow(to *level, chain int32, flow pair) {
	copy(to.ruledOut, r.column(chain))
	for _, earlier := range r.levels[1 : r.depth+1] {
		subtract(to.ruledOut, earlier.ruledOut[chain], earlier.ruledOut)
	}
	scale := 1 / math.Sqrt(to.chains[chain].response)
	for c := range to.ruledOut {
		share, state := to.ruledOut[c]*scale, &to.chains[c]
		to.ruledOut[c] = share
		state.response -= share * share
		state.shift = state.shift.plus(-share*scale, flow)
	}
}

func (r *resistors) reclose() {
	r.depth--
	r.now = r.levels[r.depth]
}

func (r *resistors) column(chain int32) []float64 {
	if r.columns[chain] == nil {
		r.columns[chain] = make([]float64, len(r.columns))
		for _, loop := range r.loops {
			subtract(r.columns[chain], -loop[chain], loop)
		}
	}
	return r.columns[chain]
}

func subtract(from []float64, factor float64, vector []float64) {
	if factor != 0 {
		for i, x := range vector[:len(from)] {
			from[i] -= factor * x
		}
	}
}
