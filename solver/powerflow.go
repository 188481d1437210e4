package solver

import (
	"context"
	"strconv"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/powerflow"
)

// PowerFlowOptions configures PowerFlow. The zero value asks for the stored state, within the grid's own limits.
type PowerFlowOptions struct {
	Limits Limits
	// Steps are carried out first. Those of a Plan will do.
	Steps []Step
	// LostBranches and LostSources are taken out of service.
	LostBranches, LostSources []int32
	// WorkCeiling and Yield mean what those of Options do. A power flow that passes the ceiling is a TooLarge error.
	WorkCeiling int64
	Yield       func()
}

// PowerFlow computes the balanced AC power flow of a grid, which it does not change.
//
// A voltage collapse is a result that has not converged, with a violation that
// names the place. The error is an *Error for bad input, and the context's
// cause if that is cancelled.
func PowerFlow(ctx context.Context, g *Grid, options PowerFlowOptions) (*PowerFlowResult, error) {
	if ctx == nil {
		return nil, errNoContext()
	}
	if err := checkGrid(g, options.Limits, options.LostBranches, options.LostSources); err != nil {
		return nil, err
	}
	state, err := options.stateOf(g)
	if err != nil {
		return nil, err
	}
	meter := newMeter(ctx, &Options{WorkCeiling: options.WorkCeiling, Yield: options.Yield})
	result := powerflow.Solve(g.Circuit(options.Limits), state, meter)
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case meter.Stopped():
		return nil, errOverCeiling(options.WorkCeiling)
	case result.TooMeshed:
		return nil, errTooMeshed
	}
	return result, nil
}

func (o *PowerFlowOptions) stateOf(g *Grid) (grid.State, error) {
	state := g.Stored()
	for _, step := range o.Steps {
		if err := checkIndices("steps", []int32{step.Branch}, len(g.Branches), "branch"); err != nil {
			return state, err
		}
		opens := g.Branches[step.Branch].Opens
		if opens == NoEnd {
			return state, invalidOption("steps", "holds branch "+strconv.Itoa(int(step.Branch))+", which cannot be switched")
		}
		if step.Open {
			state.Cut[step.Branch] |= opens
		} else {
			state.Cut[step.Branch] = g.DeadEnds(step.Branch)
		}
	}
	for _, branch := range o.LostBranches {
		state.Cut[branch] = BothEnds
	}
	for _, source := range o.LostSources {
		state.SourceOut[source] = true
	}
	return state, nil
}

func errOverCeiling(ceiling int64) error {
	return &Error{Code: TooLarge, Message: "The power flow takes more than the " +
		strconv.FormatInt(ceiling, 10) + " steps that this host allows. Solve the grid's parts one by one, or on another host."}
}
