package graph

// Tree is a spanning tree, hung from the root.
type Tree struct {
	// Order lists the reachable nodes, each after its parent.
	Order []int32
	// Parent and Edge lead from each node toward the root. They are None at the root and at what is out of reach.
	Parent, Edge []int32
	Depth        []int32
}

// Hang returns the tree of all edges but the given ties.
func (g *Graph) Hang(ties []int32) Tree {
	count := g.Nodes()
	tree := Tree{Order: make([]int32, 1, count), Parent: make([]int32, count), Edge: make([]int32, count), Depth: make([]int32, count)}
	for node := range count {
		tree.Parent[node], tree.Edge[node] = None, None
	}
	isTie := make([]bool, len(g.Edges))
	for _, tie := range ties {
		isTie[tie] = true
	}
	tree.Order[0] = g.Root
	for next := 0; next < len(tree.Order); next++ {
		node := tree.Order[next]
		for _, edge := range g.Around.At(node) {
			if !isTie[edge] && edge != tree.Edge[node] {
				child := g.Edges[edge].Other(node)
				tree.Parent[child], tree.Edge[child], tree.Depth[child] = node, edge, tree.Depth[node]+1
				tree.Order = append(tree.Order, child)
			}
		}
	}
	return tree
}

// Path calls visit with the lower end of each edge of the tree between two nodes, and whether that lies above the first.
func (t *Tree) Path(first, second int32, visit func(node int32, aboveFirst bool)) {
	for first != second {
		if t.Depth[first] >= t.Depth[second] {
			visit(first, true)
			first = t.Parent[first]
		} else {
			visit(second, false)
			second = t.Parent[second]
		}
	}
}

// paths walks many paths of a tree in near-linear time, by jumping over the runs of edges that earlier ones have joined.
type paths struct {
	parent, depth []int32
	// skip leads from the lower end of an edge toward that of the highest edge of its run.
	skip []int32
}

func newPaths(parent, depth []int32) *paths {
	p := &paths{parent, depth, make([]int32, len(parent))}
	for node := range p.skip {
		p.skip[node] = int32(node)
	}
	return p
}

// join calls visit with the lower end of one edge of each run that the path between two nodes shares an edge with.
func (p *paths) join(first, second int32, visit func(node int32)) {
	at, lastTop := [2]int32{first, second}, [2]int32{None, None}
	for at[0] != at[1] {
		side := 0
		if p.depth[at[1]] > p.depth[at[0]] {
			side = 1
		}
		top := at[side]
		visit(top)
		for p.skip[top] != top {
			p.skip[top] = p.skip[p.skip[top]]
			top = p.skip[top]
		}
		if lastTop[side] != None {
			p.skip[lastTop[side]] = top
		}
		at[side], lastTop[side] = p.parent[top], top
	}
}
