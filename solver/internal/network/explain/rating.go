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

// tightestRatings returns a candidate within the load limit that exceeds the ratings
// by about as little as any, or nil if no ratings would be enough.
func tightestRatings(f *forest.Forest, limit exact.End, meter *budget.Meter) *forest.Candidate {
	raised := withRatingsRaised(f, model.Unlimited)
	tester := peak.New(raised, meter)
	best := tester.Sketch(limit)
	if best == nil {
		return nil
	}
	for low, high := 0x1p-56*f.TotalDemand, 2*f.TotalDemand; high > 1.001*low && !meter.Stopped(); {
		extra := math.Sqrt(low) * math.Sqrt(high)
		raiseRatings(raised, f, extra)
		if candidate := tester.Sketch(limit); candidate != nil {
			best, high = candidate, extra
		} else {
			low = extra
		}
	}
	return f.Measure(best.FeedsParent)
}

// rating is a switch or an edge that a candidate overloads.
type rating struct {
	// head is the node of the core that the flow enters.
	head             int32
	limits           []int32
	subject, figures string
}

// mostExceeded returns the rating that a candidate exceeds by the most, or else comes nearest to.
func mostExceeded(candidate *forest.Candidate) (r rating, found bool) {
	worst, isEdge, excess := int32(0), false, math.Inf(-1)
	for v := range int32(len(candidate.Nodes)) {
		node := &candidate.Nodes[v]
		if over := candidate.Total(v) - node.TotalLimit; over > excess && candidate.Total(v) > 0 {
			worst, isEdge, excess = v, false, over
		}
		if over := candidate.Share(candidate.Head(v)) - node.EdgeLimit; over > excess && node.Parent >= 0 && candidate.Share(candidate.Head(v)) > 0 {
			worst, isEdge, excess = v, true, over
		}
	}
	if math.IsInf(excess, -1) {
		return r, false
	}
	network, node := candidate.Network, &candidate.Nodes[worst]
	r = rating{head: worst, limits: []int32{node.Original}, subject: network.Describe(node.Original)}
	flow, capacity := candidate.Total(worst), network.Nodes[node.Original].Capacity
	if isEdge {
		r.head = candidate.Head(worst)
		edge, head := network.Edges[node.Edge], candidate.Nodes[r.head].Original
		r.limits, r.subject = []int32{edge.Other(head), head}, network.DescribeEdge(edge.Other(head), head)
		flow, capacity = candidate.Share(r.head), edge.Capacity
	}
	r.figures = model.Excess(flow, capacity*candidate.Utilization) + ", but " + candidate.Rating(capacity)
	return r, true
}

// shortRating explains a candidate that exceeds the ratings as little as any, with sources of any size.
func shortRating(candidate *forest.Candidate) *model.Conflict {
	r, found := mostExceeded(candidate)
	if !found {
		return nil
	}
	part := suppliedBy(candidate, r.head)
	conflict := NewConflict(candidate.Network, model.Rating, r.limits, part)
	conflict.Message = "The ratings are too low, however large the sources are. In the orientation that comes closest, " + r.subject +
		" must carry " + r.figures + ". It feeds " + Consumers(candidate.Network, part) + ". Raise that capacity, or lower the demand behind it."
	return conflict
}
