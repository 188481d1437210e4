package powerflow

import (
	"math"
	"math/cmplx"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/sparse"
)

// Tolerance ends the iteration: the last step changes no voltage by more than
// this part of itself. That step is still applied, so the error is far smaller.
const Tolerance = 1e-10

const (
	maxIterations = 40
	// A longer step is cut down to these: a relative change of a magnitude, and radians across a link.
	maxRise = 0.3
	maxTurn = 0.7
	// The steps that may fail to be the shortest so far, from the first guess and from a nearby solution.
	coldPatience = 4
	warmPatience = 1
	// After a step this short, the Jacobian has changed too little to be worth factoring again.
	keepFactors = 1e-6
	// pinned, on the diagonal, keeps an unknown from moving.
	pinned = 1e100
)

// newton holds the equations of an island. A node's two equations are its
// balances of active and reactive power, and its two unknowns are the real and
// imaginary part of the logarithm of its voltage: its magnitude and its angle.
type newton struct {
	nodes    []node
	links    []link
	jacobian *sparse.Matrix
	meter    *budget.Meter
	// step holds each node's mismatch, and then the change that mends it. The last step is left here, not
	// added to the voltages, whose rounding would spoil the current through a very small impedance.
	step []complex128
}

// newNewton returns nil if the meter stops or the island is too meshed.
func newNewton(nodes []node, links []link, meter *budget.Meter) *newton {
	n := &newton{nodes: nodes, links: links, meter: meter, step: make([]complex128, len(nodes))}
	edges := make([][2]int32, 0, len(links))
	for i := range links {
		if l := &links[i]; n.couples(l) {
			edges = append(edges, [2]int32{l.from, l.to})
		}
	}
	n.jacobian = sparse.New(len(nodes), edges, meter)
	if n.jacobian == nil {
		return nil
	}
	return n
}

// couples reports whether both ends of a link have unknowns.
func (n *newton) couples(l *link) bool {
	return n.nodes[l.from].kind != fixed && n.nodes[l.to].kind != fixed
}

// ends returns the voltages across a link.
func (n *newton) ends(l *link) (from, to complex128) {
	return l.fromFactor * n.nodes[l.from].voltage, l.toFactor * n.nodes[l.to].voltage
}

// converge iterates from the present voltages, with a share of the load and generation.
func (n *newton) converge(share float64, patience int) bool {
	shortest, last := math.Inf(1), math.Inf(1)
	for range maxIterations {
		n.findMismatch(share)
		if last > keepFactors {
			n.linearise(share)
			if !n.jacobian.Factor(n.meter) {
				return false
			}
		}
		length := n.solveStep()
		if length <= Tolerance {
			return true
		}
		if length >= shortest {
			patience--
		}
		n.meter.Spend(passSteps * (len(n.nodes) + len(n.links)))
		if patience == 0 || !(length < math.Inf(1)) || n.meter.Stopped() {
			return false
		}
		shortest, last = min(shortest, length), length
		n.advance(n.damping(length))
	}
	return false
}

// findMismatch sets step to the power that each node lacks. It sums link by
// link, so that the rounding of a large admittance cancels between its two ends.
func (n *newton) findMismatch(share float64) {
	for i := range n.nodes {
		at := &n.nodes[i]
		v := magnitude(at.voltage)
		n.step[i] = scaled(at.power+scaled(at.current, v), share) + scaled(at.impedance, v*v)
	}
	for i := range n.links {
		l := &n.links[i]
		from, to := n.ends(l)
		n.step[l.from] += from * cmplx.Conj(l.admittance*(from-to))
		n.step[l.to] += to * cmplx.Conj(l.reverseAdmittance*(to-from))
	}
}

// linearise fills the Jacobian, after findMismatch. A free node's equations are
// divided by its voltage's magnitude, or else a voltage of 0 would solve them where it draws nothing.
func (n *newton) linearise(share float64) {
	n.jacobian.Clear()
	for i := range n.nodes {
		at := &n.nodes[i]
		v := magnitude(at.voltage)
		n.jacobian.Diagonal(int32(i)).First = scaled(at.current, share*v) + scaled(at.impedance, 2*v*v) - n.step[i]
	}
	for i := range n.links {
		l := &n.links[i]
		from, to := n.ends(l)
		forward, backward := from*cmplx.Conj(l.admittance*to), to*cmplx.Conj(l.reverseAdmittance*from)
		ownFrom := scaled(cmplx.Conj(l.admittance), 2*grid.AbsSquare(from))
		ownTo := scaled(cmplx.Conj(l.reverseAdmittance), 2*grid.AbsSquare(to))
		n.jacobian.Diagonal(l.from).Add(sparse.Block{First: ownFrom - forward, Second: -timesJ(forward)})
		n.jacobian.Diagonal(l.to).Add(sparse.Block{First: ownTo - backward, Second: -timesJ(backward)})
		if n.couples(l) {
			fromTo, toFrom := n.jacobian.Edge(l.from, l.to)
			fromTo.Add(sparse.Block{First: -forward, Second: timesJ(forward)})
			toFrom.Add(sparse.Block{First: -backward, Second: timesJ(backward)})
		}
	}
	n.pin()
}

// pin puts what sources and generators hold in place of the balances that they make good.
func (n *newton) pin() {
	for i := range n.nodes {
		switch n.nodes[i].kind {
		case fixed:
			*n.jacobian.Diagonal(int32(i)) = sparse.Scalar(pinned)
		case held:
			n.jacobian.Diagonal(int32(i)).First = complex(0, pinned)
		}
	}
}

// solveStep turns the mismatches into a step, and returns its length.
func (n *newton) solveStep() float64 {
	n.jacobian.Solve(n.step)
	longest := 0.0
	for i, change := range n.step {
		switch n.nodes[i].kind {
		case fixed:
			change = 0
		case held:
			change = complex(0, imag(change))
		}
		n.step[i] = -change
		// The built-in max is a call in WebAssembly.
		if length := grid.AbsSquare(change); length > longest || math.IsNaN(length) {
			longest = length
		}
	}
	return math.Sqrt(longest)
}

// damping returns the part of a step that can be trusted.
func (n *newton) damping(length float64) float64 {
	if length <= min(maxRise, maxTurn/2) {
		return 1
	}
	rise, turn := maxRise, maxTurn
	for _, change := range n.step {
		rise = max(rise, math.Abs(real(change)))
	}
	for i := range n.links {
		turn = max(turn, math.Abs(imag(n.step[n.links[i].from]-n.step[n.links[i].to])))
	}
	return min(maxRise/rise, maxTurn/turn)
}

func (n *newton) advance(part float64) {
	for i, change := range n.step {
		if at := &n.nodes[i]; at.kind != fixed {
			at.voltage *= cmplx.Rect(1+part*real(change), part*imag(change))
		}
	}
}
