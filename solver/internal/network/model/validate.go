package model

import (
	"slices"
	"strconv"

	"gridbalance/solver/internal/refusal"
)

// A value other than 0 must lie in this range, so that no sum or load overflows a float.
const (
	SmallestValue = 1e-150
	LargestValue  = 1e150
)

// Validate returns the first fault in the network as an *refusal.Error, or nil. Loops are no fault.
func Validate(network *Network) error {
	if network == nil {
		return &refusal.Error{Code: refusal.InvalidNetwork, Message: "The network is nil."}
	}
	if len(network.Nodes) > MaxNodes {
		return &refusal.Error{Code: refusal.TooLarge, Path: "nodes", Message: "The network has " + strconv.Itoa(len(network.Nodes)) +
			" nodes, and the limit is " + strconv.Itoa(MaxNodes) + ". Solve its separate parts one at a time."}
	}
	for i := range network.Nodes {
		if field, fault := NodeFault(&network.Nodes[i]); fault != "" {
			return invalid(place("nodes", i)+field, "("+network.Describe(int32(i))+") "+fault, int32(i))
		}
	}
	for i, edge := range network.Edges {
		if count := uint32(len(network.Nodes)); uint32(edge.From) >= count || uint32(edge.To) >= count {
			return invalid(place("edges", i), "has an end that is not the index of a node")
		}
		if edge.From == edge.To {
			return invalid(place("edges", i), "joins "+network.Name(edge.From)+" to itself. Remove it", edge.From)
		}
		if fault := ratingFault(edge.Capacity); fault != "" {
			return invalid(place("edges", i)+".capacity", "("+network.DescribeEdge(edge.From, edge.To)+") "+fault, edge.From, edge.To)
		}
	}
	return repeatedEdge(network)
}

func place(list string, index int) string { return list + "[" + strconv.Itoa(index) + "]" }

func invalid(path, fault string, nodes ...int32) error {
	return &refusal.Error{Code: refusal.InvalidNetwork, Path: path, Message: path + " " + fault + ".", Nodes: nodes}
}

// NodeFault returns a field of the node that is not valid and what is wrong with it, or an empty fault.
func NodeFault(node *Node) (field, fault string) {
	switch {
	case node.Kind > Switch:
		return ".type", "must be a source, a switch or a sink"
	case node.Kind == Sink:
		return ".demand", valueFault(node.Demand)
	case node.Kind == Switch && node.Demand != 0:
		return ".demand", "is only for sinks and sources. Put the demand on a sink joined to this node"
	case node.Kind == Switch:
		return ".capacity", ratingFault(node.Capacity)
	case valueFault(node.Demand) != "":
		return ".demand", valueFault(node.Demand)
	}
	return ".capacity", valueFault(node.Capacity)
}

func ratingFault(capacity float64) string {
	if capacity > LargestValue && capacity == Unlimited {
		return ""
	}
	return valueFault(capacity)
}

func valueFault(x float64) string {
	switch {
	case SmallestValue <= x && x <= LargestValue || x == 0:
		return ""
	case x < 0:
		return "must not be negative, but is " + refusal.Figure(x)
	case x < Unlimited:
		return "is " + refusal.Figure(x) + ", outside the range from 1e-150 to 1e+150. Use another unit"
	}
	return "must be a finite number, but is " + refusal.Figure(x)
}

// repeatedEdge files each edge under its later end. Most nodes then have only one, and need no check.
func repeatedEdge(network *Network) error {
	first, next := make([]int32, len(network.Nodes)), make([]int32, len(network.Edges)) // 1 + an edge
	for i, edge := range slices.Backward(network.Edges) {
		later := max(edge.From, edge.To)
		next[i], first[later] = first[later], int32(i)+1
	}
	joinedTo := make([]int32, len(network.Nodes)) // the last node found beside each node
	for node, edge := range first {
		if edge == 0 || next[edge-1] == 0 {
			continue
		}
		for ; edge != 0; edge = next[edge-1] {
			other := network.Edges[edge-1].Other(int32(node))
			if joinedTo[other] == int32(node) {
				return invalid(place("edges", int(edge-1)), "joins "+network.Name(other)+" and "+network.Name(int32(node))+
					" a second time. Merge parallel edges into one", other, int32(node))
			}
			joinedTo[other] = int32(node)
		}
	}
	return nil
}
