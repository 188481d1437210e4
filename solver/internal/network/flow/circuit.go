package flow

import (
	"slices"

	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
)

// circuits returns one circuit from each strongly connected component that has any.
func (s *state) circuits() []Violation {
	if !s.hasCircuit {
		return nil
	}
	var stuck []int32
	for node := range s.nodes {
		if s.nodes[node].waiting > 0 {
			stuck = append(stuck, int32(node))
		}
	}
	// Kosaraju's method: search against the arcs, from the nodes that a search along them finished last.
	var violations []Violation
	toward := make([]int32, s.Len()) // 1 + the next node on a path to the component's first node
	leader := make([]int32, s.Len())
	for _, first := range slices.Backward(exact.Cone(s, stuck)) {
		if toward[first] != 0 {
			continue
		}
		toward[first], leader[first] = first+1, first
		for queue := []int32{first}; len(queue) > 0; queue = queue[1:] {
			for _, tail := range s.feeders(queue[0]) {
				if toward[tail] == 0 {
					toward[tail], leader[tail], queue = queue[0]+1, first, append(queue, tail)
				}
			}
		}
		for _, next := range s.AppendFed(nil, first) {
			if toward[next] != 0 && leader[next] == first {
				circuit := []int32{first}
				for ; next != first; next = toward[next] - 1 {
					circuit = append(circuit, next)
				}
				violations = append(violations, Violation{Circuit, circuit,
					model.Sentence("the arcs through " + s.network.Names(circuit) + " form a circuit, so their flows are not defined")})
				break
			}
		}
	}
	return violations
}
