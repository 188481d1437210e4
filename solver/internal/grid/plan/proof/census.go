package proof

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid/plan/graph"
)

// overlap is how much each further exchange falls short of its loop's choices, because loops share edges.
const overlap = 0.85

// Census estimates the number of states for each number of exchanges. It only tells whether a listing is worth starting.
type Census struct {
	states []float64
	// Each exchange takes two actions more than first.
	first int
	// anchored means that one more closing, with no opening, can supply a dark area.
	anchored bool
}

const (
	// mostCounted is more exchanges than any listing reaches, unless its loops leave next to no choice.
	mostCounted = 32
	mostTraced  = 64
	// waysIn is the number of ties that lead to a typical dark area.
	waysIn = 2
)

// NewCensus takes the loops of the first tree as independent.
func NewCensus(g *graph.Graph, meter *budget.Meter) *Census {
	c := &Census{states: make([]float64, 1+min(len(g.Ties), mostCounted)), first: g.FirstActions, anchored: g.HasAnchors()}
	c.states[0] = 1
	tree := g.Hang(g.Ties)
	choices := 0.0
	for i, tie := range g.Ties {
		// Among many loops, a sample stands for the rest.
		if i%(1+len(g.Ties)/mostTraced) == 0 {
			choices = choicesOn(g, &tree, tie)
			meter.Spend(int(choices) / 4)
		}
		for k := len(c.states) - 1; k > 0; k-- {
			c.states[k] += c.states[k-1] * choices
		}
	}
	for k, share, discount := 1, 1.0, 1.0; k < len(c.states); k++ {
		c.states[k] *= discount
		share *= overlap
		discount *= share
	}
	return c
}

func choicesOn(g *graph.Graph, tree *graph.Tree, tie int32) (choices float64) {
	tree.Path(g.Edges[tie].From, g.Edges[tie].To, func(node int32, _ bool) {
		if g.Edges[tree.Edge[node]].Movable() {
			choices++
		}
	})
	return choices
}

// Within returns about how many states take at most the given actions.
func (c *Census) Within(actions int) (states float64) {
	spare := max(0, actions-c.first)
	for _, count := range c.states[:min(len(c.states), spare/2+1)] {
		states += count
	}
	if c.anchored && spare%2 == 1 {
		states *= waysIn
	}
	return states
}
