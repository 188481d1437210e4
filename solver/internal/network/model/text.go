package model

import (
	"strconv"

	"gridbalance/solver/internal/refusal"
)

// Rounded prints a computed number to six digits, or to as many more as tell it from the other.
func Rounded(x, other float64) string {
	for digits := 6; digits < 17; digits++ {
		if short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64); short != other && (short > other) == (x > other) {
			return refusal.Figure(short)
		}
	}
	return refusal.Figure(x)
}

// Excess prints a flow that exceeds a limit, even if by less than a float can show.
func Excess(flow, limit float64) string {
	if flow <= limit {
		return "slightly more than " + refusal.Figure(limit)
	}
	return Rounded(flow, limit)
}

// Rating prints the limit that a capacity sets, and where it comes from.
func (r Rules) Rating(capacity float64) string {
	text := "its capacity is " + refusal.Figure(capacity)
	if r.Utilization != 1 {
		text += ", of which a utilization of " + refusal.Figure(r.Utilization) + " allows " + Rounded(capacity*r.Utilization, -1)
	}
	return text
}

// Describe returns a node's kind and name.
func (n *Network) Describe(node int32) string {
	return n.Nodes[node].Kind.String() + " " + n.Name(node)
}

// DescribeEdge names an edge by its ends.
func (n *Network) DescribeEdge(from, to int32) string {
	return "the edge from " + n.Name(from) + " to " + n.Name(to)
}

// Sentence gives a text its capital letter and its full stop.
func Sentence(text string) string {
	if first := text[0]; 'a' <= first && first <= 'z' {
		text = string(first-'a'+'A') + text[1:]
	}
	return text + "."
}
