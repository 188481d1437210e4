package bound

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/bound/partition"
	"gridbalance/solver/internal/network/ties/goal"
	"gridbalance/solver/internal/network/ties/mesh"
)

// Partitions holds the bounds of radial operation. They all rest on one fact,
// which package partition argues: where no partition of the blocks has its
// loads strictly between two limits, no state has.
type Partitions struct {
	mesh     *mesh.Mesh
	explorer *partition.Explorer
}

const (
	// largestTable bounds blocks times sources. Beyond it no exploration would get far.
	largestTable = 1 << 18
	// mostTrials is the number of halvings in a search for a limit. Each gets this part of its steps, at most.
	mostTrials, trialPart = 16, 8
)

// NewPartitions returns nil for a mesh that is not run radially, has no demand or has too many blocks, or if the meter stops.
func NewPartitions(m *mesh.Mesh, meter *budget.Meter) *Partitions {
	if m.Rules.Sharing != model.SharingNone {
		return nil
	}
	blocks := partition.NewBlocks(m, meter)
	if blocks == nil || blocks.Len()*blocks.Sources() > largestTable {
		return nil
	}
	return &Partitions{m, partition.NewExplorer(blocks)}
}

// Peak raises the peak toward the incumbent's highest load. With no incumbent it tries to prove that no state is feasible.
// If no partition has all its loads under some limit, that limit is a peak.
func (p *Partitions) Peak(known Proof, best *goal.Incumbent, steps int64, meter *budget.Meter) Proof {
	hope := aboveFeasible
	if best.State() != nil {
		hope = best.State().MaxLoad
	}
	return known.withPeak(bisect(known.peak, hope, steps, meter, func(load exact.Number) bool {
		return p.rulesOut(belowAnyLoad, load, steps, meter)
	}))
}

// Trough lowers the trough toward the incumbent's lowest load.
// If no partition has feasible loads that are all over some limit, that limit is a trough.
func (p *Partitions) Trough(known Proof, best *goal.Incumbent, steps int64, meter *budget.Meter) Proof {
	if best.State() == nil {
		return known
	}
	return known.withTrough(bisect(known.trough, best.State().MinLoad, steps, meter, func(load exact.Number) bool {
		return p.rulesOut(load, aboveFeasible, steps, meter)
	}))
}

// rulesOut reports whether a short exploration shows that no partition has its loads strictly between two.
func (p *Partitions) rulesOut(low, high exact.Number, steps int64, meter *budget.Meter) bool {
	p.explorer.Confine(low, high, meter)
	inner := meter.Portion(1 + steps/trialPart)
	defer inner.Close()
	return p.explorer.Explore(inner, func() bool { return false })
}

// bisect returns the limit nearest to the one hoped for that it can prove, or else the one already proved.
func bisect(proved, hope exact.Number, steps int64, meter *budget.Meter, proves func(exact.Number) bool) exact.Number {
	end := meter.Spent() + steps
	trial := hope
	for range mostTrials {
		if proved.Cmp(hope) == 0 || meter.Spent() >= end || meter.Stopped() {
			break
		}
		isProved := proves(trial)
		if isProved {
			proved = trial
		} else {
			hope = trial
		}
		trial = exact.Toward(proved, hope, 0.5)
	}
	return proved
}

// Exhaust goes through all the partitions that could beat the incumbent, and offers it the better
// states that it meets. It proves nothing unless it ends within the steps.
//
// It keeps a cutoff, which only falls. A state that scores under the last cutoff has a partition that was
// within the limits all along, so that partition was visited. There a cover went through the routes within
// the regions, and brought the cutoff down to their floor. So no such state exists.
func (p *Partitions) Exhaust(known Proof, best *goal.Incumbent, steps int64, meter *budget.Meter) Proof {
	inner := meter.Portion(steps + 1)
	defer inner.Close()
	e := &exhaustion{mesh: p.mesh, explorer: p.explorer, known: known, best: best, meter: inner, cutoff: aboveFeasible}
	if best.State() != nil {
		e.cutoff = best.Cutoff()
	}
	e.confine()
	complete := p.explorer.Explore(inner, e.visit)
	if !complete {
		return known
	}
	return known.withScore(e.cutoff)
}

// exhaustion is one run of Exhaust.
type exhaustion struct {
	mesh     *mesh.Mesh
	explorer *partition.Explorer
	known    Proof
	best     *goal.Incumbent
	meter    *budget.Meter
	cutoff   exact.Number
}

func (e *exhaustion) confine() {
	low, high := e.known.loadsUnder(e.cutoff)
	e.explorer.Confine(low, high, e.meter)
}

// visit covers the states of one partition, and returns false to give up.
func (e *exhaustion) visit() bool {
	if e.known.goal.Objective == model.MinLoadReserve && e.explorer.LeastReserve().Cmp(e.cutoff) >= 0 {
		return true
	}
	cover := coverIdle(e.mesh, e.explorer.Borders(e.mesh))
	for !cover.hasEnded && e.explorer.WithinLimits() {
		before := e.best.State()
		cover.step(e.known, e.best, e.meter)
		if e.meter.Stopped() || e.known.Settles(e.best) {
			return false
		}
		if e.best.State() != before {
			e.cutoff = exact.Lesser(e.cutoff, e.best.Cutoff())
			e.confine()
		}
	}
	if cover.floor.anyState {
		e.cutoff = exact.Lesser(e.cutoff, cover.floor.score)
	}
	return true
}
