package proof

import (
	"math"
	"slices"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/radial"
)

// Losses is branch and bound on the losses of the states that leave no consumer dark.
type Losses struct {
	*walk
	mesh *mesh
	// bar returns the losses that a state with some number of actions must be under to matter.
	bar func(actions int) float64
	// A pass puts off the classes whose bound reaches its horizon, and putOff is the least of those bounds.
	horizon, putOff float64
}

// NewLosses returns nil where it has no bound to go by, or where states shed load.
func NewLosses(j *judge.Judge) *Losses {
	if j.Shedding {
		return nil
	}
	m := newMesh(j, j.Envelope())
	if m == nil {
		return nil
	}
	return &Losses{walk: &walk{judge: j}, mesh: m}
}

// Root returns the bound that takes no search.
func (l *Losses) Root() float64 { return max(0, l.mesh.bound()) }

// Pass shows the judge every state whose losses may be under both the horizon and its bar. It returns a bound on
// the states that it has put off, which is +Inf if there are none, and 0 if the meter stops.
func (l *Losses) Pass(horizon float64, bar func(actions int) float64) float64 {
	l.walk, l.bar, l.horizon, l.putOff = newWalk(l.judge), bar, horizon, math.Inf(1)
	if l.admits(l.mesh.bound(), l.forest.Actions) {
		l.class(slices.Clone(l.judge.Graph.Ties))
	}
	if l.judge.Meter.Stopped() {
		return 0
	}
	return l.putOff
}

// admits reports whether this pass must look into a class.
func (l *Losses) admits(bound float64, actions int) bool {
	if actions > l.judge.MaxActions || bound >= l.bar(actions) {
		return false
	}
	if bound >= l.horizon {
		l.putOff = min(l.putOff, bound)
	}
	return bound < l.horizon
}

// class searches the trees in which the given ties are free. It reorders those.
func (l *Losses) class(ties []int32) {
	if len(ties) == 0 {
		l.judge.Consider(l.bar(l.forest.Actions))
		return
	}
	hardest, bound := l.hardest(ties)
	if !l.judge.Spend() || !l.admits(bound, l.forest.Actions) {
		return
	}
	ties[0], ties[hardest] = ties[hardest], ties[0]
	descend := func(opened int32) {
		l.judge.Meter.Spend(l.mesh.open(opened))
		l.class(ties[1:])
		l.mesh.reclose()
	}
	if l.admits(l.mesh.boundIfOpen(ties[0]), l.forest.Actions) {
		descend(ties[0])
	}
	admit := func(move radial.Exchange, opens int32) bool {
		return l.admits(l.mesh.boundIfOpen(opens), l.forest.ActionsAfter(move))
	}
	l.split(ties[0], l.mesh.depth, admit, descend)
}

// hardest returns the place of the cheapest tie whose loop has the fewest openings left to try, and a
// bound on the class: some edge of each loop is open, so the best opening of the worst loop counts.
func (l *Losses) hardest(ties []int32) (place int, bound float64) {
	edges := l.judge.Graph.Edges
	limit := min(l.horizon, l.bar(l.forest.Actions))
	place, least := graph.None, math.Inf(1)
	for i, tie := range ties {
		if edges[tie].Cost > edges[ties[0]].Cost {
			break
		}
		best, room := math.Inf(1), 0.0
		consider := func(edge int32) {
			own := l.mesh.boundIfOpen(edge)
			if own < best {
				best = own
			}
			room += positive(limit - own)
		}
		consider(tie)
		if l.fewestAfter(tie) <= l.judge.MaxActions {
			for _, side := range l.trace(tie, l.mesh.depth).Sides {
				for _, move := range side {
					if opens := l.forest.Opens(move); !l.kept[opens] {
						consider(opens)
					}
				}
				l.judge.Meter.Spend(len(side) / 2)
			}
		}
		if place == graph.None || room < least {
			place, least = i, room
		}
		bound = max(bound, best)
		if bound >= limit {
			break
		}
	}
	return place, bound
}
