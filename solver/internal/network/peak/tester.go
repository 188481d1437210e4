// Package peak decides whether every load can stay under a limit, and finds
// the least such limit: the problems VALID and min-M of the paper.
//
// Each subtree is summed up by the least flow that it can draw from its parent
// and the most that it can supply to it. One pass from the leaves takes
// O(n log n), where the paper's Theorem 1 takes O(n⁴ log n).
package peak

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/rule"
)

type feeders = rule.Feeders

// reach is what a subtree can do, and with which children feeding its top.
type reach struct {
	least, most             float64 // +Inf and cannotSupply where it cannot
	whenDrawing, whenGiving feeders
}

const cannotSupply = -1

// Tester tries limits on one forest.
type Tester struct {
	forest *forest.Forest
	meter  *budget.Meter
	reach  []reach
	// roomier is the reach in the last pass whose candidate Try returned.
	roomier []reach
	// order holds each node's children, in their own places, by falling most.
	order []int32
	rests []float64
	keys  [2][]key
	// precise is true at the nodes that are computed with fractions.
	precise []bool
	node    rule.Node
	exact   map[int32]rule.Reach
	// Stuck is the node at which the last failing pass ran out of choices.
	Stuck int32
}

// New returns a tester that charges its work to the meter.
func New(f *forest.Forest, meter *budget.Meter) *Tester {
	t := &Tester{forest: f, meter: meter, order: make([]int32, len(f.Nodes))}
	for v := range t.order {
		t.order[v] = int32(v)
	}
	return t
}

// Try returns a feasible candidate whose loads, held ones aside, are within the limit. Nil proves
// that there is none, unless the meter has stopped.
//
// Floats are rounded in the candidate's favour, so a failing pass is a proof. A
// candidate that owes its success to rounding has an offender, and the next pass
// uses fractions in that offender's cone, where the same fault cannot recur.
func (t *Tester) Try(limit exact.End) *forest.Candidate {
	for round := 0; t.pass(limit); round++ {
		candidate := t.candidate()
		offenders := candidate.Offenders(exact.End{}, limit, t.meter)
		if !t.meter.Spend(len(t.order)) {
			break
		}
		if len(offenders) == 0 {
			t.reach, t.roomier = t.roomier, t.reach
			return candidate
		}
		switch {
		case round < patience:
			t.sharpen(exact.Cone(candidate, offenders))
		case round == patience:
			t.sharpen(t.order)
		default:
			panic("peak: an exact pass gave a candidate that breaks a limit")
		}
	}
	return nil
}

// patience is the number of rounds that sharpen cones, before all nodes are.
const patience = 3

func (t *Tester) sharpen(nodes []int32) {
	if t.precise == nil {
		t.precise, t.exact = make([]bool, len(t.order)), map[int32]rule.Reach{}
	}
	for _, v := range nodes {
		t.precise[v] = true
	}
}

// Sketch is Try in floats alone: its candidate may exceed a limit by a rounding.
func (t *Tester) Sketch(limit exact.End) *forest.Candidate {
	if !t.pass(limit) {
		return nil
	}
	return t.candidate()
}

// CanDraw reports whether, in the last pass, a node could be fed by its parent.
func (t *Tester) CanDraw(v int32) bool { return t.reach[v].least < infinity }

// pass computes every reach from the leaves up, and reports whether each root has a choice.
func (t *Tester) pass(limit exact.End) bool {
	_, high := limit.Value.Enclose()
	if t.reach == nil {
		t.reach = make([]reach, len(t.order))
	}
	for v := int32(len(t.order)) - 1; v >= 0; v-- {
		if t.precise != nil && t.precise[v] {
			t.reachExactly(v, limit)
		} else {
			t.reachRoughly(v, high)
		}
		if t.isStuck(v) {
			t.Stuck = v
			return false
		}
		if !t.meter.Spend(1) {
			return false
		}
	}
	return true
}

func (t *Tester) isStuck(v int32) bool {
	r := &t.reach[v]
	return r.most < 0 && (r.least == infinity || t.forest.Nodes[v].Parent < 0)
}

// candidate follows the recorded choices down from the roots.
func (t *Tester) candidate() *forest.Candidate {
	nodes := t.forest.Nodes
	feedsParent := make([]bool, len(nodes))
	for v := range nodes {
		chosen := t.reach[v].whenDrawing
		if feedsParent[v] || nodes[v].Parent < 0 {
			chosen = t.reach[v].whenGiving
		}
		for i := range chosen.Count {
			feedsParent[t.order[nodes[v].First+chosen.From+i]] = true
		}
	}
	return t.forest.Measure(feedsParent)
}
