package plan

import (
	"math"
	"slices"

	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/search"
)

// firstLook makes sure of a plan that does no harm and supplies what is easy to supply, before any time goes into a better one.
func (p *planner) firstLook() {
	for _, s := range p.standards {
		if s.whole {
			continue
		}
		p.start(s)
		for _, each := range s.attempts {
			if each.judge.Restoring() && !each.judge.Front.Whole() {
				p.runSearch(each, each.allowance(firstLookShare), p.oneFlowLate(), (*search.Search).Resupply)
			} else if !each.judge.Restoring() && s != p.standards[0] {
				p.runSearch(each, each.allowance(firstLookShare), searchDeadline, (*search.Search).Round)
			}
		}
		if p.met(s) {
			return
		}
	}
}

// findStates gives every part a state within the strictest standard that all can keep, and puts that in force.
// It supplies as much as it can, and where that or the objective asks for it, takes as few actions.
func (p *planner) findStates() {
	for i, s := range p.standards {
		if s.claim.RuledOut() || s.whole && s.attempts == nil && p.passed(searchDeadline) {
			continue
		}
		p.findWithin(s)
		if p.met(s) {
			p.standards, p.inForce = slices.Delete(p.standards, i+1, len(p.standards)), s
			return
		}
		s.claim = p.claimOf(s)
		if s.claim.RuledOut() {
			s.attempts = nil
		}
	}
}

func (p *planner) findWithin(s *standard) {
	p.start(s)
	bounded := false
	for _, each := range s.attempts {
		if !each.judge.Front.Whole() {
			p.runTask(each, each.allowance(boundingShare), searchDeadline, func() { each.proof = each.proof.WithLeastDark(each.judge) })
			bounded = true
		}
	}
	if bounded && p.claimOf(s).RuledOut() {
		return
	}
	for _, each := range s.attempts {
		p.find(each)
		if each.judge.Front.Best() == nil {
			return
		}
	}
}

func (p *planner) find(each *attempt) {
	front := &each.judge.Front
	// With any other objective the first state will do, unless the parts share a cap.
	fewest := p.Objective == outcome.MinActions || each.judge.SharesCap
	matters := func() int {
		switch {
		case !front.Whole():
			return p.MaxActions
		case fewest:
			return front.FirstWhole().Actions - 1
		}
		return math.MinInt
	}
	done := func(*attempt) bool { return each.proof.Actions() > matters() }

	p.list(each, each.allowance(firstListingShare), matters, true)
	if each.judge.Restoring() {
		// One closing and one opening is what an operator would try.
		p.list(each, each.allowance(findingShare), func() int { return min(matters(), each.graph.FirstActions+2) }, true)
	}
	p.anneal([]*attempt{each}, findingShare, done)
	if !done(each) {
		p.trim(each)
		p.list(each, each.allowance(findingShare/2), matters, front.Whole())
	}
}
