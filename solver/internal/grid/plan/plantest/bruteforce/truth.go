package bruteforce

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gridbalance/solver/internal/grid"
)

// Objective is what a plan lowers.
type Objective int

// The objectives.
const (
	Loading Objective = iota
	Losses
	Actions
)

// Question is what is asked of a grid.
type Question struct {
	Objective                        Objective
	MaxActions                       *int
	Fixed, LostBranches, LostSources []int32
}

func (q *Question) outage() bool { return len(q.LostBranches)+len(q.LostSources) > 0 }

// Truth is what a plan must achieve.
type Truth struct {
	Question
	// Present is the grid without what is lost, and Before its flow.
	Present *grid.Grid
	Before  *Flow
	// Best holds the states that keep the strictest standard that any does, and that fall least short. It may be empty.
	Best []State
	// Excuses say what may be outside its limit in Best. Bearable say that of the states on the way there, and Loosest of any plan.
	Excuses, Bearable, Loosest []*Flow
	// part labels the buses that switching can join.
	part   labels
	counts []bool
}

// Truths returns one Truth for each way to open the stored loops where they carry least. There are several only where branches carry the same.
func Truths(g *grid.Grid, q Question) (truths []*Truth) {
	base, stored := q.setUp(g)
	present := base.Present
	states, flows := settings(present, anyAction), flowsOf(present)
	if q.Objective == Loading {
		base.counts = counted(present, states)
	}
	states = slices.DeleteFunc(states, func(s State) bool {
		return q.MaxActions != nil && s.Actions > *q.MaxActions || !q.outage() && len(base.switchedOff(Supplied(present, s.Cut))) > 0
	})
	for i := range states {
		states[i].Flow = flows(states[i].Cut)
	}
	afterOutage := []*Flow{nil}
	if q.outage() {
		afterOutage = loopsOpened(present)
	}
	for _, reference := range loopsOpened(stored) {
		for _, left := range afterOutage {
			truth := base
			truth.settle(states, reference, left)
			truths = append(truths, &truth)
		}
	}
	return truths
}

// Replaying returns a Truth with no Best, for a grid with too many states to try. It is enough to replay a plan.
func Replaying(g *grid.Grid, q Question) *Truth {
	truth, stored := q.setUp(g)
	truth.Loosest = loopsOpened(stored)
	if q.outage() {
		truth.Loosest = append(truth.Loosest, loopsOpened(truth.Present)...)
	}
	return &truth
}

// setUp also returns the grid before the outage.
func (q Question) setUp(g *grid.Grid) (truth Truth, stored *grid.Grid) {
	stored, present := new(*g), new(*g)
	stored.Branches = slices.Clone(g.Branches)
	for _, branch := range q.Fixed {
		stored.Branches[branch].Opens = grid.NoEnd
	}
	present.Branches, present.Sources = slices.Clone(stored.Branches), slices.Clone(g.Sources)
	for _, branch := range q.LostBranches {
		present.Branches[branch].OutOfService = true
	}
	for _, source := range q.LostSources {
		present.Sources[source].OutOfService = true
	}
	part := components(stored, func(b int) bool { return movable(stored, b) || closedAsStored(stored, b) })
	return Truth{Question: q, Present: present, Before: FlowOf(present, Stored(present)), part: part}, stored
}

// loopsOpened returns the flows of the states that close nothing, keep every supply, open the fewest branches, and keep those closed that carry most.
func loopsOpened(g *grid.Grid) (flows []*Flow) {
	stored, flowOf := Stored(g), flowsOf(g)
	before := flowOf(stored)
	carried := func(s State) (sum float64) {
		for i := range g.Branches {
			most := s.Cut[i] == grid.NoEnd
			for other := range g.Branches {
				if other != i && s.Cut[other] == grid.NoEnd && parallel(g, i, other) {
					most = most && cmp.Or(cmp.Compare(cmplx.Abs(before.Sent[i]), cmplx.Abs(before.Sent[other])), i-other) > 0
				}
			}
			if most {
				sum += cmplx.Abs(before.Sent[i])
			}
		}
		return sum
	}
	states := openings(g)
	for _, s := range least(states, func(s State) float64 { return -carried(s) }, 2e-7) {
		if flow := flowOf(s.Cut); !slices.Contains(flows, flow) {
			flows = append(flows, flow)
		}
	}
	return flows
}

// openings returns the states that open the stored loops in the fewest actions, and part no two buses.
func openings(g *grid.Grid) []State {
	stored := loops(g, Stored(g))
	states := settings(g, func(cut []grid.Ends, actions int) bool { return loops(g, cut) == stored-actions })
	return least(states, func(s State) float64 { return float64(s.Actions) }, 0)
}

func least(states []State, figure func(State) float64, tolerance float64) []State {
	lowest := math.Inf(1)
	for _, s := range states {
		lowest = min(lowest, figure(s))
	}
	return slices.DeleteFunc(slices.Clone(states), func(s State) bool { return figure(s) > lowest+tolerance })
}

func (t *Truth) settle(states []State, reference, afterOutage *Flow) {
	standards := [][]*Flow{nil, {reference}}
	if afterOutage != nil {
		standards = append(standards, []*Flow{reference, afterOutage})
	}
	t.Loosest = standards[len(standards)-1]
	for i, excuses := range standards {
		t.Excuses, t.Bearable = excuses, standards[max(i, 1)]
		t.Best = slices.DeleteFunc(slices.Clone(states), func(s State) bool { return !t.Keeps(s.Flow, excuses) || i == 0 && t.Dark(s.Flow) > 0 })
		if len(t.Best) > 0 {
			break
		}
	}
	t.Best = least(t.Best, func(s State) float64 { return t.Dark(s.Flow) }, 1e-9)
	if t.Objective != Actions {
		t.Best = least(t.Best, func(s State) float64 { return float64(t.NeedlesslyOff(s.Flow)) }, 0)
	}
}

// Keeps reports whether a flow keeps the limits, or is no further outside one than some excuse is. An excuse with no solution in a part excuses all there.
func (t *Truth) Keeps(flow *Flow, excuses []*Flow) bool {
	return t.keepsAt(func(int32) bool { return true }, flow, excuses)
}

func (t *Truth) keepsAt(matters func(bus int32) bool, flow *Flow, excuses []*Flow) bool {
	g := t.Present
	within := func(bus int32, figureIn func(*Flow) float64, low, high float64) bool {
		if !matters(bus) || flow.Failed[bus] {
			return !matters(bus)
		}
		for _, excuse := range excuses {
			for other, failed := range excuse.Failed {
				if failed && t.part[other] == t.part[bus] {
					return true
				}
			}
			if figure := figureIn(excuse); !math.IsNaN(figure) {
				low, high = min(low, figure), max(high, figure*(1+1e-9))
			}
		}
		return !(figureIn(flow) < low-1e-9 || figureIn(flow) > high+1e-9)
	}
	keeps := true
	for i, bus := range g.Buses {
		keeps = keeps && within(int32(i), func(f *Flow) float64 { return f.Voltage[i] }, cmp.Or(bus.MinVoltage, 0.9), cmp.Or(bus.MaxVoltage, 1.1))
	}
	for i, b := range g.Branches {
		keeps = keeps && within(b.From, func(f *Flow) float64 { return f.Loading[i] }, 0, 1)
	}
	for i, source := range g.Sources {
		keeps = keeps && within(source.Bus, func(f *Flow) float64 { return f.Loading[len(g.Branches)+i] }, 0, 1)
	}
	return keeps
}

func demandAt(g *grid.Grid, bus int) (demand float64) {
	for _, load := range g.Loads {
		if int(load.Bus) == bus {
			demand += real(load.Power + load.Current + load.Impedance)
		}
	}
	return demand
}

// Dark returns the demand without supply that a source could reach.
func (t *Truth) Dark(flow *Flow) (demand float64) {
	for _, own := range t.darkByPart(flow) {
		demand += own
	}
	return demand
}

func (t *Truth) darkByPart(flow *Flow) []float64 {
	dark := make([]float64, len(t.part))
	for bus, reachable := range Reachable(t.Present) {
		if reachable && !flow.Supplied[bus] {
			dark[t.part[bus]] += demandAt(t.Present, bus)
		}
	}
	return dark
}

func (t *Truth) switchedOff(supplied []bool) (buses []int) {
	for bus := range supplied {
		if t.Before.Supplied[bus] && !supplied[bus] {
			buses = append(buses, bus)
		}
	}
	return buses
}

// NeedlesslyOff counts the parts that supply all their demand, and yet take the supply from a bus.
func (t *Truth) NeedlesslyOff(flow *Flow) int {
	dark, parts := t.darkByPart(flow), map[int]bool{}
	for _, bus := range t.switchedOff(flow.Supplied) {
		if dark[t.part[bus]] == 0 {
			parts[t.part[bus]] = true
		}
	}
	return len(parts)
}

// OnePart reports whether switching can join all buses.
func (t *Truth) OnePart() bool { return slices.Max(t.part) == 0 }

// Value returns a state's objective.
func (t *Truth) Value(s State) (value float64) {
	switch t.Objective {
	case Losses:
		return s.Flow.Losses
	case Actions:
		return float64(s.Actions)
	}
	for i, loading := range s.Flow.Loading {
		if t.counts[i] && loading > value {
			value = loading
		}
	}
	return value
}

// Optimum returns the least value in Best, and the fewest actions that come within epsilon of it.
func (t *Truth) Optimum(epsilon float64) (value float64, actions int) {
	value, actions = t.Value(least(t.Best, t.Value, 0)[0]), math.MaxInt
	for _, s := range least(t.Best, t.Value, value*(epsilon+1e-9)+1e-12) {
		actions = min(actions, s.Actions)
	}
	return value, actions
}
