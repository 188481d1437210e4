package forest

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/outward"
)

// Candidate is an orientation of the core, with its flows in float64. Its verdicts
// are exact: what the floats' error bound leaves open is settled with fractions.
type Candidate struct {
	*Forest
	// FeedsParent is true at the nodes whose edge points to their parent.
	FeedsParent []bool
	// MinLoad and MaxLoad are approximate, and leave out the held sources.
	MinLoad, MaxLoad float64

	share    []float64
	supplies []int32
}

// Measure returns the candidate in which the given nodes feed their parent. It keeps the slice.
func (f *Forest) Measure(feedsParent []bool) *Candidate {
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
	c := &Candidate{Forest: f, FeedsParent: feedsParent, share: share, supplies: supplies, MinLoad: model.Unlimited}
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
			c.MinLoad, c.MaxLoad = outward.Min(c.MinLoad, load), outward.Max(c.MaxLoad, load)
		}
	}
	c.MinLoad = outward.Min(c.MinLoad, c.MaxLoad)
	return c
}

// Share returns about the flow on each arc that enters a node, and a source's output.
func (c *Candidate) Share(v int32) float64 { return c.share[v] }

// Total returns about what a node takes in.
func (c *Candidate) Total(v int32) float64 { return c.share[v] * float64(c.supplies[v]) }

// Load returns about a source's load.
func (c *Candidate) Load(v int32) float64 { return c.share[v] / c.Nodes[v].Capacity }

// Head returns the end that the edge from a node to its parent points to.
func (c *Candidate) Head(v int32) int32 {
	if c.FeedsParent[v] {
		return c.Nodes[v].Parent
	}
	return v
}

// Orientation directs every edge of the network.
func (c *Candidate) Orientation() model.Orientation { return c.Forest.Orientation(c.FeedsParent) }

// around returns the range outside which a computed flow or load surely
// differs from x. Flows are sums and quotients of non-negative numbers, so each
// step adds at most one rounding to the relative error. The constant covers underflow.
func (c *Candidate) around(x float64) (low, high float64) {
	margin := float64(x*float64(len(c.Nodes)+16)*0x1p-49) + 1e-140
	return x - margin, x + margin
}

// ExactMaxLoad returns the highest load. It is meaningless if the meter stops.
func (c *Candidate) ExactMaxLoad(meter *budget.Meter) exact.Number {
	return exact.ExtremeLoad(c, c.SourcesNear(c.MaxLoad), c.ExactCapacity, 1, meter)
}

// ExactMinLoad returns the lowest load. It is meaningless if the meter stops.
func (c *Candidate) ExactMinLoad(meter *budget.Meter) exact.Number {
	return exact.ExtremeLoad(c, c.SourcesNear(c.MinLoad), c.ExactCapacity, -1, meter)
}

// ExactLoads calls visit with the load of each given source, unless the meter stops.
func (c *Candidate) ExactLoads(sources []int32, meter *budget.Meter, visit func(source int32, load exact.Number)) {
	exact.Shares(c, sources, meter, func(v int32, share exact.Number) { visit(v, share.Div(c.ExactCapacity(v))) })
}

// SourcesNear returns the sources, held ones aside, whose load the floats cannot tell from the given one.
func (c *Candidate) SourcesNear(load float64) (sources []int32) {
	low, high := c.around(load)
	for v := range int32(len(c.Nodes)) {
		if c.Nodes[v].Kind == model.Source && !c.Nodes[v].Held && low <= c.Load(v) && c.Load(v) <= high {
			sources = append(sources, v)
		}
	}
	return sources
}

// Len returns the number of nodes. It and the next three make a Candidate exact.Oriented.
func (c *Candidate) Len() int { return len(c.Nodes) }

// Demand returns a node's folded demand.
func (c *Candidate) Demand(v int32) exact.Number { return c.ExactDemand(v) }

// Supplies counts a node's supplies.
func (c *Candidate) Supplies(v int32) int { return int(c.supplies[v]) }

// AppendFed appends the nodes that v feeds.
func (c *Candidate) AppendFed(heads []int32, v int32) []int32 {
	if c.FeedsParent[v] {
		heads = append(heads, c.Nodes[v].Parent)
	}
	for child := c.Nodes[v].First; child < c.Nodes[v].End; child++ {
		if !c.FeedsParent[child] {
			heads = append(heads, child)
		}
	}
	return heads
}
