package explain

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/peak"
	"gridbalance/solver/internal/refusal"
)

// Shortage explains a core with no feasible candidate, whose first pass ran out of
// choices at the given node. It lifts one kind of limit at a time, and reads
// the cause from the candidate that then needs the least more. If the meter stops
// first, it names the place alone.
func Shortage(f *forest.Forest, stuck int32, meter *budget.Meter) *model.Conflict {
	tester, anyLoad := peak.New(f, meter), f.AnyLoad()
	var conflict *model.Conflict
	if candidate := tester.Try(anyLoad); candidate != nil {
		conflict = shortSource(tester.Minimize(candidate, nil), meter)
	} else if candidate := tightestRatings(f, anyLoad, meter); candidate != nil {
		conflict = shortRating(candidate)
	} else if unrated := peak.New(withRatingsRaised(f, model.Unlimited), meter); unrated.Sketch(anyLoad) == nil && !meter.Stopped() {
		conflict = rivalSources(f, unrated)
	}
	if conflict == nil {
		return Unexplained(f, stuck)
	}
	return conflict
}

// Unexplained names the node at which a pass got stuck, where a limit leaves no time to find the cause.
func Unexplained(f *forest.Forest, stuck int32) *model.Conflict {
	conflict := NewConflict(f.Network, model.Rating, nil, f.Branches(nil, f.Nodes[stuck].Original))
	conflict.Message = "No orientation supplies the part around " + f.Network.Describe(f.Nodes[stuck].Original) +
		" within its capacities. A limit was reached before the cause was found: raise it to learn more."
	return conflict
}

// shortSource explains the candidate with the least highest load, which is above 1.
func shortSource(least peak.Result, meter *budget.Meter) *model.Conflict {
	candidate, network := least.Candidate, least.Candidate.Network
	source := slices.MaxFunc(candidate.SourcesNear(candidate.MaxLoad), func(a, b int32) int { return cmp.Compare(candidate.Load(a), candidate.Load(b)) })
	original, capacity := candidate.Nodes[source].Original, candidate.Nodes[source].Capacity
	limits, alternative := []int32{original}, ""
	if eased := tightestRatings(candidate.Forest, exact.Closed(exact.Int(1)), meter); eased != nil {
		if r, found := mostExceeded(eased); found {
			limits = append(limits, r.limits...)
			alternative = " Higher ratings would also do, first that of " + r.subject + ": it would carry " + r.figures + "."
		}
	}
	part, flows := suppliedBy(candidate, source), flow.Estimate(network, candidate.Orientation())
	conflict, opening := NewConflict(network, model.SourceCapacity, limits, part), "In the best orientation found, "
	if least.Optimal {
		conflict.RequiredLoad, opening = flows.MaxLoad, "At best, "
	}
	conflict.Message = "The sources are too small. " + opening + network.Describe(original) + " must deliver " +
		model.Excess(flows.Node[original], capacity) + ", but its capacity is " + refusal.Figure(capacity) + ". It feeds " + Consumers(network, part) +
		". Supplying everything would need a peak load of " + model.Excess(100*flows.MaxLoad, 100) + "%." + alternative
	return conflict
}

// suppliedBy returns the nodes of the network that a node of the core feeds, itself included.
func suppliedBy(candidate *forest.Candidate, v int32) (part []int32) {
	for _, fed := range slices.Backward(exact.Cone(candidate, []int32{v})) {
		part = candidate.Branches(part, candidate.Nodes[fed].Original)
	}
	return part
}

// rivalSources explains a forest that radial operation cannot supply at any
// capacity: two sources must both feed the node where the pass got stuck.
func rivalSources(f *forest.Forest, unrated *peak.Tester) *model.Conflict {
	// descend follows children that cannot draw until it meets a source.
	descend := func(v, except int32) (path []int32, first int32) {
		for first = -1; f.Nodes[v].Kind != model.Source || len(path) == 0 && except >= 0; {
			child := f.Nodes[v].First
			for child < f.Nodes[v].End-1 && (unrated.CanDraw(child) || child == except) {
				child++
			}
			if v = child; first < 0 {
				first = child
			}
			path = append(path, f.Nodes[v].Original)
		}
		return path, first
	}
	meeting := unrated.Stuck
	one, first := descend(meeting, -1)
	if first < 0 {
		first = meeting
	}
	other, _ := descend(meeting, first)
	slices.Reverse(one)
	path := slices.Concat(one, []int32{f.Nodes[meeting].Original}, other)
	ends := []int32{path[0], path[len(path)-1]}
	conflict := NewConflict(f.Network, model.Structure, ends, path)
	conflict.Message = "Sources " + f.Network.Names(ends) + " are joined with no switch between them that can be open, so a node would have two supplies. " +
		`Add a switch on the path through ` + f.Network.Names(path) + `, or set sharing to "equal".`
	return conflict
}
