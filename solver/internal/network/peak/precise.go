package peak

import (
	"slices"

	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
)

// exactReach is a reach in fractions. Its most is open where the limit is strict.
type exactReach struct {
	least              exact.Number
	most               exact.End
	canDraw, canSupply bool
}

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

// ceiling is an upper end that may be absent.
type ceiling struct {
	end exact.End
	set bool
}

func (c ceiling) lower(end exact.End) exact.End {
	if c.set {
		return exact.Min(c.end, end)
	}
	return end
}

func (c ceiling) admits(n exact.Number) bool { return !c.set || exact.Closed(n).Cmp(c.end) <= 0 }

// preciseNode is rough.go's rule for one node, step for step, in fractions.
type preciseNode struct {
	exactReach
	choices    *reach
	kind       model.Kind
	own        int
	children   []exactReach
	rests      []rest
	totalLimit ceiling
}

// reachExactly computes a node's reach without rounding. A child that is not
// precise enters with its float bounds, which err in the plan's favour.
func (t *Tester) reachExactly(v int32, limit exact.End) {
	node := &t.forest.Nodes[v]
	p := preciseNode{choices: &t.reach[v], kind: node.Kind, own: node.Own(), children: t.takeChildren(t.order[node.First:node.End])}
	p.rests = make([]rest, len(p.children)+1)
	p.rests[len(p.children)] = rest{t.forest.ExactDemand(v), true}
	for k, child := range slices.Backward(p.children) {
		p.rests[k] = p.rests[k+1].plus(rest{child.least, child.canDraw})
		if !t.meter.Spend(4*p.rests[k].sum.Cost() + child.most.Value.Cost()) {
			return
		}
	}
	var output ceiling
	if node.Kind == model.Source {
		output = ceiling{limit.Mul(t.forest.ExactCapacity(v)), true}
	} else if node.TotalLimit != model.Unlimited {
		p.totalLimit = ceiling{exact.Closed(t.forest.ExactTotalLimit(v)), true}
	}
	if t.forest.Sharing == model.SharingEqual {
		p.shareEqually(output)
	} else {
		p.shareNothing(output)
	}
	if node.Parent >= 0 && node.EdgeLimit != model.Unlimited {
		edge := ceiling{exact.Closed(t.forest.ExactEdgeLimit(v)), true}
		p.canDraw, p.most = p.canDraw && edge.admits(p.least), edge.lower(p.most)
	}
	t.meter.Spend(10 + p.least.Cost() + 2*p.most.Value.Cost())
	p.choices.least, p.choices.most = infinity, cannotSupply
	if p.canDraw {
		p.choices.least, _ = p.least.Enclose()
	}
	if p.canSupply {
		_, p.choices.most = p.most.Value.Enclose()
	}
	if node.Parent >= 0 && t.precise[node.Parent] {
		t.exact[v] = p.exactReach
	}
}

// takeChildren sorts the children by falling most, and hands over their
// fractions, which on a long chain are too large to keep.
func (t *Tester) takeChildren(order []int32) []exactReach {
	type child struct {
		exactReach
		node int32
	}
	children := make([]child, len(order))
	for i, v := range order {
		r := exactReach{canDraw: t.CanDraw(v), canSupply: t.reach[v].most >= 0}
		if t.precise[v] {
			r = t.exact[v]
			delete(t.exact, v)
		} else {
			if r.canDraw {
				r.least = exact.FromFloat(t.reach[v].least)
			}
			r.most = exact.Closed(exact.FromFloat(t.reach[v].most))
		}
		if !r.canSupply {
			r.most = exact.Closed(exact.Int(cannotSupply))
		}
		children[i] = child{r, v}
	}
	slices.SortFunc(children, func(a, b child) int { return b.most.Cmp(a.most) })
	sorted := make([]exactReach, len(order))
	for i := range children {
		order[i], sorted[i] = children[i].node, children[i].exactReach
	}
	return sorted
}

func (p *preciseNode) shareEqually(share ceiling) {
	for k, rest := range p.rests {
		if k > 0 {
			if !p.children[k-1].canSupply {
				return
			}
			share = ceiling{share.lower(p.children[k-1].most), true}
		}
		if !rest.possible || !p.totalLimit.admits(rest.sum) {
			continue
		}
		if least := rest.sum.Div(exact.Int(k + p.own + 1)); share.admits(least) {
			p.accept(least, feeders{0, int32(k)})
		}
		if k+p.own > 0 {
			p.offer(share.end.Mul(exact.Int(k+p.own)), rest, feeders{0, int32(k)})
		}
	}
}

func (p *preciseNode) shareNothing(output ceiling) {
	if p.kind == model.Source {
		p.offer(output.end, p.rests[0], feeders{})
	} else if p.rests[0].possible && p.totalLimit.admits(p.rests[0].sum) {
		p.accept(p.rests[0].sum, feeders{})
	}
	able, before := 0, rest{possible: true}
	for ; able < len(p.children) && p.children[able].canSupply; able++ {
		child := &p.children[able]
		if p.kind != model.Source {
			p.offer(child.most, before.plus(p.rests[able+1]), feeders{int32(able), 1})
		}
		before = before.plus(rest{child.least, child.canDraw})
	}
	if idle := p.rests[able]; p.kind != model.Sink && idle.possible && idle.sum.Sign() == 0 && output.admits(idle.sum) {
		p.accept(idle.sum, feeders{0, int32(able)})
		if able+p.own > 0 {
			p.offer(exact.End{}, idle, feeders{0, int32(able)})
		}
	}
}

func (p *preciseNode) accept(least exact.Number, chosen feeders) {
	if !p.canDraw || least.Cmp(p.least) < 0 {
		p.least, p.canDraw, p.choices.whenDrawing = least, true, chosen
	}
}

func (p *preciseNode) offer(total exact.End, rest rest, chosen feeders) {
	if !rest.possible {
		return
	}
	spare := p.totalLimit.lower(total).Sub(exact.Closed(rest.sum))
	if spare.Cmp(exact.End{}) >= 0 && (!p.canSupply || spare.Cmp(p.most) > 0) {
		p.most, p.canSupply, p.choices.whenGiving = spare, true, chosen
	}
}
