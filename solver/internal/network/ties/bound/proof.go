// Package bound proves what no state of a mesh can do. Each bound is a function
// from a mesh and what is known of it to a stronger Proof, and its comment gives the argument.
//
// A Proof's fields are private, so nothing else can raise a bound, declare a
// network infeasible or give a status. Some bounds take an incumbent or a random
// generator. Those only choose which question is asked: the answer is true whatever they hold.
package bound

import (
	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/goal"
	"gridbalance/solver/internal/network/ties/mesh"
)

var one = exact.Int(1)

// Proof is what is known of all the states that a goal scores: every state under MinMaxLoad,
// and the feasible ones otherwise. It is a value, and starts from Averages.
type Proof struct {
	goal goal.Goal
	// No state has a highest load under peak, and no feasible one a lowest load over trough.
	peak, trough exact.Number
	// No state has a score under this one.
	score exact.Number
	// impossible means that there is no state at all.
	impossible bool
	evidence   evidence
}

// evidence is what Explain can show of a proof.
type evidence struct {
	// overload is a branch that exceeds a rating.
	overload *model.Conflict
	// district is the one that last raised the peak.
	district *district
	// loosenedAt holds the switches at which a loosened forest was infeasible.
	loosenedAt []bool
}

// Peak returns a highest load that no state gets under.
func (p Proof) Peak() exact.Number { return p.peak }

// Trough returns a lowest load that no feasible state gets over.
func (p Proof) Trough() exact.Number { return p.trough }

// Score returns a score that no state gets under.
func (p Proof) Score() exact.Number { return p.score }

// Impossible reports whether the goal has no state to score.
func (p Proof) Impossible() bool { return p.impossible }

// Overloaded reports whether every state overloads a source.
func (p Proof) Overloaded() bool {
	return p.peak.Cmp(one) > 0 || p.goal.Objective == model.MinMaxLoad && p.score.Cmp(one) > 0
}

// Settles reports whether nothing is left to find: no state beats the incumbent by more than epsilon.
func (p Proof) Settles(best *goal.Incumbent) bool {
	return p.impossible || best.State() != nil && p.goal.WithinEpsilon(best.Score(), p.score)
}

// And joins the proofs of two components, for the same goal, into one for both.
//
// A state of both is a state of each. Its highest load is at least theirs and its lowest at
// most theirs, so its score is at least theirs. The evidence stays with the components.
func (p Proof) And(other Proof) Proof {
	return Proof{
		goal:       p.goal,
		peak:       exact.Greater(p.peak, other.peak),
		trough:     exact.Lesser(p.trough, other.trough),
		score:      exact.Greater(p.score, other.score),
		impossible: p.impossible || other.impossible,
	}
}

// Verdict returns the outcome that has a feasible state for its answer.
func (p Proof) Verdict(best *mesh.State) model.Outcome {
	outcome := p.UnscoredVerdict(best.Orientation)
	switch score := p.goal.Score(best.MinLoad, best.MaxLoad); {
	case score.Cmp(p.score) <= 0:
		outcome.Status = answer.Optimal
	case p.goal.WithinEpsilon(score, p.score):
		outcome.Status = answer.WithinEpsilon
	}
	return outcome
}

// UnscoredVerdict is Verdict for a feasible orientation whose exact loads a limit has left unknown.
func (p Proof) UnscoredVerdict(feasible model.Orientation) model.Outcome {
	status := answer.Stopped
	if p.goal.Objective == model.Feasible {
		status = answer.Optimal
	}
	return model.Outcome{Status: status, Orientation: feasible, Bound: p.goal.ValueBound(p.score)}
}

func (p Proof) withPeak(peak exact.Number) Proof {
	p.peak = exact.Greater(p.peak, peak)
	return p.withScore(p.goal.Score(p.trough, p.peak))
}

func (p Proof) withTrough(trough exact.Number) Proof {
	p.trough = exact.Lesser(p.trough, trough)
	return p.withScore(p.goal.Score(p.trough, p.peak))
}

func (p Proof) withScore(score exact.Number) Proof {
	p.score = exact.Greater(p.score, score)
	return p
}

func (p Proof) withNoState() Proof {
	p.impossible = true
	return p
}

// Open limits that every load is above, and that every feasible one is below.
var (
	belowAnyLoad  = exact.Int(-1)
	aboveFeasible = exact.FromFloat(1 + 0x1p-30)
)

// loadsUnder returns two loads, strictly between which lie all those of a state that scores under the cutoff.
//
// With a reserve under the cutoff, the lowest load is over the highest less the cutoff,
// and so over the peak less the cutoff. Likewise the highest is under the trough plus the cutoff.
func (p Proof) loadsUnder(cutoff exact.Number) (low, high exact.Number) {
	switch p.goal.Objective {
	case model.MinMaxLoad:
		return belowAnyLoad, cutoff
	case model.MaxMinLoad:
		return cutoff.Neg(), aboveFeasible
	}
	return p.peak.Sub(cutoff), exact.Lesser(p.trough.Add(cutoff), aboveFeasible)
}
