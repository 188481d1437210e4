package plan

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/powerflow"
	"gridbalance/solver/internal/union"
)

// restoration says what has supply in the end, and why the rest has none. It is nil if supply was never in question.
func (p *planner) restoration(moreSupply float64, end grid.State, after *powerflow.Result) *outcome.Restoration {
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
	r.Bound, r.Proved = r.Supplied+moreSupply, moreSupply == 0
	p.explain(r, end, after)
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

// explainingWork is what the power flows that explain the dark areas may take in all.
const explainingWork = 10_000_000

// explain finds the shortest way to each dark area that has one. While its work lasts, it closes that way and notes the limit
// that this breaks, for the largest area first.
func (p *planner) explain(r *outcome.Restoration, end grid.State, after *powerflow.Result) {
	areaOf := map[int32]int{}
	for i := range r.Dark {
		for _, bus := range r.Dark[i].Buses {
			areaOf[bus] = i
		}
	}
	trials := make([]func(), len(r.Dark))
	work := int64(explainingWork)
	for _, each := range p.inForce.attempts {
		if !slices.ContainsFunc(each.stored.Buses, func(bus int32) bool { return after.Source[bus] == graph.None }) {
			continue
		}
		entry, order := waysIn(each.graph, graph.Pick(after.Source, each.stored.Buses))
		for _, bus := range order {
			i, listed := areaOf[each.stored.Buses[bus]]
			if !listed || trials[i] != nil {
				continue
			}
			r.Dark[i].Cause = outcome.MaxActions
			if r.Proved && p.MaxActions == Unlimited {
				r.Dark[i].Cause = outcome.Limit
			}
			trials[i] = func() {
				work -= p.metered(each.judge, work, explainingDeadline, func() { each.trySupplying(&r.Dark[i], end, entry, bus) })
			}
		}
	}
	if cutShort := !p.generous && p.passed(searchDeadline); cutShort && !r.Proved && p.MaxActions == Unlimited {
		// What is lacking is time, so a looser limit would be harmful advice.
		return
	}
	for _, trial := range trials {
		if trial != nil && work > 0 && !p.passed(explainingDeadline) {
			trial()
		}
	}
}

// trySupplying closes the way by which a bus of a dark area is entered, and notes what that breaks.
func (each *attempt) trySupplying(area *outcome.DarkPart, end grid.State, entry []int32, bus int32) {
	g, state := each.graph, each.stored.StateOf(end)
	for at := bus; entry[at] != graph.None; at = g.Edges[entry[at]].Other(at) {
		for _, member := range g.Edges[entry[at]].Members {
			state.Cut[member] = grid.NoEnd
		}
	}
	flow := each.judge.FlowOf(state)
	if violation := each.judge.ViolationIn(flow); violation != nil && !each.judge.Meter.Stopped() {
		area.Cause, area.Violation = outcome.Limit, each.violationInWhole(violation)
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
