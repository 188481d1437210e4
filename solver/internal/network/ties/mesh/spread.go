package mesh

import (
	"slices"

	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/union"
)

// The kinds of node that supply can enter next, in the order in which it prefers them.
const (
	notASwitch = iota
	closedSwitch
	// An open switch is ready once it is fed from two sides, and over every edge that must enter it.
	readySwitch
	unreadySwitch
	tiers
)

// spread ranks the nodes in the order in which supply reaches them from the first
// ones. It enters switches late, so that supplies meet there.
//
// Strained means that it had to enter an open switch that was not ready. Then each node
// not yet reached needed an arc from another of them: to be fed at all, or to be ready.
// That takes a circuit, so no state has those switches open.
func (m *Mesh) spread(first []int32, open []bool) (rank []int32, strained bool) {
	rank = make([]int32, len(m.Nodes))
	arcs := make([]int32, len(m.Nodes))
	mustEnter, owed := m.edgesThatMustEnter(open)
	queues := [tiers][]int32{notASwitch: slices.Clone(first)}
	reached := int32(0)
	for tier := notASwitch; tier < tiers; {
		if len(queues[tier]) == 0 {
			tier++
			continue
		}
		node := queues[tier][0]
		queues[tier] = queues[tier][1:]
		if rank[node] != 0 {
			continue
		}
		reached++
		rank[node] = reached
		strained = strained || tier == unreadySwitch
		tier = notASwitch
		for _, edge := range m.EdgesAt(node) {
			other := m.Edges[edge].Other(node)
			if rank[other] != 0 {
				continue
			}
			arcs[other]++
			if mustEnter[edge] && open[other] {
				owed[other]--
			}
			next := m.tierOf(other, open[other], arcs[other] > 1 && owed[other] == 0)
			queues[next] = append(queues[next], other)
		}
	}
	return rank, strained
}

func (m *Mesh) tierOf(node int32, open, ready bool) int {
	switch {
	case open && ready:
		return readySwitch
	case open:
		return unreadySwitch
	case m.InCore(node) && m.CanOpen(node):
		return closedSwitch
	}
	return notASwitch
}

// edgesThatMustEnter marks the edges that point into an open switch in every state, and counts them by switch.
//
// Under radial operation, sinks that are joined directly have one supply between them. A switch
// with two edges to such a group cannot be that supply, since the second edge would close a circuit.
func (m *Mesh) edgesThatMustEnter(open []bool) (marked []bool, count []int32) {
	marked, count = make([]bool, len(m.Edges)), make([]int32, len(m.Nodes))
	if m.Rules.Sharing != model.SharingNone {
		return marked, count
	}
	groups := union.New(len(m.Nodes))
	for _, edge := range m.Edges {
		if m.Nodes[edge.From].Kind == model.Sink && m.Nodes[edge.To].Kind == model.Sink {
			groups.Join(edge.From, edge.To)
		}
	}
	edgesTo := make([]int32, len(m.Nodes)) // by group, from the switch in hand
	for _, node := range m.Core {
		if !open[node] {
			continue
		}
		for _, link := range m.Links(node) {
			edgesTo[groups.Find(link.Node)]++
		}
		for _, link := range m.Links(node) {
			if edgesTo[groups.Find(link.Node)] > 1 {
				marked[link.Edge] = true
				count[node]++
			}
		}
		for _, link := range m.Links(node) {
			edgesTo[groups.Find(link.Node)] = 0
		}
	}
	return marked, count
}
