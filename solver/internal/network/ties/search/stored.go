package search

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/peak"
	"gridbalance/solver/internal/network/ties/goal"
	"gridbalance/solver/internal/network/ties/mesh"
	"gridbalance/solver/internal/network/tree"
)

// Stored is how a mesh runs with its ties kept. A closed loop is first cut at one of its switches.
type Stored struct {
	// Orientation is the best one found. If none is feasible, it is the one with the least
	// highest load, ratings aside. It is nil if the ties leave a node without supply.
	Orientation model.Orientation
	// Feasible means that it is known to be.
	Feasible bool
	// ClosedLoop means that a loop had to be cut.
	ClosedLoop bool
}

// AsStored solves a mesh with its ties kept, with a part of the meter's work.
func AsStored(m *mesh.Mesh, g goal.Goal, meter *budget.Meter) Stored {
	open := m.StoredOpen()
	if m.CutsOff(open) {
		return Stored{}
	}
	stored := Stored{ClosedLoop: m.Loop(open, nil) != nil}
	if stored.ClosedLoop {
		for node, cut := range m.Span(open, nil) {
			open[node] = open[node] || cut
		}
	}
	inner := meter.Portion(max(1, meter.Left()/storedPart))
	defer inner.Close()
	stored.Orientation = bestFeasible(m, g, open, inner)
	if stored.Orientation != nil {
		stored.Feasible = true
		return stored
	}
	undecided := inner.Stopped()
	stored.Orientation = leastOverloaded(m, open, inner)
	if undecided {
		stored.Feasible = m.Judge(stored.Orientation, inner).Feasible()
	}
	return stored
}

// bestFeasible returns nil if no orientation is feasible with the given switches open, or if the meter stops first.
func bestFeasible(m *mesh.Mesh, g goal.Goal, open []bool, meter *budget.Meter) model.Orientation {
	meter.Spend(40 + 2*len(m.Nodes))
	network := m.Holding(open)
	f, obstacle, err := forest.Build(network, m.Rules)
	if err != nil || obstacle != nil {
		return nil
	}
	// Unlike tree.Solve, this spends nothing on explaining a refusal.
	plan := peak.New(f, meter).Try(exact.Closed(exact.Int(1)))
	if plan == nil {
		return nil
	}
	outcome, _ := tree.SolveWithoutShortcuts(&model.Problem{Network: network, Rules: m.Rules, Objective: g.Objective, Epsilon: g.Epsilon}, meter)
	if !outcome.Status.Answered() {
		return plan.Orientation()
	}
	return outcome.Orientation
}

func leastOverloaded(m *mesh.Mesh, open []bool, meter *budget.Meter) model.Orientation {
	if meter.Stopped() {
		return m.Outward(open)
	}
	f, obstacle, err := forest.Build(unrated(m.Holding(open)), m.Rules)
	if err != nil || obstacle != nil {
		return m.Outward(open)
	}
	tester := peak.New(f, meter)
	plan := tester.Try(f.AnyLoad())
	if plan == nil {
		return m.Outward(open)
	}
	return tester.Minimize(plan, nil).Plan.Orientation()
}

// unrated returns a network with no rating on a switch or an edge.
func unrated(network *model.Network) *model.Network {
	nodes, edges := slices.Clone(network.Nodes), slices.Clone(network.Edges)
	for i := range nodes {
		if nodes[i].Kind == model.Switch {
			nodes[i].Capacity = model.Unlimited
		}
	}
	for i := range edges {
		edges[i].Capacity = model.Unlimited
	}
	return &model.Network{Nodes: nodes, Edges: edges}
}
