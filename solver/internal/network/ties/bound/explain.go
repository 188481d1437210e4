package bound

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/explain"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/mesh"
	"gridbalance/solver/internal/network/tree"
	"gridbalance/solver/internal/refusal"
)

// Attempt is how near a search for the least highest load came. It only illustrates a proof.
type Attempt struct {
	// Best is its best state, or nil.
	Best *mesh.State
	// Worst means that no other component of the network needs a higher load than Best has.
	Worst bool
	// Open holds the switches that were open where it ended.
	Open []bool
}

// Explain says why a mesh is infeasible. It returns nil unless the proof, whose goal is MinMaxLoad, shows that it is.
func Explain(m *mesh.Mesh, proof Proof, attempt Attempt, meter *budget.Meter) *model.Conflict {
	if !proof.impossible && !proof.Overloaded() {
		return nil
	}
	if proof.evidence.overload != nil {
		return proof.evidence.overload
	}
	if attempt.Best != nil {
		return overloadedSource(m, proof, attempt)
	}
	if cut := proof.evidence.loosenedAt; cut != nil {
		if conflict := beyondTies(m, cut, meter); conflict != nil {
			return conflict
		}
	}
	if d := proof.evidence.district; d != nil && d.isStarved() && (!proof.impossible || len(d.sources) == 0) {
		return starvedDistrict(m, d)
	}
	if proof.impossible {
		return closestLayout(m, attempt.Open, meter)
	}
	return newConflict(m, model.SourceCapacity, m.Sources, m.WithBranches(slices.Clone(m.Core)),
		"The sources are too small, whichever switches are open. Supplying everything from "+m.Network.Names(m.Sources)+
			" would need a peak load of "+proof.neededLoad()+". Raise their capacity, or lower the demand.")
}

func newConflict(m *mesh.Mesh, cause model.Cause, limits, nodes []int32, message string) *model.Conflict {
	conflict := explain.NewConflict(m.Network, cause, limits, nodes)
	conflict.Message = message
	return conflict
}

func (p Proof) neededLoad() string {
	return "at least " + model.Excess(100*max(1, p.goal.ValueBound(p.score)), 100) + "%"
}

// isStarved reports whether the district's demand exceeds all that can reach it.
func (d *district) isStarved() bool { return d.demand.Cmp(d.capacity.Add(d.rating)) > 0 }

func starvedDistrict(m *mesh.Mesh, d *district) *model.Conflict {
	cause, opening := model.SourceCapacity, "The sources are too small"
	if len(d.border) > 0 {
		cause, opening = model.Rating, "The ratings are too low"
	}
	supply := d.capacity.Add(d.rating).Float()
	conflict := explain.NewConflict(m.Network, cause, slices.Concat(d.border, d.sources), d.nodes)
	conflict.Message = opening + ", whichever switches are open. The demand of " + explain.Consumers(m.Network, d.nodes) +
		" is " + model.Excess(d.demand.Float(), supply) + ", but at most " + model.Rounded(supply, -1) +
		" can come through " + m.Network.Names(conflict.Limits) + ". Raise the capacity there, or lower that demand."
	return conflict
}

// beyondTies gives the tree solver's account of a loosened forest, or nil if there is no time for it.
func beyondTies(m *mesh.Mesh, cut []bool, meter *budget.Meter) *model.Conflict {
	loosened := loosen(m, cut)
	outcome, _ := tree.Solve(&model.Problem{Network: loosened.Network, Rules: m.Rules, Objective: model.Feasible}, meter)
	if outcome.Conflict == nil {
		return nil
	}
	conflict := loosened.Lift(outcome.Conflict)
	return newConflict(m, conflict.Cause, conflict.Limits, conflict.Nodes,
		"No choice of open switches is feasible, even if each tie had a large source behind it. "+conflict.Message)
}

// overloadedSource shows the busiest source of the best state. Its load is the required one only if the proof reaches it.
func overloadedSource(m *mesh.Mesh, proof Proof, attempt Attempt) *model.Conflict {
	best := attempt.Best
	flows := flow.Estimate(m.Network, best.Orientation)
	opening, needed, required := "In the best state found, ", proof.neededLoad(), 0.0
	if attempt.Worst && best.MaxLoad.Cmp(proof.score) <= 0 {
		opening, needed, required = "At best, ", model.Excess(100*flows.MaxLoad, 100)+"%", flows.MaxLoad
	}
	source, fed := best.Busiest, fedBy(m, best, best.Busiest)
	capacity := m.Nodes[source].Capacity
	conflict := newConflict(m, model.SourceCapacity, []int32{source}, fed,
		"The sources are too small, whichever switches are open. "+opening+m.Network.Describe(source)+
			" must deliver "+model.Excess(flows.Node[source], capacity)+", but its capacity is "+refusal.Figure(capacity)+
			". It feeds "+explain.Consumers(m.Network, fed)+". Supplying everything would need a peak load of "+needed+".")
	conflict.RequiredLoad = required
	return conflict
}

// fedBy returns a source and all that it feeds, up to the open switches.
func fedBy(m *mesh.Mesh, state *mesh.State, source int32) []int32 {
	nodes := []int32{source}
	seen := make([]bool, len(m.Nodes))
	for next := 0; next < len(nodes); next++ {
		for _, edge := range m.EdgesAt(nodes[next]) {
			tail, head := m.Edges[edge].Ends(state.Orientation[edge])
			if tail == nodes[next] && !seen[head] && !state.Open[head] {
				seen[head] = true
				nodes = append(nodes, head)
			}
		}
	}
	return nodes
}

// closestLayout explains a mesh that sources of any size could not supply, by the tree solver's account of one layout.
func closestLayout(m *mesh.Mesh, near []bool, meter *budget.Meter) *model.Conflict {
	const verdict = "No choice of open switches is feasible, however large the sources are."
	open := m.Span(near, nil)
	held := slices.DeleteFunc(slices.Clone(m.Core), func(node int32) bool { return !open[node] })
	outcome, _ := tree.Solve(&model.Problem{Network: m.Holding(open), Rules: m.Rules, Objective: model.Feasible}, meter)
	conflict := outcome.Conflict
	switch {
	case conflict == nil && meter.Stopped():
		return newConflict(m, model.Rating, nil, m.Core, verdict+" A limit was reached before the cause was found: raise it to learn more.")
	case conflict == nil || conflict.Cause == model.CutOff:
		return newConflict(m, model.Structure, held, m.Core, verdict+" To cut the loops at "+m.Network.Names(held)+
			" leaves nodes without supply, since an open switch feeds none of its sides. Add a switch with only two edges to those loops.")
	case len(held) > 0:
		conflict.Message = verdict + " Take the one with " + m.Network.Names(held) + " open. " + conflict.Message
	}
	return conflict
}
