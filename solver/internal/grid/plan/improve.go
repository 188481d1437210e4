package plan

import (
	"math"
	"math/bits"

	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/proof"
	"gridbalance/solver/internal/grid/plan/search"
)

// improve lowers the loading or the losses of every part, from the states that it has found, and proves what it can.
func (p *planner) improve() {
	for _, each := range p.parts {
		p.setObjective(each)
	}
	p.report()
	p.anneal(p.parts, searchShare, searchDeadline, func(each *part) bool { return len(each.graph.Ties) == 0 && !each.judge.Shedding })
	for _, each := range p.parts {
		p.trim(each)
		p.runTask(each, each.allowance(trimmingShare), provingDeadline, each.search.Grow)
		best := each.judge.Front.Best()
		p.prove(each)
		if each.judge.Front.Best() != best && each.proved.actions <= p.MaxActions {
			p.trim(each)
		}
		p.report()
	}
}

func (p *planner) prove(each *part) {
	everything := func() int { return p.MaxActions }
	p.list(each, each.allowance(firstListingShare), provingDeadline, everything, true)
	if each.proved.actions > p.MaxActions {
		return
	}
	var losses *proof.Losses
	p.runTask(each, each.allowance(cutShare), provingDeadline, func() {
		if p.Objective == outcome.MinMaxLoading {
			each.proved.value = proof.LeastLoading(&each.judge.Problem, each.judge.Meter)
			return
		}
		losses = proof.NewLosses(each.judge)
	})
	if losses != nil {
		each.proved.value = losses.Root()
		p.boundLosses(each, losses)
	} else {
		p.list(each, each.left(), provingDeadline, everything, false)
	}
}

// setObjective gives a part the judge of the objective, and shows that the states found so far.
func (p *planner) setObjective(each *part) {
	former := each.judge
	if former.Objective == p.Objective {
		former.OnBetter = p.report
		return
	}
	problem := former.Problem
	problem.Objective = p.Objective
	if !switchesOff(former, former.Front.Best()) {
		// Nothing that has supply is switched off for the objective's sake.
		problem.Shedding, problem.Outage = false, false
	}
	each.judge = judge.New(problem, p.meter)
	if each.proved.actions > p.MaxActions {
		// The former judge has seen every state.
		each.proved.dark = former.Front.Best().Dark
	}
	each.proved.actions = each.graph.FirstActions
	for _, candidate := range former.Front.Candidates {
		if problem.Shedding || len(candidate.State.Cuts) == 0 {
			each.judge.Forest.Restore(candidate.State)
			each.judge.Assess()
		}
	}
	each.search, each.judge.OnBetter = search.New(each.judge), p.report
}

// switchesOff reports whether a state leaves demand dark, sheds anything, or takes the supply from a bus.
func switchesOff(j *judge.Judge, state *judge.Candidate) bool {
	off := state.Dark > 0 || len(state.State.Cuts) > 0
	j.Forest.Restore(state.State)
	j.Forest.Dark(func(bus int32) { off = off || j.Graph.Live[bus] })
	return off
}

// boundLosses runs passes of branch and bound with a rising horizon, so that each one that ends raises the bound.
func (p *planner) boundLosses(each *part, losses *proof.Losses) {
	front, work := &each.judge.Front, each.left()
	bar := func(actions int) float64 {
		if p.MaxActions != Unlimited {
			return front.Bar(actions, 0)
		}
		// Without a cap, fewer actions matter only if they come within epsilon.
		if actions < front.ShortestNearBest(p.Epsilon).Actions {
			return front.Best().Value * (1 + p.Epsilon + judge.Tolerance)
		}
		return front.Bar(math.MaxInt, 0)
	}
	stride := (front.Best().Value - each.proved.value) / firstStrides
	for last := int64(0); each.proved.actions <= p.MaxActions; {
		putOff := 0.0
		spent := p.runTask(each, work, provingDeadline, func() { putOff = losses.Pass(each.proved.value+stride, bar) })
		if putOff <= each.proved.value {
			return
		}
		each.proved.value = putOff
		if math.IsInf(putOff, 1) {
			each.proved.value = front.Best().Value
			if p.MaxActions != Unlimited {
				each.proved.actions = proof.Everything
			}
			return
		}
		p.report()
		stridesLeft := (front.Best().Value - putOff) / stride
		if !p.Effort.generous() && spent > each.allowance(firstListingShare*passGrowth) && stridesLeft > float64(bits.Len64(uint64(work/spent))) {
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
	// A report of up to this much work is never put off.
	cheapReport = 1000
)

// report tells the caller the best value so far, and its bound. Where many parts make that costly, it takes a tenth of the work at most.
func (p *planner) report() {
	before := p.meter.Spent()
	if p.meter.Progress == nil || before < p.nextReport {
		return
	}
	if best := p.found().best(); best != nil {
		p.meter.Report(p.valueOf(best), p.bound(best))
	}
	p.nextReport = before + 10*(p.meter.Spent()-before-cheapReport)
}
