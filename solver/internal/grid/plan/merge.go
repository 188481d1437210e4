package plan

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/outcome"
)

// option is a state for each of the first parts.
type option struct {
	actions     int
	dark, value float64
	// last is the state of the last of those parts, and rest holds the others'.
	last *judge.Candidate
	rest *option
}

// options rise in actions, and each is better than all before it.
type options []*option

func (list options) best() *option {
	if len(list) == 0 {
		return nil
	}
	return list[len(list)-1]
}

// states returns the state of each part.
func (o *option) states() (states []*judge.Candidate) {
	for ; o.last != nil; o = o.rest {
		states = append(states, o.last)
	}
	slices.Reverse(states)
	return states
}

// found returns the best ways to spend up to MaxActions on the states that the parts have found.
func (p *planner) found() options {
	return p.merge(func(each *part) []*judge.Candidate { return each.judge.Front.Candidates }, func(run options) *option { return run.best() })
}

// lowerBounds is found, with the best that a state could be which a part's judge has not seen. No plan beats these options.
func (p *planner) lowerBounds() options {
	withUnseen := func(each *part) []*judge.Candidate {
		unseen := &judge.Candidate{Actions: each.proved.actions, Dark: each.proved.dark}
		if unseen.Dark == 0 {
			unseen.Value = each.proved.value
		}
		return append(slices.Clip(each.judge.Front.Candidates), unseen)
	}
	return p.merge(withUnseen, func(run options) *option {
		return &option{actions: run[0].actions, dark: run.best().dark, value: run.best().value}
	})
}

// mostOptions, shared among the parts, keeps the merging of thousands of them linear.
const mostOptions = 100_000

// merge joins the parts' states one part at a time. Where the options grow too many, thin makes one of each run.
func (p *planner) merge(statesOf func(*part) []*judge.Candidate, thin func(run options) *option) options {
	merged := options{{}}
	for _, each := range p.parts {
		var next options
		for _, state := range statesOf(each) {
			for _, rest := range merged {
				if state.Actions <= p.MaxActions-rest.actions {
					next = append(next, &option{rest.actions + state.Actions, rest.dark + state.Dark, p.combine(rest.value, state.Value), state, rest})
				}
			}
		}
		p.meter.Spend(len(next))
		merged = next.unbeaten()
		if most := max(8, mostOptions/len(p.parts)); len(merged) > most {
			thinned := options{merged[0]}
			for run := range slices.Chunk(merged[1:], 1+len(merged)/most) {
				thinned = append(thinned, thin(run))
			}
			merged = thinned
		}
	}
	return merged
}

// unbeaten sorts a list, and keeps the options that are better than all with as few actions.
func (list options) unbeaten() (kept options) {
	slices.SortStableFunc(list, func(a, b *option) int {
		return cmp.Or(a.actions-b.actions, cmp.Compare(a.dark, b.dark), cmp.Compare(a.value, b.value))
	})
	for _, candidate := range list {
		if best := kept.best(); best == nil || candidate.beats(best) {
			kept = append(kept, candidate)
		}
	}
	return kept
}

func (p *planner) combine(value, more float64) float64 {
	switch p.Objective {
	case outcome.MinLosses:
		return value + more
	case outcome.MinMaxLoading:
		return max(value, more)
	}
	return 0
}

func (o *option) beats(other *option) bool {
	return judge.Less(o.dark, other.dark) || !judge.Less(other.dark, o.dark) && judge.Less(o.value, other.value)
}

func (p *planner) valueOf(o *option) float64 {
	if p.Objective == outcome.MinActions {
		return float64(o.actions)
	}
	return o.value
}

// bound returns the value that no plan beats which supplies as much as the given one.
func (p *planner) bound(plan *option) float64 {
	if p.supplyInDoubt {
		return 0
	}
	bound := p.valueOf(plan)
	for _, each := range p.lowerBounds() {
		switch {
		case p.Objective != outcome.MinActions && judge.Less(each.dark, plan.dark):
			// The front has passed over its rivals for supplying less.
			return 0
		case !judge.Less(plan.dark, each.dark):
			bound = min(bound, p.valueOf(each))
		}
	}
	return bound
}

// choose returns the state of each part in the plan: the best, or one within epsilon of it with fewer actions.
// Under a cap, the worst part is served first, and what it leaves goes to the next.
func (p *planner) choose() []*judge.Candidate {
	wanted, actions := make([]*judge.Candidate, len(p.parts)), 0
	for i, each := range p.parts {
		wanted[i] = each.judge.Front.ShortestNearBest(p.Epsilon)
		actions += wanted[i].Actions
	}
	if actions <= p.MaxActions {
		return wanted
	}
	merged := p.found()
	best := merged.best()
	chosen := merged[slices.IndexFunc(merged, func(o *option) bool {
		return !judge.Less(best.dark, o.dark) && !judge.Less(best.value*(1+p.Epsilon), o.value)
	})]
	states := chosen.states()
	if p.Objective == outcome.MinMaxLoading {
		p.spendOnOthers(states, wanted, p.MaxActions-chosen.actions)
	}
	return states
}

func (p *planner) spendOnOthers(states, wanted []*judge.Candidate, spare int) {
	worstFirst := make([]int, len(states))
	for i := range worstFirst {
		worstFirst[i] = i
	}
	slices.SortStableFunc(worstFirst, func(a, b int) int { return cmp.Compare(states[b].Value, states[a].Value) })
	for _, i := range worstFirst {
		better := p.parts[i].judge.Front.Within(min(wanted[i].Actions, states[i].Actions+spare))
		if better.Actions > states[i].Actions && better.Value*(1+p.Epsilon) < states[i].Value {
			spare -= better.Actions - states[i].Actions
			states[i] = better
		}
	}
}
