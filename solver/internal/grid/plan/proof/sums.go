package proof

import (
	"math"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/physics"
)

// sumsUnderLosses returns sums over a tree's edges that together, less the debit, are at most its losses. docs/plan.md has the arguments.
func sumsUnderLosses(j *judge.Judge, e *physics.Envelope) (sums []energySum, debit float64) {
	g := j.Graph
	r, x := make([]float64, len(g.Edges)), make([]float64, len(g.Edges))
	for i, edge := range g.Edges {
		if edge.From != g.Root {
			// The forest is exact, so parallel members are alike.
			z, divisor := g.Circuit.Sections[edge.Members[0]].Impedance, float64(len(edge.Members))*e.Ceiling[edge.To]
			r[i], x[i] = real(z)/divisor, imag(z)/divisor
		}
	}
	p, q := make([]float64, g.Nodes()), make([]float64, g.Nodes())
	for bus := range g.Root {
		if g.Reachable[bus] {
			draw := drawAt(&j.Problem, e, bus)
			p[bus], q[bus] = real(draw), imag(draw)
		}
	}
	switch {
	case e.Falling:
		return withSag(likelyTree(j), r, x, p, q)
	case e.Inductive:
		return []energySum{lessGeneration(r, p), lessGeneration(r, q)}, 0
	}
	return []energySum{lessGeneration(r, p)}, 0
}

// lessGeneration pays for the true draw being higher by an unknown amount. By duality, with the potentials of the
// loads alone, which are not below 0, Σ r·P² ≥ E(draw) − E(generation).
func lessGeneration(r, draw []float64) energySum {
	generation := make([]float64, len(draw))
	for bus := range draw {
		generation[bus] = min(0, draw[bus])
	}
	// A difference is only as precise as its terms.
	return energySum{weight: r, draws: [2][]float64{draw, generation}, sign: -(1 + 2*rounding)}
}

// likelyTree returns the tree near which the bound should be tightest. The bound holds whichever that is.
func likelyTree(j *judge.Judge) graph.Tree {
	if best := j.Front.Best(); best != nil {
		return j.Graph.Hang(best.State.Ties)
	}
	return j.Graph.Hang(j.Graph.Ties)
}

// withSag adds what the falling voltage and the carried losses cost, to second order. Nothing may be negative.
func withSag(likely graph.Tree, r, x, p, q []float64) (sums []energySum, debit float64) {
	mean := make([]float64, len(r))
	for i := range mean {
		mean[i] = math.Sqrt(r[i] * x[i])
	}
	moreP, debitP := sagTangent(&likely, r, p, q)
	moreQ, debitQ := sagTangent(&likely, mean, q, p)
	// By Cauchy and Schwarz, a product of two flows is at least the squared flow of the draws' geometric means.
	swollen, crossed := make([]float64, len(p)), make([]float64, len(p))
	for bus := range p {
		swollen[bus] = math.Sqrt(p[bus] * (p[bus] + moreP[bus]))
		crossed[bus] = math.Sqrt(q[bus] * moreQ[bus])
	}
	return []energySum{
		{weight: r, draws: [2][]float64{swollen, q}, sign: 1},
		{weight: mean, draws: [2][]float64{crossed, make([]float64, len(p))}, sign: 1},
	}, debitP + debitQ
}

// sagTangent bounds 4·Σ weight·(Main² + Other²)·drop, where drop is the sum of weight·Main up to the middle of an edge.
// In every tree that is at least Σ weight·Main·More, less the debit. Capitals are the flows that feed the draws.
func sagTangent(likely *graph.Tree, weight, main, other []float64) (more []float64, debit float64) {
	more = make([]float64, len(main))
	if sizeOf(main) == 0 {
		return more, 0
	}
	// For any ratio, Main² + Other² ≥ Main·((1 − ratio²)·Main + 2·ratio·Other). No bus's share in that may be negative.
	ratio := sizeOf(other) / sizeOf(main)
	for bus := range main {
		if main[bus] > 0 {
			own := other[bus] / main[bus]
			ratio = min(ratio, own+math.Sqrt(1+own*own))
		}
	}
	flow, drop := drawBehind(likely, main), make([]float64, len(main))
	for _, bus := range likely.Order[1:] {
		drop[bus] = drop[likely.Parent[bus]] + weight[likely.Edge[bus]]*flow[bus]
		share := positive((1-ratio*ratio)*main[bus] + 2*ratio*other[bus])
		more[bus] = 4 * share * drop[bus]
		debit += 2 * share * drop[bus] * drop[bus]
	}
	return more, debit
}
