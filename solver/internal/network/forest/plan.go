package forest

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/outward"
)

// Plan is an orientation of the core, with its flows in float64. Its verdicts
// are exact: what the floats' error bound leaves open is settled with fractions.
type Plan struct {
	*Forest
	// FeedsParent is true at the nodes whose edge points to their parent.
	FeedsParent []bool
	// MinLoad and MaxLoad are approximate, and leave out the held sources.
	MinLoad, MaxLoad float64

	share    []float64
	supplies []int32
}

// Measure returns the plan in which the given nodes feed their parent. It keeps the slice.
func (f *Forest) Measure(feedsParent []bool) *Plan {
	nodes := f.Nodes
	share, supplies := make([]float64, len(nodes)), make([]int32, len(nodes))
	// A node that draws from its parent depends on its subtree alone...
	for v := len(nodes) - 1; v >= 0; v-- {
		node := &nodes[v]
		share[v] += node.Demand
		supplies[v] += int32(node.Own())
		if feedsParent[v] {
			supplies[node.Parent]++
		} else if node.Parent >= 0 {
			if supplies[v]++; supplies[v] > 1 {
				share[v] /= float64(supplies[v])
			}
			share[node.Parent] += share[v]
		}
	}
	p := &Plan{Forest: f, FeedsParent: feedsParent, share: share, supplies: supplies, MinLoad: model.Unlimited}
	// ...and any other on its parent too.
	for v := range nodes {
		node := &nodes[v]
		if feedsParent[v] {
			share[v] += share[node.Parent]
		}
		if supplies[v] > 1 && (feedsParent[v] || node.Parent < 0) {
			share[v] /= float64(supplies[v])
		}
		if node.Kind == model.Source && !node.Held {
			load := share[v] / node.Capacity
			p.MinLoad, p.MaxLoad = outward.Min(p.MinLoad, load), outward.Max(p.MaxLoad, load)
		}
	}
	p.MinLoad = outward.Min(p.MinLoad, p.MaxLoad)
	return p
}

// Share returns about the flow on each arc that enters a node, and a source's output.
func (p *Plan) Share(v int32) float64 { return p.share[v] }

// Total returns about what a node takes in.
func (p *Plan) Total(v int32) float64 { return p.share[v] * float64(p.supplies[v]) }

// Load returns about a source's load.
func (p *Plan) Load(v int32) float64 { return p.share[v] / p.Nodes[v].Capacity }

// Head returns the end that the edge from a node to its parent points to.
func (p *Plan) Head(v int32) int32 {
	if p.FeedsParent[v] {
		return p.Nodes[v].Parent
	}
	return v
}

// Orientation directs every edge of the network.
func (p *Plan) Orientation() model.Orientation { return p.Forest.Orientation(p.FeedsParent) }

// around returns the range outside which a computed flow or load surely
// differs from x. Flows are sums and quotients of non-negative numbers, so each
// step adds at most one rounding to the relative error. The constant covers underflow.
func (p *Plan) around(x float64) (low, high float64) {
	margin := float64(x*float64(len(p.Nodes)+16)*0x1p-49) + 1e-140
	return x - margin, x + margin
}

// ExactMaxLoad returns the highest load. It is meaningless if the meter stops.
func (p *Plan) ExactMaxLoad(meter *budget.Meter) exact.Number {
	return exact.ExtremeLoad(p, p.SourcesNear(p.MaxLoad), p.ExactCapacity, 1, meter)
}

// ExactMinLoad returns the lowest load. It is meaningless if the meter stops.
func (p *Plan) ExactMinLoad(meter *budget.Meter) exact.Number {
	return exact.ExtremeLoad(p, p.SourcesNear(p.MinLoad), p.ExactCapacity, -1, meter)
}

// ExactLoads calls visit with the load of each given source, unless the meter stops.
func (p *Plan) ExactLoads(sources []int32, meter *budget.Meter, visit func(source int32, load exact.Number)) {
	exact.Shares(p, sources, meter, func(v int32, share exact.Number) { visit(v, share.Div(p.ExactCapacity(v))) })
}

// SourcesNear returns the sources, held ones aside, whose load the floats cannot tell from the given one.
func (p *Plan) SourcesNear(load float64) (sources []int32) {
	low, high := p.around(load)
	for v := range int32(len(p.Nodes)) {
		if p.Nodes[v].Kind == model.Source && !p.Nodes[v].Held && low <= p.Load(v) && p.Load(v) <= high {
			sources = append(sources, v)
		}
	}
	return sources
}

// Len returns the number of nodes. It and the next three make a Plan exact.Oriented.
func (p *Plan) Len() int { return len(p.Nodes) }

// Demand returns a node's folded demand.
func (p *Plan) Demand(v int32) exact.Number { return p.ExactDemand(v) }

// Supplies counts a node's supplies.
func (p *Plan) Supplies(v int32) int { return int(p.supplies[v]) }

// AppendFed appends the nodes that v feeds.
func (p *Plan) AppendFed(heads []int32, v int32) []int32 {
	if p.FeedsParent[v] {
		heads = append(heads, p.Nodes[v].Parent)
	}
	for child := p.Nodes[v].First; child < p.Nodes[v].End; child++ {
		if !p.FeedsParent[child] {
			heads = append(heads, child)
		}
	}
	return heads
}
