package solver_test

import (
	"context"
	"math/big"
	"strings"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/reduction"
	"gridbalance/solver/roundedflow"
)

func errorOf[T any](_ T, err error) error { return err }

func TestANilInputIsAnError(t *testing.T) {
	var noContext context.Context
	ctx, network, rounding := t.Context(), twoFeeders(), roundedflow.NewRounding(big.NewRat(1, 2))
	orientation := make(solver.Orientation, len(network.Edges))
	for want, errs := range map[string][]error{
		"The network is nil": {
			errorOf(solver.Solve(ctx, nil, solver.Options{})),
			errorOf(solver.Solve(ctx, nil, solver.Options{Ties: solver.TiesChoose, Scenario: &solver.Scenario{}})),
			errorOf(solver.Evaluate(nil, nil, solver.EvaluateOptions{})),
			errorOf(roundedflow.New(nil, rounding)),
		},
		"The grid is nil": {
			errorOf(solver.PowerFlow(ctx, nil, solver.PowerFlowOptions{})),
			errorOf(solver.PlanSwitching(ctx, nil, solver.PlanOptions{})),
		},
		"The context is nil": {
			errorOf(solver.Solve(noContext, network, solver.Options{})),
			errorOf(solver.EvaluateContext(noContext, network, orientation, solver.EvaluateOptions{})),
			errorOf(solver.PowerFlow(noContext, tiedGrid(), solver.PowerFlowOptions{})),
			errorOf(solver.PlanSwitching(noContext, tiedGrid(), solver.PlanOptions{})),
		},
		"The orientation has 0 arcs": {errorOf(solver.Evaluate(network, nil, solver.EvaluateOptions{}))},
		"The rounding has no ε": {
			errorOf(roundedflow.New(network, roundedflow.NewRounding(nil))),
			errorOf(roundedflow.New(network, roundedflow.RoundingFor(7, nil))),
		},
		"The problem or the meter is nil": {errorOf(roundedflow.Solve(nil, nil))},
		"the network or x is nil":         {reduction.AddGadget(nil, 0, "g", big.NewInt(1), 3), reduction.AddGadget(network, 0, "g", nil, 3)},
		"every item must be positive":     {errorOf(reduction.Hardness(reduction.SubsetSum{Items: []*big.Int{nil}}))},
		"there must be at least one item": {errorOf(reduction.Inapproximability(reduction.SubsetSum{}, 1))},
	} {
		for i, err := range errs {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s, call %d: got %v", want, i, err)
			}
		}
	}
}
