package model

// Adjacency lists the edges at each node.
type Adjacency struct {
	start, edges []int32
}

// Adjacency indexes the network's edges by their ends, in O(nodes + edges).
func (n *Network) Adjacency() Adjacency {
	start := make([]int32, len(n.Nodes)+2)
	for i := range n.Edges {
		start[n.Edges[i].From+2]++
		start[n.Edges[i].To+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	edges := make([]int32, 2*len(n.Edges))
	for i := range n.Edges {
		from, to := n.Edges[i].From+1, n.Edges[i].To+1
		edges[start[from]] = int32(i)
		start[from]++
		edges[start[to]] = int32(i)
		start[to]++
	}
	return Adjacency{start, edges}
}

// At returns the indices of the edges at a node, in rising order.
func (a *Adjacency) At(node int32) []int32 { return a.edges[a.start[node]:a.start[node+1]] }
