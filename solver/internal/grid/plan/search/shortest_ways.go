package search

import (
	"container/heap"
	"slices"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/radial"
)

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
