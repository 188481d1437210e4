package roundedflow

import (
	"math/big"
	"slices"

	"gridbalance/solver/internal/network/model"
)

// way is a choice of the set J of children that feed a node, and of what the
// others draw. This file holds what Lemmas 11 and 13 have in common, with their
// remarks on sources, sinks and switches of finite capacity.
type way struct {
	// rest is Pow + Ξ: what the node's total is without the parent's draw.
	rest *big.Rat
	// limit is the greatest total that the node and its feeders allow, or nil for +∞.
	limit    *big.Rat
	children []*semi
}

// inWindow keeps the ends whose rounded share gives a source a load in the window.
func (p *pass) inWindow(v int32, ends []*cell) []*cell {
	if p.Nodes[v].Kind != model.Source {
		return ends
	}
	return slices.DeleteFunc(ends, func(end *cell) bool {
		return !p.meter.Spend(cost(end.rounded, p.amount[v])) || !p.window.holds(quo(end.rounded, p.amount[v]))
	})
}

// requests lists the values of o that an end needs: its feeders' at its rounded share g̃.
func (p *pass) requests(end *cell) []request {
	if end.feeders == 0 || p.meter.Stopped() {
		return nil
	}
	_, feeders := p.leadingTo(end)
	requests := make([]request, len(feeders))
	for j, child := range feeders {
		requests[j] = request{child, end.rounded}
	}
	return requests
}

// ways returns, for each value o_k(g̃) of the weakest feeder, the way to an end
// with the least sum of i, if that keeps the capacity constraints.
func (p *pass) ways(v int32, supplies int, end *cell) []way {
	if p.meter.Stopped() {
		return nil
	}
	cells, feeders := p.leadingTo(end)
	var found []way
	for _, weakest := range p.weakestOffers(end, feeders) {
		rest := p.leastSum(cells, func(child int32) bool {
			offer := p.supplied[request{child, end.rounded}]
			p.meter.Spend(10)
			return offer != nil && offer.flow.Cmp(weakest) >= 0
		})
		if p.meter.Stopped() {
			return nil
		}
		if rest == nil {
			continue
		}
		if p.Nodes[v].Kind == model.Sink {
			rest = addPart(rest, p.amount[v], 1)
		}
		p.meter.Spend(2 * cost(rest, rest))
		if limit := p.limit(v, supplies, weakest); limit == nil || rest.Cmp(limit) <= 0 {
			found = append(found, way{rest, limit, p.childrenOf(end)})
		}
	}
	return found
}

// weakestOffers returns the distinct o_k(g̃) for k ≤ p − d + 1: the offers that d
// children can match. With no feeder the least offer is +∞, which is nil.
func (p *pass) weakestOffers(end *cell, feeders []int32) []*big.Rat {
	if end.feeders == 0 {
		return []*big.Rat{nil}
	}
	var offers, weakest []*big.Rat
	for _, child := range feeders {
		if offer := p.supplied[request{child, end.rounded}]; offer != nil {
			offers = append(offers, offer.flow)
		}
	}
	// Counting costs no more than the tables that follow, and a sort would enlarge the module.
	for k, offer := range offers {
		asStrong, repeated := 0, false
		for j := 0; j < len(offers) && !repeated && p.meter.Spend(cost(offer, offers[j])/8); j++ {
			if order := offers[j].Cmp(offer); order >= 0 {
				asStrong, repeated = asStrong+1, order == 0 && j < k
			}
		}
		if asStrong >= end.feeders && !repeated {
			weakest = append(weakest, offer)
		}
	}
	return weakest
}

// limit returns the greatest total at v when no supply may give more than the
// weakest. A switch's capacity bounds its total, as in Definition 1; the remark
// after Lemma 13 compares it with one arc's flow, which is a slip.
func (p *pass) limit(v int32, supplies int, weakest *big.Rat) *big.Rat {
	share := weakest
	if p.Nodes[v].Kind == model.Source {
		share = least(share, p.amount[v])
	}
	var total *big.Rat
	if share != nil {
		total = times(share, supplies)
	}
	if p.Nodes[v].Kind == model.Switch {
		total = least(total, p.amount[v])
	}
	return total
}

// childrenOf reads back the children's semi-orientations that leastSum chose.
func (p *pass) childrenOf(end *cell) (children []*semi) {
	for s := end.via; s != nil; s = s.from.via {
		if s.feeds() {
			children = append(children, p.supplied[request{s.child, end.rounded}])
		} else if s.drawing != nil {
			children = append(children, s.drawing)
		}
	}
	return children
}
