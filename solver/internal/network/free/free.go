// Package free solves a network whose supplies may give any flows.
//
// The outputs that are feasible then form the bases of a polymatroid, and one of them is
// best for all three objectives: Fujishige's lexicographically optimal base (1980). In it each
// source runs at the price that it sees, and prices differ only across a rating or a pin that binds.
//
// One pass from the leaves finds each subtree's flow as a function of its price, and one from the
// roots fixes the prices. All of it is in fractions, with O(n log n) operations.
package free

import (
	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/explain"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
)

// Result is an outcome with its flows, which the orientation does not fix. They have their Fractions.
type Result struct {
	Outcome model.Outcome
	Flows   *flow.Flows
	Backup  flow.BackupUse
}

// subtree is a node of the core with all below it.
type subtree struct {
	curve
	// prices holds the furthest price each way that passes from the parent to the node.
	prices [2]exact.Number
}

type solver struct {
	forest   *forest.Forest
	meter    *budget.Meter
	subtrees []subtree
	// fullLoad is the highest load allowed. It is also the price at which the held sources, the backups, start.
	fullLoad exact.Number
	// stuck is the node at which a pass failed: at its own rating, or else at the edge above it.
	stuck         int32
	stuckInSwitch bool
}

var one = exact.Int(1)

// Solve answers the problem. It returns an error if the closed part of the network has a loop.
// There is no answer before the last step, so a limit gives the status Unknown.
func Solve(problem *model.Problem, meter *budget.Meter) (Result, error) {
	f, conflict, err := explain.Core(problem)
	switch {
	case err != nil:
		return Result{}, err
	case conflict != nil:
		return infeasible(conflict), nil
	case !meter.Spend(2 * len(problem.Network.Nodes)):
		return Result{}, nil
	}
	backups, _ := f.Sources(problem.Backups)
	f.Hold(exact.Closed(one), backups...)
	s := &solver{forest: f, meter: meter, fullLoad: one}
	if !s.feasible() {
		if meter.Stopped() {
			return Result{}, nil
		}
		f.Release(backups...)
		return infeasible(explain.WithPins(f, problem.Pins, meter, func() bool { return !s.feasible() }, s.shortage)), nil
	}
	result := s.result(s.loads())
	if meter.Stopped() {
		return Result{}, nil
	}
	result.Outcome.Refined = problem.Refine
	return result, nil
}

func infeasible(conflict *model.Conflict) Result {
	return Result{Outcome: model.Outcome{Status: answer.Infeasible, Conflict: conflict}}
}

// feasible builds the curves from the leaves up. False is a proof, unless the meter has stopped.
func (s *solver) feasible() bool {
	nodes := s.forest.Nodes
	if !allFed(s.forest) {
		return false
	}
	s.subtrees = make([]subtree, len(nodes))
	prices := [2]exact.Number{up: s.fullLoad.Add(s.fullLoad)}
	for v := int32(len(nodes)) - 1; v >= 0; v-- {
		s.subtrees[v].prices = prices
		if gathered := s.gather(v); !gathered || !s.limitEdge(v) {
			s.stuck, s.stuckInSwitch = v, !gathered
			return false
		}
	}
	return true
}

// gather adds up a node's curve from its own figures and the curves of its children.
func (s *solver) gather(v int32) bool {
	node, own := &s.forest.Nodes[v], &s.subtrees[v].curve
	children, demand := s.subtrees[node.First:node.End], s.forest.ExactDemand(v)
	if node.TotalLimit != model.Unlimited {
		// All that enters a switch comes from its children, or else all that leaves goes to them and its demand.
		rating := s.forest.ExactTotalLimit(v)
		if !s.limit(up, rating, children) || !s.limit(down, rating.Sub(demand), children) {
			return false
		}
	}
	own.ends = [2]exact.Number{up: demand.Neg(), down: demand}
	if node.Kind == model.Source {
		capacity, start := s.forest.ExactCapacity(v), s.start(v)
		own.ends[up] = own.ends[up].Add(capacity.Mul(s.fullLoad))
		own.bend(up, start, capacity)
		own.bend(up, start.Add(s.fullLoad), capacity.Neg())
	}
	for i := range children {
		own.add(&children[i].curve)
		if !s.meter.Spend(2 * own.ends[up].Cost()) {
			return false
		}
	}
	return s.meter.Spend(5)
}

// start returns the price from which on a source gives anything.
func (s *solver) start(source int32) exact.Number {
	if s.forest.Nodes[source].Held {
		return s.fullLoad
	}
	return exact.Number{}
}

// limitEdge applies the pin and the rating of the edge above a node. Above a root nothing flows.
func (s *solver) limitEdge(v int32) bool {
	node, own := &s.forest.Nodes[v], s.subtrees[v:v+1]
	barred := [2]bool{up: node.MustDraw || node.Parent < 0, down: node.MustFeed || node.Parent < 0}
	for _, w := range [...]way{up, down} {
		var bound exact.Number
		if !barred[w] {
			if node.EdgeLimit == model.Unlimited {
				continue
			}
			bound = s.forest.ExactEdgeLimit(v)
		}
		if !s.limit(w, bound, own) {
			return false
		}
	}
	return true
}

// loads passes the prices down from the roots, and returns the load of each source.
func (s *solver) loads() []exact.Number {
	nodes := s.forest.Nodes
	prices, loads := make([]exact.Number, len(nodes)), make([]exact.Number, len(nodes))
	for v := int32(0); int(v) < len(nodes) && s.meter.Spend(3); v++ {
		if parent := nodes[v].Parent; parent >= 0 {
			prices[v] = prices[parent]
		}
		passes := &s.subtrees[v].prices
		prices[v] = exact.Greater(passes[down].Neg(), exact.Lesser(prices[v], passes[up]))
		if nodes[v].Kind == model.Source {
			loads[v] = exact.Greater(exact.Number{}, exact.Lesser(prices[v].Sub(s.start(v)), s.fullLoad))
		}
	}
	return loads
}
