package fair

import (
	"math"
	"slices"

	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/rule"
)

// forgetReaches lets every side do all that the pin and the rating of its edge allow.
func (l *leveller) forgetReaches() {
	plenty := exact.Closed(exact.FromFloat(math.Ceil(2*l.forest.TotalDemand + 1)))
	l.reach = make([]rule.Reach, len(l.gives))
	for v := range l.forest.Nodes {
		if node := &l.forest.Nodes[v]; node.Parent >= 0 {
			most := l.edgeLimit(side(2 * v)).Lower(plenty)
			l.reach[2*v] = rule.Reach{Most: most, CanDraw: !node.MustFeed, CanSupply: !node.MustDraw}
			l.reach[2*v+1] = rule.Reach{Most: most, CanDraw: !node.MustDraw, CanSupply: !node.MustFeed}
		}
	}
}

// pose makes a node the step, with every neighbour as a child but the one that its own side faces.
func (l *leveller) pose(v int32, own side) {
	step := &l.step
	step.Kind, step.Demand, step.TotalLimit, step.Output = l.forest.Nodes[v].Kind, l.nodes[v].demand, l.totalLimit(v), rule.Ceiling{}
	l.order, step.Children = l.order[:0], step.Children[:0]
	for _, link := range l.nodes[v].links {
		if link.side != own.opposite() {
			l.order = append(l.order, link)
		}
	}
	if len(l.order) > 1 {
		slices.SortFunc(l.order, func(a, b link) int { return rule.ByFallingMost(&l.reach[a.side], &l.reach[b.side]) })
	}
	for _, link := range l.order {
		step.Children = append(step.Children, &l.reach[link.side])
	}
	l.looked += len(l.nodes[v].links)
}

// solve runs the step at a node, and reports false if the meter stopped it.
func (l *leveller) solve(v int32, own side) bool {
	l.pose(v, own)
	if l.step.Kind == model.Source {
		l.step.Output = rule.At(l.output(v))
	}
	return l.step.Solve(l.forest.Sharing, l.meter)
}

// floor returns an output that a source cannot get under, and leaves the feeders
// for it in the step. A source's output is what a switch in its place would draw from one more neighbour.
func (l *leveller) floor(source int32) exact.Number {
	l.pose(source, noSide)
	l.step.Kind = model.Switch
	l.step.Solve(l.forest.Sharing, l.meter)
	return l.step.Least
}

// refresh tightens the reach of a node's side, from those of its other neighbours.
func (l *leveller) refresh(v int32, own side) {
	if l.solve(v, own) {
		l.tighten(own, &l.step.Reach)
	}
}

func (l *leveller) tighten(s side, to *rule.Reach) {
	reach := &l.reach[s]
	reach.CanDraw, reach.CanSupply = reach.CanDraw && to.CanDraw, reach.CanSupply && to.CanSupply
	l.meter.Spend(5 + exact.PairCost(to.Least, reach.Least) + exact.PairCost(to.Most.Value, reach.Most.Value))
	if reach.CanDraw && to.Least.Cmp(reach.Least) > 0 {
		l.keep(&reach.Least, to.Least)
		reach.CanDraw = l.edgeLimit(s).Admits(to.Least)
	}
	if reach.CanSupply && to.Most.Cmp(reach.Most) < 0 {
		l.keep(&reach.Most.Value, to.Most.Value)
		reach.Most.Tilt = to.Most.Tilt
	}
}

// fewChildren is the most for which a survey solves a node once for each.
const fewChildren = 2

// survey refreshes every side, up to the roots and down again. Under sharing
// "none" it skips the way down from a node with many children, which only leaves those bounds looser.
func (l *leveller) survey() {
	nodes := l.forest.Nodes
	for v := int32(len(nodes)) - 1; v >= 0 && nodes[v].Parent >= 0 && !l.meter.Stopped(); v-- {
		l.refresh(v, side(2*v))
	}
	for v := int32(0); int(v) < len(nodes) && !l.meter.Stopped(); v++ {
		switch node := &nodes[v]; {
		case node.End-node.First <= fewChildren:
			for child := node.First; child < node.End; child++ {
				l.refresh(v, side(2*child+1))
			}
		case l.forest.Sharing == model.SharingEqual && l.solve(v, noSide):
			reaches := l.step.TowardEach()
			for i, link := range l.order {
				l.tighten(link.side.opposite(), &reaches[i])
			}
		}
	}
}
