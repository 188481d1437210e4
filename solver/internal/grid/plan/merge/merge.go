// Package merge joins the states of a grid's separate parts into options for the whole.
package merge

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/outcome"
)

// Option is a state for each of the first parts.
type Option struct {
	Actions int
	judge.Shortfall
	// Value is the loading, the losses or the number of actions.
	Value float64
	// last is the state of the last of those parts, and rest holds the others'.
	last *judge.Candidate
	rest *Option
}

// Options rise in actions, and each is better than all before it.
type Options []*Option

// Best returns the last option, or nil.
func (list Options) Best() *Option {
	if len(list) == 0 {
		return nil
	}
	return list[len(list)-1]
}

// States returns the state of each part.
func (o *Option) States() (states []*judge.Candidate) {
	for ; o.last != nil; o = o.rest {
		states = append(states, o.last)
	}
	slices.Reverse(states)
	return states
}

// Goal is what the whole grid is planned for.
type Goal struct {
	Objective  outcome.Objective
	Epsilon    float64
	MaxActions int
}

// Combine returns the value of two parts together.
func (g Goal) Combine(value, more float64) float64 {
	if g.Objective == outcome.MinMaxLoading {
		return max(value, more)
	}
	return value + more
}

// Whole returns the option that takes the given state in each part.
func (g Goal) Whole(states []*judge.Candidate) *Option {
	var whole Option
	for _, state := range states {
		whole = g.extend(&whole, state)
	}
	whole.last, whole.rest = nil, nil
	return &whole
}

func (g Goal) extend(rest *Option, state *judge.Candidate) Option {
	value := state.Value
	if g.Objective == outcome.MinActions {
		value = float64(state.Actions)
	}
	return Option{rest.Actions + state.Actions, rest.Plus(state.Shortfall), g.Combine(rest.Value, value), state, rest}
}

// Found returns the best ways to spend up to MaxActions on the given states of each part.
func (g Goal) Found(parts [][]*judge.Candidate, meter *budget.Meter) Options {
	return g.merge(parts, meter, Options.Best)
}

// Bounds returns options that none made of the given states beats. They need not be plans.
func (g Goal) Bounds(parts [][]*judge.Candidate, meter *budget.Meter) Options {
	return g.merge(parts, meter, func(run Options) *Option {
		least := slices.MinFunc(run, func(a, b *Option) int { return cmp.Compare(a.Value, b.Value) })
		return &Option{Actions: run[0].Actions, Shortfall: run.Best().Shortfall, Value: least.Value}
	})
}

// mostOptions, shared among the parts, keeps the merging of thousands of them linear.
const mostOptions = 100_000

// merge joins the parts' states one part at a time. Where the options grow too many, thin makes one of each run.
func (g Goal) merge(parts [][]*judge.Candidate, meter *budget.Meter, thin func(run Options) *Option) Options {
	merged := Options{{}}
	var joined []Option
	for _, states := range parts {
		joined = joined[:0]
		for _, state := range states {
			for _, rest := range merged {
				if state.Actions <= g.MaxActions-rest.Actions {
					joined = append(joined, g.extend(rest, state))
				}
			}
		}
		meter.Spend(workPerOption * len(joined))
		merged = unbeaten(joined)
		if most := max(8, mostOptions/len(parts)); len(merged) > most {
			thinned := Options{merged[0]}
			for run := range slices.Chunk(merged[1:], 1+len(merged)/most) {
				thinned = append(thinned, thin(run))
			}
			merged = thinned
		}
	}
	return merged
}

const workPerOption = 4

// unbeaten sorts a list, and copies the options that are better than all with as few actions.
func unbeaten(list []Option) (kept Options) {
	slices.SortStableFunc(list, func(a, b Option) int { return a.Actions - b.Actions })
	for _, option := range list {
		best := kept.Best()
		switch {
		case best != nil && !option.beats(best):
		case best != nil && best.Actions == option.Actions:
			*best = option
		default:
			kept = append(kept, new(option))
		}
	}
	return kept
}

func (o *Option) beats(other *Option) bool {
	return o.Below(other.Shortfall) || !other.Below(o.Shortfall) && judge.Less(o.Value, other.Value)
}
