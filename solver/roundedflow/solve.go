package roundedflow

import (
	"math"
	"math/big"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/refusal"
)

// Solve runs the scheme on a valid network, for solver.Solve. It refuses what
// the paper does not cover, and leaves an infeasible network unexplained.
func Solve(problem *model.Problem, meter *budget.Meter) (model.Outcome, error) {
	if problem == nil || meter == nil {
		return model.Outcome{}, &refusal.Error{Code: refusal.InvalidOption, Message: "The problem or the meter is nil. Call solver.Solve with the method RoundedFlow."}
	}
	if err := checkOptions(problem); err != nil {
		return model.Outcome{}, err
	}
	in, err := newInstance(problem.Network, meter)
	if err != nil || meter.Stopped() {
		return model.Outcome{}, err
	}
	r := newRun(in, problem, meter)
	best := r.search.anyFeasible()
	if best == nil {
		if meter.Stopped() {
			return model.Outcome{Status: answer.Unknown}, nil
		}
		return model.Outcome{Status: answer.Infeasible}, nil
	}
	if r.value().Cmp(r.bound()) != 0 {
		best = r.search.maximizeLowest(best)
		if r.reserve {
			r.search.minimizeReserve(best)
		}
	}
	return r.outcome(), nil
}

func checkOptions(problem *model.Problem) error {
	switch {
	case problem.Objective != model.MaxMinLoad && problem.Objective != model.MinLoadReserve:
		return refuse("objective", `solves only "max-min-load" and "min-load-reserve"`, "Choose one of these")
	case !(problem.Epsilon > 0 && problem.Epsilon < 0.5):
		return refuse("epsilon", "is an approximation, and needs an epsilon above 0 and below 0.5", "Give one")
	case problem.Sharing != model.SharingEqual:
		return refuse("sharing", `knows only the paper's rule, "equal"`, "Leave sharing out")
	case problem.Utilization != 1:
		return refuse("utilization", "lets switches carry their whole capacity", "Leave utilization out")
	}
	return nil
}

// run keeps the best real value that a search has met, and turns the search's
// rounded bounds into real ones.
type run struct {
	search  *search
	reserve bool
	epsilon *big.Rat
	// loss is the greatest part of a flow that rounding can lose. The proof of
	// Lemma 3 keeps (1 − ε)^(n²+1) of it, which is at least 1 − (n² + 1)ε. That
	// loss is n² + 1 times smaller than the ε′ of the lemma's statement.
	loss     *big.Rat
	best     *candidate
	reported [2]float64
}

func newRun(in *instance, problem *model.Problem, meter *budget.Meter) *run {
	r := &run{reserve: problem.Objective == model.MinLoadReserve, epsilon: exact.Decimal(problem.Epsilon), reported: [2]float64{-1, -1}}
	epsilonPrime := r.epsilon
	if r.reserve {
		// Lemma 5 allows an error of 3ε′, which Theorem 5 overlooks.
		epsilonPrime = part(r.epsilon, 3)
	}
	rounding := RoundingFor(len(in.Nodes), epsilonPrime)
	r.loss = mul(rounding.epsilon, mostRoundings(len(in.Nodes)))
	r.search = newSearch(in, rounding, meter, r.note)
	return r
}

func (r *run) note(found *candidate) {
	switch {
	case found == nil:
	case r.best == nil,
		r.reserve && found.real.reserve().Cmp(r.value()) < 0,
		!r.reserve && found.real.lowest.Cmp(r.value()) > 0:
		r.best = found
	}
	value, _ := r.value().Float64()
	if now := [2]float64{value, r.outwardBound()}; now != r.reported {
		r.reported = now
		r.search.meter.Report(now[0], now[1])
	}
}

func (r *run) value() *big.Rat {
	if r.reserve {
		return r.best.real.reserve()
	}
	return r.best.real.lowest
}

// bound is Lemmas 4 and 5. In a feasible orientation every rounded load lies
// between (1 − loss)·load and load ≤ 1, so m ≤ m̃/(1 − loss) and R ≥ R̃ − loss.
func (r *run) bound() *big.Rat {
	if r.reserve {
		return greatest(zero, sub(r.search.reserveAtLeast, r.loss))
	}
	return least(one, quo(r.search.lowestAtMost, sub(one, r.loss)))
}

// outwardBound returns a float that is a true bound, read as binary or as a decimal.
func (r *run) outwardBound() float64 {
	bound, outward := r.bound(), 1
	if r.reserve {
		outward = -1
	}
	nearest, isExact := bound.Float64()
	if isExact && exact.Decimal(nearest).Cmp(bound) == 0 {
		return nearest
	}
	return max(0, min(1, math.Nextafter(nearest, math.Inf(outward))))
}

func (r *run) outcome() model.Outcome {
	value, bound := r.value(), r.bound()
	gap, allowed := sub(bound, value), mul(r.epsilon, bound)
	if r.reserve {
		gap, allowed = sub(value, bound), r.epsilon
	}
	status := answer.Stopped
	if gap.Sign() == 0 {
		status = answer.Optimal
	} else if gap.Cmp(allowed) <= 0 {
		status = answer.WithinEpsilon
	}
	return model.Outcome{Status: status, Orientation: r.best.orientation, Bound: r.outwardBound()}
}
