package plan

import (
	"errors"
	"math"
	"slices"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/merge"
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
	allChecked := true
	for i, each := range p.inForce.attempts {
		if states[i].Actions > 0 && !p.meter.Stopped() {
			steps, checked := p.stepsTo(each, states[i])
			plan.Steps, allChecked = append(plan.Steps, steps...), allChecked && checked
		}
	}
	end := grid.State{Cut: slices.Clone(p.present.Stored.Cut), SourceOut: p.present.Stored.SourceOut}
	for _, step := range plan.Steps {
		end.Cut[step.Branch] = grid.NoEnd
		if step.Open {
			end.Cut[step.Branch] = p.present.Opens[step.Branch]
		}
	}
	if len(plan.Steps) > 0 {
		plan.After = p.physics.Flow(end, p.meter)
	}
	if p.meter.Stopped() {
		return nil, nil
	}
	for i, each := range p.parts {
		each.after = each.first
		if states[i].Actions > 0 {
			each.after = each.stored.FlowOf(plan.After)
		}
	}
	if !p.confirms(plan.After) {
		return nil, errRefuted
	}

	chosen, claim := p.Whole(states), p.claim()
	plan.Status, plan.Value = claim.Status(chosen, worstOf(plan.After) == nil), p.valueOf(plan)
	plan.Bound = min(claim.Bound(chosen), plan.Value)
	if plan.Status == answer.Optimal {
		plan.Bound = plan.Value
	}
	plan.Tradeoff = p.tradeoff(chosen)
	plan.Restoration = p.restoration(claim.MoreSupply(chosen), end, plan.After)
	plan.Notes = p.notes(plan, states, allChecked)
	p.meter.Report(plan.Value, plan.Bound)
	return plan, nil
}

// stepsTo orders a state's actions. Where the way out of a broken limit cannot keep it, it should at least do no harm.
func (p *planner) stepsTo(each *attempt, state *judge.Candidate) (steps []outcome.Step, checked bool) {
	orderWith := func(j *judge.Judge) {
		p.metered(j, max(baseWork, each.work), checkingDeadline, func() { steps, checked = order.Steps(j, state.State) })
	}
	orderWith(each.judge)
	if problem := each.judge.Problem; problem.Whole && slices.ContainsFunc(steps, func(s outcome.Step) bool { return s.Violation != nil }) {
		problem.Limits = each.noHarm()
		orderWith(judge.New(problem, p.meter))
	}
	for i := range steps {
		steps[i].Branch, steps[i].Violation = each.stored.Branches[steps[i].Branch], each.violationInWhole(steps[i].Violation)
	}
	return steps, checked
}

func (p *planner) confirms(after *powerflow.Result) bool {
	return after.Converged && !slices.ContainsFunc(p.inForce.attempts, func(each *attempt) bool {
		return each.judge.Limits.Check(each.after).Size > agreement
	})
}

// valueOf returns a plan's value by its full power flow.
func (p *planner) valueOf(plan *outcome.Plan) float64 {
	switch p.Objective {
	case outcome.MinLosses:
		return plan.After.Losses
	case outcome.MinActions:
		return float64(len(plan.Steps))
	}
	_, peak := p.busiest()
	return peak
}

// busiest returns the highest loading that counts after the plan, with its place in the whole grid, which is nil if nothing counts.
func (p *planner) busiest() (element *powerflow.Element, peak float64) {
	for _, each := range p.parts {
		if own, loading := judge.Busiest(each.graph, each.after); own != nil && (element == nil || loading > peak) {
			element, peak = new(each.inWhole(*own)), loading
		}
	}
	return element, peak
}

func (p *planner) tradeoff(chosen *merge.Option) (points []outcome.Tradeoff) {
	if chosen.Actions == 0 {
		return nil
	}
	reachable := 0.0
	for _, each := range p.inForce.attempts {
		reachable += each.judge.Demand
	}
	for _, option := range p.found(p.inForce) {
		if option.Actions < chosen.Actions {
			points = append(points, outcome.Tradeoff{Actions: option.Actions, Value: option.Value, Supplied: reachable - option.Dark})
		}
	}
	return points
}

// noPlan is the answer where no state was found within any standard.
func (p *planner) noPlan() *outcome.Plan {
	plan := &outcome.Plan{Status: p.claim().Status(nil, false), Value: math.NaN(), Bound: math.NaN(), Before: p.before, After: p.before}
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
