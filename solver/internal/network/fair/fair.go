// Package fair makes a candidate min-max fair: no source can be relieved unless
// another rises to that source's load or above.
//
// It lets the water down. The source with the highest load that is not yet
// settled sets the level. It is relieved if that brings no other source up to the
// level, and is settled otherwise. Each such question is answered near its source,
// in fractions. docs/community-proofs.md has the argument.
package fair

import (
	"container/heap"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/rule"
)

// tuning changes how the work is done, and never what is promised.
type tuning struct {
	// localWork is the number of links that a question may look at, on average, and still count as local.
	localWork int
	// patience is the further work, in passes over the core, after which all sources are lowered at once.
	// It is about what that costs, so neither way of working wastes more than the other.
	patience int
}

var defaultTuning = tuning{localWork: 200, patience: 16}

// leveller holds the present candidate, and what is known of all the candidates that may follow it.
type leveller struct {
	*tree
	queue queue
	// level is the highest load in the queue.
	level exact.Number
	// reach holds, by side, bounds on what that side can do in any such candidate. They only ever tighten.
	reach []rule.Reach
	// step and order are the node last solved, and its links in the order of its children.
	step  rule.Node
	order []link
	walk
}

// Level returns a candidate that is min-max fair among the sources that are not held, and
// whose highest load is no more than the given candidate's. If the meter stops, it is the fairest so far.
func Level(candidate *forest.Candidate, meter *budget.Meter) *forest.Candidate {
	return level(candidate, meter, defaultTuning)
}

func level(candidate *forest.Candidate, meter *budget.Meter, tuning tuning) *forest.Candidate {
	l := &leveller{tree: newTree(candidate.Forest, meter)}
	l.queue, l.feeds, l.asked = newQueue(l.tree), make([]bool, len(l.gives)), make([]bool, len(l.gives))
	l.adopt(candidate)
	l.forgetReaches()
	l.survey()
	l.untangle()
	for strain := 0; l.queue.Len() > 0 && !meter.Stopped(); {
		source := l.queue.sources[0]
		l.level, l.looked = l.nodes[source].load, 0
		if !l.relieve(source) {
			heap.Pop(&l.queue)
		}
		strain = max(0, strain+l.looked-tuning.localWork)
		if strain > tuning.patience*len(l.nodes) {
			l.lowerAll()
			strain = 0
		}
	}
	return l.candidate()
}

// adopt makes a candidate the present one.
func (l *leveller) adopt(candidate *forest.Candidate) {
	l.follow(candidate)
	heap.Init(&l.queue)
	if l.queue.Len() > 0 {
		l.level = l.nodes[l.queue.sources[0]].load
	}
}

// output returns the limit on a source in every candidate that may follow: one at or
// above the level may not rise, and any other must stay under the level.
func (l *leveller) output(source int32) exact.End {
	node := &l.nodes[source]
	switch {
	case l.forest.Nodes[source].Held:
		_, limit := l.forest.Window(source, exact.End{}, exact.End{})
		return limit.Mul(node.capacity)
	case node.load.Cmp(l.level) >= 0:
		return exact.Closed(node.share)
	}
	return exact.Below(l.level.Mul(node.capacity))
}
