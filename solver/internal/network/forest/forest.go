// Package forest turns a network into the rooted trees that the searches run
// on, and checks the orientations that they find.
//
// Open ties are taken out, and every branch without a source is folded into
// the demand of the node that it hangs from, since it can only point outward.
// What is left is the core. Each of its leaves is a source.
package forest

import (
	"slices"

	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
)

// Node is a node of the core. Its floats are within a few roundings of the truth.
type Node struct {
	// Demand includes the branches folded into the node.
	Demand float64
	// Capacity is a source's capacity.
	Capacity float64
	// TotalLimit and EdgeLimit are upper bounds on what a switch, and the edge
	// to the parent, may carry. They are infinite where there is no rating.
	TotalLimit, EdgeLimit float64
	// Parent is −1 at a root. The children are the nodes from First up to End.
	Parent, First, End int32
	// Original and Edge are the node, and its edge to the parent, in the network.
	Original, Edge int32
	Kind           model.Kind
	// MustDraw and MustFeed pin the edge to the parent.
	MustDraw, MustFeed bool
	// Held marks a source with a limit of its own.
	Held bool
}

// Own returns the number of supplies that the node has without any arc.
func (n *Node) Own() int {
	if n.Kind == model.Source {
		return 1
	}
	return 0
}

// branch holds 1 + the first node folded into a node, and 1 + the next one folded into its parent.
type branch struct{ first, next int32 }

// Forest is the core of a network. Nodes come after their parents, so a
// backward loop visits children first.
type Forest struct {
	Network *model.Network
	model.Rules
	Nodes []Node
	// TotalDemand and TotalCapacity are sums over the whole network.
	TotalDemand, TotalCapacity float64

	// branches links, by node of the network, the nodes folded straight into it.
	branches []branch
	// fixed directs the edges outside the core.
	fixed        model.Orientation
	exactDemands []exact.Number // filled on demand; 0 where not yet known
	holds        []hold         // by node; nil until a source is held
}

// AnyLoad returns a load that no source can exceed.
func (f *Forest) AnyLoad() exact.End {
	smallest := model.Unlimited
	for v := range f.Nodes {
		if f.Nodes[v].Kind == model.Source {
			smallest = min(smallest, f.Nodes[v].Capacity)
		}
	}
	return exact.Closed(exact.FromFloat(1 + 2*f.TotalDemand/smallest))
}

// ExactDemand returns the node's Demand as a fraction.
func (f *Forest) ExactDemand(v int32) exact.Number {
	if f.Nodes[v].Demand == 0 {
		return exact.Number{}
	}
	if f.exactDemands == nil {
		f.exactDemands = make([]exact.Number, len(f.Nodes))
	}
	if f.exactDemands[v].Sign() == 0 {
		var sum exact.Sum
		for _, node := range f.Branches(nil, f.Nodes[v].Original) {
			sum.Add(f.Network.Nodes[node].Demand)
		}
		f.exactDemands[v] = sum.Total()
	}
	return f.exactDemands[v]
}

// Branches appends a node of the network and all that is folded into it.
func (f *Forest) Branches(nodes []int32, node int32) []int32 {
	next := len(nodes)
	for nodes = append(nodes, node); next < len(nodes); next++ {
		nodes = folded{f}.AppendFed(nodes, nodes[next])
	}
	return nodes
}

// ExactCapacity returns a source's Capacity as a fraction.
func (f *Forest) ExactCapacity(v int32) exact.Number { return exact.FromDecimal(f.Nodes[v].Capacity) }

// ExactTotalLimit returns what a rated switch may carry.
func (f *Forest) ExactTotalLimit(v int32) exact.Number {
	return f.exactLimit(f.Network.Nodes[f.Nodes[v].Original].Capacity)
}

// ExactEdgeLimit returns what the rated edge from a node to its parent may carry.
func (f *Forest) ExactEdgeLimit(v int32) exact.Number {
	return f.exactLimit(f.Network.Edges[f.Nodes[v].Edge].Capacity)
}

func (f *Forest) exactLimit(capacity float64) exact.Number {
	return exact.FromDecimal(capacity).Mul(exact.FromDecimal(f.Utilization))
}

// Orientation directs every edge of the network, given which nodes of the core feed their parent.
func (f *Forest) Orientation(feedsParent []bool) model.Orientation {
	orientation := slices.Clone(f.fixed)
	for v := range f.Nodes {
		if node := &f.Nodes[v]; node.Parent >= 0 {
			orientation[node.Edge] = (f.Network.Edges[node.Edge].From == node.Original) != feedsParent[v]
		}
	}
	return orientation
}
