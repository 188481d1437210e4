package plan

import "gridbalance/solver/internal/grid/plan/proof"

// Effort says how long a plan may be searched for.
type Effort struct {
	// Work is what to plan on, or 0 for the default.
	Work int64
	// Timed means that there is a time limit, so that more than the default work is welcome.
	Timed bool
	// Used returns the part of the time limit, or of the host's ceiling, that has passed. Stopped reports a request to end now.
	Used    func() float64
	Stopped func() bool
}

// A deadline is the part of the time by which a task must end, to leave enough for those after it.
type deadline float64

const (
	findingDeadline deadline = 0.3
	searchDeadline  deadline = 0.6
	provingDeadline deadline = 0.8
	// Even after a request to stop, needless actions are undone.
	trimmingDeadline deadline = 0.85
)

func (e *Effort) passed(d deadline) bool {
	return e.Used() >= float64(d) || d < trimmingDeadline && e.Stopped()
}

// generous reports whether the caller has said how long to search, so that the search need not give up early.
func (e *Effort) generous() bool { return e.Work != 0 || e.Timed }

// The default work of a part.
const (
	baseWork   = 30_000_000
	workPerTie = 50_000
	mostWork   = 60_000_000
	// timedWork multiplies it where a time limit is given.
	timedWork = 8
)

// The most that each task may take of a part's work. The proofs get what the others leave.
const (
	findingShare  = 0.30
	searchShare   = 0.50
	trimmingShare = 0.10
	cutShare      = 0.05
	// firstListingShare is for listing the states with the fewest actions.
	firstListingShare = 0.01
)

func (p *planner) shareWork() {
	ties := 0
	for _, each := range p.parts {
		ties += len(each.graph.Ties)
	}
	work := p.Effort.Work
	if work == 0 {
		work = min(mostWork, baseWork+workPerTie*int64(ties))
		if p.Effort.Timed {
			work *= timedWork
		}
	}
	for _, each := range p.parts {
		each.work = int64(float64(work) * float64(1+len(each.graph.Ties)) / float64(len(p.parts)+ties))
	}
}

func (each *part) allowance(share float64) int64 { return max(1, int64(share*float64(each.work))) }

func (each *part) left() int64 { return each.work - each.spent }

// runTask runs a task on a part's judge with the given work, or until its deadline, and returns the work that it took.
// Some of the part's work is always kept for undoing needless actions.
func (p *planner) runTask(each *part, work int64, by deadline, task func()) int64 {
	stop := func() bool { return p.Effort.passed(by) }
	work = min(work, each.left())
	if by < trimmingDeadline {
		work = min(work, each.left()-each.allowance(trimmingShare)/2)
	}
	if work <= 0 || stop() || p.meter.Stopped() {
		return 0
	}
	meter := p.meter.Portion(work)
	meter.Interrupted, each.judge.Meter = stop, meter
	task()
	meter.Close()
	each.judge.Meter = p.meter
	each.spent += meter.Spent()
	return meter.Spent()
}

// list shows the judge the states by rising number of actions, up to those that matter. Beyond two, it starts a pass only if it can
// expect the work to last: to the end or, where each further number of actions is worth having, through that pass.
func (p *planner) list(each *part, work int64, by deadline, matters func() int, stepwise bool) {
	for each.proved.actions <= matters() {
		if each.census == nil {
			each.census, each.workPerState = proof.NewCensus(each.graph), float64(each.graph.Nodes())
		}
		from, goal := each.proved.actions, matters()
		if stepwise {
			goal = from
		}
		if goal > each.graph.FirstActions+2 && each.workPerState*each.census.Within(goal) > float64(work) {
			return
		}
		// Once all is supplied, less is of use only to parts that share a cap.
		whole := each.supplied() && !p.sharedCap()
		spent := p.runTask(each, work, by, func() { each.proved.actions = proof.List(each.judge, from, whole) })
		if each.proved.actions == from {
			return
		}
		work -= spent
		each.workPerState = min(float64(spent)/each.census.Within(from), mostWorkPerBus*float64(each.graph.Nodes()))
	}
}

// mostWorkPerBus is what the power flow of a typical state takes. The first few take longer, since none is ruled out early.
const mostWorkPerBus = 3

// anneal runs rounds of search on the parts in turn, until each is done, has stalled or has spent its share.
func (p *planner) anneal(parts []*part, share float64, by deadline, done func(*part) bool) {
	spent, patience := make([]int64, len(parts)), 1
	if p.Effort.generous() {
		patience = timedWork
	}
	for busy := true; busy; {
		busy = false
		for i, each := range parts {
			if done(each) || each.search.Stalled(patience) {
				continue
			}
			work := p.runTask(each, each.allowance(share)-spent[i], by, each.search.Round)
			spent[i] += work
			busy = busy || work > 0
		}
	}
}

// leastChecking is the work that checking a plan's steps may take even when the time is up.
const leastChecking = 2_000_000

// checkingEnds returns the sign to stop checking a part's steps one by one.
func (p *planner) checkingEnds(each *part) func() bool {
	start := p.meter.Spent()
	return func() bool {
		spent := p.meter.Spent() - start
		return spent > max(baseWork, each.work) || spent > leastChecking && p.Effort.Used() >= 0.95
	}
}

func (p *planner) trim(each *part) {
	p.runTask(each, each.allowance(trimmingShare), trimmingDeadline, each.search.Trim)
}
