package graph

import (
	"slices"

	"gridbalance/solver/internal/union"
)

// SupplyingTies returns the ties of a spanning tree that needs no anchor, and so supplies all that can be reached.
// They leave the anchors out.
func (g *Graph) SupplyingTies() (ties []int32) {
	sets := union.New(g.Nodes())
	for i := range g.Edges {
		if edge := &g.Edges[i]; edge.Kind != Anchor && !sets.Join(edge.From, edge.To) {
			ties = append(ties, int32(i))
		}
	}
	return ties
}

// HangSupplying returns the tree that those ties leave.
func (g *Graph) HangSupplying(ties []int32) Tree {
	ties = ties[:len(ties):len(ties)]
	for i := range g.Edges {
		if g.Edges[i].Kind == Anchor {
			ties = append(ties, int32(i))
		}
	}
	return g.Hang(ties)
}

// markVarying finds the edges on the loops along which switching can move a consumer or a generator.
func (g *Graph) markVarying() {
	ties := g.SupplyingTies()
	tree := g.HangSupplying(ties)
	loops := slices.DeleteFunc(slices.Clone(ties), func(tie int32) bool { return g.thinsOut(tie, &tree) })
	paths := newPaths(tree.Parent, tree.Depth)
	for _, tie := range g.moving(loops, &tree) {
		g.Edges[tie].Varies = true
		paths.join(g.Edges[tie].From, g.Edges[tie].To, func(node int32) { g.Edges[tree.Edge[node]].Varies = true })
	}
	for _, tie := range ties {
		if g.thinsOut(tie, &tree) {
			g.Edges[tie].Varies = g.Edges[g.beside(tie, &tree)].Varies
		}
	}
	g.spreadOverChords(&tree)
}

// moving keeps the ties whose loops can move something. Loops that share a switch
// form a family, and a family moves something if one of its switches has something behind it.
func (g *Graph) moving(ties []int32, tree *Tree) []int32 {
	// A block is the nodes that no switch parts, and its top stands for it.
	block, blockAbove := make([]int32, g.Nodes()), make([]int32, g.Nodes())
	block[g.Root] = g.Root
	for _, node := range tree.Order[1:] {
		block[node], blockAbove[node] = node, block[tree.Parent[node]]
		if g.Edges[tree.Edge[node]].Kind != Switchable {
			block[node] = blockAbove[node]
		}
	}
	families, paths := union.New(len(g.Edges)), newPaths(blockAbove, tree.Depth)
	for _, tie := range ties {
		paths.join(block[g.Edges[tie].From], block[g.Edges[tie].To], func(top int32) { families.Join(tie, tree.Edge[top]) })
	}
	loaded, moves := make([]bool, g.Nodes()), make([]bool, len(g.Edges))
	for _, node := range slices.Backward(tree.Order[1:]) {
		if loaded[node] || g.Active(node) {
			loaded[tree.Parent[node]], moves[families.Find(tree.Edge[node])] = true, true
		}
	}
	return slices.DeleteFunc(ties, func(tie int32) bool { return !moves[families.Find(tie)] })
}

// spreadOverChords marks all of a closed loop once one of its edges varies, since they share the flow. So do loops that share an edge.
func (g *Graph) spreadOverChords(tree *Tree) {
	if len(g.Chords) == 0 {
		return
	}
	// The chords come after the edges in these sets.
	meshes, paths := union.New(len(g.Edges)+len(g.Chords)), newPaths(tree.Parent, tree.Depth)
	members := make([]*Edge, 0, len(meshes))
	for i := range g.Edges {
		members = append(members, &g.Edges[i])
	}
	for i := range g.Chords {
		chord := int32(len(members))
		members = append(members, &g.Chords[i])
		paths.join(g.Chords[i].From, g.Chords[i].To, func(node int32) { meshes.Join(chord, tree.Edge[node]) })
	}
	varies := make([]bool, len(members))
	for i, member := range members {
		if member.Varies {
			varies[meshes.Find(int32(i))] = true
		}
	}
	for i, member := range members {
		member.Varies = varies[meshes.Find(int32(i))]
	}
}

// thinsOut reports whether a tie is only a selection of the closed parallel branches that the tree uses.
func (g *Graph) thinsOut(tie int32, tree *Tree) bool {
	return g.Edges[tie].Cost < 0 && g.beside(tie, tree) != None
}

// beside returns the edge of the tree between the ends of a tie, or None.
func (g *Graph) beside(tie int32, tree *Tree) int32 {
	switch from, to := g.Edges[tie].From, g.Edges[tie].To; {
	case tree.Parent[from] == to:
		return tree.Edge[from]
	case tree.Parent[to] == from:
		return tree.Edge[to]
	}
	return None
}
