// Package grid runs the module's calls on a grid.
package grid

import (
	"context"

	"gridbalance/solver"
	"gridbalance/wasm/job"
	"gridbalance/wasm/wire"
)

// In lists what crosses into the module. The SDK turns actions and fixed switches into the branches' ends.
type In struct {
	Grid             solver.Grid
	PowerFlowOptions solver.PowerFlowOptions `omit:"Steps"`
	PlanOptions      solver.PlanOptions      `omit:"Fixed"`
}

// Out lists what crosses back.
type Out struct {
	PowerFlowResult solver.PowerFlowResult
	Plan            solver.Plan
}

// What the SDK needs to know of the solver's constants.
const FromEnd, ToEnd, BothEnds, MaxElements = solver.FromEnd, solver.ToEnd, solver.BothEnds, solver.MaxElements

// Decode reads a call of wire.PowerFlow or wire.Plan, and reports whether it could. Its column holds the grid, and then the options.
func Decode(header *wire.Header, bytes []byte) (job.Work, bool) {
	numbers, rest := wire.View[float64](bytes, len(bytes)/8)
	in := &wire.Reader{Numbers: numbers}
	grid := readGrid(in)
	if header.Call == wire.PowerFlow {
		options := readPowerFlowOptions(in)
		_, _, options.WorkCeiling, _ = header.Limits()
		return func(ctx context.Context, hooks job.Hooks) *wire.Reply {
			options.Yield = hooks.Yield
			return replyWithPowerFlowResult(solver.PowerFlow(ctx, &grid, options))
		}, in.Finished() && len(rest) == 0
	}
	options := readPlanOptions(in)
	options.TimeLimit, options.WorkLimit, options.WorkCeiling, options.MemoryLimit = header.Limits()
	return func(ctx context.Context, hooks job.Hooks) *wire.Reply {
		options.Stop, options.OnProgress, options.Yield = hooks.Stop, hooks.OnProgress, hooks.Yield
		return replyWithPlan(solver.PlanSwitching(ctx, &grid, options))
	}, in.Finished() && len(rest) == 0
}
