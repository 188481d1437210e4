package solver

import (
	"context"
	"slices"
	"strconv"

	"gridbalance/solver/internal/network/flow"
)

// check refuses a trace of anything but consumers. A nil Trace passes.
func (t *Trace) check(network *Network) error {
	if t == nil {
		return nil
	}
	for i, sink := range t.Sinks {
		if err := checkNode(network, entry("trace", i), sink); err != nil {
			return err
		}
		if network.Nodes[sink].Kind == Switch {
			return wrongKind(network, entry("trace", i), sink, "only sinks and sources consume")
		}
	}
	return nil
}

// supplies traces the flows, if there are any and a Trace asks for it.
func (t *Trace) supplies(ctx context.Context, network *Network, orientation Orientation, flows *Flows, yield func()) ([]Supply, error) {
	if t == nil || flows == nil {
		return nil, nil
	}
	consumers := slices.Compact(slices.Sorted(slices.Values(t.Sinks)))
	if t.Sinks == nil {
		for node := range int32(len(network.Nodes)) {
			consumers = append(consumers, node)
		}
	}
	supplies, complete := flow.Trace(network, orientation, flows, consumers, unlimitedMeter(ctx, yield))
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	if !complete {
		return nil, &Error{Code: TooLarge, Path: "trace", Message: "The trace has more than " + strconv.Itoa(MaxSupplies) +
			" pairs of a source and a consumer. List the consumers to trace."}
	}
	return supplies, nil
}
