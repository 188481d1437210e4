package plan

import (
	"errors"
	"math"
	"slices"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/order"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/powerflow"
)

// agreement is how far the full power flow may find a plan outside the limits that its sweeps kept, relatively.
const agreement = 1e-7

var errRefuted = errors.New("the full power flow does not confirm the plan that the search found, so it is withheld. Please report this grid")

// conclude chooses the plan, puts it in order and through the full power flow, and says what is proved.
func (p *planner) conclude() (*outcome.Plan, error) {
	states := p.choose()
	plan := &outcome.Plan{Before: p.before, After: p.before}
	chosen, end := &option{}, grid.State{Cut: slices.Clone(p.present.Stored.Cut), SourceOut: p.present.Stored.SourceOut}
	for i, each := range p.parts {
		state := states[i]
		chosen = &option{actions: chosen.actions + state.Actions, dark: chosen.dark + state.Dark, value: p.combine(chosen.value, state.Value)}
		if state.Actions > 0 {
			plan.Steps = append(plan.Steps, p.stepsTo(each, state)...)
		}
	}
	for _, step := range plan.Steps {
		end.Cut[step.Branch] = grid.NoEnd
		if step.Open {
			end.Cut[step.Branch] = p.present.Opens[step.Branch]
		}
	}
	if len(plan.Steps) > 0 {
		plan.After = p.physics.Flow(end, p.meter)
	}
	if !p.meter.Stopped() && !p.confirms(plan.After) {
		return nil, errRefuted
	}

	p.grade(plan, chosen)
	plan.Tradeoff = p.tradeoff(chosen)
	plan.Restoration = p.restoration(chosen, end, plan.After)
	plan.Notes = p.notes(plan, states)
	p.meter.Report(plan.Value, plan.Bound)
	return plan, nil
}

// stepsTo orders a state's actions. Where the way out of a broken limit cannot keep it, it should at least do no harm.
func (p *planner) stepsTo(each *part, state *judge.Candidate) []outcome.Step {
	enough := p.checkingEnds(each)
	steps, checked := order.Steps(each.judge, state.State, enough)
	if problem := each.judge.Problem; problem.Whole && slices.ContainsFunc(steps, func(s outcome.Step) bool { return s.Violation != nil }) {
		problem.Limits = each.noHarm()
		steps, checked = order.Steps(judge.New(problem, p.meter), state.State, enough)
	}
	p.unchecked = p.unchecked || !checked
	for i := range steps {
		steps[i].Branch, steps[i].Violation = each.stored.Branches[steps[i].Branch], each.violationInWhole(steps[i].Violation)
	}
	return steps
}

func (p *planner) confirms(after *powerflow.Result) bool {
	return after.Converged && !slices.ContainsFunc(p.parts, func(each *part) bool {
		return each.judge.Limits.Check(each.share(after)).Size > agreement
	})
}

// grade sets the value, the bound and the status.
func (p *planner) grade(plan *outcome.Plan, chosen *option) {
	switch p.Objective {
	case outcome.MinMaxLoading:
		_, plan.Value = p.busiest(plan.After)
	case outcome.MinLosses:
		plan.Value = plan.After.Losses
	case outcome.MinActions:
		plan.Value = float64(len(plan.Steps))
	}
	value, bound := p.valueOf(chosen), p.bound(chosen)
	plan.Status, plan.Bound = answer.Stopped, min(bound, plan.Value)
	switch {
	case p.limitsInDoubt && worstOf(plan.After) != nil || p.supplyInDoubt || judge.Less(p.lowerBounds().best().dark, chosen.dark):
		// A plan that keeps stricter limits, or supplies more, would come first.
	case !judge.Less(bound, value):
		plan.Status, plan.Bound = answer.Optimal, plan.Value
	case !judge.Less(bound*(1+p.Epsilon), value):
		plan.Status = answer.WithinEpsilon
	}
}

// busiest returns the highest loading that counts, with its place in the whole grid, which is nil if nothing counts.
func (p *planner) busiest(flow *powerflow.Result) (element *powerflow.Element, peak float64) {
	for _, each := range p.parts {
		if own, loading := judge.Busiest(each.graph, each.share(flow)); own != nil && (element == nil || loading > peak) {
			inWhole := each.inWhole(*own)
			element, peak = &inWhole, loading
		}
	}
	return element, peak
}

func (p *planner) tradeoff(chosen *option) (points []outcome.Tradeoff) {
	reachable := p.reachable()
	for _, each := range p.found() {
		if each.actions < chosen.actions {
			points = append(points, outcome.Tradeoff{Actions: each.actions, Value: p.valueOf(each), Supplied: reachable - each.dark})
		}
	}
	return points
}

// reachable returns the demand that some source can reach.
func (p *planner) reachable() (demand float64) {
	for _, each := range p.parts {
		demand += each.judge.Demand
	}
	return demand
}

// noPlan is the answer where no state was found within any standard.
func (p *planner) noPlan() *outcome.Plan {
	plan := &outcome.Plan{Status: answer.Unknown, Value: math.NaN(), Bound: math.NaN(), Before: p.before, After: p.before}
	if !p.limitsInDoubt {
		plan.Status = answer.Infeasible
	}
	note, fewest := outcome.Note{Kind: outcome.NoPlan, Reason: outcome.LimitsBroken, Violation: worstOf(p.before)}, 0
	for _, each := range p.parts {
		fewest += each.graph.FirstActions
	}
	if fewest > p.MaxActions {
		note = outcome.Note{Kind: outcome.NoPlan, Reason: outcome.TooFewActions}
	} else if !p.before.Converged {
		note.Reason = outcome.Collapse
	}
	plan.Notes = []outcome.Note{note}
	return plan
}
