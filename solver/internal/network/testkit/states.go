package testkit

import (
	"math/big"
	"slices"

	"gridbalance/solver/internal/network/model"
)

// OpenIn returns the switches that are fed from two sides and lead to no demand.
func OpenIn(network *model.Network, orientation model.Orientation) []bool {
	arcs, carries := make([]int, len(network.Nodes)), make([]bool, len(network.Nodes))
	for i, edge := range network.Edges {
		_, head := edge.Ends(orientation[i])
		arcs[head]++
	}
	for changed := true; changed; {
		changed = false
		for i, edge := range network.Edges {
			if tail, head := edge.Ends(orientation[i]); !carries[tail] && (carries[head] || network.Nodes[head].Demand > 0) {
				carries[tail], changed = true, true
			}
		}
	}
	for v, node := range network.Nodes {
		carries[v] = node.Kind == model.Switch && arcs[v] > 1 && !carries[v]
	}
	return carries
}

// CutsEveryLoop is the rule of chosen ties, and keeps the switches out of service from feeding.
func CutsEveryLoop(network *model.Network, orientation model.Orientation) bool {
	open, leader := OpenIn(network, orientation), make([]int32, len(network.Nodes))
	find := func(node int32) int32 {
		for leader[node] > 0 {
			node = leader[node] - 1
		}
		return node
	}
	for i, edge := range network.Edges {
		if tail, head := edge.Ends(orientation[i]); network.Nodes[tail].OutOfService && !network.Nodes[head].OutOfService {
			return false
		}
		if a, b := find(edge.From), find(edge.To); !open[edge.From] && !open[edge.To] {
			if a == b {
				return false
			}
			leader[b] = a + 1
		}
	}
	return true
}

// Truth is what brute force knows of a network whose ties may move.
type Truth struct {
	// Optima are over the feasible states, and nil if there is none.
	Optima *Figures
	// LeastPeak is the least highest load even if that is above 1, and nil if sources of any size would not do.
	LeastPeak *big.Rat
	// Some holds a few of the states, good and bad.
	Some []model.Orientation
}

// ChooseTies goes through every state of a small network.
func ChooseTies(network *model.Network, rules model.Rules) (truth Truth) {
	count := 0
	for orientation := range Feeding(network) {
		if !CutsEveryLoop(network, orientation) {
			continue
		}
		figures := Loads(network, orientation, rules)
		if figures == nil {
			continue
		}
		truth.LeastPeak = extreme(truth.LeastPeak, figures.MaxLoad, -1)
		if !figures.Overloaded() {
			truth.Optima = truth.Optima.with(figures)
		}
		count++
		if isPowerOfTwo := count&(count-1) == 0; isPowerOfTwo {
			truth.Some = append(truth.Some, slices.Clone(orientation))
		}
	}
	return truth
}
