package proof

import (
	"math"

	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/radial"
)

// listing shows the judge every state with one number of actions.
type listing struct {
	*walk
	actions int
	// beyond is the fewest actions of a state that it has passed over for taking more.
	beyond int
}

// WithListing shows the judge every state with the fewest actions that are not yet ruled out, unless
// the front has a better one for sure. If the meter stops, it proves nothing.
func (p Proof) WithListing(j *judge.Judge) Proof {
	l := &listing{walk: newWalk(j), actions: p.actions, beyond: everything}
	if l.allows(j.Forest.Actions) {
		l.class(j.Graph.Ties, 0)
	}
	if !j.Meter.Stopped() {
		p.actions = l.beyond
	}
	return p
}

func (l *listing) allows(actions int) bool {
	if actions > l.actions {
		l.beyond = min(l.beyond, actions)
	}
	return actions <= l.actions
}

func (l *listing) show() {
	if l.forest.Actions == l.actions {
		l.judge.Consider(math.Inf(1))
	}
}

// class lists the forest's tree, and then the other trees of its class, in which the given ties are free.
func (l *listing) class(ties []int32, depth int) {
	l.cut(l.cuttable, l.allows, l.show)
	admit := func(move radial.Exchange, _ int32) bool { return l.allows(l.forest.ActionsAfter(move)) }
	for i, tie := range ties {
		if !l.allows(l.fewestAfter(tie)) || !l.judge.Spend() {
			return
		}
		l.split(tie, depth, admit, func(int32) { l.class(ties[i+1:], depth+1) })
	}
}
