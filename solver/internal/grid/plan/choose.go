package plan

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/merge"
	"gridbalance/solver/internal/grid/plan/outcome"
)

// found returns the best ways to spend up to MaxActions on the states that the parts have found.
func (p *planner) found(s *standard) merge.Options {
	fronts := make([][]*judge.Candidate, len(p.parts))
	for i, each := range s.attempts {
		fronts[i] = each.judge.Front.Candidates
	}
	return p.Found(fronts, p.meter)
}

// bestOf returns the best of those, or nil. It merges the fronts only if the parts' best states pass the cap.
func (p *planner) bestOf(s *standard) *merge.Option {
	states := make([]*judge.Candidate, len(p.parts))
	for i, each := range s.attempts {
		states[i] = each.judge.Front.Best()
	}
	if slices.Contains(states, nil) {
		return nil
	}
	if best := p.Whole(states); best.Actions <= p.MaxActions {
		return best
	}
	return p.found(s).Best()
}

// choose returns the state of each part in the plan: the best, or one within epsilon of it with fewer actions.
// Under a cap, the worst part is served first, and what it leaves goes to the next.
func (p *planner) choose() []*judge.Candidate {
	wanted := make([]*judge.Candidate, len(p.parts))
	for i, each := range p.inForce.attempts {
		wanted[i] = each.judge.Front.ShortestNearBest(p.Epsilon)
	}
	if p.Whole(wanted).Actions <= p.MaxActions {
		return wanted
	}
	merged := p.found(p.inForce)
	best := merged.Best()
	chosen := merged[slices.IndexFunc(merged, func(o *merge.Option) bool {
		return !best.Below(o.Shortfall) && !judge.Less(best.Value*(1+p.Epsilon), o.Value)
	})]
	states := chosen.States()
	if p.Objective == outcome.MinMaxLoading {
		p.spendOnOthers(states, wanted, p.MaxActions-chosen.Actions)
	}
	return states
}

func (p *planner) spendOnOthers(states, wanted []*judge.Candidate, spare int) {
	worstFirst := make([]int, len(states))
	for i := range worstFirst {
		worstFirst[i] = i
	}
	slices.SortStableFunc(worstFirst, func(a, b int) int { return cmp.Compare(states[b].Value, states[a].Value) })
	for _, i := range worstFirst {
		better := p.inForce.attempts[i].judge.Front.Within(min(wanted[i].Actions, states[i].Actions+spare))
		if better.Actions > states[i].Actions && better.Value*(1+p.Epsilon) < states[i].Value {
			spare -= better.Actions - states[i].Actions
			states[i] = better
		}
	}
}
