package plan

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/powerflow"
	"gridbalance/solver/internal/union"
)

// restoration says what has supply in the end, and why the rest has none. It is nil if supply was never in question.
func (p *planner) restoration(chosen *option, end grid.State, after *powerflow.Result) *outcome.Restoration {
	unsupplied := func(v powerflow.Violation) bool { return v.Kind == powerflow.Unsupplied }
	if !p.outage() && !slices.ContainsFunc(p.before.Violations, unsupplied) {
		return nil
	}
	r := &outcome.Restoration{Dark: p.darkParts(end, after)}
	for bus, node := range p.present.Circuit.Nodes {
		if after.Source[bus] != graph.None {
			r.Supplied += node.Demand
		}
	}
	leastDark := p.lowerBounds().best().dark
	r.Bound, r.Proved = r.Supplied, !judge.Less(leastDark, chosen.dark)
	if !r.Proved {
		r.Bound += chosen.dark - leastDark
	}
	p.explain(r.Dark, end, after)
	return r
}

// darkParts returns the dark areas with consumers, or with generators that the plan switches off, the largest first, as if none could be reached.
func (p *planner) darkParts(end grid.State, after *powerflow.Result) (parts []outcome.DarkPart) {
	c := p.present.Circuit
	areas := union.New(len(c.Nodes))
	for branch, section := range c.Sections {
		if end.Cut[branch] == grid.NoEnd {
			areas.Join(section.From, section.To)
		}
	}
	place := map[int32]int{}
	for bus := range int32(len(c.Nodes)) {
		missed := c.Nodes[bus].Consumer || c.Nodes[bus].Power != 0 && p.before.Source[bus] != graph.None
		if _, known := place[areas.Find(bus)]; !known && missed && after.Source[bus] == graph.None {
			place[areas.Find(bus)] = len(parts)
			parts = append(parts, outcome.DarkPart{Cause: outcome.CutOff})
		}
	}
	for bus := range int32(len(c.Nodes)) {
		if i, dark := place[areas.Find(bus)]; dark {
			parts[i].Buses = append(parts[i].Buses, bus)
			parts[i].Demand += c.Nodes[bus].Demand
			if p.before.Source[bus] != graph.None {
				parts[i].Shed += c.Nodes[bus].Demand
			}
		}
	}
	slices.SortStableFunc(parts, func(a, b outcome.DarkPart) int { return cmp.Compare(b.Demand, a.Demand) })
	return parts
}

// explain closes the shortest way to each dark area that has one, and notes the limit that this breaks.
func (p *planner) explain(dark []outcome.DarkPart, end grid.State, after *powerflow.Result) {
	if len(dark) == 0 {
		return
	}
	areaOf := map[int32]*outcome.DarkPart{}
	for i := range dark {
		for _, bus := range dark[i].Buses {
			areaOf[bus] = &dark[i]
		}
	}
	for _, each := range p.parts {
		g := each.graph
		entry, order := waysIn(g, graph.Pick(after.Source, each.stored.Buses))
		for _, bus := range order {
			area := areaOf[each.stored.Buses[bus]]
			if area == nil || area.Cause != outcome.CutOff {
				continue
			}
			state := each.stored.StateOf(end)
			for at := bus; entry[at] != graph.None; at = g.Edges[entry[at]].Other(at) {
				for _, member := range g.Edges[entry[at]].Members {
					state.Cut[member] = grid.NoEnd
				}
			}
			area.Cause = outcome.MaxActions
			if violation := each.judge.ViolationIn(each.physics.Flow(state, p.meter)); violation != nil {
				area.Cause, area.Violation = outcome.Limit, each.violationInWhole(violation)
			}
		}
	}
}

// waysIn returns the edge by which each dark bus is reached from those with a source, and those buses, the nearest first.
func waysIn(g *graph.Graph, source []int32) (entry, order []int32) {
	entry = slices.Repeat([]int32{graph.None}, g.Nodes())
	for bus := range g.Root {
		if source[bus] != graph.None {
			order = append(order, bus)
		}
	}
	supplied := len(order)
	for next := 0; next < len(order); next++ {
		for _, edge := range g.Around.At(order[next]) {
			if other := g.Edges[edge].Other(order[next]); other != g.Root && source[other] == graph.None && entry[other] == graph.None {
				entry[other], order = edge, append(order, other)
			}
		}
	}
	return entry, order[supplied:]
}
