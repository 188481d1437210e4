package explain

import (
	"math"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/peak"
)

// withRatingsRaised returns the forest with extra room on every switch and edge, for Sketch alone.
func withRatingsRaised(f *forest.Forest, extra float64) *forest.Forest {
	raised := f.Clone()
	raiseRatings(raised, f, extra)
	return raised
}

func raiseRatings(raised, f *forest.Forest, extra float64) {
	for v := range f.Nodes {
		raised.Nodes[v].TotalLimit, raised.Nodes[v].EdgeLimit = f.Nodes[v].TotalLimit+extra, f.Nodes[v].EdgeLimit+extra
	}
}

// tightestRatings returns a plan within the load limit that exceeds the ratings
// by about as little as any, or nil if no ratings would be enough.
func tightestRatings(f *forest.Forest, limit exact.End, meter *budget.Meter) *forest.Plan {
	raised := withRatingsRaised(f, model.Unlimited)
	tester := peak.New(raised, meter)
	best := tester.Sketch(limit)
	if best == nil {
		return nil
	}
	for low, high := 0x1p-56*f.TotalDemand, 2*f.TotalDemand; high > 1.001*low && !meter.Stopped(); {
		extra := math.Sqrt(low) * math.Sqrt(high)
		raiseRatings(raised, f, extra)
		if plan := tester.Sketch(limit); plan != nil {
			best, high = plan, extra
		} else {
			low = extra
		}
	}
	return f.Measure(best.FeedsParent)
}

// rating is a switch or an edge that a plan overloads.
type rating struct {
	// head is the node of the core that the flow enters.
	head             int32
	limits           []int32
	subject, figures string
}

// mostExceeded returns the rating that a plan exceeds by the most, or else comes nearest to.
func mostExceeded(plan *forest.Plan) (r rating, found bool) {
	worst, isEdge, excess := int32(0), false, math.Inf(-1)
	for v := range int32(len(plan.Nodes)) {
		node := &plan.Nodes[v]
		if over := plan.Total(v) - node.TotalLimit; over > excess && plan.Total(v) > 0 {
			worst, isEdge, excess = v, false, over
		}
		if over := plan.Share(plan.Head(v)) - node.EdgeLimit; over > excess && node.Parent >= 0 && plan.Share(plan.Head(v)) > 0 {
			worst, isEdge, excess = v, true, over
		}
	}
	if math.IsInf(excess, -1) {
		return r, false
	}
	network, node := plan.Network, &plan.Nodes[worst]
	r = rating{head: worst, limits: []int32{node.Original}, subject: network.Describe(node.Original)}
	flow, capacity := plan.Total(worst), network.Nodes[node.Original].Capacity
	if isEdge {
		r.head = plan.Head(worst)
		edge, head := network.Edges[node.Edge], plan.Nodes[r.head].Original
		r.limits, r.subject = []int32{edge.Other(head), head}, network.DescribeEdge(edge.Other(head), head)
		flow, capacity = plan.Share(r.head), edge.Capacity
	}
	r.figures = model.Excess(flow, capacity*plan.Utilization) + ", but " + plan.Rating(capacity)
	return r, true
}

// shortRating explains a plan that exceeds the ratings as little as any, with sources of any size.
func shortRating(plan *forest.Plan) *model.Conflict {
	r, found := mostExceeded(plan)
	if !found {
		return nil
	}
	part := suppliedBy(plan, r.head)
	conflict := NewConflict(plan.Network, model.Rating, r.limits, part)
	conflict.Message = "The ratings are too low, however large the sources are. In the orientation that comes closest, " + r.subject +
		" must carry " + r.figures + ". It feeds " + Consumers(plan.Network, part) + ". Raise that capacity, or lower the demand behind it."
	return conflict
}
