package search

import "gridbalance/solver/internal/grid/plan/outcome"

// everywhere returns the places of all ties.
func (s *Search) everywhere() []int32 {
	places := s.region[:0]
	for place := range int32(len(s.forest.Ties)) {
		places = append(places, place)
	}
	return places
}

// drawRegion returns the places of the ties nearest to a bus: mostly the one in most trouble, or else any.
func (s *Search) drawRegion() []int32 {
	f, g := s.forest, s.judge.Graph
	size := tuning.leastRegion
	for size < tuning.mostRegion && s.random.Below(100) < tuning.growPercent {
		size *= 2
	}
	if size >= len(f.Ties) {
		return s.everywhere()
	}
	centre := g.Edges[f.Ties[s.random.Below(len(f.Ties))]].From
	summary := f.Summary()
	if (summary.Excess+summary.Dark > 0 || s.judge.Objective == outcome.MinMaxLoading) && s.random.Below(100) < tuning.focusPercent {
		centre = f.Trouble()
	}
	places := s.region[:0]
	if s.capped() {
		// Actions that are spent elsewhere must be free to come here.
		for place, tie := range f.Ties {
			if g.Edges[tie].Cost < 0 && s.random.Below(s.mostActions/2+1) < size/2 {
				places = append(places, int32(place))
			}
		}
	}
	return s.appendNearest(places, centre, size)
}

// appendNearest adds the places of the given number of ties, the nearest to a bus first.
func (s *Search) appendNearest(places []int32, centre int32, count int) []int32 {
	f, g := s.forest, s.judge.Graph
	seen, queue := make([]bool, g.Nodes()), []int32{centre}
	seen[centre] = true
	for next := 0; next < len(queue) && count > 0; next++ {
		for _, edge := range g.Around.At(queue[next]) {
			other := g.Edges[edge].Other(queue[next])
			if !f.InTree(edge) && queue[next] == g.Edges[edge].To {
				places = append(places, f.PlaceOf(edge))
				count--
			}
			if !seen[other] && other != g.Root {
				seen[other], queue = true, append(queue, other)
			}
		}
	}
	s.judge.Meter.Spend(len(queue) + g.Nodes()/64)
	return places
}
