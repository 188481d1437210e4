package free

import (
	"slices"

	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/explain"
	"gridbalance/solver/internal/network/model"
)

// shortage explains a failed pass with no pins, by lifting the limit on loads.
func (s *solver) shortage() *model.Conflict {
	f, stuck := s.forest, s.stuck
	s.fullLoad = f.AnyLoad().Value
	if s.feasible() {
		if loads := s.loads(); !s.meter.Stopped() {
			return s.shortSources(loads)
		}
	}
	if s.meter.Stopped() {
		return explain.Unexplained(f, stuck)
	}
	node := &f.Nodes[s.stuck]
	var part []int32
	for below := []int32{s.stuck}; len(below) > 0; below = below[1:] {
		part = f.Branches(part, f.Nodes[below[0]].Original)
		for child := f.Nodes[below[0]].First; child < f.Nodes[below[0]].End; child++ {
			below = append(below, child)
		}
	}
	conflict := explain.NewConflict(f.Network, model.Rating, append([]int32{node.Original}, s.ratingsBelow(s.stuck)...), part)
	conflict.Message = "The ratings are too low, however large the sources are. Not enough can reach the part around " +
		f.Network.Describe(node.Original) + ". Raise the capacities at " + f.Network.Names(conflict.Limits) + ", or lower the demand there."
	return conflict
}

// ratingsBelow returns the rated switches and the ends of the rated edges that first stand between a node and the sources below it.
func (s *solver) ratingsBelow(top int32) (limits []int32) {
	nodes := s.forest.Nodes
	for queue := []int32{top}; len(queue) > 0; queue = queue[1:] {
		switch node := &nodes[queue[0]]; {
		case node.Parent >= 0 && node.EdgeLimit != model.Unlimited && queue[0] != top:
			limits = append(limits, nodes[node.Parent].Original, node.Original)
		case node.TotalLimit != model.Unlimited && queue[0] != top:
			limits = append(limits, node.Original)
		default:
			for child := node.First; child < node.End; child++ {
				queue = append(queue, child)
			}
		}
	}
	if node := &nodes[top]; node.Parent >= 0 && node.EdgeLimit != model.Unlimited {
		limits = append(limits, nodes[node.Parent].Original)
	}
	return limits
}

// shortSources explains the fair loads, of which the highest is above 1.
func (s *solver) shortSources(loads []exact.Number) *model.Conflict {
	f, highest, c := s.forest, slices.MaxFunc(loads, exact.Number.Cmp), s.carry(loads)
	var sources, limits, part []int32
	for v := range int32(len(loads)) {
		if loads[v].Cmp(highest) == 0 {
			sources, limits = append(sources, v), append(limits, f.Nodes[v].Original)
		}
	}
	for _, fed := range slices.Backward(exact.Cone(f.Measure(c.orient(f)), sources)) {
		part = f.Branches(part, f.Nodes[fed].Original)
	}
	conflict := explain.NewConflict(f.Network, model.SourceCapacity, limits, part)
	conflict.RequiredLoad = highest.Float()
	conflict.Message = "The sources are too small, even with free sharing. Supplying everything would need a peak load of " +
		model.Excess(100*conflict.RequiredLoad, 100) + "% at " + f.Network.Names(limits) + ", for " + explain.Consumers(f.Network, part) + "."
	return conflict
}
