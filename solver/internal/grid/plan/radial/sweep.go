package radial

import (
	"math"
	"slices"
)

// Tolerance is the relative change in any squared voltage under which a feeder has settled.
const Tolerance = 1e-12

// Sweeps that leave this range of squared voltages are given up. Within it, no subtree's need reaches runaway.
const (
	lowestVoltage  = 0.3 * 0.3
	highestVoltage = runaway - 2
)

// Summary describes the state at the present voltages. It holds until the next change.
func (f *Forest) Summary() *Summary {
	root := f.Graph.Root
	if f.nodes[root].stale {
		stale := append(f.scratch[:0], root)
		for next := 0; next < len(stale); next++ {
			for child := f.nodes[stale[next]].firstCore; child != none; child = f.nodes[child].next {
				if f.nodes[child].stale {
					stale = append(stale, child)
				}
			}
		}
		for _, at := range slices.Backward(stale) {
			n := &f.nodes[at]
			n.stale, n.unsettled, n.restarted, n.narrowed = false, true, false, 0
			f.sumUp(n)
		}
		f.scratch = stale
	}
	return &f.nodes[root].up
}

// touch marks a node's summary as out of date.
func (f *Forest) touch(at int32) {
	for ; at != none && !f.nodes[at].stale; at = f.nodes[at].parent {
		f.nodes[at].stale = true
	}
}

func (f *Forest) sumUp(n *node) {
	n.up.set(&n.base)
	for child := n.firstCore; child != none; child = f.nodes[child].next {
		n.up.add(&f.nodes[child].up)
		f.work++
	}
	if n.parent != none {
		n.drop, n.loading = n.up.cross(&f.arcs[n.arc], n, &f.nodes[n.parent])
	}
}

// summarise works out the given nodes anew, last first, with their pendant subtrees.
func (f *Forest) summarise(order []int32) {
	for _, at := range slices.Backward(order) {
		n := &f.nodes[at]
		f.buses[at].describe(&n.base, n.voltage)
		for child := n.firstPendant; child != none; child = f.nodes[child].next {
			n.base.add(&f.nodes[child].up)
		}
		f.sumUp(n)
	}
	f.work += len(order)
}

// flatten gives nodes their voltages at no load.
func (f *Forest) flatten(order []int32) {
	for _, at := range order {
		n := &f.nodes[at]
		n.setVoltage(f.nodes[n.parent].voltage * f.arcs[n.arc].gain)
	}
}

// Sweep takes the voltages of every unsettled feeder a step nearer to the AC solution. It returns the largest
// relative change of a squared voltage, which is under Tolerance once all have settled, and NaN if a feeder's sweeps run away.
func (f *Forest) Sweep() (change float64) {
	f.Summary()
	root := f.Graph.Root
	for source := f.nodes[root].firstCore; source != none; source = f.nodes[source].next {
		if !f.nodes[source].held || !f.nodes[source].unsettled {
			continue
		}
		most := 0.0
		for _, head := range [...]int32{f.nodes[source].firstCore, f.nodes[source].firstPendant} {
			for ; head != none; head = f.nodes[head].next {
				most = max(most, f.sweepFeeder(head))
				f.work++
			}
		}
		f.summarise([]int32{source})
		f.nodes[source].unsettled = !(most < Tolerance)
		change = max(change, most)
	}
	f.sumUp(&f.nodes[root])
	return change
}

// sweepFeeder sweeps the subtree of a source's child, down and up. If it runs away from voltages
// that other states have left, it starts again from a flat start before it gives up.
func (f *Forest) sweepFeeder(head int32) (change float64) {
	top := &f.nodes[head]
	if !top.unsettled || f.arcs[top.arc].cut {
		return 0
	}
	order, runsAway := f.lit(head), false
	for _, at := range order {
		n := &f.nodes[at]
		a := &f.arcs[n.arc]
		voltage := (f.nodes[n.parent].voltage*a.near.scale - n.drop) * a.far.unscale
		runsAway = runsAway || !(lowestVoltage < voltage && voltage < highestVoltage)
		change = higher(change, math.Abs(voltage*n.perVoltage-1))
		n.setVoltage(voltage)
	}
	if runsAway {
		f.flatten(order)
		change = math.Inf(1)
		if top.restarted {
			change = math.NaN()
		}
		top.restarted = true
	}
	f.summarise(order)
	top.unsettled = !(change < Tolerance)
	return change
}

// lit lists the subtree of a node as far as it is not cut, each node after its parent. The list holds until the forest is next used.
func (f *Forest) lit(top int32) []int32 {
	order := append(f.scratch[:0], top)
	for next := 0; next < len(order); next++ {
		n := &f.nodes[order[next]]
		for child := n.firstCore; child != none; child = f.nodes[child].next {
			if !f.arcs[f.nodes[child].arc].cut {
				order = append(order, child)
			}
		}
		for child := n.firstPendant; child != none; child = f.nodes[child].next {
			order = append(order, child)
		}
	}
	f.scratch = order
	return order
}
