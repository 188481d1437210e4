package proof

import (
	"math"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/radial"
)

// Losses is branch and bound on the losses of the states that leave no consumer dark.
//
// A class is the spanning trees that have some edges open and keep others closed. Every tree lacks an edge of each
// loop, so a loop splits a class: its first, second, ... free edge opens, with those before kept closed.
type Losses struct {
	*walk
	mesh    *mesh
	loops   *loopFinder
	epsilon float64
	// A pass puts off the classes whose bound reaches its horizon, and putOff is the least of those bounds.
	horizon, putOff float64
	// open lists the edges that the class has open, and free has room for its links at each depth.
	open []int32
	free [][]link
	// bytes is what those take, and storedLoops the number of loops that are closed as stored.
	bytes, storedLoops int
}

// changes counts the edges that a class opens although they are closed as stored, and the stored ties that it closes.
type changes struct{ openings, closings int }

// What a link takes, in work for each look at it, and in memory.
const (
	workPerLink  = 1
	bytesPerLink = 24
)

// WithLeastLosses adds the bound that takes no search. It also returns the branch and bound that can raise it,
// unless there is no bound to go by, or states that leave a consumer dark still matter.
func (p Proof) WithLeastLosses(j *judge.Judge, epsilon float64) (Proof, *Losses) {
	m := newMesh(j, envelopeOf(&j.Problem, j.Meter))
	if m == nil {
		return p, nil
	}
	p = p.withValue(m.bound())
	if j.Restoring() && !onlyWholeStatesMatter(j) || len(j.Graph.Ties) > mostLoops {
		return p, nil
	}
	l := &Losses{walk: newWalk(j), mesh: m, loops: newLoopFinder(j.Graph.Nodes()), epsilon: epsilon}
	l.free = make([][]link, 1+len(j.Graph.Ties))
	for _, tie := range j.Graph.Ties {
		if j.Graph.Edges[tie].Cost < 0 {
			l.storedLoops++
		}
	}
	return p, l
}

// Pass shows the judge every state whose losses may be under both the horizon and its bar. So the least bound of those that
// it has put off holds for all that are left. It reports true if none is left. If the meter stops, it proves nothing.
func (l *Losses) Pass(known Proof, horizon float64) (proof Proof, closed bool) {
	j := l.judge
	l.horizon, l.putOff = horizon, math.Inf(1)
	links := make([]link, len(j.Graph.Edges))
	for i, edge := range j.Graph.Edges {
		links[i] = link{edge: int32(i), from: edge.From, to: edge.To, kept: !edge.Movable()}
	}
	l.class(links, changes{})
	if j.Meter.Stopped() {
		return known, false
	}
	if math.IsInf(l.putOff, 1) {
		known.actions = everything
		return known, true
	}
	return known.withValue(l.putOff), false
}

// fewest returns the fewest actions of a class. All trees have as many edges, so each opening beyond
// those of the stored loops takes a closing, and each closing that replaces no anchor takes an opening.
func (l *Losses) fewest(c changes) int {
	return l.judge.Graph.FirstActions + max(2*(c.openings-l.storedLoops), c.closings+max(0, c.closings-l.anchors))
}

// bar returns the losses that a state with some number of actions must be under to matter.
func (l *Losses) bar(actions int) float64 {
	front := &l.judge.Front
	switch {
	case actions > l.judge.MaxActions:
		return math.Inf(-1)
	case l.judge.MaxActions != judge.Unlimited || front.Best() == nil:
		return front.Bar(actions, judge.Shortfall{})
	case actions < front.ShortestNearBest(l.epsilon).Actions:
		// Without a cap, fewer actions matter only if they come within epsilon.
		return front.Best().Value * (1 + l.epsilon + judge.Tolerance)
	}
	return front.Bar(math.MaxInt, judge.Shortfall{})
}

// admits reports whether this pass must look into a class.
func (l *Losses) admits(bound, bar float64) bool {
	if bound >= bar {
		return false
	}
	if bound >= l.horizon && bound < l.putOff {
		l.putOff = bound
	}
	return bound < l.horizon
}

// class searches the trees that have l.open open, and the kept links closed.
func (l *Losses) class(links []link, c changes) {
	if !l.judge.Meter.Spend(workPerLink * len(links)) {
		return
	}
	free, c, possible := l.narrow(links, c)
	if !possible {
		return
	}
	depth := len(l.open)
	if depth == len(l.judge.Graph.Ties) {
		l.showTree()
		return
	}
	for _, place := range l.loops.tightest(free) {
		edge, opened := free[place].edge, c
		if l.judge.Graph.Edges[edge].Cost < 0 {
			opened.openings++
		}
		l.open = append(l.open, edge)
		l.judge.Meter.Spend(l.mesh.open(edge))
		l.class(free, opened)
		l.mesh.reclose()
		l.open = l.open[:depth]
		free[place].kept = true
	}
}

// narrow keeps closed each link whose opening the bound rules out, and contracts all that are kept.
// It returns the others, or false if the kept ones hold a loop.
func (l *Losses) narrow(links []link, c changes) (free []link, _ changes, possible bool) {
	depth, opened := len(l.open), int32(graph.None)
	if depth > 0 {
		opened = l.open[depth-1]
	}
	barIfTie, barIfClosed := l.bar(l.fewest(c)), l.bar(l.fewest(changes{c.openings + 1, c.closings}))
	l.loops.part(links)
	free = l.free[depth][:0]
	for _, each := range links {
		if each.edge == opened {
			continue
		}
		cost, bar := l.judge.Graph.Edges[each.edge].Cost, barIfTie
		if cost < 0 {
			bar = barIfClosed
		}
		if !each.kept && !l.isBridge(each.edge, opened) {
			if bound := l.mesh.boundIfOpen(each.edge); l.admits(bound, bar) {
				each.room = min(bar, l.horizon) - bound
				free = append(free, each)
				continue
			}
		}
		if !l.loops.contract(each) {
			return nil, c, false
		}
		if cost > 0 {
			c.closings++
		}
	}
	l.loops.rename(free)
	l.bytes += bytesPerLink * (cap(free) - cap(l.free[depth]))
	l.free[depth] = free
	if l.bytes > min(mostBytes, l.judge.Meter.Memory) {
		l.judge.Meter.Stop()
	}
	return free, c, true
}

// isBridge reports true for some of the edges that lie on no loop: those in series with the one just opened, and those that never did.
func (l *Losses) isBridge(edge, opened int32) bool {
	chain := l.mesh.chains.of[edge]
	// The mesh does not know the loops through anchors.
	return l.anchors == 0 && (chain == graph.None || opened != graph.None && chain == l.mesh.chains.of[opened])
}

// showTree shows the judge the class's only tree, and that with cuts. They only open more edges, so the tree's bound holds for them too.
func (l *Losses) showTree() {
	l.forest.Restore(radial.State{Ties: l.open})
	allows := func(actions int) bool { return l.admits(l.mesh.bound(), l.bar(actions)) }
	if l.judge.Spend() && allows(l.forest.Actions) {
		l.cut(l.cuttable, allows, func() { l.judge.Consider(l.bar(l.forest.Actions)) })
	}
}
