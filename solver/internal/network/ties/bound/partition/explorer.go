package partition

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/ties/mesh"
)

// Explorer goes through the partitions whose loads are within limits, by branch and bound.
//
// It grows a region from each source. A free block beside a region either joins it or is
// barred from it, so every partition lies down exactly one branch. A branch is dropped only
// where no partition down it keeps the limits: see claims.go and transport.go.
type Explorer struct {
	blocks  *Blocks
	regions []region
	// owner holds each block's source, or free.
	owner []int32
	// barred is true at source · blocks + block where the two may not be joined.
	barred []bool
	// trail lists the decisions that lead to the present branch, and lowerings the outlets that they lowered.
	trail     []decision
	lowerings []lowering

	claims    claims
	transport transport
	// lastGuess is the source of the last decision that had an alternative.
	lastGuess int32
	// work is what has yet to be charged to the meter, in thirds of a step.
	work  int
	meter *budget.Meter
}

// region is a source's share of the blocks, in units.
type region struct {
	weight, least, most int64
	// outlet is the most that the ratings around the region, now or when it was smaller, let the source deliver.
	outlet int64
	// failures counts the dead ends that it had a part in, over all explorations. It only orders the branches.
	failures int
}

// room returns the units that the region can still take.
func (r *region) room() int64 { return min(r.most, r.outlet) - r.weight }

// need returns the units that it must still take.
func (r *region) need() int64 { return max(0, r.least-r.weight) }

// free is the owner of a block that has none yet.
const free = -1

// decision gave a block to a source, or barred it. A guess has yet to be tried the other way.
type decision struct {
	block, source int32
	guess         bool
}

// lowering is a region's outlet as it was, when the trail had the given depth.
type lowering struct {
	source int32
	depth  int
	outlet int64
}

// NewExplorer returns an explorer, which needs limits from Confine.
func NewExplorer(b *Blocks) *Explorer {
	return &Explorer{
		blocks:    b,
		regions:   make([]region, b.Sources()),
		owner:     make([]int32, b.Len()),
		barred:    make([]bool, b.Sources()*b.Len()),
		claims:    newClaims(b),
		transport: newTransport(b),
	}
}

// Confine sets the limits to the loads strictly between two. A negative low is no limit.
func (e *Explorer) Confine(low, high exact.Number, meter *budget.Meter) {
	meter.Spend(60 * len(e.regions))
	for i, s := range e.blocks.sources {
		e.regions[i].least, e.regions[i].most = e.blocks.unitsBetween(s, low, high)
	}
}

// Explore calls visit at each partition within the limits, and reports whether it got
// through them all. Visit may narrow the limits, and returns false to give up.
func (e *Explorer) Explore(meter *budget.Meter, visit func() bool) (complete bool) {
	e.meter = meter
	distinct := e.plantRoots()
	if !distinct {
		return true
	}
	for {
		e.charge()
		if meter.Stopped() {
			return false
		}
		possible := e.propagate()
		if meter.Stopped() {
			return false
		}
		if possible {
			next, found := e.choose()
			if found {
				e.give(next)
				e.lastGuess = next.source
				continue
			}
			goOn := visit()
			if !goOn {
				return false
			}
		}
		resumed := e.backtrack()
		if !resumed {
			return true
		}
	}
}

// longStep is the work after which one step of the exploration stops to charge the meter.
const longStep = 60_000

func (e *Explorer) charge() {
	e.meter.Spend(4 + e.work/3)
	e.work = 0
}

// interrupted lets a long step look at the meter. Once it is true, the step's result means nothing.
func (e *Explorer) interrupted() bool {
	if e.work > longStep {
		e.charge()
	}
	return e.meter.Stopped()
}

// plantRoots gives each source its own block, and reports false if two have the same.
func (e *Explorer) plantRoots() bool {
	clear(e.barred)
	e.trail, e.lowerings = e.trail[:0], e.lowerings[:0]
	for block := range e.owner {
		e.owner[block] = free
	}
	for i, s := range e.blocks.sources {
		if e.owner[s.block] != free {
			return false
		}
		e.owner[s.block] = int32(i)
		e.regions[i].weight = e.blocks.weight[s.block]
		e.regions[i].outlet = unlimited
	}
	return true
}

func (e *Explorer) barredFrom(source int32) []bool {
	return e.barred[int(source)*len(e.owner):][:len(e.owner)]
}

func (e *Explorer) give(d decision) {
	e.trail = append(e.trail, d)
	e.owner[d.block] = d.source
	e.regions[d.source].weight += e.blocks.weight[d.block]
}

// backtrack takes back the last guess and bars it, or reports that there is none.
func (e *Explorer) backtrack() bool {
	for depth, d := range slices.Backward(e.trail) {
		if e.owner[d.block] == d.source {
			e.owner[d.block] = free
			e.regions[d.source].weight -= e.blocks.weight[d.block]
		}
		e.barredFrom(d.source)[d.block] = d.guess
		if d.guess {
			e.lastGuess = d.source
			e.trail = append(e.trail[:depth], decision{block: d.block, source: d.source})
			e.restoreOutlets(depth)
			return true
		}
	}
	return false
}

// restoreOutlets takes back what was learnt below the given depth.
func (e *Explorer) restoreOutlets(depth int) {
	for last := len(e.lowerings) - 1; last >= 0 && e.lowerings[last].depth > depth; last-- {
		e.regions[e.lowerings[last].source].outlet = e.lowerings[last].outlet
		e.lowerings = e.lowerings[:last]
	}
}

// propagate gives away the blocks that have only one claim, and reports whether the branch may hold a partition.
func (e *Explorer) propagate() (possible bool) {
	e.findClaims()
	if e.meter.Stopped() {
		return false
	}
	e.giveUncontested()
	possible = e.canBalance()
	if !possible && len(e.trail) > 0 {
		e.regions[e.lastGuess].failures++
	}
	return possible
}

// choose returns the decision that is likely to fail soonest, or false if every block is given.
//
// A region that must grow, and has one way to, takes it without a guess. Otherwise the guess
// is whether a source is idle, which parts the others most, or else a heavy block beside the
// source with the least to choose from.
func (e *Explorer) choose() (next decision, found bool) {
	var fewest float64
	for source := range int32(len(e.regions)) {
		region := &e.regions[source]
		claimed, exits, heaviest := e.frontier(source)
		if exits == 0 {
			continue
		}
		if exits == 1 && region.need() > 0 {
			return decision{block: heaviest, source: source}, true
		}
		if region.weight == 0 {
			claimed = 1
		}
		if choices := float64(claimed) / float64(1+region.failures); !found || choices < fewest {
			next = decision{block: heaviest, source: source, guess: true}
			fewest, found = choices, true
		}
	}
	return next, found
}

// WithinLimits reports whether the partition being visited still keeps the limits.
func (e *Explorer) WithinLimits() bool {
	return !slices.ContainsFunc(e.regions, func(r region) bool { return r.weight < r.least || r.weight > r.most })
}

// Borders returns the joints between the regions of the partition being visited.
// They carry nothing in any state that gives this partition.
func (e *Explorer) Borders(m *mesh.Mesh) (joints []bool) {
	joints = m.NoneOpen()
	blockOf := e.blocks.blockOf
	for _, node := range m.Cuts {
		if links := m.Links(node); blockOf[node] == noBlock {
			joints[node] = e.owner[blockOf[links[0].Node]] != e.owner[blockOf[links[1].Node]]
		}
	}
	return joints
}

// LeastReserve returns a load reserve that no state with the partition being visited gets under.
func (e *Explorer) LeastReserve() exact.Number {
	var lowest, highest exact.Number
	for i, s := range e.blocks.sources {
		atLeast := s.loadPerUnit.Mul(exact.FromFloat(float64(e.regions[i].weight)))
		atMost := s.loadPerUnit.Mul(exact.FromFloat(float64(e.regions[i].weight + e.blocks.rounding)))
		highest = exact.Greater(highest, atLeast)
		if i == 0 || atMost.Cmp(lowest) < 0 {
			lowest = atMost
		}
	}
	e.work += 60 * len(e.regions)
	return highest.Sub(lowest)
}
