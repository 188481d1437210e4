package powerflow

import (
	"math"
	"math/cmplx"
	"slices"

	"gridbalance/solver/internal/grid"
)

const (
	// The search for the limit of the load ends when it is known to this part of itself, or lies below leastShare.
	sharePrecision = 0.01
	leastShare     = 1e-6
	// A solution is in doubt if the cosine of the angle across some link is lower: that is 60°.
	trustedCosine = 0.5
)

// solve returns the share of the load and generation that it finds a solution
// for. Short of 1 it also returns the node where the voltage collapses.
//
// The equations have other solutions than the one that a grid runs in, with
// wider angles. So one with a wide angle is checked by raising the load.
func (n *newton) solve() (reached float64, weakest int) {
	guess := n.voltages(make([]complex128, 0, len(n.nodes)))
	n.start(1)
	if !n.converge(1, coldPatience) {
		return n.raiseLoad(guess)
	}
	cosine := n.leastCosine()
	if cosine >= trustedCosine {
		return 1, 0
	}
	first, lastStep := n.voltages(nil), slices.Clone(n.step)
	reached, _ = n.raiseLoad(guess)
	if reached < 1 || n.leastCosine() < cosine {
		n.setVoltages(first)
		n.step = lastStep
	}
	return 1, 0
}

func (n *newton) leastCosine() float64 {
	least := 1.0
	for i := range n.links {
		from, to := n.ends(&n.links[i])
		turn := from * cmplx.Conj(to)
		least = min(least, real(turn)/magnitude(turn))
	}
	return least
}

// raiseLoad raises all load and generation
// together from nothing, each time from the solution before, and returns the
// share that it reached. Short of 1 that is the nose of the voltage curve, and
// weakest is the node whose voltage moved most on the way there.
func (n *newton) raiseLoad(guess []complex128) (reached float64, weakest int) {
	solved := guess
	n.setVoltages(solved)
	n.start(0)
	if !n.converge(0, coldPatience) {
		return 0, n.farthestFrom(solved)
	}
	solved, weakest = n.voltages(solved), n.heaviest()
	for stride := 0.5; stride > max(leastShare, sharePrecision*reached) && !n.meter.Stopped(); {
		share := min(1, reached+stride)
		if n.converge(share, warmPatience) {
			if share == 1 {
				return 1, 0
			}
			reached, weakest = share, n.farthestFrom(solved)
			solved = n.voltages(solved)
			continue
		}
		n.setVoltages(solved)
		stride = (share - reached) / 2
		if reached == 0 {
			stride /= 4
		}
	}
	return reached, weakest
}

// voltages returns a copy of the voltages, in room if that is large enough.
func (n *newton) voltages(room []complex128) []complex128 {
	room = room[:0]
	for i := range n.nodes {
		room = append(room, n.nodes[i].voltage)
	}
	return room
}

func (n *newton) setVoltages(voltages []complex128) {
	for i, voltage := range voltages {
		n.nodes[i].voltage = voltage
	}
}

func (n *newton) farthestFrom(voltages []complex128) int {
	return n.greatest(func(i int) float64 { return grid.AbsSquare(n.nodes[i].voltage - voltages[i]) })
}

func (n *newton) heaviest() int {
	return n.greatest(func(i int) float64 { return grid.AbsSquare(n.nodes[i].power + n.nodes[i].current) })
}

func (n *newton) greatest(measure func(node int) float64) (node int) {
	most := math.Inf(-1)
	for i := range n.nodes {
		if value := measure(i); value > most && n.nodes[i].kind != fixed {
			node, most = i, value
		}
	}
	return node
}
