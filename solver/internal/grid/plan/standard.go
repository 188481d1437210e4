package plan

import (
	"slices"

	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/limits"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/proof"
	"gridbalance/solver/internal/grid/plan/radial"
	"gridbalance/solver/internal/grid/plan/search"
)

// standard is a set of limits to plan within.
type standard struct {
	limitsOf func(*part) *limits.Limits
	// whole means that it is not worth leaving any demand dark for.
	whole bool
	// attempts holds one for each part, from the standard's start until it is ruled out.
	attempts []*attempt
	// claim is what was proved when no plan was found for it.
	claim proof.Claim
}

// attempt is the work on one part under one standard.
type attempt struct {
	*part
	judge *judge.Judge
	// search is nil until it is first needed.
	search *search.Search
	// hint is where it starts while the front is empty: the first tree, or the best state within looser limits.
	hint  radial.State
	proof proof.Proof
}

// listStandards returns the limits to try, the strictest first.
func (p *planner) listStandards() (list []*standard) {
	own, noHarm := (*part).ownLimits, (*part).noHarm
	breaks := func(each *part) bool {
		return !each.reference.Converged || own(each).Check(each.reference).Worst != nil
	}
	if slices.ContainsFunc(p.parts, breaks) {
		list = append(list, &standard{limitsOf: own, whole: true})
	}
	list = append(list, &standard{limitsOf: noHarm})
	if p.outage() {
		// The outage itself may break a limit that no allowed action mends.
		list = append(list, &standard{limitsOf: func(each *part) *limits.Limits {
			return noHarm(each).Admitting(each.first)
		}})
	}
	return list
}

// start gives each part that has none the judge of a standard, and shows that the first tree.
func (p *planner) start(s *standard) {
	for i := len(s.attempts); i < len(p.parts); i++ {
		each := p.parts[i]
		if !p.meter.Spend(len(each.stored.Buses)) {
			return
		}
		problem := judge.Problem{
			Graph: each.graph, Physics: each.physics, Limits: s.limitsOf(each), Goal: p.Objective, Objective: p.Objective,
			MaxActions: p.MaxActions, SharesCap: p.MaxActions != Unlimited && len(p.parts) > 1,
			Outage: p.outage(), Whole: s.whole,
		}
		if problem.Restoring() {
			// Supply comes first. Elsewhere the objective's own search leads to states within the limits as well as any.
			problem.Objective = outcome.MinActions
		}
		j := judge.New(problem, p.meter)
		j.OfferFirst(each.first)
		s.attempts = append(s.attempts, &attempt{part: each, judge: j, hint: p.hintFor(i), proof: proof.Start(j)})
	}
}

func (p *planner) hintFor(part int) radial.State {
	for _, s := range p.standards {
		if part < len(s.attempts) && s.attempts[part].judge.Front.Best() != nil {
			return s.attempts[part].judge.Front.Best().State
		}
	}
	return radial.State{Ties: p.parts[part].graph.Ties}
}

// met reports whether the states found so far make a plan that keeps a standard.
func (p *planner) met(s *standard) bool {
	best := p.bestOf(s)
	return best != nil && (best.Dark == 0 || !s.whole)
}

func (p *planner) claimOf(s *standard) proof.Claim {
	if len(s.attempts) < len(p.parts) {
		return s.claim
	}
	parts := make([]proof.Part, len(s.attempts))
	for i, each := range s.attempts {
		parts[i] = proof.Part{Judge: each.judge, Proof: each.proof}
	}
	return proof.Join(p.Goal, parts, p.meter)
}

// claim returns what is proved under the last standard that is still of use, given the stricter ones.
func (p *planner) claim() proof.Claim {
	last := len(p.standards) - 1
	claim := p.claimOf(p.standards[last])
	for _, stricter := range p.standards[:last] {
		claim = claim.After(stricter.claim)
	}
	return claim
}
