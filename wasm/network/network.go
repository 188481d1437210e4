// Package network runs the module's calls on a network.
package network

import (
	"context"

	"gridbalance/solver"
	"gridbalance/wasm/job"
	"gridbalance/wasm/wire"
)

// In lists what crosses into the module, beside the Columns.
type In struct {
	// The SDK applies a scenario to the Columns, so that all the scenarios of a batch share their options.
	Options solver.Options `omit:"Scenario"`
}

// Out lists what crosses back.
type Out struct {
	Solution   solver.Solution
	Evaluation solver.Evaluation
}

// Columns is a network in one buffer, the widest numbers first.
type Columns struct {
	Capacities, Demands []float64 `per:"nodes"`
	// Ratings holds the capacities of the edges.
	Ratings  []float64 `per:"edges"`
	From, To []int32   `per:"edges"`
	Flags    []uint8   `per:"nodes"`
	Reversed []uint8   `per:"edges"`
}

// A node's flags hold its kind in the low bits, then its marks, then its role.
const (
	Sink, Source, Switch     = solver.Sink, solver.Source, solver.Switch
	Kind, Open, OutOfService = 3, 4, 8
	RoleShift                = 4
)

// Role gives the SDK the words of the roles, which count from 1.
type Role = solver.Role

// MaxNodes lets the SDK refuse a network before it is copied.
const MaxNodes = solver.MaxNodes

// Decode reads a call of wire.Solve or wire.Evaluate, and reports whether it could.
func Decode(header *wire.Header, bytes []byte) (job.Work, bool) {
	in := &wire.Reader{Numbers: header.Options}
	options := readOptions(in)
	options.TimeLimit, options.WorkLimit, options.WorkCeiling, options.MemoryLimit = header.Limits()
	columns, fits := viewColumns(bytes, header.Nodes, header.Edges)
	network, understood := columns.network(), fits && in.Finished()
	if header.Call == wire.Solve {
		return func(ctx context.Context, hooks job.Hooks) *wire.Reply {
			options.Stop, options.OnProgress, options.Yield = hooks.Stop, hooks.OnProgress, hooks.Yield
			return replyWithSolution(solver.Solve(ctx, network, options))
		}, understood
	}
	orientation := make(solver.Orientation, len(columns.Reversed))
	for i, direction := range columns.Reversed {
		orientation[i] = direction != 0
	}
	return func(ctx context.Context, hooks job.Hooks) *wire.Reply {
		rules := solver.EvaluateOptions{Sharing: options.Sharing, Utilization: options.Utilization, Fractions: options.Fractions, Trace: options.Trace, Yield: hooks.Yield}
		return replyWithEvaluation(solver.EvaluateContext(ctx, network, orientation, rules))
	}, understood
}

func (c *Columns) network() *solver.Network {
	nodes := make([]solver.Node, len(c.Flags))
	for i, flags := range c.Flags {
		node := &nodes[i]
		node.Kind, node.Role = solver.Kind(flags&Kind), solver.Role(flags>>RoleShift)
		node.Open, node.OutOfService = flags&Open != 0, flags&OutOfService != 0
		node.Capacity, node.Demand = c.Capacities[i], c.Demands[i]
	}
	edges := make([]solver.Edge, len(c.From))
	for i := range edges {
		edges[i] = solver.Edge{From: c.From[i], To: c.To[i], Capacity: c.Ratings[i]}
	}
	return &solver.Network{Nodes: nodes, Edges: edges}
}
