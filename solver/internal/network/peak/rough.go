package peak

import (
	"math"

	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/outward"
)

var infinity = math.Inf(1)

// reachRoughly computes a node's reach from its children's in float64, with
// least rounded down and most up.
func (t *Tester) reachRoughly(v int32, limit float64) {
	node := &t.forest.Nodes[v]
	children := t.order[node.First:node.End]
	if len(children) > 1 {
		t.sortByMost(children)
	}
	// rests[k] is what the node must take in when the first k children feed it.
	if len(t.rests) <= len(children) {
		t.rests = make([]float64, 2*len(children)+1)
	}
	rests := t.rests[:len(children)+1]
	rests[len(children)] = outward.Down(node.Demand)
	for k := len(children) - 1; k >= 0; k-- {
		rests[k] = outward.Down(rests[k+1] + t.reach[children[k]].least)
	}
	output := infinity
	if node.Kind == model.Source {
		_, output = t.forest.Output(v, 0, limit)
	}
	r := &t.reach[v]
	*r = reach{least: infinity, most: cannotSupply}
	if t.forest.Sharing == model.SharingEqual {
		t.shareEqually(r, node, children, rests, output)
	} else {
		t.shareNothing(r, node, children, rests, output)
	}
	if node.Parent >= 0 {
		if r.least > node.EdgeLimit || node.MustFeed {
			r.least = infinity
		}
		r.most = outward.Min(r.most, node.EdgeLimit)
		if node.MustDraw {
			r.most = cannotSupply
		}
	}
}

// shareEqually tries each prefix of the children as the feeders. No other set
// does better: one more feeder never hurts while its most covers the share.
func (t *Tester) shareEqually(r *reach, node *forest.Node, children []int32, rests []float64, share float64) {
	for k, rest := range rests {
		if k > 0 {
			if share = outward.Min(share, t.reach[children[k-1]].most); share < 0 {
				return
			}
		}
		if rest > node.TotalLimit || rest == infinity {
			continue
		}
		supplies := float64(k + node.Own())
		if least := outward.TimesDown(rest, 1/(supplies+1)); least <= share && least < r.least {
			r.least, r.whenDrawing = least, feeders{Count: int32(k)}
		}
		if supplies > 0 {
			r.offer(outward.Min(outward.Up(supplies*share), node.TotalLimit)-rest, feeders{Count: int32(k)})
		}
	}
}

// shareNothing tries each single supply, and then several that carry nothing.
func (t *Tester) shareNothing(r *reach, node *forest.Node, children []int32, rests []float64, output float64) {
	if node.Kind == model.Source {
		r.offer(output-rests[0], feeders{})
	} else if rests[0] <= node.TotalLimit {
		r.least = rests[0]
	}
	able, before := 0, 0.0
	for ; able < len(children) && t.reach[children[able]].most >= 0; able++ {
		child := &t.reach[children[able]]
		if node.Kind != model.Source {
			r.offer(outward.Min(child.most, node.TotalLimit)-outward.Down(before+rests[able+1]), feeders{From: int32(able), Count: 1})
		}
		before = outward.Down(before + child.least)
	}
	if node.Kind != model.Sink && rests[able] == 0 {
		if r.least > 0 {
			r.least, r.whenDrawing = 0, feeders{Count: int32(able)}
		}
		if able+node.Own() > 0 {
			r.offer(0, feeders{Count: int32(able)})
		}
	}
}

func (r *reach) offer(spare float64, chosen feeders) {
	if spare = outward.Up(spare); spare >= 0 && spare > r.most {
		r.most, r.whenGiving = spare, chosen
	}
}
