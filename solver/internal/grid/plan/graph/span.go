package graph

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/union"
)

// span picks the graph's edges from the candidates, and its first tree by Kruskal's method:
// what cannot be opened, then what is closed as stored, then the anchors, and the ties last.
func (g *Graph) span(candidates []Edge, carried []complex128) {
	g.Reachable = g.joinedToRoot(candidates, func(*Edge) bool { return true })
	g.Live = g.joinedToRoot(candidates, func(e *Edge) bool { return e.Cost <= 0 })
	ranked := g.rank(candidates, carried)

	g.Edges = make([]Edge, 0, len(ranked))
	fixed, closed := union.New(g.Nodes()), union.New(g.Nodes())
	for _, i := range ranked {
		edge := candidates[i]
		switch {
		case !g.Reachable[edge.To]:
			g.leaveClosed(edge.Members)
		case edge.Kind != Switchable && !fixed.Join(edge.From, edge.To):
			g.Chords = append(g.Chords, edge)
		case edge.Kind == Switchable && fixed.Find(edge.From) == fixed.Find(edge.To):
			// Closing it would close a loop in every state.
		default:
			if edge.Cost > 0 || !closed.Join(edge.From, edge.To) {
				g.Ties = append(g.Ties, int32(len(g.Edges)))
			} else {
				g.FirstActions += edge.Cost
			}
			g.Edges = append(g.Edges, edge)
		}
	}
	for bus := range g.Root {
		if g.Reachable[bus] && closed.Join(g.Root, bus) {
			g.Edges = append(g.Edges, Edge{From: g.Root, To: bus, Kind: Anchor})
		}
		g.DarkConsumers = g.DarkConsumers || g.Reachable[bus] && !g.Live[bus] && g.Circuit.Nodes[bus].Consumer
	}
}

func (g *Graph) joinedToRoot(edges []Edge, counts func(*Edge) bool) []bool {
	sets := union.New(g.Nodes())
	for i := range edges {
		if counts(&edges[i]) {
			sets.Join(edges[i].From, edges[i].To)
		}
	}
	joined, root := make([]bool, g.Root), sets.Find(g.Root)
	for bus := range g.Root {
		joined[bus] = sets.Find(bus) == root
	}
	return joined
}

// rank returns the edges' indices in the order in which the first tree takes them.
func (g *Graph) rank(edges []Edge, carried []complex128) []int32 {
	type key struct {
		tier, cost int
		power      float64
		signature  uint64
		index      int32
	}
	tiers := [...]int{Supply: 0, Fixed: 1, Switchable: 2}
	keys := make([]key, len(edges))
	for i, edge := range edges {
		keys[i] = key{tier: tiers[edge.Kind], cost: edge.Cost, index: int32(i)}
		if edge.Kind != Supply && carried != nil {
			keys[i].power = mostCarried(edge.Members, carried)
		}
		if edge.Cost < 0 {
			keys[i].signature = g.signature(&edge)
		}
	}
	slices.SortFunc(keys, func(a, b key) int {
		return cmp.Or(a.tier-b.tier, a.cost-b.cost, cmp.Compare(b.power, a.power), cmp.Compare(a.signature, b.signature), int(a.index-b.index))
	})
	ranked := make([]int32, len(edges))
	for i := range keys {
		ranked[i] = keys[i].index
	}
	return ranked
}

// samePower, in MVA, is coarser than the rounding of a power flow, which depends on the order of the elements.
const samePower = 1e-7

// mostCarried returns the highest power among some branches, in units of samePower. Without a power flow it is 0.
func mostCarried(branches []int32, carried []complex128) (most float64) {
	for _, branch := range branches {
		if power := math.Round(math.Sqrt(grid.AbsSquare(carried[branch])) / samePower); power > most {
			most = power
		}
	}
	return most
}

// signature orders edges that carry the same by their data, so that their order in the grid does not decide where a loop opens.
func (g *Graph) signature(edge *Edge) (sum uint64) {
	for _, branch := range edge.Members {
		s := &g.Circuit.Sections[branch]
		from, to := &g.Circuit.Nodes[s.From], &g.Circuit.Nodes[s.To]
		hash := uint64(g.Opens[branch])
		for _, figure := range [...]float64{
			real(s.Impedance), imag(s.Impedance), imag(s.ShuntFrom), real(s.Tap), s.MaxCurrent[0], s.MaxPower,
			real(from.Power), imag(from.Power), from.MinVoltage, real(to.Power), imag(to.Power), to.MinVoltage,
		} {
			hash = bits.RotateLeft64(hash, 29)*0x9e3779b97f4a7c15 + uint64(math.Float32bits(float32(figure)))
		}
		sum += hash
	}
	return sum
}
