package peak

import (
	"slices"

	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/rule"
)

// reachExactly computes a node's reach without rounding. A child that is not
// precise enters with its float bounds, which err in the candidate's favour.
func (t *Tester) reachExactly(v int32, limit exact.End) {
	node, p := &t.forest.Nodes[v], &t.node
	p.Kind, p.Demand, p.Output, p.TotalLimit = node.Kind, t.forest.ExactDemand(v), rule.Ceiling{}, rule.Ceiling{}
	p.Children = t.takeChildren(t.order[node.First:node.End])
	if node.Kind == model.Source {
		_, limit = t.forest.Window(v, exact.End{}, limit)
		p.Output = rule.At(limit.Mul(t.forest.ExactCapacity(v)))
	} else if node.TotalLimit != model.Unlimited {
		p.TotalLimit = rule.At(exact.Closed(t.forest.ExactTotalLimit(v)))
	}
	if !p.Solve(t.forest.Sharing, t.meter) {
		return
	}
	if node.Parent >= 0 && node.EdgeLimit != model.Unlimited {
		p.Within(rule.At(exact.Closed(t.forest.ExactEdgeLimit(v))))
	}
	p.CanDraw, p.CanSupply = p.CanDraw && !node.MustFeed, p.CanSupply && !node.MustDraw
	t.meter.Spend(10 + p.Least.Cost() + 2*p.Most.Value.Cost())
	r := &t.reach[v]
	*r = reach{infinity, cannotSupply, p.WhenDrawing, p.WhenGiving}
	if p.CanDraw {
		r.least, _ = p.Least.Enclose()
	}
	if p.CanSupply {
		_, r.most = p.Most.Value.Enclose()
	}
	if node.Parent >= 0 && t.precise[node.Parent] {
		t.exact[v] = p.Reach
	}
}

// takeChildren sorts the children by falling most, and hands over their
// fractions, which on a long chain are too large to keep.
func (t *Tester) takeChildren(order []int32) []*rule.Reach {
	type child struct {
		*rule.Reach
		node int32
	}
	reaches, children := make([]rule.Reach, len(order)), make([]child, len(order))
	for i, v := range order {
		r := &reaches[i]
		r.CanDraw, r.CanSupply = t.CanDraw(v), t.reach[v].most >= 0
		if t.precise[v] {
			*r = t.exact[v]
			delete(t.exact, v)
		} else {
			if r.CanDraw {
				r.Least = exact.FromFloat(t.reach[v].least)
			}
			r.Most = exact.Closed(exact.FromFloat(t.reach[v].most))
		}
		if !r.CanSupply {
			r.Most = exact.End{}
		}
		children[i] = child{r, v}
	}
	slices.SortFunc(children, func(a, b child) int { return rule.ByFallingMost(a.Reach, b.Reach) })
	sorted := make([]*rule.Reach, len(order))
	for i := range children {
		order[i], sorted[i] = children[i].node, children[i].Reach
	}
	return sorted
}
