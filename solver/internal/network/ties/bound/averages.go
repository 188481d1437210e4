package bound

import (
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/goal"
	"gridbalance/solver/internal/network/ties/mesh"
	"gridbalance/solver/internal/union"
)

// Averages bounds the loads by each connected component's demand over its capacity.
//
// The sources of a component deliver exactly its demand. So that ratio is a
// weighted mean of their loads, and lies between the lowest and the highest.
func Averages(m *mesh.Mesh, g goal.Goal) Proof {
	components := union.New(len(m.Nodes))
	for _, edge := range m.Edges {
		components.Join(edge.From, edge.To)
	}
	var sums []totals
	place := make([]int32, len(m.Nodes)) // by leader, 1 + the index in sums
	for node := range int32(len(m.Nodes)) {
		leader := components.Find(node)
		if place[leader] == 0 {
			sums = append(sums, totals{})
			place[leader] = int32(len(sums))
		}
		sums[place[leader]-1].add(&m.Nodes[node])
	}

	proof := Proof{goal: g, trough: one}
	for _, sum := range sums {
		average := sum.demand.Total().Div(sum.capacity.Total())
		proof.peak = exact.Greater(proof.peak, average)
		proof.trough = exact.Lesser(proof.trough, average)
	}
	proof.score = g.Score(proof.trough, proof.peak)
	return proof
}

// totals are the demand of some nodes, and the capacity of the sources among them.
type totals struct{ demand, capacity exact.Sum }

func (t *totals) add(node *model.Node) {
	if node.Kind == model.Source {
		t.capacity.Add(node.Capacity)
	}
	t.demand.Add(node.Demand)
}
