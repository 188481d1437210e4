package proof

import (
	"slices"

	"gridbalance/solver/internal/grid/plan/graph"
)

// chains groups the edges that the same loops run along, and which are therefore in series.
type chains struct {
	// of is each edge's chain, or None on no loop, and turn is −1 where an edge points against its chain.
	of   []int32
	turn []float64
	// passes lists the loops along each chain.
	passes [][]pass
	loops  int
}

// pass is a loop that runs along an edge, in its direction or against it.
type pass struct {
	loop      int
	direction float64
}

func findChains(g *graph.Graph, tree *graph.Tree, ties []int32) *chains {
	c := &chains{of: slices.Repeat([]int32{graph.None}, len(g.Edges)), turn: slices.Repeat([]float64{1}, len(g.Edges)), loops: len(ties)}
	byFirstLoop := make([][]int32, len(ties))
	for edge, own := range passesOf(g, tree, ties) {
		if len(own) == 0 {
			continue
		}
		c.turn[edge] = own[0].direction
		for i := range own {
			own[i].direction *= c.turn[edge]
		}
		known := &byFirstLoop[own[0].loop]
		place := slices.IndexFunc(*known, func(chain int32) bool { return slices.Equal(c.passes[chain], own) })
		if place < 0 {
			place = len(*known)
			*known, c.passes = append(*known, int32(len(c.passes))), append(c.passes, own)
		}
		c.of[edge] = (*known)[place]
	}
	return c
}

// passesOf lists the loops along each edge.
func passesOf(g *graph.Graph, tree *graph.Tree, ties []int32) [][]pass {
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
	return passes
}

// direction is 1 if an edge points to the given end, and else −1.
func direction(edge *graph.Edge, to int32) float64 {
	if edge.To == to {
		return 1
	}
	return -1
}

// circulations returns the flow on each chain of a unit around each loop.
func (c *chains) circulations() [][]float64 {
	loops := make([][]float64, c.loops)
	for i := range loops {
		loops[i] = make([]float64, len(c.passes))
	}
	for chain, passes := range c.passes {
		for _, pass := range passes {
			loops[pass.loop][chain] = pass.direction
		}
	}
	return loops
}
