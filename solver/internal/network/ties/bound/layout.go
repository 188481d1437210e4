package bound

import (
	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/peak"
	"gridbalance/solver/internal/network/ties/goal"
	"gridbalance/solver/internal/network/ties/mesh"
	"gridbalance/solver/internal/network/tree"
	"gridbalance/solver/internal/network/window"
)

// Floor is a lower bound on the score of some states, and not of the whole mesh. Its zero value means that there are none.
type Floor struct {
	score    exact.Number
	anyState bool
}

func floorAt(score exact.Number) Floor { return Floor{score, true} }

// or returns the floor of two sets of states together.
func (f Floor) or(other Floor) Floor {
	if !f.anyState || other.anyState && other.score.Cmp(f.score) < 0 {
		return other
	}
	return f
}

// SolveLayout has the tree solver place all open points of a layout at once, and offers the
// result to the incumbent. It returns a floor for the states in which the held switches carry nothing.
//
// Take the held switches out of such a state. No flow changes. A node that has lost its supply
// carried nothing, and if it has a path to a source, turning round the start of that path feeds it
// again. The layout leaves out the nodes that have none. So the forest has an orientation with the same loads.
func SolveLayout(layout *mesh.Layout, known Proof, best *goal.Incumbent, meter *budget.Meter) Floor {
	// A layout's progress is not the mesh's, and a Portion reports none.
	inner := meter.Portion(0)
	defer inner.Close()
	if known.goal.Objective == model.MinMaxLoad {
		return lowerPeak(layout, known, best, inner)
	}
	return balance(layout, known, best, inner)
}

func lowerPeak(layout *mesh.Layout, known Proof, best *goal.Incumbent, meter *budget.Meter) Floor {
	limit, ifRefused := layout.Forest.AnyLoad(), Floor{}
	if best.State() != nil {
		limit, ifRefused = exact.Below(best.Cutoff()), floorAt(best.Cutoff())
	}
	tester := peak.New(layout.Forest, meter)
	plan := tester.Try(limit)
	switch {
	case meter.Stopped():
		return floorAt(known.score)
	case plan == nil:
		return ifRefused
	}
	least := tester.Minimize(plan, nil)
	best.Offer(layout.Complete(least.Plan.Orientation()), meter)
	return floorAt(least.Bound)
}

func balance(layout *mesh.Layout, known Proof, best *goal.Incumbent, meter *budget.Meter) Floor {
	f := layout.Forest
	// Most layouts are refused by one window, which is far cheaper than solving them.
	if best.State() != nil {
		w := windowToBeat(known, best)
		refused := peak.New(f, meter).Try(w.High) == nil || window.New(f, meter, window.NoShortcuts).Try(w) == nil
		switch {
		case meter.Stopped():
			return floorAt(known.score)
		case refused:
			return floorAt(best.Cutoff())
		}
	}
	outcome, _ := tree.SolveWithoutShortcuts(&model.Problem{Network: f.Network, Rules: f.Rules, Objective: known.goal.Objective, Epsilon: known.goal.Epsilon}, meter)
	switch outcome.Status {
	case answer.Infeasible:
		return Floor{}
	case answer.Unknown:
		return floorAt(known.score)
	}
	state := best.Offer(layout.Complete(outcome.Orientation), meter)
	if outcome.Status == answer.Optimal && state != nil {
		return floorAt(known.goal.Score(state.MinLoad, state.MaxLoad))
	}
	return floorAt(known.goal.ScoreBound(outcome.Bound))
}

// windowToBeat returns a window that holds the loads of every feasible state under the cutoff.
func windowToBeat(known Proof, best *goal.Incumbent) window.Window {
	low, high := known.loadsUnder(best.Cutoff())
	w := window.Window{Low: exact.Max(exact.End{}, exact.Above(low)), High: exact.Min(exact.Closed(one), exact.Below(high))}
	if known.goal.Objective == model.MaxMinLoad {
		w.Enough = exact.Above(best.State().MinLoad)
	}
	return w
}
