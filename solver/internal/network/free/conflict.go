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
	return s.shortRatings()
}

// shortRatings explains a pass that has failed with sources of any size. The part that
// goes short reaches down from the stuck node to the ratings that keep the sources below from giving more.
func (s *solver) shortRatings() *model.Conflict {
	f, top := s.forest, &s.forest.Nodes[s.stuck]
	var limits, part []int32
	if s.stuckInSwitch {
		limits = []int32{top.Original}
	} else if top.Parent >= 0 {
		limits = []int32{f.Nodes[top.Parent].Original, top.Original}
	}
	for queue := []int32{s.stuck}; len(queue) > 0; queue = queue[1:] {
		node := &f.Nodes[queue[0]]
		part = f.Branches(part, node.Original)
		for v := node.First; v < node.End; v++ {
			switch child, gives := &f.Nodes[v], s.subtrees[v].ends[up].Sign() >= 0; {
			case gives && node == top && s.stuckInSwitch:
				// What enters the switch is no help, as it is the way out that is too narrow.
			case gives && child.EdgeLimit != model.Unlimited && s.subtrees[v].ends[up].Cmp(f.ExactEdgeLimit(v)) == 0:
				limits = append(limits, child.Original, node.Original)
			case child.TotalLimit != model.Unlimited && gives:
				limits = append(limits, child.Original)
			default:
				queue = append(queue, v)
			}
		}
	}
	conflict := explain.NewConflict(f.Network, model.Rating, limits, part)
	conflict.Message = "The ratings are too low, however large the sources are. Not enough can reach " + explain.Consumers(f.Network, part) +
		". Raise the capacities of the switches or edges at " + f.Network.Names(conflict.Limits) + ", or lower that demand."
	return conflict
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
