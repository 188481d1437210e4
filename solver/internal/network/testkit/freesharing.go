package testkit

import (
	"math"
	"math/big"
	"slices"

	"gridbalance/solver/internal/network/model"
)

// hundredths returns a value with at most two decimals as a whole number.
func hundredths(x float64) int64 { return int64(math.Round(100 * min(x, 1e9))) }

// mayPoint reports whether an arc is allowed by the fixed edges and the open ties.
func (c Community) mayPoint(tail, head int32) bool {
	nodes := c.Network.Nodes
	return !slices.Contains(c.Fixed, model.Arc{From: head, To: tail}) && (!nodes[tail].StoredOpen() || nodes[head].StoredOpen())
}

// deliverable returns the most demand, in hundredths, that some sources can meet: a maximum flow.
// Node v has the entry 2v and the exit 2v + 1.
func (c Community) deliverable(sources []int32) (delivered int64) {
	start, end := 2*len(c.Network.Nodes), 2*len(c.Network.Nodes)+1
	room := make([][]int64, end+1)
	for i := range room {
		room[i] = make([]int64, end+1)
	}
	for v, node := range c.Network.Nodes {
		room[2*v][2*v+1], room[2*v+1][end] = hundredths(model.Unlimited), hundredths(node.Demand)
		if node.Kind == model.Switch {
			room[2*v][2*v+1] = hundredths(node.Capacity * c.Rules.Utilization)
		} else if slices.Contains(sources, int32(v)) {
			room[start][2*v] = hundredths(node.Capacity)
		}
	}
	for _, edge := range c.Network.Edges {
		for _, reversed := range []bool{false, true} {
			if tail, head := edge.Ends(reversed); c.mayPoint(tail, head) {
				room[2*tail+1][2*head] = hundredths(edge.Capacity * c.Rules.Utilization)
			}
		}
	}
	var push func(from int, most int64, seen []bool) int64
	push = func(from int, most int64, seen []bool) int64 {
		if seen[from] = true; from == end {
			return most
		}
		for to := range room {
			if seen[to] || room[from][to] == 0 {
				continue
			}
			if pushed := push(to, min(most, room[from][to]), seen); pushed > 0 {
				room[from][to] -= pushed
				room[to][from] += pushed
				return pushed
			}
		}
		return 0
	}
	for pushed := int64(1); pushed > 0; delivered += pushed {
		pushed = push(start, math.MaxInt64, make([]bool, len(room)))
	}
	return delivered
}

// FreeLoads returns the fair loads under free sharing, the backups' first, or nil if the case is
// infeasible. It tries every set of sources for the one that must run highest, and sets that aside.
func (c Community) FreeLoads() Answer {
	backups, others := c.Sources()
	left, demand := slices.Concat(backups, others), int64(0)
	for _, node := range c.Network.Nodes {
		demand += hundredths(node.Demand)
	}
	if !c.reachesAll(left) || c.deliverable(left) < demand {
		return nil
	}
	loads := make(Answer, len(c.Network.Nodes))
	for _, group := range [][]int32{backups, others} {
		for len(group) > 0 {
			var highest *big.Rat
			var busiest []int32
			all := c.deliverable(left)
			for members := 1; members < 1<<len(group); members++ {
				var set []int32
				capacity := int64(0)
				for i, source := range group {
					if members>>i&1 == 1 {
						set, capacity = append(set, source), capacity+hundredths(c.Network.Nodes[source].Capacity)
					}
				}
				if load := big.NewRat(all-c.deliverable(without(left, set)), capacity); highest == nil || load.Cmp(highest) > 0 {
					highest, busiest = load, set
				}
			}
			for _, source := range busiest {
				loads[source] = highest
			}
			left, group = without(left, busiest), without(group, busiest)
		}
	}
	return loads
}

// reachesAll reports whether each edge may point some way, and such arcs lead from the sources to every node.
func (c Community) reachesAll(sources []int32) bool {
	reached := slices.Clone(sources)
	for next := 0; next < len(reached); next++ {
		for _, edge := range c.Network.Edges {
			tail := reached[next]
			if head := edge.Other(tail); (edge.From == tail || edge.To == tail) && c.mayPoint(tail, head) && !slices.Contains(reached, head) {
				reached = append(reached, head)
			}
		}
	}
	barred := func(edge model.Edge) bool { return !c.mayPoint(edge.From, edge.To) && !c.mayPoint(edge.To, edge.From) }
	return len(reached) == len(c.Network.Nodes) && !slices.ContainsFunc(c.Network.Edges, barred)
}

func without(nodes, gone []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(nodes), func(node int32) bool { return slices.Contains(gone, node) })
}
