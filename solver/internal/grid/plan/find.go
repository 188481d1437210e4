package plan

import (
	"math"

	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/proof"
	"gridbalance/solver/internal/grid/plan/search"
)

// findStates gives every part a state within the strictest standard that all can keep, and reports whether there is one.
// It supplies as much as it can, and where that or the objective asks for it, takes as few actions.
func (p *planner) findStates() bool {
	for _, standard := range p.standards() {
		for _, each := range p.parts {
			p.setStandard(each, standard)
		}
		if p.ruledOut(standard) {
			continue
		}
		for _, each := range p.parts {
			p.find(each, standard)
			if each.judge.Front.Best() == nil {
				break
			}
		}
		if standard.metBy(p.found().best()) {
			return true
		}
		if !p.ruledOut(standard) {
			p.limitsInDoubt, p.supplyInDoubt = true, !standard.whole
		}
	}
	return false
}

func (s *standard) metBy(best *option) bool { return best != nil && (best.dark == 0 || !s.whole) }

// ruledOut reports whether it is proved that no plan meets a standard.
func (p *planner) ruledOut(s standard) bool { return !s.metBy(p.lowerBounds().best()) }

// setStandard gives a part the judge of a standard, and shows that the first tree.
func (p *planner) setStandard(each *part, s standard) {
	g := each.graph
	problem := judge.Problem{Graph: g, Physics: each.physics, Limits: s.limitsOf(each), Objective: outcome.MinActions, MaxActions: p.MaxActions, Outage: p.outage(), Whole: s.whole}
	problem.Shedding = problem.Outage || problem.DarkAsStored()
	if !problem.Shedding {
		// The objective's own search leads to states within the limits as well as any.
		problem.Objective = p.Objective
	}
	each.judge = judge.New(problem, p.meter)
	each.judge.Assess()
	each.search = search.New(each.judge)
	each.proved = knowledge{actions: g.FirstActions}
	if !each.supplied() {
		p.runTask(each, each.allowance(cutShare), provingDeadline, func() { each.proved.dark = proof.LeastDark(&problem, each.judge.Meter) })
	}
}

// supplied reports whether the part has a state that leaves nothing dark that a source can reach.
func (each *part) supplied() bool {
	best := each.judge.Front.Best()
	return best != nil && best.Dark == 0
}

func (p *planner) sharedCap() bool { return p.MaxActions != Unlimited && len(p.parts) > 1 }

func (p *planner) find(each *part, s standard) {
	// With any other objective the first state will do, unless the parts share a cap.
	fewest := p.Objective == outcome.MinActions || p.sharedCap()
	matters := func() int {
		switch best := each.judge.Front.Best(); {
		case !each.supplied():
			return p.MaxActions
		case fewest:
			return best.Actions - 1
		}
		return math.MinInt
	}
	done := func(*part) bool { return each.proved.actions > matters() }
	by := findingDeadline
	if !s.whole {
		// No looser standard is waiting for its turn, or none that is as good.
		by = searchDeadline
	}

	p.list(each, each.allowance(firstListingShare), by, matters, true)
	if each.judge.Shedding {
		// One closing and one opening is what an operator would try.
		p.list(each, each.allowance(findingShare), by, func() int { return min(matters(), each.graph.FirstActions+2) }, true)
	}
	p.anneal([]*part{each}, findingShare, by, done)
	if !done(each) {
		p.trim(each)
		p.list(each, each.allowance(findingShare/2), by, matters, each.supplied())
	}
}
