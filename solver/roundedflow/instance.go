package roundedflow

import (
	"math/big"
	"slices"
	"strconv"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/refusal"
)

// instance is the paper's (T, Prod, Cap, Pow). The paper's numbers are
// integers, but only its count of rounded flows (Lemma 6) needs that, so
// decimals are taken as the fractions they are.
type instance struct {
	*model.Network
	// amount is Prod at a source, Pow at a sink, and Cap at a switch (nil for +∞).
	amount []*big.Rat
	// links holds each node's edges, in the order 𝒩 of their other ends.
	links [][]link
}

type link struct{ neighbour, edge int32 }

// newInstance checks that a valid network belongs to the paper's model. If the
// meter stops, the amounts are incomplete.
func newInstance(network *model.Network, meter *budget.Meter) (*instance, error) {
	n := len(network.Nodes)
	in := &instance{network, make([]*big.Rat, n), make([][]link, n)}
	for e, edge := range network.Edges {
		if edge.Capacity != model.Unlimited {
			return nil, refuse("edges["+strconv.Itoa(e)+"].capacity", "has no edge capacities, and the edge between "+
				network.Names([]int32{edge.From, edge.To})+" has one", "Remove that capacity", edge.From, edge.To)
		}
	}
	adjacency := network.Adjacency()
	for v := range int32(n) {
		if network.Nodes[v].StoredOpen() {
			return nil, refuse("nodes["+strconv.Itoa(int(v))+"].open", "has no open ties, and switch "+network.Name(v)+" is open", "Close it", v)
		}
		for _, e := range adjacency.At(v) {
			neighbour := network.Edges[e].Other(v)
			in.links[neighbour] = append(in.links[neighbour], link{v, e})
		}
	}
	if err := in.checkTree(); err != nil {
		return nil, err
	}
	for v := 0; v < n && meter.Spend(100); v++ {
		if node := &network.Nodes[v]; node.Kind == model.Sink {
			in.amount[v] = exact.Decimal(node.Demand)
		} else if node.Capacity != model.Unlimited {
			in.amount[v] = exact.Decimal(node.Capacity)
		}
	}
	return in, nil
}

func (in *instance) checkTree() error {
	if len(in.Nodes) == 0 {
		return refuse("nodes", "needs a tree, and the network is empty", "Add a source")
	}
	reached := make([]bool, len(in.Nodes))
	for _, v := range in.rootAt(0, outside).order {
		reached[v] = true
	}
	if v := int32(slices.Index(reached, false)); v >= 0 {
		return refuse("edges", "needs a single tree, and no path joins "+in.Names([]int32{0, v}),
			"Join the trees by switches of capacity 0", 0, v)
	}
	if len(in.Edges) >= len(in.Nodes) {
		return &refusal.Error{Code: refusal.InvalidNetwork, Path: "edges", Message: "The network has a loop, and must be a tree."}
	}
	return nil
}

// refuse returns the error for what the paper's scheme does not cover.
func refuse(path, cause, cure string, nodes ...int32) error {
	return &refusal.Error{
		Code: refusal.InvalidOption, Path: path, Nodes: nodes,
		Message: `The method "rounded-flow" ` + cause + ". " + cure + `, or use the method "intervals".`,
	}
}

func (in *instance) joins(u, v int32) bool {
	return u >= 0 && int(u) < len(in.links) && slices.ContainsFunc(in.links[u], func(l link) bool { return l.neighbour == v })
}

// ownSupply is 1 at a source, whose output counts as one more entering arc, and 0 elsewhere.
func (in *instance) ownSupply(v int32) int {
	if in.Nodes[v].Kind == model.Source {
		return 1
	}
	return 0
}

// outside is the parent of the root of a whole tree.
const outside = -1

// tree is an instance, or one side of one of its edges, hung from a root. The
// subtree of a node v is then the paper's T_v for the edge to v's parent.
type tree struct {
	*instance
	// order lists the nodes, each after its parent.
	order  []int32
	parent []int32
	// hasSource is true where the subtree holds a source, and so may be able to feed its parent.
	hasSource []bool
}

func (in *instance) rootAt(root, parent int32) *tree {
	n := len(in.Nodes)
	t := &tree{in, []int32{root}, make([]int32, n), make([]bool, n)}
	seen := make([]bool, n)
	t.parent[root], seen[root] = parent, true
	for next := 0; next < len(t.order); next++ {
		v := t.order[next]
		for _, l := range in.links[v] {
			if child := l.neighbour; child != t.parent[v] && !seen[child] {
				t.parent[child], seen[child] = v, true
				t.order = append(t.order, child)
			}
		}
	}
	for _, v := range slices.Backward(t.order) {
		t.hasSource[v] = t.hasSource[v] || in.Nodes[v].Kind == model.Source
		if v != root && t.hasSource[v] {
			t.hasSource[t.parent[v]] = true
		}
	}
	return t
}
