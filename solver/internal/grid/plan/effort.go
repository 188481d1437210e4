package plan

import "gridbalance/solver/internal/grid/plan/judge"

// Effort says how long a plan may be searched for.
type Effort struct {
	// Work is what to plan on, or 0 for the default.
	Work int64
	// Ceiling is the host's cap on the work, or 0.
	Ceiling int64
	// TimeUsed returns the part of the time limit that has passed. It is nil if there is no limit.
	TimeUsed func() float64
	// Stopped reports a request to end now.
	Stopped func() bool
}

// A deadline is when a kind of task must end: at a part of the limit, but not before it has had some grace, in work, since the search ended.
//
// The search itself has the whole limit, and knows nothing else of the clock. So a run with a limit
// does just what one without does until the limit comes, and more time never gives a worse plan.
type deadline struct {
	used  float64
	grace int64
}

var (
	searchDeadline = deadline{used: 1}
	// Undoing needless actions, the bounds that take no search, checking the steps and explaining come after the search, in this order.
	trimmingDeadline   = deadline{1.05, 800_000}
	boundingDeadline   = deadline{1.1, 1_000_000}
	checkingDeadline   = deadline{1.2, 2_500_000}
	explainingDeadline = deadline{1.25, 2_800_000}
)

// oneFlowLate is for what is worth about one power flow more, even if the time is up: supplying what is easy to supply,
// and judging the state in which the search has stopped.
func (p *planner) oneFlowLate() deadline {
	return deadline{1, 1_000_000 + flowWork*int64(len(p.present.Circuit.Nodes))}
}

// flowWork is ample for the sweeps of one state, for each bus.
const flowWork = 40

// searchedCeiling is the part of the host's ceiling that counts as the limit, so that the last deadline falls on the ceiling.
const searchedCeiling = 0.8

// used returns the part of the limit that has passed.
func (p *planner) used() (part float64) {
	if p.Effort.Ceiling > 0 {
		part = float64(p.meter.Spent()) / (searchedCeiling * float64(p.Effort.Ceiling))
	}
	if p.Effort.TimeUsed != nil {
		part = max(part, p.Effort.TimeUsed())
	}
	return part
}

func (p *planner) passed(d deadline) bool {
	used, stopped := p.used(), p.Effort.Stopped()
	if used < 1 && !stopped {
		return p.meter.Stopped()
	}
	p.searchEnd = min(p.searchEnd, p.meter.Spent())
	return p.meter.Stopped() || (stopped || used >= d.used) && p.meter.Spent()-p.searchEnd >= d.grace
}

// The default work.
const (
	baseWork   = 30_000_000
	workPerTie = 50_000
	mostWork   = 60_000_000
	// A time limit allows up to generosity times as much. Beyond the default, the search is that much more patient too.
	generosity = 8
)

// The most that each task may take of a part's work. The proofs get what the others leave.
const (
	firstLookShare = 0.20
	findingShare   = 0.30
	searchShare    = 0.50
	trimmingShare  = 0.10
	boundingShare  = 0.10
	// firstListingShare is for listing the states with the fewest actions.
	firstListingShare = 0.01
)

func (p *planner) ties() (count int) {
	for _, each := range p.parts {
		count += len(each.graph.Ties)
	}
	return count
}

func (p *planner) defaultWork() int64 { return min(mostWork, baseWork+workPerTie*int64(p.ties())) }

// firstWork returns the work of the round that every run takes.
func (p *planner) firstWork() int64 {
	if p.Effort.Work != 0 {
		return min(p.Effort.Work, p.defaultWork())
	}
	return p.defaultWork()
}

// moreWork returns the work of a second round: what the caller's limits leave, at the pace so far.
func (p *planner) moreWork() int64 {
	work := p.Effort.Work
	if work == 0 && p.Effort.TimeUsed != nil {
		work = generosity * p.defaultWork()
	}
	for _, each := range p.parts {
		work -= each.spent
	}
	if used := p.used(); used > 0 {
		return int64(min(float64(work), float64(p.meter.Spent())*(1-used)/used))
	}
	return work
}

func (p *planner) shareOut(work int64) {
	shares := float64(len(p.parts) + p.ties())
	for _, each := range p.parts {
		each.work, each.spent = int64(float64(work)*float64(1+len(each.graph.Ties))/shares), 0
	}
}

func (each *part) allowance(share float64) int64 { return max(1, int64(share*float64(each.work))) }

func (each *part) left() int64 { return each.work - each.spent }

// runTask runs a task out of a part's work, and returns what it took. Some of the work is always kept for undoing needless actions.
func (p *planner) runTask(each *attempt, work int64, by deadline, task func()) int64 {
	work = min(work, each.left())
	if by != trimmingDeadline {
		work = min(work, each.left()-each.allowance(trimmingShare)/2)
	}
	if work <= 0 || p.passed(by) {
		return 0
	}
	spent := p.metered(each.judge, work, by, task)
	each.spent += spent
	return spent
}

// taskWork is what starting any task takes. It matters to the deadlines where there are thousands of parts.
const taskWork = 200

// metered runs a task on a judge whose meter stops after the given work, or at the deadline, and returns the work that it took.
func (p *planner) metered(j *judge.Judge, work int64, by deadline, task func()) int64 {
	p.meter.Spend(taskWork)
	meter := p.meter.Portion(work)
	meter.Interrupted = func() bool { return p.passed(by) }
	j.Meter = meter
	task()
	meter.Close()
	j.Meter = p.meter
	return meter.Spent()
}
