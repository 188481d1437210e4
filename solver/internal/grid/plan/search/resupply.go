package search

import (
	"slices"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/radial"
)

const (
	// A bisection ends within one part in finestBisection.
	finestBisection = 64
	// uncheckedWork, for each bus, is what may be spent on closings before their state is judged.
	uncheckedWork = 100
)

// darkAreas tells, for each bus, the top of the area that it lies dark in, or None once it has supply.
type darkAreas []int32

// Resupply lights the dark areas of the first tree quickly, with no regard for the number of actions.
//
// It feeds as many as the limits allow along their shortest ways, the nearest first, which takes near-linear time.
// Then it closes one tie at a time, and at last feeds a piece of each area that is left.
func (s *Search) Resupply() {
	j, f := s.judge, s.forest
	f.Restore(radial.State{Ties: j.Graph.Ties})
	s.region, s.mostActions, s.perExcess, s.perAction = s.region[:0], j.MaxActions, tuning.mostPenalty, 0
	ways := s.shortestWays(s.darkAreas())
	ways = ways[:max(0, min(len(ways), s.mostActions-f.Actions))]
	start := f.Save(radial.State{})
	f.Restore(s.stateAfter(ways))
	fed := s.keepWhatFits(start, ways)

	var ties []int32
	for _, way := range ways[fed:] {
		ties = append(ties, way.Tie)
	}
	ties = append(ties, j.Graph.Ties...)
	areas := s.darkAreas()
	for s.feedWhole(ties, areas) {
	}
	s.feedPieces(j.Graph.Ties, areas)
}

// keepWhatFits takes a forest in which some ways have been closed since a start. It opens the last ones again, by bisection,
// as far as the limits ask for that, and returns how many it keeps.
func (s *Search) keepWhatFits(start radial.State, ways []radial.Exchange) (kept int) {
	j, f := s.judge, s.forest
	if len(ways) > 0 && j.Spend() && j.Assess().Feasible {
		return len(ways)
	}
	closeFirst := func(count int) {
		f.Restore(start)
		f.Restore(s.stateAfter(ways[:count]))
	}
	for tooMany := len(ways); tooMany-kept > 1+len(ways)/finestBisection && j.Spend(); {
		count := (kept + tooMany) / 2
		closeFirst(count)
		if j.Assess().Feasible {
			kept = count
		} else {
			tooMany = count
		}
	}
	if j.Spend() {
		closeFirst(kept)
		j.Measure()
	}
	return kept
}

func (s *Search) darkAreas() darkAreas {
	f, g := s.forest, s.judge.Graph
	areas := slices.Repeat([]int32{graph.None}, g.Nodes())
	for _, edge := range g.Around.At(g.Root) {
		if top := g.Edges[edge].To; g.Edges[edge].Kind == graph.Anchor && f.InTree(edge) {
			for _, bus := range f.FedBy(top) {
				areas[bus] = top
			}
		}
	}
	return areas
}

// wayIn returns the exchange by which a tie feeds a dark area from a bus that has supply, if it is such a tie.
func (s *Search) wayIn(tie int32, areas darkAreas) (way radial.Exchange, found bool) {
	g := s.judge.Graph
	lit, end := g.Edges[tie].From, g.Edges[tie].To
	if areas[lit] != graph.None {
		lit, end = end, lit
	}
	way = radial.Exchange{Tie: tie, End: end, Top: areas[end], Meet: g.Root}
	return way, areas[lit] == graph.None && areas[end] != graph.None && s.forest.Actions < s.mostActions
}

func (s *Search) feed(way radial.Exchange, areas darkAreas) {
	for _, bus := range s.forest.FedBy(way.Top) {
		areas[bus] = graph.None
	}
	s.forest.Apply(way)
}

// feedWhole closes each tie whose whole area the limits allow, and reports whether that has supplied more.
// It shows the judge its state now and then, so that a limit on the work loses little.
func (s *Search) feedWhole(ties []int32, areas darkAreas) (gained bool) {
	for len(ties) > 0 && s.judge.Spend() {
		start := s.forest.Save(radial.State{})
		var taken []radial.Exchange
		taken, ties = s.feedByEstimates(ties, areas)
		if len(taken) == 0 {
			continue
		}
		// The estimates are a little hopeful.
		kept := s.keepWhatFits(start, taken)
		if kept < len(taken) && s.judge.Spend() {
			copy(areas, s.darkAreas())
		}
		gained = gained || kept > 0
	}
	return gained
}

// feedByEstimates closes ties for the work of a few power flows, and returns their ways and the ties that it has not come to.
func (s *Search) feedByEstimates(ties []int32, areas darkAreas) (taken []radial.Exchange, rest []int32) {
	f, meter := s.forest, s.judge.Meter
	end, sweepAt := meter.Spent()+int64(uncheckedWork*len(areas)), int64(0)
	for i, tie := range ties {
		if !s.judge.Spend() || meter.Spent() > end && len(taken) > 0 {
			return taken, ties[i:]
		}
		way, found := s.wayIn(tie, areas)
		if !found || f.ExcessBehind(way) > 0 || f.Try(way).Excess > f.Summary().Excess {
			continue
		}
		s.feed(way, areas)
		taken = append(taken, way)
		if meter.Spent() >= sweepAt {
			sweepAt = s.refresh()
		}
	}
	return taken, nil
}

// feedPieces closes each tie to an area that is still dark, and cuts off as much as the limits ask for.
func (s *Search) feedPieces(ties []int32, areas darkAreas) {
	f := s.forest
	least := s.descend()
	for _, tie := range ties {
		way, found := s.wayIn(tie, areas)
		if !found || !s.judge.Spend() {
			continue
		}
		before := f.Save(radial.State{})
		f.Apply(way)
		if energy := s.descend(); energy >= least {
			f.Restore(before)
		} else {
			least = energy
			copy(areas, s.darkAreas())
		}
	}
}

// stateAfter returns the forest's state with some ties closed in place of their areas' anchors.
func (s *Search) stateAfter(ways []radial.Exchange) radial.State {
	state := s.forest.Save(radial.State{})
	for _, way := range ways {
		state.Ties[s.forest.PlaceOf(way.Tie)] = s.forest.Opens(way)
	}
	return state
}
