// Package anneal looks for good states by simulated annealing over the moves of
// a mesh. It counts in floats, so all that it returns is a guess, to be judged.
package anneal

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/mesh"
	"gridbalance/solver/internal/random"
)

// Schedule says how one run goes.
type Schedule struct {
	// Objective scores the orientations that the run passes. If the energy
	// has a cost for actions, the score is the change in energy instead.
	Objective model.Objective
	// Enough is a score at which to stop.
	Enough float64
	Steps  int64
	// Heat is the first temperature: a part of the typical rise in energy, or
	// else of an action's cost. Each stage multiplies it by Cooling.
	Heat, Cooling float64
	// Radial allows only branch exchanges.
	Radial bool
	// Homing favours the moves that undo an action.
	Homing bool
}

const (
	// stages is the number of temperatures in a run.
	stages = 32
	// Noise is a change in a score that may be only rounding.
	Noise = 1e-13
	// The typical rise is taken from up to sampleSize rises, among up to sampleMoves moves.
	sampleSize, sampleMoves = 24, 200
	// sampleBatch is the work of sampling that may build up before it is charged.
	sampleBatch = 100_000
)

// Annealer walks from one orientation to the next, and stays where a run ends.
type Annealer struct {
	mesh    *mesh.Mesh
	random  *random.Source
	walker  *mesh.Walker
	flows   *flows
	ranking *ranking
}

// New returns an annealer, which needs a Reset before it runs.
func New(m *mesh.Mesh, r *random.Source) *Annealer {
	walker := mesh.NewWalker(m, r)
	flows := newFlows(m, walker)
	return &Annealer{mesh: m, random: r, walker: walker, flows: flows, ranking: newRanking(flows)}
}

// Reset starts from an orientation that feeds every node, and has no circuit.
func (a *Annealer) Reset(orientation model.Orientation, energy Energy) {
	a.walker.Reset(orientation)
	a.flows.reset(energy)
}

// Orientation returns where the annealer is.
func (a *Annealer) Orientation() model.Orientation { return a.mesh.Pointing(a.walker.Head) }

// Open returns the switches that are open there.
func (a *Annealer) Open() []bool {
	open := a.mesh.NoneOpen()
	for _, node := range a.walker.Meetings {
		open[node] = a.flows.nodes[node].open
	}
	return open
}

// WithinLimits reports whether no flow there seems to break a limit.
func (a *Annealer) WithinLimits() bool { return a.flows.counts.overLimit == 0 }

// Run returns the best orientation without a fault that it passes, or nil if that is where it began.
func (a *Annealer) Run(schedule Schedule, meter *budget.Meter) model.Orientation {
	a.ranking.reset()
	if len(a.walker.Meetings) == 0 {
		return nil
	}
	a.walker.Homing = schedule.Homing
	start := meter.Spent()
	temperature := schedule.Heat
	if !a.countsActions() {
		temperature *= a.typicalRise(schedule, meter)
	}

	var bestHeads []int32
	energy := 0.0
	record := a.score(schedule.Objective, energy)
	for stage := range int64(stages) {
		end := start + schedule.Steps/stages*(stage+1)
		for meter.Spent() < end && record > schedule.Enough {
			a.charge(meter)
			if meter.Stopped() {
				break
			}
			rise, moved := a.step(schedule, temperature)
			if !moved {
				continue
			}
			energy += rise
			if score := a.score(schedule.Objective, energy); score < record-Noise {
				record = score
				bestHeads = append(bestHeads[:0], a.walker.Head...)
				a.walker.Work += len(bestHeads) / 128
			}
		}
		temperature *= schedule.Cooling
	}
	if bestHeads == nil {
		return nil
	}
	return a.mesh.Pointing(bestHeads)
}

func (a *Annealer) charge(meter *budget.Meter) {
	meter.Spend(2 + a.walker.Work)
	a.walker.Work = 0
}

func (a *Annealer) countsActions() bool { return a.flows.energy.PerAction > 0 }

// step tries one move, and keeps it by the rule of Metropolis.
func (a *Annealer) step(schedule Schedule, temperature float64) (rise float64, moved bool) {
	rise, allowed := a.attempt(schedule)
	if !allowed {
		return 0, false
	}
	tooDear := rise > 0 && rise > temperature*a.random.Exponential()
	if tooDear || a.flows.mayCloseLoop() {
		a.undo()
		return 0, false
	}
	a.walker.Keep()
	a.ranking.follow()
	return rise, true
}

// attempt makes a move, and returns the rise in energy. One that is not allowed is undone at once.
func (a *Annealer) attempt(schedule Schedule) (rise float64, allowed bool) {
	allFed := a.walker.Move(a.chooseMeeting(schedule.Objective), schedule.Radial)
	if !allFed {
		a.walker.Undo()
		return 0, false
	}
	rise, allowed = a.flows.follow()
	if !allowed {
		a.undo()
	}
	return rise, allowed
}

func (a *Annealer) undo() {
	a.flows.undo()
	a.walker.Undo()
}

func (a *Annealer) score(objective model.Objective, energy float64) float64 {
	switch {
	case a.flows.counts.overLimit+a.flows.counts.notRadial > 0:
		return model.Unlimited
	case a.countsActions():
		return energy
	case objective == model.MinMaxLoad:
		return a.flows.load(a.ranking.busiest())
	case objective == model.MaxMinLoad:
		return -a.flows.load(a.ranking.idlest())
	}
	return a.flows.load(a.ranking.busiest()) - a.flows.load(a.ranking.idlest())
}

// chooseMeeting returns the meeting to move. One time in four it is below a source that
// sets the score. Where actions count, it is mostly one that is not a stored tie.
func (a *Annealer) chooseMeeting(objective model.Objective) int32 {
	draw := a.random.Below(8)
	switch {
	case a.countsActions():
		meeting := a.walker.AnyMeeting()
		for ; draw > 0 && a.mesh.Nodes[meeting].Open; draw-- {
			meeting = a.walker.AnyMeeting()
		}
		return meeting
	case draw > 1:
		return a.walker.AnyMeeting()
	case objective == model.MinMaxLoad || objective == model.MinLoadReserve && draw == 0:
		return a.walker.MeetingBelow(a.ranking.busiest())
	}
	return a.walker.MeetingBelow(a.ranking.idlest())
}

// typicalRise returns the lower quartile of some moves' rises in energy. It takes up to a quarter of the run's steps.
func (a *Annealer) typicalRise(schedule Schedule, meter *budget.Meter) float64 {
	var rises []float64
	end := meter.Spent() + schedule.Steps/4
	for range sampleMoves {
		if a.walker.Work > sampleBatch {
			a.charge(meter)
		}
		if len(rises) == sampleSize || meter.Spent()+int64(a.walker.Work) >= end || meter.Stopped() {
			break
		}
		rise, allowed := a.attempt(schedule)
		if !allowed {
			continue
		}
		if rise > 1e-12*a.flows.nodes[a.ranking.busiest()].share {
			rises = append(rises, rise)
		}
		a.undo()
	}
	if len(rises) == 0 {
		return 0
	}
	slices.Sort(rises)
	return rises[len(rises)/4]
}
