package bound

import (
	"slices"

	"gridbalance/solver/internal/network/explain"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/mesh"
)

// FixedLoop returns the conflict of a loop that nothing can open, or nil.
//
// A state has an open switch on every loop. An open switch carries nothing, so one that is the
// only way to some demand is never open. Every other switch on a loop is a cut, or in series with one.
func FixedLoop(m *mesh.Mesh) *model.Conflict {
	open := m.NoneOpen()
	for _, node := range m.Cuts {
		open[node] = true
	}
	loop := m.Loop(open, nil)
	if loop == nil {
		return nil
	}
	fault := "has no switch"
	if slices.ContainsFunc(loop, func(node int32) bool { return m.Nodes[node].Kind == model.Switch }) {
		fault = "has no switch that can be open, since each is the only way to some demand"
	}
	return newConflict(m, model.Structure, nil, loop,
		"The loop through "+m.Network.Names(loop)+" "+fault+". Put a switch in it, or remove one of its edges.")
}

// Branches proves that there is no state if a folded branch exceeds a rating.
//
// A branch of the mesh has no source and no loop, and one edge to the rest. Every state
// feeds it over that edge, so its flows are the same whichever switches are open. That is
// not so of a branch that appears only once some switches are held open.
func Branches(m *mesh.Mesh, known Proof) Proof {
	if !hasTightBranch(m) {
		return known
	}
	// With a source in place of each node of the core, and no edge between those, only the branches are left to check.
	branches := m.Holding(m.NoneOpen())
	for _, node := range m.Core {
		branches.Nodes[node].Kind = model.Source
		branches.Nodes[node].Capacity = 1
	}
	branches.Edges = slices.DeleteFunc(slices.Clone(m.Edges), func(edge model.Edge) bool { return m.InCore(edge.From) && m.InCore(edge.To) })
	f, obstacle, _ := forest.Build(branches, m.Rules)
	if obstacle == nil {
		return known
	}
	// The explanation names the real nodes.
	f.Network = &model.Network{Nodes: m.Nodes, Edges: branches.Edges}
	known.evidence.overload = explain.Obstacle(f, obstacle)
	return known.withNoState()
}

// hasTightBranch reports whether some branch comes near a rating, by floats.
func hasTightBranch(m *mesh.Mesh) bool {
	for node := range int32(len(m.Nodes)) {
		if m.InCore(node) {
			continue
		}
		for _, edge := range m.EdgesAt(node) {
			capacity, _ := m.Rating(edge)
			if m.Demand[node] > 0.999*capacity*m.Rules.Utilization {
				return true
			}
		}
	}
	return false
}
