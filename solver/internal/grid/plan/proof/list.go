package proof

import (
	"math"

	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/radial"
)

// Everything stands for more actions than any state takes.
const Everything = math.MaxInt32

// listing shows the judge every state with one number of actions.
type listing struct {
	*walk
	actions int
	// whole means that only the states matter that leave nothing dark.
	whole bool
	// beyond is the fewest actions of a state that it has passed over for taking more.
	beyond   int
	switches []int32
}

// List shows the judge every state that takes the given number of actions, unless the front has a
// better one for sure, or whole is set and it leaves demand dark. It returns the fewest actions of any state beyond, or Everything.
// If the meter stops, that is the given number.
func List(j *judge.Judge, actions int, whole bool) (beyond int) {
	l := &listing{walk: newWalk(j), actions: actions, whole: whole, beyond: Everything}
	if j.Shedding {
		l.switches = j.Graph.Switches()
	}
	if l.allows(j.Forest.Actions) {
		l.class(j.Graph.Ties, 0)
	}
	if j.Meter.Stopped() {
		return actions
	}
	return l.beyond
}

func (l *listing) allows(actions int) bool {
	if actions > l.actions {
		l.beyond = min(l.beyond, actions)
	}
	return actions <= l.actions
}

// class lists the forest's tree, and then the other trees of its class, in which the given ties are free.
func (l *listing) class(ties []int32, depth int) {
	l.shed(l.switches)
	admit := func(move radial.Exchange, _ int32) bool { return l.allows(l.forest.ActionsAfter(move)) }
	for i, tie := range ties {
		if !l.allows(l.fewestAfter(tie)) || l.judge.Meter.Stopped() {
			return
		}
		l.split(tie, depth, admit, func(int32) { l.class(ties[i+1:], depth+1) })
	}
}

// shed lists the forest's state, and those that cut some of the given edges too.
//
// Each further cut adds actions and leaves no less dark. So a state that is darker than the front's
// for its actions ends the descent. A stored tie is never cut, since leaving it open takes fewer actions.
func (l *listing) shed(edges []int32) {
	j, f := l.judge, l.forest
	dark := j.Dark()
	if f.Actions >= l.actions && (dark == 0 || !l.whole) {
		j.Consider(math.Inf(1))
	}
	if len(edges) == 0 || l.hopeless(dark) || !l.allows(f.Actions+1) {
		return
	}
	for i, edge := range edges {
		if !j.Spend() {
			return
		}
		if !f.Closed(edge) || j.Graph.Edges[edge].Cost > 0 || l.hopeless(dark+j.LeastBehind(edge)) {
			continue
		}
		if f.Supplied(f.Below(edge)) && l.allows(f.ActionsAfterToggle(edge)) {
			f.Toggle(edge)
			l.shed(edges[i+1:])
			f.Toggle(edge)
		}
	}
}

func (l *listing) hopeless(dark float64) bool {
	return math.IsInf(dark, 1) || l.whole && dark > 0 || math.IsInf(l.judge.Front.Bar(l.forest.Actions+1, dark), -1)
}
