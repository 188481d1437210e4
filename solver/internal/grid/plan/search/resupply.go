package search

import (
	"container/heap"
	"slices"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/radial"
)

// darkAreas tells, for each bus, the top of the area that it lies dark in, or None once it has supply.
type darkAreas []int32

// Resupply lights the dark areas of the first tree quickly, with no regard for the number of actions.
//
// It tries to feed all of them along their shortest ways at once, which takes near-linear time. If that breaks a
// limit, it closes one tie at a time while the limits allow, and then feeds a piece of each area that is left.
func (s *Search) Resupply() {
	j, f := s.judge, s.forest
	first := radial.State{Ties: j.Graph.Ties}
	f.Restore(first)
	s.region, s.mostActions, s.perExcess, s.perAction = s.region[:0], j.MaxActions, tuning.mostPenalty, 0
	areas := s.darkAreas()
	ways := s.shortestWays(areas)
	ways = ways[:max(0, min(len(ways), s.mostActions-f.Actions))]
	f.Restore(s.stateAfter(ways))
	if j.Meter.Stopped() || len(ways) == 0 || !j.Assess().Feasible {
		f.Restore(first)
		j.Measure()
	} else {
		areas = s.darkAreas()
		ways = nil
	}

	ties := make([]int32, 0, len(ways)+len(j.Graph.Ties))
	for _, way := range ways {
		ties = append(ties, way.Tie)
	}
	ties = append(ties, j.Graph.Ties...)
	for s.feedWhole(ties, areas) {
	}
	s.feedPieces(j.Graph.Ties, areas)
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

// feedWhole closes each tie whose whole area the limits allow by the estimates, and reports whether that has supplied more.
func (s *Search) feedWhole(ties []int32, areas darkAreas) (gained bool) {
	f := s.forest
	start, taken, sweepAt := f.Save(radial.State{}), []radial.Exchange(nil), int64(0)
	for _, tie := range ties {
		way, found := s.wayIn(tie, areas)
		if !found || f.ExcessBehind(way) > 0 || f.Try(way).Excess > f.Summary().Excess {
			if !s.judge.Spend() {
				break
			}
			continue
		}
		s.feed(way, areas)
		taken = append(taken, way)
		if s.judge.Meter.Spent() >= sweepAt {
			sweepAt = s.refresh()
		}
	}
	if len(taken) == 0 {
		return false
	}
	// The estimates are a little hopeful, so the last closings may have to go again.
	for fewer := 1; !s.judge.Assess().Feasible && len(taken) > 0; fewer *= 2 {
		taken = taken[:max(0, len(taken)-fewer)]
		f.Restore(start)
		f.Restore(s.stateAfter(taken))
		copy(areas, s.darkAreas())
		if !s.judge.Spend() {
			return false
		}
	}
	return len(taken) > 0 && s.judge.Spend()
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

// shortestWays returns one way into each dark area that has consumers in or behind it, the nearest to a source first.
// It is Dijkstra's method over the impedances, and passes over a tie that cannot carry even its own area.
func (s *Search) shortestWays(areas darkAreas) (ways []radial.Exchange) {
	f, g := s.forest, s.judge.Graph
	reached, entered := make([]bool, g.Nodes()), make([]bool, g.Nodes())
	queue := arrivals{{bus: g.Root, edge: graph.None}}
	for len(queue) > 0 && s.judge.Meter.Spend(workPerArrival+f.Work()) {
		next := heap.Pop(&queue).(arrival)
		if reached[next.bus] {
			continue
		}
		if next.edge != graph.None && !f.InTree(next.edge) {
			way := radial.Exchange{Tie: next.edge, End: next.bus, Top: areas[next.bus], Meet: g.Root}
			if entered[way.Top] || f.ExcessBehind(way) > 0 {
				continue
			}
			entered[way.Top] = true
			ways = append(ways, way)
		}
		reached[next.bus] = true
		for _, edge := range g.Around.At(next.bus) {
			other := g.Edges[edge].Other(next.bus)
			if !reached[other] && (f.Closed(edge) || g.Edges[edge].Cost > 0 && areas[other] != graph.None) {
				heap.Push(&queue, arrival{next.distance + f.Impedance(edge) + leastImpedance, other, edge})
			}
		}
	}
	return s.toConsumers(ways, areas)
}

// toConsumers drops the ways that lead to no consumer.
func (s *Search) toConsumers(ways []radial.Exchange, areas darkAreas) []radial.Exchange {
	g := s.judge.Graph
	needed := make([]bool, g.Nodes())
	for bus, top := range areas {
		if top != graph.None && s.judge.DemandAt(int32(bus)) > 0 {
			needed[top] = true
		}
	}
	for _, way := range slices.Backward(ways) {
		if above := areas[g.Edges[way.Tie].Other(way.End)]; above != graph.None && needed[way.Top] {
			needed[above] = true
		}
	}
	return slices.DeleteFunc(ways, func(way radial.Exchange) bool { return !needed[way.Top] })
}

const (
	workPerArrival = 4
	// leastImpedance makes a way over fewer ideal branches the shorter one.
	leastImpedance = 1e-9
)

type arrival struct {
	distance  float64
	bus, edge int32
}

// arrivals is a heap, with the nearest first.
type arrivals []arrival

func (a arrivals) Len() int           { return len(a) }
func (a arrivals) Less(i, j int) bool { return a[i].distance < a[j].distance }
func (a arrivals) Swap(i, j int)      { a[i], a[j] = a[j], a[i] }
func (a *arrivals) Push(x any)        { *a = append(*a, x.(arrival)) }

func (a *arrivals) Pop() any {
	last := (*a)[len(*a)-1]
	*a = (*a)[:len(*a)-1]
	return last
}
