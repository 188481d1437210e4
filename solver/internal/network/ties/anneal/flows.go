package anneal

import (
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/outward"
	"gridbalance/solver/internal/network/ties/mesh"
)

// Energy says what an orientation costs. The annealer is drawn to cheap ones.
type Energy struct {
	// A load outside WantedLow to WantedHigh costs the square of the distance, times the source's capacity.
	WantedLow, WantedHigh float64
	// A load outside Floor to Ceiling is a fault, as an overloaded rating is.
	Floor, Ceiling float64
	// PerFault is the cost of a fault, and PerExcess that of each unit of flow by which it misses.
	PerFault, PerExcess float64
	// PerAction is the cost of a switch that is not as stored.
	PerAction float64
}

// leeway lets a flow that equals its limit pass, whatever the rounding.
const leeway = 1 + 0x1p-40

// nodeFlow is what enters a node, and its part in the energy.
type nodeFlow struct {
	share, cost float64
	open        bool
	counts      counts
}

// counts tells how many nodes are of each kind.
type counts struct {
	// overLimit nodes have a fault.
	overLimit int32
	// sharing nodes have several supplies, and are not open.
	sharing int32
	// notRadial nodes share where the rules forbid it.
	notRadial int32
}

func (c *counts) replace(old, now counts) {
	c.overLimit += now.overLimit - old.overLimit
	c.sharing += now.sharing - old.sharing
	c.notRadial += now.notRadial - old.notRadial
}

// flows follows a walker with the flows of its orientation, in floats. After a
// move it recomputes only the cone: the nodes that the move touched, and all that feeds them.
type flows struct {
	mesh   *mesh.Mesh
	walker *mesh.Walker
	energy Energy
	nodes  []nodeFlow
	counts counts

	// cone is in the order of computing. saved holds what its nodes were before the move.
	cone        []int32
	saved       []nodeFlow
	savedCounts counts
	// found is the cone in the order of discovery, and the queue of other searches.
	found []int32
	// waiting is 0 outside the cone, and inside 1 + the leaving arcs that have yet to be computed.
	waiting []int32
	// reachedFrom is 0 between searches for a loop, and during one 1 + the node before each.
	reachedFrom []int32
}

func newFlows(m *mesh.Mesh, walker *mesh.Walker) *flows {
	count := len(m.Nodes)
	return &flows{mesh: m, walker: walker, nodes: make([]nodeFlow, count), waiting: make([]int32, count), reachedFrom: make([]int32, count)}
}

// reset computes every node. The walker's orientation must have no circuit.
func (f *flows) reset(energy Energy) {
	clear(f.nodes)
	f.energy = energy
	f.counts = counts{}
	f.found = f.found[:0]
	for _, node := range f.mesh.Core {
		f.include(node)
	}
	f.recompute()
}

// follow updates the flows after the walker's move, and returns the rise in energy.
// The move is not allowed if it made a circuit, or one more node that is not radial.
func (f *flows) follow() (rise float64, allowed bool) {
	f.savedCounts = f.counts
	f.found = f.found[:0]
	for _, edge := range f.walker.Turned {
		f.include(f.walker.Head[edge])
	}
	rise = f.recompute()
	hasCircuit := len(f.cone) < len(f.found)
	return rise, !hasCircuit && f.counts.notRadial <= f.savedCounts.notRadial
}

// undo takes back the last follow.
func (f *flows) undo() {
	for i, node := range f.cone {
		f.nodes[node] = f.saved[i]
	}
	f.counts = f.savedCounts
}

func (f *flows) include(node int32) {
	if f.waiting[node] == 0 {
		f.waiting[node] = 1
		f.found = append(f.found, node)
	}
}

// recompute updates the nodes found and all that feeds them, and returns the rise in energy.
func (f *flows) recompute() (rise float64) {
	f.includeFeeders()
	f.cone, f.saved = f.cone[:0], f.saved[:0]
	for _, node := range f.found {
		if f.waiting[node] == 1 {
			f.cone = append(f.cone, node)
		}
	}
	for next := 0; next < len(f.cone); next++ {
		node := f.cone[next]
		old := f.nodes[node]
		f.saved = append(f.saved, old)
		f.compute(node)
		f.counts.replace(old.counts, f.nodes[node].counts)
		rise += f.nodes[node].cost - old.cost
	}
	for _, node := range f.found {
		f.waiting[node] = 0
	}
	return rise
}

func (f *flows) includeFeeders() {
	heads := f.walker.Head
	for next := 0; next < len(f.found); next++ {
		node := f.found[next]
		links := f.mesh.Links(node)
		f.walker.Work += 1 + len(links)/4
		for _, link := range links {
			if heads[link.Edge] == node {
				f.include(link.Node)
				f.waiting[link.Node]++
			}
		}
	}
}

// compute sets a node's flow and cost, and adds to the cone the feeders that waited only for it.
// Each product is converted before it is added, so that no machine fuses the two.
func (f *flows) compute(node int32) {
	m, heads, energy := f.mesh, f.walker.Head, &f.energy
	total, edgeLimit := m.Demand[node], model.Unlimited
	for _, link := range m.Links(node) {
		if heads[link.Edge] != node {
			total += f.nodes[link.Node].share
			continue
		}
		edgeLimit = outward.Min(edgeLimit, m.Edges[link.Edge].Capacity)
		f.waiting[link.Node]--
		if f.waiting[link.Node] == 1 {
			f.cone = append(f.cone, link.Node)
		}
	}

	given, flow := &m.Nodes[node], &f.nodes[node]
	*flow = nodeFlow{share: total}
	if supplies := f.walker.Supplies[node]; supplies > 1 {
		flow.share /= float64(supplies)
		flow.open = given.Kind == model.Switch && total == 0
		if !flow.open {
			flow.counts.sharing = 1
		}
		if m.Rules.Sharing == model.SharingNone && (total > 0 || given.Kind == model.Sink) {
			flow.counts.notRadial = 1
			flow.cost = energy.PerFault + float64(energy.PerExcess*total)
		}
	}

	excess := flow.share - float64(edgeLimit*m.Rules.Utilization*leeway)
	switch given.Kind {
	case model.Switch:
		excess = outward.Max(excess, total-float64(given.Capacity*m.Rules.Utilization*leeway))
		if flow.open != given.Open {
			flow.cost += energy.PerAction
		}
	case model.Source:
		load := flow.share / given.Capacity
		excess = outward.Max(excess, float64(given.Capacity*outward.Max(load/leeway-energy.Ceiling, energy.Floor/leeway-load)))
		if distance := outward.Max(load-energy.WantedHigh, energy.WantedLow-load); distance > 0 {
			flow.cost += float64(distance * distance * given.Capacity)
		}
	}
	if excess > 0 {
		flow.counts.overLimit = 1
		flow.cost = flow.cost + energy.PerFault + float64(energy.PerExcess*excess)
	}
}

// mayCloseLoop reports whether the move under way has closed a loop, or it would take too long to tell.
func (f *flows) mayCloseLoop() bool {
	// A loop that is no circuit has a node that both its edges enter.
	if f.counts.sharing == 0 {
		return false
	}
	for i, node := range f.cone {
		if f.saved[i].open && !f.nodes[node].open && f.mayReachLoop(node) {
			return true
		}
	}
	return false
}

// farthestLoop is the number of nodes after which the search for a loop gives up.
const farthestLoop = 4000

func (f *flows) mayReachLoop(first int32) (found bool) {
	f.found = append(f.found[:0], first)
	f.reachedFrom[first] = first + 1
	for next := 0; next < len(f.found) && !found; next++ {
		node := f.found[next]
		links := f.mesh.Links(node)
		f.walker.Work += len(links) / mesh.LinksPerStep
		for _, link := range links {
			if f.nodes[link.Node].open || link.Node+1 == f.reachedFrom[node] {
				continue
			}
			found = found || f.reachedFrom[link.Node] != 0 || next > farthestLoop
			f.reachedFrom[link.Node] = node + 1
			f.found = append(f.found, link.Node)
		}
	}
	for _, node := range f.found {
		f.reachedFrom[node] = 0
	}
	f.walker.Work += len(f.found) / 2
	return found
}

func (f *flows) load(source int32) float64 {
	return f.nodes[source].share / f.mesh.Nodes[source].Capacity
}
