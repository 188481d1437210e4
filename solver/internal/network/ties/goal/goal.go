// Package goal says which of two states is better, and keeps the best so far.
package goal

import (
	"math"

	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/tree"
)

// Goal is an objective as a score, which is better when lower. MinMaxLoad alone
// scores states with loads above 1, so that it can lead the way to a feasible one.
type Goal struct {
	Objective model.Objective
	Epsilon   float64
}

// Of returns the goal of a problem. Only the two NP-hard objectives of a forest have an epsilon.
func Of(problem *model.Problem) Goal {
	if problem.Objective == model.MinMaxLoad || problem.Objective == model.Feasible || problem.Epsilon < 1e-12 {
		return Goal{Objective: problem.Objective}
	}
	return Goal{problem.Objective, problem.Epsilon}
}

// MindsMaxLoad reports whether the score depends on the highest load.
func (g Goal) MindsMaxLoad() bool {
	return g.Objective == model.MinMaxLoad || g.Objective == model.MinLoadReserve
}

// MindsMinLoad reports whether the score depends on the lowest load.
func (g Goal) MindsMinLoad() bool {
	return g.Objective == model.MaxMinLoad || g.Objective == model.MinLoadReserve
}

// Score returns the score of the given loads. It never falls as maxLoad rises or minLoad falls.
func (g Goal) Score(minLoad, maxLoad exact.Number) exact.Number {
	switch g.Objective {
	case model.MinMaxLoad:
		return maxLoad
	case model.MaxMinLoad:
		return minLoad.Neg()
	case model.MinLoadReserve:
		return maxLoad.Sub(minLoad)
	}
	return exact.Number{}
}

// A cutoff lies a little inside epsilon, and so does what counts as within it: a bound at
// the cutoff is then enough, and the gap is still within epsilon when both ends are rounded.
const (
	cutoffPart = 0.98
	withinPart = 0.999
)

// Cutoff returns the score that a state must beat to be worth finding, given one already found.
func (g Goal) Cutoff(score exact.Number) exact.Number { return g.betterBy(cutoffPart, score) }

// WithinEpsilon reports whether a lower bound is within epsilon of a score.
func (g Goal) WithinEpsilon(score, bound exact.Number) bool {
	return bound.Cmp(g.betterBy(withinPart, score)) >= 0
}

// betterBy returns the score that is better than the given one by a part of epsilon.
func (g Goal) betterBy(part float64, score exact.Number) exact.Number {
	if g.Epsilon == 0 {
		return score
	}
	// Twelve bits of it keep the fractions short.
	fraction, exponent := math.Frexp(g.Epsilon * part)
	epsilon := exact.FromFloat(math.Ldexp(math.Floor(fraction*4096), exponent-12))
	if g.Objective == model.MaxMinLoad {
		return score.Div(exact.Int(1).Sub(epsilon))
	}
	return score.Sub(epsilon)
}

// Value returns about the value of the objective that has the given score.
func (g Goal) Value(score exact.Number) float64 { return math.Abs(score.Float()) }

// ValueBound returns a lower bound on the score as a bound on the objective, rounded outward.
func (g Goal) ValueBound(bound exact.Number) float64 {
	if g.Objective == model.MaxMinLoad {
		bound = bound.Neg()
	}
	return tree.RoundBound(exact.Greater(bound, exact.Number{}), g.Objective)
}

// ScoreBound returns a bound on the objective as a lower bound on the score.
func (g Goal) ScoreBound(bound float64) exact.Number {
	if g.Objective == model.MaxMinLoad {
		bound = -bound
	}
	return exact.FromFloat(bound)
}
