package search

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/ties/anneal"
	"gridbalance/solver/internal/network/ties/bound"
	"gridbalance/solver/internal/network/ties/goal"
	"gridbalance/solver/internal/network/ties/mesh"
	"gridbalance/solver/internal/random"
)

// partSearch improves one part of the network in rounds, each longer than the last.
type partSearch struct {
	part  mesh.Part
	mesh  *mesh.Mesh
	goal  goal.Goal
	best  *goal.Incumbent
	proof bound.Proof

	rounds int
	random random.Source
	cover  *bound.Cover
	// partitions is nil until the first round, and where they give no bound.
	partitions *bound.Partitions
	// annealer is nil until it has run.
	annealer *anneal.Annealer
}

// newPartSearch starts from a state of the part, or from nil.
func newPartSearch(part mesh.Part, m *mesh.Mesh, g goal.Goal, start *mesh.State) *partSearch {
	return &partSearch{
		part: part, mesh: m, goal: g,
		best:   goal.NewIncumbent(m, g, start),
		proof:  bound.Branches(m, bound.Averages(m, g)),
		random: seed,
		cover:  bound.NewCover(m),
	}
}

// finished reports whether more rounds could bring nothing.
func (s *partSearch) finished() bool { return s.cover.Ended() || s.proof.Settles(s.best) }

// round gives each method a turn.
func (s *partSearch) round(meter *budget.Meter) {
	steps := int64(leastRoundSteps+roundStepsPerNode*len(s.mesh.Core)) << min(s.rounds/2, mostDoublings)
	steps = min(steps, max(meter.Left()/roundPart, leastRoundSteps))
	turns := []func(int64, *budget.Meter){s.anneal, s.polishSeveral, s.continueCover, s.boundByPartitions}
	switch {
	case !s.mesh.HasLoop:
		turns = []func(int64, *budget.Meter){s.continueCover}
	case s.rounds == 0:
		s.polish(s.mesh.StoredOpen(), steps, meter)
		s.boundOnce(meter)
	}
	for _, turn := range turns {
		if s.finished() || meter.Stopped() {
			break
		}
		turn(steps, meter)
	}
	s.rounds++
}

// boundOnce computes the bounds that do not depend on the incumbent.
func (s *partSearch) boundOnce(meter *budget.Meter) {
	inner := meter.Portion(1 + meter.Left()/oneOffPart)
	defer inner.Close()
	if !s.finished() {
		s.proof = bound.Districts(s.mesh, s.proof, inner)
	}
	if !s.finished() && s.goal.MindsMaxLoad() {
		s.proof = bound.Loosening(s.mesh, s.proof, &s.random, inner)
	}
}

func (s *partSearch) continueCover(steps int64, meter *budget.Meter) {
	s.proof = s.cover.Continue(s.proof, s.best, steps, meter)
}

func (s *partSearch) boundByPartitions(steps int64, meter *budget.Meter) {
	if s.rounds == 0 {
		s.partitions = bound.NewPartitions(s.mesh, meter)
	}
	if s.partitions == nil {
		return
	}
	if s.goal.MindsMaxLoad() {
		s.proof = s.partitions.Peak(s.proof, s.best, steps/limitPart, meter)
	}
	if s.goal.MindsMinLoad() {
		s.proof = s.partitions.Trough(s.proof, s.best, steps/limitPart, meter)
	}
	if !s.finished() {
		s.proof = s.partitions.Exhaust(s.proof, s.best, steps/exhaustPart, meter)
	}
}

// polishSeveral polishes the incumbent, and the state where the annealer ended.
func (s *partSearch) polishSeveral(steps int64, meter *budget.Meter) {
	end := meter.Spent() + steps/polishPart
	for !s.finished() && meter.Spent() < end && !meter.Stopped() {
		meter.Spend(1)
		s.polish(s.openToPolish(), steps, meter)
	}
}

func (s *partSearch) openToPolish() []bool {
	state := s.best.State()
	switch {
	case s.annealer != nil && (state == nil || s.random.Below(2) == 0):
		return s.annealer.Open()
	case state != nil:
		return state.Open
	}
	return s.mesh.NoneOpen()
}

// polish closes as many of the open switches as close no loop, and has the tree
// solver place the open points of that spanning forest all at once.
func (s *partSearch) polish(open []bool, steps int64, meter *budget.Meter) {
	inner := meter.Portion(steps + int64(roundStepsPerNode*len(s.mesh.Nodes)))
	defer inner.Close()
	layout := s.mesh.Lay(s.mesh.Span(open, &s.random), inner)
	if layout != nil {
		bound.SolveLayout(layout, s.proof, s.best, inner)
	}
}
