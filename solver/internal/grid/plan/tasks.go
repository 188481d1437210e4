package plan

import (
	"gridbalance/solver/internal/grid/plan/proof"
	"gridbalance/solver/internal/grid/plan/search"
)

// list shows the judge the states by rising number of actions, up to those that matter. Beyond two, it starts a pass only if it can
// expect the work to last: to the end or, where each further number of actions is worth having, through that pass.
func (p *planner) list(each *attempt, work int64, matters func() int, passByPass bool) {
	for each.proof.Actions() <= matters() && !p.passed(searchDeadline) {
		if each.census == nil {
			each.census, each.workPerState = proof.NewCensus(each.graph, p.meter), float64(each.graph.Nodes())
		}
		from, goal := each.proof.Actions(), matters()
		if passByPass {
			goal = from
		}
		if goal > each.graph.FirstActions+2 && each.workPerState*each.census.Within(goal) > float64(work) {
			return
		}
		spent := p.runTask(each, work, searchDeadline, func() { each.proof = each.proof.WithListing(each.judge) })
		if each.proof.Actions() == from {
			return
		}
		work -= spent
		each.workPerState = min(float64(spent)/each.census.Within(from), mostWorkPerBus*float64(each.graph.Nodes()))
	}
}

// mostWorkPerBus is what ruling out a typical state takes. The first few take longer, since the front is still empty.
const mostWorkPerBus = 3

// anneal runs rounds of search on the parts in turn, until each is done, has stalled or has spent its share.
func (p *planner) anneal(parts []*attempt, share float64, done func(*attempt) bool) {
	spent, patience := make([]int64, len(parts)), 1
	if p.generous {
		patience = generosity
	}
	for busy := true; busy; {
		busy = false
		for i, each := range parts {
			if done(each) || each.search != nil && each.search.Stalled(patience) {
				continue
			}
			work := p.runSearch(each, each.allowance(share)-spent[i], searchDeadline, (*search.Search).Round)
			spent[i] += work
			busy = busy || work > 0
		}
	}
}

func (p *planner) trim(each *attempt) {
	if best := each.judge.Front.Best(); best != nil && best.Actions > each.graph.FirstActions {
		p.runSearch(each, each.allowance(trimmingShare), trimmingDeadline, (*search.Search).Trim)
	}
}

// runSearch runs a task of the search. One that is cut short may stand in a good state that the judge has not yet seen.
func (p *planner) runSearch(each *attempt, work int64, by deadline, task func(*search.Search)) int64 {
	cutShort := false
	spent := p.runTask(each, work, by, func() {
		task(each.startedSearch())
		cutShort = each.judge.Meter.Stopped()
	})
	if cutShort && !p.passed(p.oneFlowLate()) {
		p.metered(each.judge, flowWork*int64(each.graph.Nodes()), p.oneFlowLate(), func() { each.judge.Assess() })
	}
	return spent
}

func (each *attempt) startedSearch() *search.Search {
	if each.search == nil {
		each.search = search.New(each.judge, each.hint)
	}
	return each.search
}
