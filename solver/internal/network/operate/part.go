package operate

import (
	"math"
	"slices"

	"gridbalance/solver/internal/network/model"
)

// Part opens the switch through which a grid connection is joined to another, wherever that switch
// carries nothing, so that no flow changes. It returns the connections that stay joined. The
// orientation must be feasible under SharingNone. It takes linear time.
func (s *State) Part() (joined []int32) {
	blocks := blocksOf(s.network)
	order, entry := s.downstream()
	// connection holds each block's first grid connection, and root the source that feeds each node.
	connection := slices.Repeat([]int32{-1}, len(order))
	root := make([]int32, len(order))
	for _, node := range order {
		root[node] = node
		if entry[node] >= 0 {
			root[node] = root[s.network.Edges[entry[node]].Other(node)]
		}
		if block := blocks.Find(node); connection[block] < 0 && isConnection(&s.network.Nodes[node]) {
			connection[block] = node
		}
	}

	// A block comes after the one that feeds it, so the first connection under a root keeps it.
	claimed := make([]bool, len(order))
	for _, node := range order {
		block := blocks.Find(node)
		source := connection[block]
		if source < 0 {
			continue
		}
		connection[block] = -1
		if !claimed[root[source]] {
			claimed[root[source]] = true
		} else if !s.partAtEntry(source, entry) {
			joined = append(joined, source)
		}
	}
	return joined
}

// Parted is Part for an orientation that keeps the ties. It leaves it as it is unless a Connection is fed,
// and turns no pinned edge.
func Parted(network *model.Network, orientation model.Orientation, pins []model.Pin) model.Orientation {
	feedsConnection := false
	for i, edge := range network.Edges {
		_, head := edge.Ends(orientation[i])
		feedsConnection = feedsConnection || network.Nodes[head].Role == model.Connection
	}
	if !feedsConnection {
		return orientation
	}
	s := New(network, orientation, nil)
	s.pinned = map[int32]bool{}
	for _, pin := range pins {
		s.pinned[pin.Edge] = true
	}
	fed := make([]bool, len(network.Nodes))
	for edge := range int32(len(network.Edges)) {
		_, head := s.arc(edge)
		s.open[head] = s.open[head] || fed[head] && s.isSwitch(head)
		fed[head] = true
	}
	s.Part()
	return s.Orientation
}

// downstream lists all nodes, each after the one that feeds it through closed switches, and gives that edge or −1.
func (s *State) downstream() (order, entry []int32) {
	entry = slices.Repeat([]int32{-1}, len(s.open))
	for edge := range int32(len(s.network.Edges)) {
		if tail, head := s.arc(edge); !s.open[tail] && !s.open[head] {
			entry[head] = edge
		}
	}
	for node, edge := range entry {
		if edge < 0 {
			order = append(order, int32(node))
		}
	}
	for next := 0; next < len(order); next++ {
		for _, edge := range s.adjacency.At(order[next]) {
			if tail, head := s.arc(edge); tail == order[next] && entry[head] == edge {
				order = append(order, head)
			}
		}
	}
	return order, entry
}

// partAtEntry lets an idle source feed the way up to the nearest switch, which is then fed from both sides.
func (s *State) partAtEntry(source int32, entry []int32) bool {
	var path []int32
	node := source
	for !s.isSwitch(node) && entry[node] >= 0 && !s.pinned[entry[node]] {
		path = append(path, entry[node])
		node = s.network.Edges[entry[node]].Other(node)
	}
	if !s.isSwitch(node) || s.carries[node] || len(s.adjacency.At(node)) != 2 {
		return false
	}
	for _, edge := range path {
		s.Orientation[edge] = !s.Orientation[edge]
	}
	s.open[node] = true
	return true
}

// token is the least demand that a network may hold.
const token = 1e-150

// Apart returns a network in whose feasible states, under SharingNone, no grid connection is fed
// through a switch. The largest Connection of each block gets a sink with a token demand, and a
// source that gives something has no second supply. The first nodes and edges are the network's own.
//
// Those sources are larger by one float, so the token costs no state that is otherwise feasible.
// Exact is false where it does cost one: where another source might feed such a block's Connection.
func Apart(network *model.Network) (apart *model.Network, exact bool) {
	apart = &model.Network{Nodes: slices.Clone(network.Nodes), Edges: slices.Clone(network.Edges)}
	blocks := blocksOf(network)
	largest := slices.Repeat([]int32{-1}, len(network.Nodes))
	sources, tokens := 0, 0
	for i, node := range network.Nodes {
		if node.Kind != model.Source {
			continue
		}
		sources++
		best := &largest[blocks.Find(int32(i))]
		if node.Role == model.Connection && (*best < 0 || node.Capacity > network.Nodes[*best].Capacity) {
			*best = int32(i)
		}
	}
	exact = true
	for _, source := range largest {
		if source < 0 {
			continue
		}
		tokens++
		capacity := network.Nodes[source].Capacity
		apart.Nodes[source].Capacity = math.Nextafter(capacity, math.Inf(1))
		exact = exact && apart.Nodes[source].Capacity-capacity > 1e3*token
		apart.Connect(source, apart.AddSink("", token))
	}
	return apart, exact && tokens == sources
}
