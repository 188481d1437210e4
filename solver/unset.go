package solver

import (
	"runtime"
	"slices"

	"gridbalance/solver/internal/network/model"
)

// A Capacity that a struct literal leaves out is 0, which is also a valid rating. So it cannot be refused,
// and a message that it may have caused points at it. The module's networks come from JSON, where every 0 is meant.
const mayBeUnset = runtime.GOOS != "wasip1"

const unsetAdvice = " A Capacity that is left unset is 0: for no limit, set it to solver.Unlimited."

func pointAt(subject string) string {
	return " " + model.Sentence(subject+" has a capacity of 0") + unsetAdvice
}

// unsetNear returns advice on the first switch or edge at the nodes that has a capacity of 0, or "".
func unsetNear(network *Network, nodes []int32) string {
	if !mayBeUnset {
		return ""
	}
	isNear := make([]bool, len(network.Nodes))
	for _, node := range nodes {
		if isUnset(network.Nodes[node]) {
			return pointAt(network.Describe(node))
		}
		isNear[node] = true
	}
	for _, edge := range network.Edges {
		if edge.Capacity == 0 && (isNear[edge.From] || isNear[edge.To]) {
			return pointAt(network.DescribeEdge(edge.From, edge.To))
		}
	}
	return ""
}

func isUnset(node Node) bool { return node.Kind == Switch && node.Capacity == 0 && !node.OutOfService }

// pointAtUnset adds the advice to each overload of a switch or edge that has a capacity of 0.
func pointAtUnset(network *Network, violations []Violation) {
	if !mayBeUnset || !slices.ContainsFunc(violations, func(v Violation) bool { return v.Kind == Overloaded }) {
		return
	}
	unset := map[[2]int32]bool{}
	for _, edge := range network.Edges {
		if edge.Capacity == 0 {
			unset[[2]int32{edge.From, edge.To}] = true
			unset[[2]int32{edge.To, edge.From}] = true
		}
	}
	for i, v := range violations {
		if v.Kind == Overloaded && (len(v.Nodes) == 1 && isUnset(network.Nodes[v.Nodes[0]]) || len(v.Nodes) == 2 && unset[[2]int32(v.Nodes)]) {
			violations[i].Message += unsetAdvice
		}
	}
}
