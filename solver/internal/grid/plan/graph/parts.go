package graph

import (
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/powerflow"
	"gridbalance/solver/internal/union"
)

// Part is a piece of a grid that no switching can join to the rest.
type Part struct {
	Setting
	// Buses, Branches and Sources give the index that each of its elements has in the whole grid.
	Buses, Branches, Sources []int32
}

// Split returns the parts of a grid that have a source in service.
func Split(whole Setting) []*Part {
	c := whole.Circuit
	sets := union.New(len(c.Nodes))
	for i := range c.Sections {
		if whole.Conducts(int32(i)) || whole.Opens[i] != grid.NoEnd {
			sets.Join(c.Sections[i].From, c.Sections[i].To)
		}
	}
	var parts []*Part
	byLeader := make([]*Part, len(c.Nodes))
	for i, source := range c.Sources {
		if leader := sets.Find(source.Bus); byLeader[leader] == nil && !whole.Stored.SourceOut[i] {
			byLeader[leader] = &Part{Setting: Setting{Circuit: &grid.Circuit{Utilization: c.Utilization, Lossless: c.Lossless}}}
			parts = append(parts, byLeader[leader])
		}
	}

	owner, local := make([]*Part, len(c.Nodes)), make([]int32, len(c.Nodes))
	for bus := range int32(len(c.Nodes)) {
		if part := byLeader[sets.Find(bus)]; part != nil {
			owner[bus], local[bus] = part, int32(len(part.Buses))
			part.Buses = append(part.Buses, bus)
		}
	}
	for i, source := range c.Sources {
		if part := owner[source.Bus]; part != nil {
			source.Bus = local[source.Bus]
			part.Sources, part.Circuit.Sources = append(part.Sources, int32(i)), append(part.Circuit.Sources, source)
		}
	}
	for i := range c.Sections {
		if part := owner[liveBus(&c.Sections[i], whole.Stored.Cut[i])]; part != nil {
			part.Branches = append(part.Branches, int32(i))
		}
	}
	for _, part := range parts {
		part.copyFrom(whole, owner, local)
	}
	return parts
}

// liveBus returns a bus from which a branch may be charged.
func liveBus(section *grid.Section, cut grid.Ends) int32 {
	if cut == grid.FromEnd {
		return section.To
	}
	return section.From
}

func (p *Part) copyFrom(whole Setting, owner []*Part, local []int32) {
	p.Circuit.Nodes, p.Circuit.Sections = Pick(whole.Circuit.Nodes, p.Buses), Pick(whole.Circuit.Sections, p.Branches)
	p.Stored, p.Opens = p.StateOf(whole.Stored), Pick(whole.Opens, p.Branches)
	for i := range p.Circuit.Sections {
		section := &p.Circuit.Sections[i]
		if owner[section.From] != owner[section.To] {
			// The end that is cut for good may lead anywhere.
			live := liveBus(section, p.Stored.Cut[i])
			section.From, section.To = live, live
		}
		section.From, section.To = local[section.From], local[section.To]
	}
}

// StateOf returns the part's share of a state of the whole grid.
func (p *Part) StateOf(whole grid.State) grid.State {
	return grid.State{Cut: Pick(whole.Cut, p.Branches), SourceOut: Pick(whole.SourceOut, p.Sources)}
}

// FlowOf returns the part's share of a power flow of the whole grid, but for its sources of supply and its violations.
func (p *Part) FlowOf(whole *powerflow.Result) *powerflow.Result {
	flow := &powerflow.Result{
		Converged: whole.Converged, Radial: whole.Radial, Voltage: Pick(whole.Voltage, p.Buses),
		PowerFrom: Pick(whole.PowerFrom, p.Branches), PowerTo: Pick(whole.PowerTo, p.Branches),
		Loading: Pick(whole.Loading, p.Branches), SourceLoading: Pick(whole.SourceLoading, p.Sources),
	}
	for branch := range flow.PowerFrom {
		flow.Losses += real(flow.PowerFrom[branch] + flow.PowerTo[branch])
	}
	return flow
}

// Pick returns the items at the given indices.
func Pick[T any](items []T, indices []int32) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = items[index]
	}
	return picked
}
