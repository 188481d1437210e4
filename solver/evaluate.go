package solver

import (
	"context"
	"strconv"

	"gridbalance/solver/internal/network/flow"
)

// Evaluate judges the arcs as given, on any graph, and lists every violation.
// Its verdicts are exact. The error, if any, is an *Error.
func Evaluate(network *Network, orientation Orientation, options EvaluateOptions) (*Evaluation, error) {
	return EvaluateContext(context.Background(), network, orientation, options)
}

// EvaluateContext is Evaluate, and returns the context's cause if that is cancelled.
// A near tie at the head of a long chain of shared nodes can take seconds to settle.
func EvaluateContext(ctx context.Context, network *Network, orientation Orientation, options EvaluateOptions) (*Evaluation, error) {
	if ctx == nil {
		return nil, errNoContext()
	}
	rules, err := rulesOf(options.Sharing, options.Utilization)
	if err != nil {
		return nil, err
	}
	yield, err := options.yield()
	if err != nil {
		return nil, err
	}
	if rules.Sharing == SharingFree {
		return nil, invalidOption("sharing", `is "free", under which an orientation fixes no flows. Solve the network with its edges fixed instead`)
	}
	stored := network
	if network, err = inScenario(network, options.Scenario); err != nil {
		return nil, err
	}
	if err := options.Trace.check(network); err != nil {
		return nil, err
	}
	if len(orientation) != len(network.Edges) {
		return nil, &Error{Code: InvalidOrientation, Path: "orientation", Message: "The orientation has " +
			strconv.Itoa(len(orientation)) + " arcs, but it needs one for each of the " + strconv.Itoa(len(network.Edges)) + " edges."}
	}
	evaluation := flow.Evaluate(network, orientation, rules, options.Fractions, unlimitedMeter(ctx, yield))
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	pointAtUnset(stored, evaluation.Violations)
	if options.Scenario != nil {
		evaluation.Violations = append(evaluation.Violations, flow.ThroughLost(network, orientation, options.Scenario.Lost)...)
		evaluation.Feasible = len(evaluation.Violations) == 0
	}
	evaluation.Supplies, err = options.Trace.supplies(ctx, network, orientation, evaluation.Flows, yield)
	if err != nil {
		return nil, err
	}
	return evaluation, nil
}
