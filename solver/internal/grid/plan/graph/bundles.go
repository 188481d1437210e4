package graph

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/grid"
)

// mostSplit is the largest group of closed parallel branches of which any selection may stay closed.
// A larger one stays closed whole, or keeps one branch.
const mostSplit = 4

// openAll sets AllOpen and BaseCost. bundles closes what stands beside a fixed branch again.
func (g *Graph) openAll() {
	g.AllOpen = grid.State{Cut: slices.Clone(g.Stored.Cut), SourceOut: g.Stored.SourceOut}
	for branch, opens := range g.Opens {
		if opens != grid.NoEnd && g.Conducts(int32(branch)) {
			g.AllOpen.Cut[branch] = opens
			g.BaseCost++
		}
	}
}

// supplies returns an edge for each bus with sources in service.
func (g *Graph) supplies() (edges []Edge) {
	at := map[int32]int{}
	for i, source := range g.Circuit.Sources {
		if g.Stored.SourceOut[i] {
			continue
		}
		if _, known := at[source.Bus]; !known {
			at[source.Bus] = len(edges)
			edges = append(edges, Edge{From: g.Root, To: source.Bus, Kind: Supply})
		}
		edge := &edges[at[source.Bus]]
		edge.Members = append(edge.Members, int32(i))
	}
	return edges
}

// bundles returns the ways to join each pair of buses.
func (g *Graph) bundles() []Edge {
	type keyed struct {
		pair   int64
		branch int32
	}
	sorted := make([]keyed, 0, len(g.Opens))
	for branch := range int32(len(g.Opens)) {
		if g.Conducts(branch) || g.Opens[branch] != grid.NoEnd {
			s := &g.Circuit.Sections[branch]
			sorted = append(sorted, keyed{int64(min(s.From, s.To))<<32 | int64(max(s.From, s.To)), branch})
		}
	}
	slices.SortFunc(sorted, func(a, b keyed) int { return cmp.Or(cmp.Compare(a.pair, b.pair), int(a.branch-b.branch)) })
	branches := make([]int32, len(sorted))
	edges, first := make([]Edge, 0, len(sorted)), 0
	for i, each := range sorted {
		branches[i] = each.branch
		if i+1 == len(sorted) || sorted[i+1].pair != each.pair {
			edges = g.appendWays(edges, branches[first:i+1:i+1])
			first = i + 1
		}
	}
	return edges
}

// appendWays adds the ways to join two buses by their parallel branches. Branches
// that are closed as stored may stay closed together, and a tie closes alone.
func (g *Graph) appendWays(edges []Edge, parallel []int32) []Edge {
	closed := parallel
	if slices.ContainsFunc(parallel, func(branch int32) bool { return !g.Conducts(branch) }) {
		closed = slices.DeleteFunc(slices.Clone(parallel), func(branch int32) bool { return !g.Conducts(branch) })
	}
	if slices.ContainsFunc(closed, func(branch int32) bool { return g.Opens[branch] == grid.NoEnd }) {
		g.leaveClosed(closed)
		return append(edges, g.edge(Fixed, closed, 0))
	}
	if len(closed) > 1 {
		edges = append(edges, g.edge(Switchable, closed, -len(closed)))
	}
	if len(closed) <= mostSplit {
		for chosen := 1; chosen < 1<<len(closed)-1; chosen++ {
			if members := selection(closed, chosen); len(members) > 1 {
				edges = append(edges, g.edge(Switchable, members, -len(members)))
			}
		}
	}
	for i, branch := range parallel {
		cost := 1
		if g.Conducts(branch) {
			cost = -1
		}
		edges = append(edges, g.edge(Switchable, parallel[i:i+1:i+1], cost))
	}
	return edges
}

func selection(branches []int32, chosen int) (members []int32) {
	for i, branch := range branches {
		if chosen>>i&1 == 1 {
			members = append(members, branch)
		}
	}
	return members
}

// leaveClosed takes branches out of those that a plan opens.
func (g *Graph) leaveClosed(branches []int32) {
	for _, branch := range branches {
		if g.Conducts(branch) && g.AllOpen.Cut[branch] != grid.NoEnd {
			g.AllOpen.Cut[branch] = grid.NoEnd
			g.BaseCost--
		}
	}
}

func (g *Graph) edge(kind Kind, members []int32, cost int) Edge {
	first := &g.Circuit.Sections[members[0]]
	return Edge{From: first.From, To: first.To, Kind: kind, Members: members, Cost: cost}
}
