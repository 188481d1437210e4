package plan

import (
	"slices"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/limits"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/powerflow"
)

const (
	// mostLoopNotes keeps a meshed grid's notes readable.
	mostLoopNotes = 5
	// A state must be better by noticeable, relatively, for its obstacle to be worth a note.
	noticeable = 0.002
)

func (p *planner) notes(plan *outcome.Plan, states []*judge.Candidate, checked bool) (notes []outcome.Note) {
	if worst := worstOf(plan.After); worst != nil {
		notes = append(notes, p.noHarmNote(plan, worst))
	}
	if !checked {
		notes = append(notes, outcome.Note{Kind: outcome.Unchecked})
	}
	obstacles := p.obstacles(plan, states)
	if len(plan.Steps) == 0 && plan.Restoration == nil {
		notes = append(notes, outcome.Note{Kind: outcome.NoGain, Reason: p.whyNoGain(plan)})
	}
	if p.Objective == outcome.MinMaxLoading {
		notes = append(notes, p.loadingNotes(plan.After)...)
	}
	return slices.Concat(notes, obstacles, p.loopNotes())
}

// noHarmNote owns up where opening a stored loop, which every plan must, leaves something worse off than it was.
func (p *planner) noHarmNote(plan *outcome.Plan, worst *powerflow.Violation) outcome.Note {
	if !p.outage() && !p.before.Radial {
		if worse := limits.Of(p.present.Circuit).Admitting(p.before).Check(plan.After).Worst; worse != nil {
			return outcome.Note{Kind: outcome.NoHarm, Reason: outcome.LoopsOpened, Violation: worse}
		}
	}
	return outcome.Note{Kind: outcome.NoHarm, Violation: worst}
}

// worstOf returns the limit that a power flow breaks most, or nil.
func worstOf(flow *powerflow.Result) *powerflow.Violation {
	if i := slices.IndexFunc(flow.Violations, func(v powerflow.Violation) bool { return v.Kind != powerflow.Unsupplied }); i >= 0 {
		return &flow.Violations[i]
	}
	return nil
}

func (p *planner) whyNoGain(plan *outcome.Plan) outcome.Reason {
	counted, _ := p.busiest()
	varies := func(each *part) bool {
		return slices.ContainsFunc(each.graph.Edges, func(edge graph.Edge) bool { return edge.Varies })
	}
	switch {
	case !slices.ContainsFunc(p.parts, func(each *part) bool { return len(each.graph.Ties) > 0 }):
		return outcome.NoTies
	case p.Objective == outcome.MinMaxLoading && counted == nil && slices.ContainsFunc(p.parts, varies):
		return outcome.NoRatings
	case p.Objective == outcome.MinLosses && p.present.Circuit.Lossless:
		return outcome.NoImpedances
	case p.Objective != outcome.MinActions && p.MaxActions < 2:
		return outcome.TooFewActions
	}
	return outcome.AlreadyBest
}

func (p *planner) loadingNotes(after *powerflow.Result) (notes []outcome.Note) {
	element, peak := p.busiest()
	if element != nil {
		notes = append(notes, outcome.Note{Kind: outcome.Bottleneck, Element: element, Value: peak})
	}
	if judge.Less(peak, after.MaxLoading) {
		leftOut := powerflow.Element{Kind: powerflow.BranchElement, Index: int32(slices.Index(after.Loading, after.MaxLoading))}
		if leftOut.Index < 0 {
			leftOut = powerflow.Element{Kind: powerflow.SourceElement, Index: int32(slices.Index(after.SourceLoading, after.MaxLoading))}
		}
		notes = append(notes, outcome.Note{Kind: outcome.LeftOut, Element: &leftOut, Value: after.MaxLoading})
	}
	return notes
}

// obstacles says what holds back the part with the highest value.
func (p *planner) obstacles(plan *outcome.Plan, states []*judge.Candidate) (notes []outcome.Note) {
	if p.Objective == outcome.MinActions || len(states) == 0 {
		return nil
	}
	worst := 0
	for i := range states {
		if states[i].Value > states[worst].Value {
			worst = i
		}
	}
	others := 0.0
	for _, state := range slices.Concat(states[:worst], states[worst+1:]) {
		others = p.Combine(others, state.Value)
	}
	each, share := p.inForce.attempts[worst], 1-max(p.Epsilon, noticeable)
	mostActions := p.MaxActions - (len(plan.Steps) - states[worst].Actions)
	if p.passed(explainingDeadline) {
		return nil
	}
	p.metered(each.judge, each.allowance(trimmingShare), explainingDeadline, func() {
		for _, obstacle := range each.startedSearch().Obstacles(states[worst], mostActions, states[worst].Value*share) {
			if value := p.Combine(others, obstacle.Value); value < plan.Value*share {
				notes = append(notes, outcome.Note{Kind: outcome.HeldBack, Value: value, Violation: each.violationInWhole(obstacle.Violation)})
			}
		}
	})
	return notes
}

func (p *planner) loopNotes() (notes []outcome.Note) {
	for _, each := range p.parts {
		for _, chord := range each.graph.Chords {
			if chord.Kind == graph.Fixed && len(notes) < mostLoopNotes {
				element := each.inWhole(powerflow.Element{Kind: powerflow.BranchElement, Index: chord.Members[0]})
				notes = append(notes, outcome.Note{Kind: outcome.ClosedLoop, Element: &element})
			}
		}
	}
	return notes
}
