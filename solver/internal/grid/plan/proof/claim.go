package proof

import (
	"slices"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/merge"
	"gridbalance/solver/internal/grid/plan/outcome"
)

// Part is one part's judge, with the proof that belongs to it.
type Part struct {
	Judge *judge.Judge
	Proof Proof
}

// Claim is what is proved of a whole grid under one standard. The zero Claim proves nothing.
type Claim struct {
	goal merge.Goal
	// No plan beats all of the bounds.
	bounds merge.Options
	// ruledOut means that no plan meets the standard, and whole that the standard asks for all demand.
	ruledOut, whole bool
	// fewest is the number of actions that open the stored loops.
	fewest int
	// several means that there is more than one part, and switchesOff that their standard may switch off a live bus.
	several, switchesOff bool
	// limitsInDoubt means that a stricter standard is not ruled out, and supplyInDoubt that its plans may fall further short.
	limitsInDoubt, supplyInDoubt bool
}

// Join merges each part's front with the best that it has not ruled out. Every plan takes one state
// in each part, and none is better there than all of these.
func Join(goal merge.Goal, parts []Part, meter *budget.Meter) Claim {
	c := Claim{goal: goal, several: len(parts) > 1}
	states := make([][]*judge.Candidate, len(parts))
	for i, part := range parts {
		j := part.Judge
		c.fewest += j.Graph.FirstActions
		c.whole, c.switchesOff = j.Whole, c.switchesOff || j.Outage && j.Goal != outcome.MinActions
		states[i] = append(slices.Clip(j.Front.Candidates), part.Proof.unseen())
		if c.several && !j.SharesCap {
			// With no cap each part takes its best, which spares merging the rest.
			states[i] = bestOf(goal, states[i], meter)
		}
	}
	c.bounds = goal.Bounds(states, meter)
	best := c.bounds.Best()
	c.ruledOut = best == nil || c.whole && best.Dark > 0
	return c
}

func bestOf(goal merge.Goal, states []*judge.Candidate, meter *budget.Meter) []*judge.Candidate {
	if best := goal.Found([][]*judge.Candidate{states}, meter).Best(); best != nil {
		return best.States()
	}
	return nil
}

// RuledOut reports whether it is proved that no plan meets the standard.
func (c Claim) RuledOut() bool { return c.ruledOut }

// After takes a stricter standard into account, whose plans would come first. Those keep this standard too.
func (c Claim) After(stricter Claim) Claim {
	if !stricter.ruledOut {
		c.limitsInDoubt = true
		c.supplyInDoubt = c.supplyInDoubt || !stricter.whole || stricter.switchesOff
	}
	return c
}

// Status says what is proved of a plan, which is nil if none was found. keepsLimits means the grid's own.
func (c Claim) Status(plan *merge.Option, keepsLimits bool) answer.Status {
	switch {
	case plan == nil && c.ruledOut:
		return answer.Infeasible
	case plan == nil:
		return answer.Unknown
	case c.limitsInDoubt && !keepsLimits || c.supplyInDoubt || c.mayFallLessShort(plan):
		return answer.Stopped
	case !judge.Less(c.Bound(plan), plan.Value):
		return answer.Optimal
	case !judge.Less(c.Bound(plan)*(1+c.goal.Epsilon), plan.Value):
		return answer.WithinEpsilon
	}
	return answer.Stopped
}

func (c Claim) mayFallLessShort(plan *merge.Option) bool {
	return c.bounds == nil || c.bounds.Best().Below(plan.Shortfall)
}

// Bound returns the value that no plan beats which supplies as much as the given one.
func (c Claim) Bound(plan *merge.Option) float64 {
	countsActions := c.goal.Objective == outcome.MinActions
	// A front passes over the states that supply less than its best, and such a one may be the plan's rival.
	if c.supplyInDoubt || c.mayFallLessShort(plan) && (c.several || !countsActions) {
		if countsActions {
			return float64(c.fewest)
		}
		return 0
	}
	bound := plan.Value
	for _, rival := range c.bounds {
		if !plan.Below(rival.Shortfall) {
			bound = min(bound, rival.Value)
		}
	}
	return bound
}

// MoreSupply returns the most demand that any plan supplies beyond the given one. It is 0 if the plan's is proved to be the most.
func (c Claim) MoreSupply(plan *merge.Option) float64 {
	least := 0.0
	if c.bounds != nil {
		least = c.bounds.Best().Dark
	}
	if !judge.Less(least, plan.Dark) {
		return 0
	}
	return plan.Dark - least
}
