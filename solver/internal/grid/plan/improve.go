package plan

import (
	"math/bits"

	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/proof"
	"gridbalance/solver/internal/grid/plan/search"
)

// improve lowers the loading or the losses of every part, from the states that it has found, and proves what it can.
func (p *planner) improve() {
	attempts := p.inForce.attempts
	for _, each := range attempts {
		p.setObjective(each)
	}
	p.report()
	p.anneal(attempts, searchShare, func(each *attempt) bool {
		return each.proof.Complete(each.judge) || len(each.graph.Ties) == 0 && !each.judge.Outage
	})
	for _, each := range attempts {
		p.trim(each)
		p.runSearch(each, each.allowance(trimmingShare), searchDeadline, (*search.Search).Grow)
		best := each.judge.Front.Best()
		p.prove(each)
		if each.judge.Front.Best() != best && !each.proof.Complete(each.judge) {
			p.trim(each)
		}
		p.report()
	}
}

func (p *planner) prove(each *attempt) {
	everything := func() int { return p.MaxActions }
	p.list(each, each.allowance(firstListingShare), everything, true)
	if each.proof.Complete(each.judge) {
		return
	}
	var losses *proof.Losses
	p.runTask(each, each.allowance(boundingShare), boundingDeadline, func() {
		if p.Objective == outcome.MinMaxLoading {
			each.proof = each.proof.WithLeastLoading(each.judge)
		} else {
			each.proof, losses = each.proof.WithLeastLosses(each.judge, p.Epsilon)
		}
	})
	if losses != nil {
		p.boundLosses(each, losses)
	} else {
		p.list(each, each.left(), everything, false)
	}
}

// setObjective gives a part the judge of the objective, and shows that the states found so far.
func (p *planner) setObjective(each *attempt) {
	former := each.judge
	if former.Objective != p.Objective {
		problem := former.Problem
		problem.Objective = p.Objective
		// Once a state switches nothing off, only another part's need for its actions can make that worth while.
		problem.Outage = problem.Outage && (!former.Front.Whole() || problem.SharesCap)
		each.judge, each.search, each.proof = judge.New(problem, p.meter), nil, each.proof.ForAnotherObjective(former)
		each.judge.Adopt(former)
	}
	each.judge.OnBetter = p.report
}

// boundLosses runs passes of branch and bound with a rising horizon, so that each one that ends raises the bound.
func (p *planner) boundLosses(each *attempt, losses *proof.Losses) {
	gap := func() float64 { return each.judge.Front.Best().Value - each.proof.Value() }
	work, stride := each.left(), gap()/firstStrides
	for last, closed := int64(0), false; ; {
		before := each.proof.Value()
		allowed := work
		if !p.generous && stride < gap() {
			allowed = min(work, max(each.allowance(shortPassShare), mostPassGrowth*last))
		}
		spent := p.runTask(each, allowed, searchDeadline, func() { each.proof, closed = losses.Pass(each.proof, before+stride) })
		if closed || each.proof.Value() <= before {
			return
		}
		p.report()
		if !p.generous && spent > each.allowance(freePassShare) && gap()/stride > float64(bits.Len64(uint64(work/spent))) {
			// The gap will not close, and the next pass would narrow it little.
			return
		}
		if spent < passGrowth*last {
			stride *= 1.5
		} else if spent > 2*passGrowth*last {
			stride *= 0.7
		}
		work, last = work-spent, spent
	}
}

const (
	// The first horizon is one of this many strides from the bound to the best value.
	firstStrides = 16
	// Strides are sized so that each pass takes about this many times the work of the one before.
	passGrowth = 3
	// The default round gives up a pass that cannot close the gap, once that takes this share and this many times the one before.
	shortPassShare = 0.03
	mostPassGrowth = 20
	// After a pass of up to this share it goes on, whatever the prospects.
	freePassShare = 0.005
	// A report of up to this much work is never put off.
	cheapReport = 1000
)

// report tells the caller the best value so far, and its bound. Where many parts make that costly, it takes a tenth of the work at most.
func (p *planner) report() {
	before := p.meter.Spent()
	if p.meter.Progress == nil || before < p.nextReport {
		return
	}
	if best := p.bestOf(p.inForce); best != nil {
		p.meter.Report(best.Value, p.claim().Bound(best))
	}
	p.nextReport = before + 10*(p.meter.Spent()-before-cheapReport)
}
