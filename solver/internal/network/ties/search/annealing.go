package search

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/anneal"
)

// anneal runs the annealer once. The rounds differ in how far they aim, and how hot they start.
func (s *partSearch) anneal(steps int64, meter *budget.Meter) {
	start := s.annealingStart(meter)
	if start == nil {
		return
	}
	if s.annealer == nil {
		s.annealer = anneal.New(s.mesh, &s.random)
	}
	s.annealer.Reset(start, s.energy())
	found := s.annealer.Run(anneal.Schedule{
		Objective: s.goal.Objective,
		Enough:    s.proof.Score().Float() + anneal.Noise,
		Steps:     steps,
		Heat:      heats[s.rounds%len(heats)],
		Cooling:   cooling,
		Radial:    s.mesh.Rules.Sharing == model.SharingNone || s.rounds%radialEvery == 0,
	}, meter)
	s.best.Offer(found, meter)
	if s.best.State() == nil && s.annealer.WithinLimits() {
		s.best.Offer(s.annealer.Orientation(), meter)
	}
}

// energy draws the loads from the incumbent's toward the bounds.
func (s *partSearch) energy() anneal.Energy {
	peak, trough := s.proof.Peak().Float(), s.proof.Trough().Float()
	energy := anneal.Energy{WantedHigh: peak, Ceiling: model.Unlimited, PerExcess: 1}
	state := s.best.State()
	if state == nil {
		return energy
	}
	reach := reaches[s.rounds%len(reaches)]
	minLoad, maxLoad := state.MinLoad.Float(), state.MaxLoad.Float()
	energy.PerExcess = max(1, maxLoad)
	energy.WantedHigh = 1
	if s.goal.MindsMaxLoad() {
		energy.WantedHigh = maxLoad + float64(reach*(peak-maxLoad))
	}
	if s.goal.MindsMinLoad() {
		energy.WantedLow = minLoad + float64(reach*(trough-minLoad))
		energy.Ceiling = 1
	}
	return energy
}

// annealingStart returns the incumbent, or else where the annealer ended, or else
// an orientation near the stored state with no closed loop. It is nil if it finds none.
func (s *partSearch) annealingStart(meter *budget.Meter) model.Orientation {
	switch {
	case s.best.State() != nil:
		return s.best.State().Orientation
	case s.annealer != nil:
		return s.annealer.Orientation()
	}
	m := s.mesh
	for attempt := range startAttempts {
		if !meter.Spend(5 * len(m.Nodes)) {
			break
		}
		near, span := m.StoredOpen(), m.SpanRadially
		if attempt >= startAttempts/2 {
			near = m.NoneOpen()
		}
		if attempt%2 == 1 {
			span = m.Span
		}
		orientation := m.Outward(span(near, &s.random))
		if m.Loop(flow.Estimate(m.Network, orientation).Open, nil) == nil {
			return orientation
		}
	}
	return nil
}
