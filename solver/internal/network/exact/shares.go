package exact

import "gridbalance/solver/internal/budget"

// Oriented is a network with a direction on every edge.
type Oriented interface {
	Len() int
	// Demand returns what the node itself consumes.
	Demand(node int32) Number
	// Supplies counts the arcs that enter the node, plus 1 for a source.
	Supplies(node int32) int
	// AppendFed appends the heads of the arcs that leave the node.
	AppendFed(heads []int32, node int32) []int32
}

// Cone returns the nodes that the given ones feed, directly or not, and those
// nodes themselves, in the order in which a depth-first search finishes them.
// Without a circuit, each comes after all that it feeds.
func Cone(graph Oriented, starts []int32) []int32 {
	var order []int32
	seen := make([]bool, graph.Len())
	stack := append([]int32(nil), starts...)
	for len(stack) > 0 {
		top := len(stack) - 1
		switch node := stack[top]; {
		case node < 0:
			order, stack = append(order, ^node), stack[:top]
		case seen[node]:
			stack = stack[:top]
		default:
			seen[node], stack[top] = true, ^node
			stack = graph.AppendFed(stack, node)
		}
	}
	return order
}

// Shares calls visit with the exact share of each wanted node, once each, and
// reports false if the meter stopped it first. A node with no supply has its
// total for a share.
//
// It touches only the cone of the wanted nodes, and drops each value after its
// last use: along a chain of n nodes the fractions grow to n bits. It stops
// the meter if the digits that it must keep outgrow the meter's Memory.
func Shares(graph Oriented, wanted []int32, meter *budget.Meter, visit func(node int32, share Number)) bool {
	if len(wanted) == 0 {
		return true
	}
	order := Cone(graph, wanted)
	type entry struct {
		share  Number
		users  int32
		wanted bool
	}
	entries := make([]entry, len(order))
	place := make([]int32, graph.Len())
	var fed []int32
	for i, node := range order {
		place[node] = int32(i)
		fed = graph.AppendFed(fed[:0], node)
		for _, head := range fed {
			entries[place[head]].users++
		}
	}
	for _, node := range wanted {
		entries[place[node]].wanted = true
	}
	keptBytes := 0
	for i, node := range order {
		total := graph.Demand(node)
		fed = graph.AppendFed(fed[:0], node)
		for _, head := range fed {
			used := &entries[place[head]]
			if !meter.Spend(PairCost(total, used.share)) {
				return false
			}
			total = total.Add(used.share)
			if !meter.Spend(total.Cost()) {
				return false
			}
			used.users--
			if used.users == 0 {
				keptBytes -= 8 * used.share.digits()
				used.share = Number{}
			}
		}
		if !meter.Spend(total.Cost()) {
			return false
		}
		if supplies := graph.Supplies(node); supplies > 1 {
			total = total.Div(Int(supplies))
		}
		if entries[i].users > 0 {
			entries[i].share = total
			keptBytes += 8 * total.digits()
		}
		if keptBytes > meter.Memory {
			meter.Stop()
			return false
		}
		if entries[i].wanted {
			visit(node, total)
		}
	}
	return true
}

// ExtremeLoad returns the highest (sign 1) or lowest (sign −1) load among some
// sources. It is meaningless if the meter stops.
func ExtremeLoad(graph Oriented, sources []int32, capacity func(source int32) Number, sign int, meter *budget.Meter) Number {
	var extreme Number
	first := true
	Shares(graph, sources, meter, func(source int32, share Number) {
		load := share.Div(capacity(source))
		if !meter.Spend(PairCost(load, extreme)) {
			return
		}
		if first || load.Cmp(extreme) == sign {
			extreme, first = load, false
		}
	})
	return extreme
}
