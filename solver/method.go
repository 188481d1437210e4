package solver

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/tree"
	"gridbalance/solver/roundedflow"
)

// solveByRoundedFlow runs the paper's scheme. That finds a network infeasible or
// looped without saying where, so the interval method supplies the explanation.
func solveByRoundedFlow(problem *model.Problem, ties Ties, meter *budget.Meter) (model.Outcome, error) {
	if ties == TiesChoose {
		return model.Outcome{}, &Error{Code: InvalidOption, Path: "ties",
			Message: `The method "rounded-flow" cannot choose ties. Leave ties out, or use the method "intervals".`}
	}
	detached, posed := model.Detach(problem.Network), *problem
	posed.Network = detached.Network
	outcome, err := roundedflow.Solve(&posed, meter)
	outcome = detached.Outcome(outcome)
	fault, _ := err.(*Error)
	if outcome.Status == Infeasible || fault != nil && fault.Code == InvalidNetwork {
		// No limit may leave the verdict unexplained, and this is far less work than the verdict was.
		explained, err := tree.Solve(&model.Problem{Network: problem.Network, Rules: problem.Rules, Objective: Feasible}, budget.New(0))
		outcome.Conflict = explained.Conflict
		return outcome, err
	}
	return outcome, err
}
