package free

import (
	"math"
	"slices"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
)

// feedAll points arcs from the nodes that are fed to those that are not, wherever the pins allow.
// It turns no edge between two nodes that were fed already.
func feedAll(f *forest.Forest, fed, feedsParent []bool) {
	for v := len(f.Nodes) - 1; v >= 0; v-- {
		if node := &f.Nodes[v]; node.Parent >= 0 && fed[v] && !fed[node.Parent] && !node.MustDraw {
			fed[node.Parent], feedsParent[v] = true, true
		}
	}
	for v := range f.Nodes {
		if node := &f.Nodes[v]; node.Parent >= 0 && !fed[v] && fed[node.Parent] && !node.MustFeed {
			fed[v], feedsParent[v] = true, false
		}
	}
}

// allFed reports whether the pins leave every node a path from a source, which it needs even with no demand.
func allFed(f *forest.Forest) bool {
	fed := make([]bool, len(f.Nodes))
	for v := range fed {
		fed[v] = f.Nodes[v].Kind == model.Source
	}
	feedAll(f, fed, make([]bool, len(fed)))
	return !slices.Contains(fed, false)
}

// carried is what the core carries at given loads.
type carried struct {
	// rising is the flow from each node to its parent, which is negative where it draws.
	rising []exact.Number
	// intake is a source's output, and the total through any other node.
	intake []exact.Number
}

func (s *solver) carry(loads []exact.Number) carried {
	nodes := s.forest.Nodes
	c := carried{make([]exact.Number, len(nodes)), make([]exact.Number, len(nodes))}
	for v := int32(len(nodes)) - 1; v >= 0 && s.meter.Spend(4*c.rising[v].Cost()); v-- {
		node := &nodes[v]
		c.rising[v] = c.rising[v].Sub(s.forest.ExactDemand(v))
		if node.Kind == model.Source {
			c.intake[v] = loads[v].Mul(s.forest.ExactCapacity(v))
			c.rising[v] = c.rising[v].Add(c.intake[v])
		}
		if node.Parent < 0 {
			continue
		}
		c.rising[node.Parent] = c.rising[node.Parent].Add(c.rising[v])
		head, amount := node.Parent, c.rising[v]
		if amount.Sign() < 0 {
			head, amount = v, amount.Neg()
		}
		if nodes[head].Kind != model.Source {
			c.intake[head] = c.intake[head].Add(amount)
		}
	}
	return c
}

// orient points each edge along its flow. One that carries nothing obeys its pin, feeds a node
// that needs it, or else points into a switch if it has one, which may then show as open.
func (c carried) orient(f *forest.Forest) (feedsParent []bool) {
	fed, feedsParent := make([]bool, len(f.Nodes)), make([]bool, len(f.Nodes))
	for v := range f.Nodes {
		node := &f.Nodes[v]
		fed[v] = node.Kind == model.Source || c.intake[v].Sign() > 0
		if sign := c.rising[v].Sign(); sign != 0 || node.Parent < 0 {
			feedsParent[v] = sign > 0
		} else {
			feedsParent[v] = node.MustFeed || !node.MustDraw && node.Kind != model.Switch
		}
	}
	feedAll(f, fed, feedsParent)
	return feedsParent
}

func (s *solver) result(loads []exact.Number) Result {
	f, c := s.forest, s.carry(loads)
	if s.meter.Stopped() {
		return Result{}
	}
	orientation := f.Orientation(c.orient(f))
	// Outside the core, no node with a flow has two supplies, so any rule of sharing gives the same.
	flows := flow.Estimate(f.Network, orientation)
	entering := make([]int32, len(f.Network.Nodes))
	for i, edge := range f.Network.Edges {
		_, head := edge.Ends(orientation[i])
		entering[head]++
	}
	var lowest, highest, backupOutput, backupLoad exact.Number
	sources := 0
	for v := 0; v < len(f.Nodes) && s.meter.Spend(2*c.rising[v].Cost()); v++ {
		node := &f.Nodes[v]
		flows.Node[node.Original], flows.Load[node.Original] = c.intake[v].Float(), loads[v].Float()
		flows.Open[node.Original] = node.Kind == model.Switch && entering[node.Original] > 1 && c.intake[v].Sign() == 0
		if node.Parent >= 0 {
			flows.Edge[node.Edge] = math.Abs(c.rising[v].Float())
		}
		if node.Held {
			backupOutput, backupLoad = backupOutput.Add(c.intake[v]), exact.Greater(backupLoad, loads[v])
			s.meter.Spend(backupOutput.Cost())
		} else if node.Kind == model.Source {
			if sources == 0 {
				lowest = loads[v]
			}
			lowest, highest = exact.Lesser(lowest, loads[v]), exact.Greater(highest, loads[v])
			sources++
		}
	}
	reserve := highest.Sub(lowest)
	flows.MinLoad, flows.MaxLoad, flows.LoadReserve = lowest.Float(), highest.Float(), reserve.Float()
	flows.Fractions = &flow.Fractions{MinLoad: lowest.Rat(), MaxLoad: highest.Rat(), LoadReserve: reserve.Rat()}
	return Result{
		Outcome: model.Outcome{Status: answer.Optimal, Orientation: orientation},
		Flows:   flows, Backup: flow.BackupUse{Output: backupOutput.Float(), MaxLoad: backupLoad.Float()},
	}
}
