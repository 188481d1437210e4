package powerflow

import (
	"math/cmplx"

	"gridbalance/solver/internal/grid/sparse"
)

// likelyLosses is the largest part of the load that a surplus of generation is taken to be lost.
const likelyLosses = 0.1

// start improves the first guess, which was carried along a tree. That is
// enough for a tree with one source. Elsewhere a ratio, a phase shift or a set
// point may leave a jump across some link, and a DC power flow spreads it out:
// for the angles with the active power, and for the magnitudes with none.
func (n *newton) start(share float64) {
	if n.isPlainTree() {
		return
	}
	n.jacobian.Clear()
	n.guessActivePower(share)
	for i := range n.links {
		l := &n.links[i]
		from, to := n.ends(l)
		weight := magnitude(l.admittance)
		// An angle drives active power, and a magnitude reactive power.
		block := sparse.Block{First: complex(0, weight), Second: complex(weight, 0)}
		jump := cmplx.Log(from * reciprocal(to))
		flow := scaled(complex(imag(jump), real(jump)), weight)
		n.step[l.from] += flow
		n.step[l.to] -= flow
		n.jacobian.Diagonal(l.from).Add(block)
		n.jacobian.Diagonal(l.to).Add(block)
		if n.couples(l) {
			fromTo, toFrom := n.jacobian.Edge(l.from, l.to)
			opposite := sparse.Block{First: -block.First, Second: -block.Second}
			fromTo.Add(opposite)
			toFrom.Add(opposite)
		}
	}
	n.pin()
	if !n.jacobian.Factor(n.meter) {
		return
	}
	n.solveStep()
	for i, change := range n.step {
		n.nodes[i].voltage *= cmplx.Exp(change)
	}
}

func (n *newton) isPlainTree() bool {
	for i := 1; i < len(n.nodes); i++ {
		if n.nodes[i].kind != free {
			return false
		}
	}
	return len(n.links) < len(n.nodes)
}

// guessActivePower sets step to what each node draws. A transmission case
// schedules its generators to cover the losses too. With no losses that surplus
// would all go to the reference bus, which is often weakly joined, so the loads take it.
func (n *newton) guessActivePower(share float64) {
	drawn, given := 0.0, 0.0
	for i := range n.nodes {
		at := &n.nodes[i]
		power := share*real(at.power+at.current) + real(at.impedance)
		if at.kind == fixed {
			power = 0
		}
		n.step[i] = complex(power, 0)
		drawn += max(0, power)
		given += max(0, -power)
	}
	for i, power := range n.step {
		if real(power) > 0 && given > drawn {
			n.step[i] = scaled(power, min(given/drawn, 1+likelyLosses))
		}
	}
}
