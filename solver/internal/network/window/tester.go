// Package window decides whether all loads can lie between two limits, which
// is the step behind both NP-hard objectives.
//
// Each subtree is summed up by two sets: the flows that it can draw from its
// parent, and those that it can supply to it. They stand for the paper's
// functions i and o. Filling gaps keeps the sets short and only adds to them,
// so an empty set is a proof. A plan that falls into a filled gap shows where
// more detail is needed. docs/algorithm.md argues the guarantee.
package window

import (
	"math"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/sets"
)

// Window is a question about the loads.
type Window struct {
	// Low and High are the limits that a refusal is about.
	Low, High exact.End
	// Enough, at most Low, is the lowest load with which a plan is still
	// accepted. The room between the two is what makes the test polynomial.
	Enough exact.End
}

// Tuning changes how the work is done, and never what is proved. It lets tests
// reach, on small networks, the paths that only large ones take.
type Tuning struct {
	// Width is the number of intervals that each set starts with.
	Width int
	// HubFrom is the number of undecided children at which a node stops listing its choices.
	HubFrom int
	// ExactOnly skips the floats.
	ExactOnly bool
	// StopAtEpsilon keeps a cheap search from going on to the exact optimum.
	StopAtEpsilon bool
	// ShortcutsAfter is the number of steps that a tester spends before it takes shortcuts.
	ShortcutsAfter int64
}

// NoShortcuts is the tuning for a caller whose answer depends on how far a budget of steps goes.
var NoShortcuts = Tuning{ShortcutsAfter: math.MaxInt64}

const (
	defaultWidth   = 3
	defaultHubFrom = 6
	// Shortcuts give the same plans in fewer steps. A search shorter than this gains little
	// from them, and its count of steps decides whether it goes on to the exact optimum.
	defaultShortcutsAfter = 150_000
)

// subtree is what is known of a node and all below it.
type subtree struct {
	draw, supply sets.Set
	width        int32
	// crowded is true if the width, and not only δ, closed a gap here.
	crowded bool
	stale   bool
	// slipped is true if the last witness fell into such a gap.
	slipped bool
}

// Tester tries windows on one forest. What it learns about widths carries over.
type Tester struct {
	forest *forest.Forest
	meter  *budget.Meter
	tuning Tuning
	rough  *sets.Rough
	exact  sets.Algebra
	// sets is the algebra in use, and delta its δ.
	sets     sets.Algebra
	delta    float64
	subtrees []subtree
	// lastFull is the height of the stack after the last full pass.
	lastFull sets.Mark
	// kept holds the sets being gathered, which outlive a hub's tables.
	kept [2]sets.Set

	// spentBefore is the meter's reading when the tester was made.
	spentBefore int64
	// direct is true if the pass or walk in hand may work on floats directly.
	direct   bool
	listing  listing
	suspects []suspect

	undecided []int32
	hub       hub
	witness
}

// New returns a tester that charges its work to the meter.
func New(f *forest.Forest, meter *budget.Meter, tuning Tuning) *Tester {
	if tuning.Width == 0 {
		tuning.Width = defaultWidth
	}
	if tuning.HubFrom == 0 {
		tuning.HubFrom = defaultHubFrom
	}
	if tuning.ShortcutsAfter == 0 {
		tuning.ShortcutsAfter = defaultShortcutsAfter
	}
	t := &Tester{forest: f, meter: meter, tuning: tuning, rough: sets.NewRough(f, meter), subtrees: make([]subtree, len(f.Nodes))}
	t.spentBefore = meter.Spent()
	for v := range t.subtrees {
		t.subtrees[v].width = int32(tuning.Width)
	}
	return t
}

func (t *Tester) takesShortcuts() bool {
	return t.meter.Spent()-t.spentBefore >= t.tuning.ShortcutsAfter
}

func (t *Tester) mayBeDirect() bool { return t.takesShortcuts() && t.sets == sets.Algebra(t.rough) }

// Try returns a feasible plan with its loads from Enough to High. Nil proves
// that none has them from Low to High, unless the meter has stopped.
func (t *Tester) Try(w Window) *forest.Plan {
	defer func() {
		if cause := recover(); cause != nil && cause != (sets.Halt{}) {
			panic(cause)
		}
	}()
	delta := w.delta(len(t.subtrees))
	// Floats cannot tell 0 from just above it.
	if !t.tuning.ExactOnly && (w.Low.Tilt == 0 || w.Low.Value.Sign() > 0) {
		if plan, decided := t.refine(t.rough, w, delta); decided {
			return plan
		}
	}
	if t.exact == nil {
		t.exact = sets.NewExact(t.forest, t.meter)
	}
	if w.High.Tilt != 0 || w.Low.Tilt != 0 {
		delta = 0
	}
	plan, decided := t.refine(t.exact, w, delta)
	if !decided {
		panic("window: an exact witness fell short without slipping")
	}
	return plan
}

// delta returns a δ so small that Low, divided by 1 + δ at every place where a
// witness can slip, is still Enough. There are fewer than six places per node.
func (w Window) delta(nodes int) float64 {
	if w.Enough.Value.Sign() <= 0 {
		return 0
	}
	room := w.Low.Value.Sub(w.Enough.Value).Div(w.Enough.Value).Float()
	return min(room, 0.5) / float64(8*nodes)
}

// refine alternates passes and witnesses until one of them settles the
// window. It gives up when a witness fails and no filled gap is to blame.
func (t *Tester) refine(algebra sets.Algebra, w Window, delta float64) (plan *forest.Plan, decided bool) {
	t.sets, t.delta, t.hub.tabled = algebra, delta, nil
	algebra.Open(w.Low, w.High, delta)
	if t.takesShortcuts() && t.suspectsRefuse() {
		return nil, true
	}
	for full := true; t.pass(full); full = t.sets.Mark() > 2*t.lastFull+1024 {
		plan := t.forest.Measure(t.walkDown())
		offenders := plan.Offenders(w.Enough, w.High, t.meter)
		sets.Charge(t.meter, len(t.subtrees))
		if len(offenders) == 0 {
			return plan, true
		}
		if !t.widen(exact.Cone(plan, offenders)) {
			return nil, false
		}
	}
	return nil, true
}

// widen doubles the width wherever the witness slipped among the nodes, and
// reports whether the next pass will differ.
func (t *Tester) widen(nodes []int32) (changed bool) {
	for _, v := range nodes {
		if s := &t.subtrees[v]; s.slipped {
			s.width, s.stale = min(2*s.width, 1<<29), true
		}
		changed = changed || t.subtrees[v].stale
	}
	return changed
}
