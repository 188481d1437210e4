package roundedflow

import (
	"math/big"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/refusal"
)

// Flow is the rounded flow F̃(v) of Definition 6, for every node v: the rounded
// flow on each arc that enters v, and the rounded output of a source. Every
// switch and sink must have an entering arc. Capacities are not checked.
func (s *Scheme) Flow(orientation model.Orientation) ([]*big.Rat, error) {
	if len(orientation) != len(s.instance.Edges) {
		return nil, &refusal.Error{Code: refusal.InvalidOrientation, Message: "The orientation must have one entry for each edge."}
	}
	for v, d := range s.instance.supplies(orientation) {
		if d == 0 {
			unfed := int32(v)
			return nil, &refusal.Error{Code: refusal.InvalidOrientation, Message: "No arc enters " + s.instance.Name(unfed) + ".", Nodes: []int32{unfed}}
		}
	}
	return s.instance.flow(orientation, s.rounding.extend, budget.New(0)), nil
}

// Loads returns the lowest and the highest rounded load of Definition 7, m̃ and
// M̃. The rounded load reserve R̃ is their difference.
func (s *Scheme) Loads(orientation model.Orientation) (lowest, highest *big.Rat, err error) {
	flow, err := s.Flow(orientation)
	if err != nil {
		return nil, nil, err
	}
	extremes := s.instance.loads(flow, budget.New(0))
	return extremes.lowest, extremes.highest, nil
}

// supplies counts each node's entering arcs, with one more at a source.
func (in *instance) supplies(orientation model.Orientation) []int {
	count := make([]int, len(in.Nodes))
	for v := range count {
		count[v] = in.ownSupply(int32(v))
	}
	for e, edge := range in.Edges {
		_, head := edge.Ends(orientation[e])
		count[head]++
	}
	return count
}

// flow sums each node's demand and its successors' flows, a term at a time, with
// extend. So addPart gives the flow of Definition 1, and Rounding.extend that
// of Definition 6. It returns nil if the meter stops.
func (in *instance) flow(orientation model.Orientation, extend func(sum, term *big.Rat, d int) *big.Rat, meter *budget.Meter) []*big.Rat {
	supplies := in.supplies(orientation)
	waiting := make([]int, len(in.Nodes))
	var ready []int32
	for v := range int32(len(in.Nodes)) {
		if waiting[v] = len(in.links[v]) + in.ownSupply(v) - supplies[v]; waiting[v] == 0 {
			ready = append(ready, v)
		}
	}
	flow := make([]*big.Rat, len(in.Nodes))
	for next := 0; next < len(ready); next++ {
		v := ready[next]
		sum := new(big.Rat)
		if in.Nodes[v].Kind == model.Sink {
			sum = extend(sum, in.amount[v], supplies[v])
		}
		for _, l := range in.links[v] {
			if !meter.Spend(2 * cost(sum, sum)) {
				return nil
			}
			if tail, _ := in.Edges[l.edge].Ends(orientation[l.edge]); tail == v {
				sum = extend(sum, flow[l.neighbour], supplies[v])
			} else if waiting[l.neighbour]--; waiting[l.neighbour] == 0 {
				ready = append(ready, l.neighbour)
			}
		}
		flow[v] = sum
	}
	return flow
}

// extremes holds the lowest and the highest load of an orientation, real or rounded.
type extremes struct{ lowest, highest *big.Rat }

func (e extremes) reserve() *big.Rat { return sub(e.highest, e.lowest) }

// loads is incomplete if the meter stops.
func (in *instance) loads(flow []*big.Rat, meter *budget.Meter) extremes {
	found := extremes{highest: new(big.Rat)}
	for v, output := range flow {
		if in.Nodes[v].Kind == model.Source && meter.Spend(cost(output, in.amount[v])) {
			load := quo(output, in.amount[v])
			found = extremes{least(found.lowest, load), greatest(found.highest, load)}
		}
	}
	return found
}
