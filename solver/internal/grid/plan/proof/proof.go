// Package proof rules states out, by listing them and by bounds. docs/plan.md has the arguments.
//
// The fields of a Proof and of a Claim are private, so nothing else can raise a bound or give a status.
// What a search has found only chooses which question is asked: the answer is true whatever that is.
package proof

import (
	"math"

	"gridbalance/solver/internal/grid/plan/judge"
)

// everything stands for more actions than any state takes.
const everything = judge.Unlimited + 1

// Proof is what is known of the states of one part that could still be better than those in its judge's front.
// It is a value, and belongs to the judge that it was started for.
type Proof struct {
	// They all take at least these actions, and fall at least this short.
	actions   int
	shortfall judge.Shortfall
	// Those that leave no demand dark have at least this value.
	value float64
}

// Start returns what holds before any work: every state opens the stored loops.
func Start(j *judge.Judge) Proof { return Proof{actions: j.Graph.FirstActions} }

// Actions returns the fewest actions of a state that is not yet ruled out.
func (p Proof) Actions() int { return p.actions }

// Value returns the least value of such a state, if it leaves no demand dark.
func (p Proof) Value() float64 { return p.value }

// Complete reports whether no state is left.
func (p Proof) Complete(j *judge.Judge) bool { return p.actions > j.MaxActions }

// ForAnotherObjective returns what still holds for a new judge of the same states, or of some of them.
func (p Proof) ForAnotherObjective(former *judge.Judge) Proof {
	next := Start(former)
	next.shortfall = p.shortfall
	if best := former.Front.Best(); best != nil && p.Complete(former) {
		next.shortfall = best.Shortfall
	}
	return next
}

// unseen returns the best that a state could be which is not ruled out.
func (p Proof) unseen() *judge.Candidate {
	unseen := &judge.Candidate{Actions: p.actions, Shortfall: p.shortfall}
	if unseen.Dark == 0 {
		unseen.Value = p.value
	}
	return unseen
}

func (p Proof) withValue(value float64) Proof {
	if !math.IsNaN(value) {
		p.value = max(p.value, value)
	}
	return p
}

// onlyWholeStatesMatter reports whether a state that falls short is sure to lose: the front has one
// that does not, and no other part could use the actions that falling short would save.
func onlyWholeStatesMatter(j *judge.Judge) bool { return j.Front.Whole() && !j.SharesCap }
