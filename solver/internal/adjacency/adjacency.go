// Package adjacency lists the edges at each node of a graph.
package adjacency

// None is an end that lies at no node.
const None = -1

// Lists holds the edges at each node.
type Lists struct{ start, edges []int32 }

// New files each edge under its two ends, in O(nodes + edges).
func New(nodes, edges int, ends func(edge int) (from, to int32)) Lists {
	// The ends at None come first, so that they need no test.
	start := make([]int32, nodes+3)
	for edge := range edges {
		from, to := ends(edge)
		start[from+3]++
		start[to+3]++
	}
	for i := 3; i < len(start); i++ {
		start[i] += start[i-1]
	}
	filed := make([]int32, 2*edges)
	for edge := range edges {
		from, to := ends(edge)
		filed[start[from+2]] = int32(edge)
		start[from+2]++
		filed[start[to+2]] = int32(edge)
		start[to+2]++
	}
	return Lists{start[1:], filed}
}

// At returns the edges at a node, in rising order.
func (l *Lists) At(node int32) []int32 { return l.edges[l.start[node]:l.start[node+1]] }
