package fair

import (
	"container/heap"
	"slices"

	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/rule"
)

// visit asks the side of a node for a flow that it does not have in the present candidate.
type visit struct {
	node int32
	own  side
	// asker is the index of the visit that led here.
	asker int32
	// flow is what the side must be able to supply, or else the most that it may draw.
	// At the source that is being relieved, it is the most that this may give.
	flow     exact.Number
	supplies bool
	// stale is true where the reach of this side, or of one beyond it, has promised too much.
	stale bool
}

// walk is an attempt at a better candidate, from one source outward.
type walk struct {
	visits []visit
	// feeds says, by side, which neighbours feed the node in hand.
	feeds []bool
	// asked is true at the sides of the visits, while a candidate is taken over.
	asked []bool
	stack []link
	// everywhere makes the walk visit the neighbours that could stay as they are too.
	everywhere bool
}

// stride is the part of the way to its floor that a source is asked to go. More would push its
// neighbours up to the level, and any gain at all would creep along a long line one sink at a time.
const stride = 8

// relieve makes one attempt at lowering a source, and reports false if that is proved impossible.
func (l *leveller) relieve(source int32) bool {
	floor, output := l.floor(source), l.nodes[source].share
	if l.meter.Stopped() || floor.Cmp(output) >= 0 {
		return false
	}
	l.attempt(visit{node: source, own: noSide, flow: l.add(output, l.add(floor, output.Neg()).Over(stride))})
	return true
}

// untangle lets each source that can do so go without feeders. Package peak has
// every neighbour feed that can, and one changed share then changes whole subtrees.
func (l *leveller) untangle() {
	l.everywhere = true
	for root := int32(0); int(root) < len(l.nodes) && l.forest.Nodes[root].Parent < 0; root++ {
		l.attempt(visit{node: root, own: side(2 * root), supplies: true})
	}
	l.everywhere = false
}

// attempt walks outward from a visit, and takes over the candidate that it finds, if any.
// A walk that fails has found a reach that was too generous, and tightens it for good.
func (l *leveller) attempt(first visit) {
	l.visits = append(l.visits[:0], first)
	succeeds := true
	for i := int32(0); int(i) < len(l.visits) && !l.meter.Stopped(); i++ {
		succeeds = l.serve(i) && succeeds
	}
	if succeeds && !l.meter.Stopped() {
		l.commit()
		return
	}
	for _, v := range slices.Backward(l.visits[1:]) {
		if v.stale && !l.meter.Stopped() {
			l.refresh(v.node, v.own)
			l.visits[v.asker].stale = true
		}
	}
}

// serve picks the feeders with which a visit gets its flow: the present ones if they will do, and else the best.
func (l *leveller) serve(i int32) bool {
	v := l.visits[i]
	if l.everywhere && v.supplies && l.forest.Nodes[v.node].Kind == model.Source {
		for _, link := range l.nodes[v.node].links {
			l.feeds[link.side] = false
		}
		if l.request(i) {
			return true
		}
	}
	for _, link := range l.nodes[v.node].links {
		l.feeds[link.side] = l.gives[link.side]
	}
	if l.request(i) {
		return true
	}
	if v.own == noSide {
		l.floor(v.node)
	} else {
		l.refresh(v.node, v.own)
	}
	best, able := l.step.WhenDrawing, l.step.CanDraw
	if v.supplies {
		best, able = l.step.WhenGiving, l.step.CanSupply
	}
	for place, link := range l.order {
		l.feeds[link.side] = best.From <= int32(place) && int32(place) < best.From+best.Count
	}
	if able && l.request(i) {
		return true
	}
	l.visits[v.asker].stale = true
	return false
}

// intake is what a node must take in under one choice of feeders, and what it may.
type intake struct {
	total             exact.Number
	limit             exact.End
	feeders, supplies int
}

// intakeOf returns the least intake with which a visit gets its flow from the chosen feeders, if there is one.
func (l *leveller) intakeOf(v *visit) (in intake, possible bool) {
	kind, share := l.forest.Nodes[v.node].Kind, rule.Ceiling{}
	in.total = l.nodes[v.node].demand
	if v.supplies {
		in.total = l.add(in.total, v.flow)
	} else {
		in.supplies, share = 1, rule.At(exact.Closed(v.flow))
	}
	if kind == model.Source && v.own != noSide {
		in.supplies, share = in.supplies+1, rule.At(share.Lower(l.output(v.node)))
	}
	l.looked += len(l.nodes[v.node].links)
	for _, link := range l.nodes[v.node].links {
		switch reach := &l.reach[link.side]; {
		case link.side == v.own.opposite():
		case l.feeds[link.side] && reach.CanSupply:
			in.feeders, share = in.feeders+1, rule.At(share.Lower(reach.Most))
		case !l.feeds[link.side] && reach.CanDraw:
			in.total = l.add(in.total, reach.Least)
		default:
			return in, false
		}
	}
	in.supplies += in.feeders
	mustIdle := in.supplies > 1 && l.forest.Sharing == model.SharingNone
	if in.supplies == 0 || mustIdle && kind == model.Sink {
		return in, false
	}
	in.limit = l.totalLimit(v.node).Lower(share.End.Times(in.supplies))
	if mustIdle {
		in.limit = exact.Min(in.limit, exact.End{})
	}
	return in, l.meter.Spend(5+len(l.nodes[v.node].links)) && exact.Closed(in.total).Cmp(in.limit) <= 0
}

// request reports whether the chosen feeders give a visit its flow, as far as the
// reaches tell. If so, it adds a visit for each neighbour that cannot stay as it is.
func (l *leveller) request(i int32) bool {
	v := l.visits[i]
	in, possible := l.intakeOf(&v)
	if !possible {
		return false
	}
	first := len(l.visits)
	for _, link := range l.nodes[v.node].links {
		if link.side == v.own.opposite() || l.feeds[link.side] {
			continue
		}
		flow := l.reach[link.side].Least
		if !l.gives[link.side] {
			if total := l.add(in.total, l.nodes[link.node].share.Sub(flow)); exact.Closed(total).Cmp(in.limit) <= 0 {
				in.total, flow = total, l.nodes[link.node].share
				if !l.everywhere {
					continue
				}
			}
		}
		l.visits = append(l.visits, visit{node: link.node, own: link.side, asker: i, flow: flow})
	}
	// Room that burdens no feeder goes to a drawer, which then has less to change.
	if len(l.visits) > first && in.feeders == 0 && !v.supplies && in.limit.Tilt == 0 {
		drawer := &l.visits[first]
		drawer.flow = l.edgeLimit(drawer.own).Lower(exact.Closed(l.add(drawer.flow, in.limit.Value.Sub(in.total)))).Value
	}
	if in.feeders == 0 {
		return true
	}
	share := in.total.Over(in.supplies)
	rises := l.everywhere || share.Cmp(l.nodes[v.node].share) > 0
	for _, link := range l.nodes[v.node].links {
		if link.side != v.own.opposite() && l.feeds[link.side] && (rises || !l.gives[link.side]) {
			l.visits = append(l.visits, visit{node: link.node, own: link.side, asker: i, flow: share, supplies: true})
		}
	}
	return true
}

// commit makes the walk's candidate the present one, and brings up to date the flows that change.
func (l *leveller) commit() {
	for _, v := range l.visits[1:] {
		l.direct(v.own, v.supplies)
		l.asked[v.own] = true
	}
	// A node that draws depends only on the nodes beyond it, and a feeder on the node that it feeds too.
	for i, v := range slices.Backward(l.visits) {
		if !v.supplies || i == 0 {
			l.update(v.node, v.own)
		}
	}
	for len(l.stack) > 0 {
		feeder := l.stack[len(l.stack)-1]
		l.stack = l.stack[:len(l.stack)-1]
		l.update(feeder.node, feeder.side)
	}
	for _, v := range l.visits[1:] {
		l.asked[v.own] = false
	}
}

// update measures a node again, and stacks the feeders beyond it whose flows may have changed.
func (l *leveller) update(v int32, own side) {
	changed := l.measure(v)
	if place := l.queue.place[v]; changed && place >= 0 {
		heap.Fix(&l.queue, int(place))
	}
	for _, link := range l.nodes[v].links {
		if link.side != own.opposite() && l.gives[link.side] && (changed || l.asked[link.side]) {
			l.stack = append(l.stack, link)
		}
	}
}
