package solver

import (
	"math"
	"math/big"
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/operate"
	"gridbalance/solver/internal/network/ties"
)

// searchTies is ties.Solve, with actions that are true of the grid behind the network.
func searchTies(problem *model.Problem, meter *budget.Meter, settings ties.Settings) ties.Result {
	result := ties.Solve(problem, meter, settings)
	if !result.Outcome.Status.Answered() {
		return result
	}
	network := problem.Network
	state := operate.New(network, result.Outcome.Orientation, result.Actions)
	var joined []int32
	if problem.Sharing == SharingNone {
		joined = slices.DeleteFunc(state.Part(), func(source int32) bool { return network.Nodes[source].Role != RoleConnection })
	}
	if len(joined) > 0 {
		result.Outcome, result.Actions = searchApart(problem, result.Outcome, joined[0], meter, settings)
		if !result.Outcome.Status.Answered() {
			return ties.Result{Outcome: result.Outcome}
		}
		state = operate.New(network, result.Outcome.Orientation, result.Actions)
	}
	result.Outcome.Orientation, result.Actions = state.Orientation, state.Actions()
	return result
}

// searchApart searches again, among the states that join no grid connections. Those are states of
// the model too, so the first search's bound holds for them. Its status holds only for an answer
// that is no worse than its own. Nothing else of the second search is taken as a proof of a value.
func searchApart(problem *model.Problem, first model.Outcome, joined int32, meter *budget.Meter, settings ties.Settings) (model.Outcome, []int32) {
	network, restricted := problem.Network, *problem
	apart, exact := operate.Apart(network)
	restricted.Network = apart
	meter.Progress = nil
	second := ties.Solve(&restricted, meter, settings)
	if second.Outcome.Status == Infeasible && exact {
		return model.Outcome{Status: Infeasible, Conflict: onlyJoined(network, joined, second.Outcome.Conflict)}, nil
	}
	if !second.Outcome.Status.Answered() {
		return model.Outcome{Status: Unknown}, nil
	}

	outcome := first
	outcome.Orientation = second.Outcome.Orientation[:len(network.Edges)]
	best, found := costOf(problem, first.Orientation, meter), costOf(problem, outcome.Orientation, meter)
	switch {
	case found == nil || best == nil:
		return model.Outcome{Status: Unknown}, nil
	case found.Cmp(best) <= 0:
		return outcome, second.Actions
	case first.Status == Optimal:
		cost, isExact := best.Float64()
		if !isExact {
			cost = math.Nextafter(cost, math.Inf(-1))
		}
		outcome.Bound = math.Abs(cost)
	}
	outcome.Status = Stopped
	return outcome, second.Actions
}

// costOf returns an orientation's value, signed so that less is better, or nil if it is not shown to be feasible.
func costOf(problem *model.Problem, orientation Orientation, meter *budget.Meter) *big.Rat {
	checking := meter.Overdraft(0, reportGrace)
	defer checking.Close()
	evaluation := flow.Evaluate(problem.Network, orientation, problem.Rules, true, checking)
	if evaluation == nil || !evaluation.Feasible {
		return nil
	}
	switch figures := evaluation.Flows.Fractions; problem.Objective {
	case MinMaxLoad:
		return figures.MaxLoad
	case MaxMinLoad:
		return new(big.Rat).Neg(figures.MinLoad)
	case MinLoadReserve:
		return figures.LoadReserve
	}
	return new(big.Rat)
}

// onlyJoined restates the conflict of a network from operate.Apart for the network itself.
func onlyJoined(network *Network, joined int32, conflict *Conflict) *Conflict {
	isAdded := func(node int32) bool { return int(node) >= len(network.Nodes) }
	return &Conflict{
		Cause: conflict.Cause,
		Message: "Every feasible state joins two grid connections, such as by feeding the busbar of " + network.Name(joined) +
			` from another. Run radially, the grid needs larger sources or ratings; sharing "equal" allows them to be joined.`,
		Nodes:  slices.DeleteFunc(conflict.Nodes, isAdded),
		Limits: slices.DeleteFunc(conflict.Limits, isAdded),
		Demand: conflict.Demand,
	}
}
