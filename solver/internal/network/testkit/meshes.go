package testkit

import (
	"slices"
	"strconv"

	"gridbalance/solver/internal/network/model"
)

// mostTangleEdges keeps brute force within reach.
const mostTangleEdges = 19

// Tangle is a small network with up to five loops, and with all that makes opening a switch awkward: any
// degree, switches side by side, dead ends, no demand, ratings, several parts and, on some seeds, extreme values.
func Tangle(seed int) *model.Network {
	r, network := NewRandom(seed), &model.Network{}
	size, roomy := r.Int(3, 12), r.Int(1, 4)
	sourceShare, switchShare := 0.3*r.Float(), 0.2+0.4*r.Float()
	for v := range size {
		switch x := r.Float(); {
		case v == 0 || x < sourceShare:
			network.AddSource("", float64(roomy*r.Int(2, 14)))
		case x < 1-switchShare:
			network.AddSink("", float64(max(0, r.Int(-2, 8))))
		default:
			network.AddSwitch("", model.Unlimited)
		}
	}
	// Half of the networks crowd their edges on one node.
	hub, crowding := r.Int(0, size-1), 0.5*float64(r.Int(0, 1))
	pick := func(last int) int32 {
		if r.Float() < crowding && hub <= last {
			return int32(hub)
		}
		return int32(r.Int(0, last))
	}
	for v := 1; v < size; v++ {
		if r.Float() < 0.98 {
			joinThrough(network, pick(v-1), int32(v), max(0, r.Int(-3, 1)))
		}
	}
	// In a third of them the loops are short, so that single nodes join one loop to the next.
	short := r.Int(0, 2) == 0 && len(network.Edges) > 0
	for range r.Int(1, 5) {
		if short {
			edge := network.Edges[r.Int(0, min(size-1, len(network.Edges))-1)]
			joinThrough(network, edge.From, edge.To, 1)
		} else {
			joinThrough(network, pick(size-1), int32(r.Int(0, size-1)), []int{0, 1, 1, 1, 1, 2}[r.Int(0, 5)])
		}
	}
	rate(network, r)
	// A weak dead end limits nothing, unless power is made to flow out of it.
	for r.Float() < 0.5 && len(network.Edges)+2 <= mostTangleEdges {
		network.Connect(int32(r.Int(0, size-1)), network.AddSwitch("", float64(r.Int(0, 2))), network.AddSink("", 0))
	}
	shuffle(network, r)
	switch r.Int(0, 9) {
	case 0, 1, 2:
		Scale(network, -1, -1)
	case 3:
		Scale(network, r.Int(-148, 0), r.Int(0, 148))
	case 4:
		scatter(network, r)
	}
	return network
}

// joinThrough joins two nodes through some switches in series, if that makes a valid network that is not too large.
func joinThrough(network *model.Network, a, b int32, switches int) {
	joined := slices.ContainsFunc(network.Edges, func(e model.Edge) bool { return e.From == a && e.To == b || e.From == b && e.To == a })
	if a == b && switches < 2 || joined && switches == 0 || len(network.Edges)+switches >= mostTangleEdges {
		return
	}
	path := []int32{a}
	for range switches {
		path = append(path, network.AddSwitch("", model.Unlimited))
	}
	network.Connect(append(path, b)...)
}

// shuffle numbers the nodes at random, since the order decides from which end a branch is folded.
func shuffle(network *model.Network, r *Random) {
	place := make([]int32, len(network.Nodes))
	for node := range place {
		other := r.Int(0, node)
		place[node] = place[other]
		place[other] = int32(node)
	}
	for node, moved := range slices.Clone(network.Nodes) {
		network.Nodes[place[node]] = moved
	}
	for i, edge := range network.Edges {
		network.Edges[i].From, network.Edges[i].To = place[edge.From], place[edge.To]
	}
}

// rate opens some switches, and gives a rating to none, a few or many of the switches and edges.
func rate(network *model.Network, r *Random) {
	share := []float64{0, 0.2, 0.5}[r.Int(0, 2)]
	for i := range network.Nodes {
		if node := &network.Nodes[i]; node.Kind == model.Switch {
			node.Open = r.Float() < 0.3
			if r.Float() < share {
				node.Capacity = float64(r.Int(0, 20))
			}
		}
	}
	for i := range network.Edges {
		if r.Float() < share/3 {
			network.Edges[i].Capacity = float64(r.Int(0, 16))
		}
	}
}

// Scale moves the decimal point of the demands and the ratings, and that of the sources' capacities.
func Scale(network *model.Network, flowPlaces, sourcePlaces int) {
	changeValues(network, func(value float64, isSource bool) float64 {
		if isSource {
			return shifted(value, sourcePlaces)
		}
		return shifted(value, flowPlaces)
	})
}

// scatter makes some values tiny, some huge, and some of 17 digits.
func scatter(network *model.Network, r *Random) {
	changeValues(network, func(value float64, _ bool) float64 {
		return []float64{value, value, value, value / 1.1, shifted(value, -20), shifted(value, -149), shifted(value, 148)}[r.Int(0, 6)]
	})
}

func changeValues(network *model.Network, change func(value float64, isSource bool) float64) {
	for i := range network.Nodes {
		node := &network.Nodes[i]
		node.Demand = change(node.Demand, false)
		node.Capacity = change(node.Capacity, node.Kind == model.Source)
	}
	for i := range network.Edges {
		network.Edges[i].Capacity = change(network.Edges[i].Capacity, false)
	}
}

func shifted(value float64, places int) float64 {
	if value == model.Unlimited {
		return value
	}
	result, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'f', -1, 64)+"e"+strconv.Itoa(places), 64)
	return result
}
