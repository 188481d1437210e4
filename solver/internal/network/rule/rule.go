// Package rule is the step at one node when loads have upper limits only, in
// fractions: from what the subtrees of its children can do to what its own can.
// Package peak has the same step in floats.
package rule

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
)

// Reach is the least flow that a subtree can draw from its parent, and the most
// that it can supply to it. Most is open where a limit is strict.
type Reach struct {
	Least              exact.Number
	Most               exact.End
	CanDraw, CanSupply bool
}

// Within narrows the reach to what the edge to the parent may carry.
func (r *Reach) Within(edge Ceiling) {
	if edge.Set {
		r.CanDraw, r.Most = r.CanDraw && edge.Admits(r.Least), edge.Lower(r.Most)
	}
}

// ByFallingMost is the order of a Node's children. Those that cannot supply come last.
func ByFallingMost(a, b *Reach) int {
	switch {
	case a.CanSupply && b.CanSupply:
		return b.Most.Cmp(a.Most)
	case a.CanSupply:
		return -1
	case b.CanSupply:
		return 1
	}
	return 0
}

// Feeders is a run of a node's children, in their order by falling most.
type Feeders struct{ From, Count int32 }

// Ceiling is an upper end that may be absent.
type Ceiling struct {
	End exact.End
	Set bool
}

// At returns the ceiling at an end.
func At(end exact.End) Ceiling { return Ceiling{end, true} }

// Lower returns the lower of the ceiling and an end.
func (c Ceiling) Lower(end exact.End) exact.End {
	if c.Set {
		return exact.Min(c.End, end)
	}
	return end
}

// Admits reports whether a number is within the ceiling.
func (c Ceiling) Admits(n exact.Number) bool { return !c.Set || exact.Closed(n).Cmp(c.End) <= 0 }

// rest is a sum of leasts, which is not possible if one of the children cannot draw.
type rest struct {
	sum      exact.Number
	possible bool
}

func (r rest) plus(other rest) rest {
	if !r.possible || !other.possible {
		return rest{}
	}
	return rest{r.sum.Add(other.sum), true}
}

// Node is one step. It may be used again for another node.
type Node struct {
	Kind   model.Kind
	Demand exact.Number
	// Output limits a source, and TotalLimit a switch.
	Output, TotalLimit Ceiling
	// Children must be sorted ByFallingMost.
	Children []*Reach

	// Reach is the result, with the children that feed the node when it draws its least and gives its most.
	Reach
	WhenDrawing, WhenGiving Feeders

	// rests[k] is what the node must take in when the first k children feed it.
	rests []rest
}

// Solve computes the result, and reports false if the meter stopped it.
func (n *Node) Solve(sharing model.Sharing, meter *budget.Meter) bool {
	count := len(n.Children)
	n.Reach, n.rests = Reach{}, slices.Grow(n.rests[:0], count+1)[:count+1]
	n.rests[count] = rest{n.Demand, true}
	for k, child := range slices.Backward(n.Children) {
		n.rests[k] = n.rests[k+1].plus(rest{child.Least, child.CanDraw})
		if !meter.Spend(4*n.rests[k].sum.Cost() + child.Most.Value.Cost()) {
			return false
		}
	}
	if sharing == model.SharingEqual {
		n.shareEqually()
	} else {
		n.shareNothing()
	}
	return true
}

func (n *Node) own() int {
	if n.Kind == model.Source {
		return 1
	}
	return 0
}

// shareEqually tries each prefix of the children as the feeders.
func (n *Node) shareEqually() {
	share := n.Output
	for k, rest := range n.rests {
		if k > 0 {
			if !n.Children[k-1].CanSupply {
				return
			}
			share = At(share.Lower(n.Children[k-1].Most))
		}
		if !rest.possible || !n.TotalLimit.Admits(rest.sum) {
			continue
		}
		supplies := k + n.own()
		if least := rest.sum.Over(supplies + 1); share.Admits(least) {
			n.accept(least, Feeders{0, int32(k)})
		}
		if supplies > 0 {
			n.offer(share.End.Times(supplies), rest, Feeders{0, int32(k)})
		}
	}
}

// shareNothing tries each single supply, and then several that carry nothing.
func (n *Node) shareNothing() {
	if n.Kind == model.Source {
		n.offer(n.Output.End, n.rests[0], Feeders{})
	} else if n.rests[0].possible && n.TotalLimit.Admits(n.rests[0].sum) {
		n.accept(n.rests[0].sum, Feeders{})
	}
	able, before := 0, rest{possible: true}
	for ; able < len(n.Children) && n.Children[able].CanSupply; able++ {
		child := n.Children[able]
		if n.Kind != model.Source {
			n.offer(child.Most, before.plus(n.rests[able+1]), Feeders{int32(able), 1})
		}
		before = before.plus(rest{child.Least, child.CanDraw})
	}
	if idle := n.rests[able]; n.Kind != model.Sink && idle.possible && idle.sum.Sign() == 0 && n.Output.Admits(idle.sum) {
		n.accept(idle.sum, Feeders{0, int32(able)})
		if able+n.own() > 0 {
			n.offer(exact.End{}, idle, Feeders{0, int32(able)})
		}
	}
}

func (n *Node) accept(least exact.Number, chosen Feeders) {
	if !n.CanDraw || least.Cmp(n.Least) < 0 {
		n.Least, n.CanDraw, n.WhenDrawing = least, true, chosen
	}
}

func (n *Node) offer(total exact.End, rest rest, chosen Feeders) {
	if !rest.possible {
		return
	}
	spare := n.TotalLimit.Lower(total).Sub(exact.Closed(rest.sum))
	if spare.Cmp(exact.End{}) >= 0 && (!n.CanSupply || spare.Cmp(n.Most) > 0) {
		n.Most, n.CanSupply, n.WhenGiving = spare, true, chosen
	}
}
