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
	mesh    *mesh
	epsilon float64
	// A pass puts off the classes whose bound reaches its horizon, and putOff is the least of those bounds.
	horizon, putOff float64
}

// WithLeastLosses adds the bound that takes no search. It also returns the branch and bound that can raise it,
// unless there is no bound to go by, or states that leave a consumer dark still matter.
func (p Proof) WithLeastLosses(j *judge.Judge, epsilon float64) (Proof, *Losses) {
	m := newMesh(j, j.Envelope())
	if m == nil {
		return p, nil
	}
	p = p.withValue(m.bound())
	if j.Restoring() && !onlyWholeStatesMatter(j) {
		return p, nil
	}
	return p, &Losses{walk: &walk{judge: j}, mesh: m, epsilon: epsilon}
}

// Pass shows the judge every state whose losses may be under both the horizon and its bar. So the least bound of those that
// it has put off holds for all that are left. It reports true if none is left. If the meter stops, it proves nothing.
func (l *Losses) Pass(known Proof, horizon float64) (proof Proof, closed bool) {
	j := l.judge
	l.walk, l.horizon, l.putOff = newWalk(j), horizon, math.Inf(1)
	if l.admits(l.mesh.bound(), l.forest.Actions) {
		l.class(slices.Clone(j.Graph.Ties))
	}
	if j.Meter.Stopped() {
		return known, false
	}
	if math.IsInf(l.putOff, 1) {
		known.actions = everything
		return known, true
	}
	return known.withValue(l.putOff), false
}

// bar returns the losses that a state with some number of actions must be under to matter.
func (l *Losses) bar(actions int) float64 {
	front := &l.judge.Front
	if l.judge.MaxActions != judge.Unlimited || front.Best() == nil {
		return front.Bar(actions, judge.Shortfall{})
	}
	// Without a cap, fewer actions matter only if they come within epsilon.
	if actions < front.ShortestNearBest(l.epsilon).Actions {
		return front.Best().Value * (1 + l.epsilon + judge.Tolerance)
	}
	return front.Bar(math.MaxInt, judge.Shortfall{})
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
		// Cuts only open more edges, so the tree's bound holds for them too.
		allows := func(actions int) bool { return l.admits(l.mesh.bound(), actions) }
		l.cut(l.cuttable, allows, func() { l.judge.Consider(l.bar(l.forest.Actions)) })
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
