package solver

import (
	"context"
	"errors"
	"strconv"
	"time"

	"gridbalance/solver/internal/grid/plan"
	"gridbalance/solver/internal/grid/plan/merge"
	"gridbalance/solver/internal/refusal"
)

// PlanSwitching finds the switching actions that improve a grid most, under its AC power flow. It does not change the grid.
//
// The plan keeps all limits if some state does, and otherwise does no harm. A
// limit on time or work that is reached gives the best plan so far with its bound.
// The error is an *Error for bad input, and the context's cause if that is cancelled.
func PlanSwitching(ctx context.Context, g *Grid, options PlanOptions) (*Plan, error) {
	if ctx == nil {
		return nil, errNoContext()
	}
	start := time.Now()
	if err := options.check(g); err != nil {
		return nil, err
	}
	meter := newMeter(ctx, &Options{MemoryLimit: options.MemoryLimit, OnProgress: options.OnProgress, Yield: options.Yield})
	request := &plan.Request{
		Goal: merge.Goal{Objective: options.Objective, Epsilon: options.Epsilon, MaxActions: plan.Unlimited},
		Grid: g, Limits: options.Limits, Fixed: options.Fixed, LostBranches: options.LostBranches, LostSources: options.LostSources,
		Effort: options.effort(start),
	}
	if options.MaxActions != nil {
		request.MaxActions = min(*options.MaxActions, plan.Unlimited)
	}
	result, err := plan.Solve(request, meter)
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case errors.Is(err, plan.ErrOverCeiling):
		return nil, errOverCeiling(options.WorkCeiling)
	case errors.Is(err, plan.ErrTooMeshed) || meter.Stopped():
		return nil, errTooMeshed
	}
	return (*Plan)(result), err
}

func (o *PlanOptions) check(g *Grid) error {
	switch {
	case o.Objective > MinActions:
		return invalidOption("objective", "is not a PlanObjective")
	case !(0 <= o.Epsilon && o.Epsilon < 0.5):
		return invalidOption("epsilon", "must be at least 0 and below 0.5, but is "+refusal.Figure(o.Epsilon))
	case o.MaxActions != nil && *o.MaxActions < 0:
		return invalidOption("maxActions", "must be 0 or more, but is "+strconv.Itoa(*o.MaxActions))
	case o.TimeLimit < 0 || o.WorkLimit < 0 || o.WorkCeiling < 0 || o.MemoryLimit < 0:
		return invalidOption("limits", "must not be negative")
	}
	if err := checkGrid(g, o.Limits, o.LostBranches, o.LostSources); err != nil {
		return err
	}
	return checkIndices("fixed", o.Fixed, len(g.Branches), "branch")
}

func (o *PlanOptions) effort(start time.Time) plan.Effort {
	effort := plan.Effort{Work: o.WorkLimit, Ceiling: o.WorkCeiling, Stopped: (&Options{Stop: o.Stop}).stopRequested}
	if o.TimeLimit > 0 {
		effort.TimeUsed = func() float64 { return float64(time.Since(start)) / float64(o.TimeLimit) }
	}
	return effort
}
