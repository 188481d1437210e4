package testkit

import (
	"math"

	"gridbalance/solver/internal/network/model"
)

// Random is the generator of tools/families.mjs, so that a seed gives the same
// network in both languages.
type Random struct{ state uint32 }

// NewRandom returns the generator for a seed.
func NewRandom(seed int) *Random {
	r := &Random{max(1, uint32(seed)*2654435761)}
	for range 8 {
		r.Float()
	}
	return r
}

// Float returns a number in [0, 1).
func (r *Random) Float() float64 {
	r.state ^= r.state << 13
	r.state ^= r.state >> 17
	r.state ^= r.state << 5
	return float64(r.state) / (1 << 32)
}

// Int returns a whole number from low to high.
func (r *Random) Int(low, high int) int { return low + int(r.Float()*float64(high-low+1)) }

func (r *Random) value(low, high int) float64 { return float64(r.Int(low, high)) }

// Families are the networks of tools/families.mjs, by name.
var Families = map[string]func(size, seed int) *model.Network{
	"feeder": func(size, seed int) *model.Network {
		r := NewRandom(seed)
		return grow(size, r, 0.11, func(v int) int {
			if r.Float() < 0.8 {
				return v - 1
			}
			return r.Int(0, v-1)
		})
	},
	"bushy": func(size, seed int) *model.Network {
		r := NewRandom(seed)
		return grow(size, r, 0.3, func(v int) int { return r.Int(0, v-1) })
	},
	"path": func(size, seed int) *model.Network {
		return grow(size, NewRandom(seed), 0.2, func(v int) int { return v - 1 })
	},
	"community": community,
	"slack":     slack,
}

func grow(size int, r *Random, sourceShare float64, parentOf func(int) int) *model.Network {
	network := &model.Network{Nodes: make([]model.Node, size)}
	network.Nodes[0].Kind = model.Source
	for v := 1; v < size; v++ {
		parent := parentOf(v)
		network.Connect(int32(parent), int32(v))
		switch x := r.Float(); {
		case network.Nodes[parent].Kind != model.Sink:
		case x < sourceShare:
			network.Nodes[v].Kind = model.Source
		case x < sourceShare+0.25:
			network.Nodes[v].Kind = model.Switch
		}
	}
	plant(network, r)
	return network
}

// plant sizes sources and switches from one random orientation, so that the network is feasible.
func plant(network *model.Network, r *Random) {
	nodes, size := network.Nodes, len(network.Nodes)
	feeders, waiting, supplied := make([][]int32, size), make([]int, size), make([]bool, size)
	for v := size - 1; v > 0; v-- {
		edge := network.Edges[v-1]
		upward := v > 1 && (nodes[v].Kind == model.Source || supplied[v] && r.Float() < 0.8)
		supplied[edge.From] = supplied[edge.From] || upward
		tail, head := edge.Ends(upward)
		feeders[head] = append(feeders[head], tail)
		waiting[tail]++
	}
	total, share := make([]float64, size), make([]float64, size)
	var ready []int32
	for v := range nodes {
		if nodes[v].Kind == model.Sink {
			nodes[v].Demand = r.value(5, 200)
			total[v] = nodes[v].Demand
		}
		if waiting[v] == 0 {
			ready = append(ready, int32(v))
		}
	}
	for next := 0; next < len(ready); next++ {
		v := ready[next]
		supplies := len(feeders[v])
		if nodes[v].Kind == model.Source {
			supplies++
		}
		share[v] = total[v] / float64(supplies)
		for _, feeder := range feeders[v] {
			total[feeder] += share[v]
			if waiting[feeder]--; waiting[feeder] == 0 {
				ready = append(ready, feeder)
			}
		}
	}
	for v := range nodes {
		switch nodes[v].Kind {
		case model.Source:
			nodes[v].Capacity = math.Ceil((share[v] + 1) / (0.25 + float64(0.65*r.Float())))
		case model.Switch:
			nodes[v].Capacity = math.Ceil((total[v] + 300) * (1.5 + float64(3*r.Float())))
		}
	}
}

func community(size, seed int) *model.Network {
	r, members, network := NewRandom(seed), max(1, (size-2)/3), &model.Network{}
	grid, bus := network.AddSource("", 150), network.AddSink("", float64(20*members))
	network.Connect(grid, bus)
	for range members {
		demand := r.value(20, 200)
		network.Connect(bus, network.AddSwitch("", 400), network.AddSource("", demand+r.value(25, 250)), network.AddSink("", demand))
	}
	return network
}

func slack(size, seed int) *model.Network {
	r, network := NewRandom(seed), &model.Network{}
	for v := range size {
		switch v % 6 {
		case 0:
			network.AddSource("", r.value(900, 1500))
		case 3:
			network.AddSwitch("", model.Unlimited)
		default:
			network.AddSink("", r.value(20, 200))
		}
		if v > 0 {
			parent := v - 1
			if v%6 != 1 && r.Float() >= 0.85 {
				parent = r.Int(0, v-1)
			}
			network.Connect(int32(parent), int32(v))
		}
	}
	return network
}

// Tiny is a small tree with equal values, zeros, decimals and rated edges. About half are infeasible.
func Tiny(size, seed int) *model.Network {
	r, network, unit := NewRandom(seed), &model.Network{}, 1.0
	if r.Float() < 0.3 {
		unit = 10
	}
	star := r.Float() < 0.25
	for v := range size {
		switch x := r.Float(); {
		case x < 0.38 || v == 0:
			network.AddSource("", r.value(2, 20)/unit)
		case x >= 0.6:
			network.AddSink("", r.value(0, 9)/unit)
		case r.Float() < 0.8:
			network.AddSwitch("", r.value(0, 16)/unit)
		default:
			network.AddSwitch("", model.Unlimited)
		}
	}
	for i := range size - 1 {
		parent := 1
		if !star || i == 0 || r.Float() >= 0.6 {
			parent = r.Int(0, i)
		}
		network.Connect(int32(parent), int32(i+1))
		if r.Float() < 0.12 {
			network.Edges[i].Capacity = r.value(1, 10) / unit
		}
	}
	return network
}

// Figure1 is the paper's first example, with the nodes and edges in the order of cases/figure1.json.
func Figure1() *model.Network {
	n := &model.Network{}
	s1, s2 := n.AddSource("s1", 100), n.AddSource("s2", 20)
	w1, w2, w3 := n.AddSwitch("w1", 60), n.AddSwitch("w2", 20), n.AddSwitch("w3", 35)
	p1, p2, p3 := n.AddSink("p1", 50), n.AddSink("p2", 20), n.AddSink("p3", 10)
	n.Connect(s1, p3)
	n.Connect(s1, w1, p1)
	n.Connect(w1, w2, w3)
	n.Connect(s2, w3, p2)
	return n
}

// Roomy is a small tree whose many sources have room to spare, so that most
// orientations are feasible and the sets of flows have many gaps.
func Roomy(size, seed int) *model.Network {
	r, network := NewRandom(seed), &model.Network{}
	star := r.Float() < 0.4
	network.AddSink("", r.value(1, 60))
	for v := 1; v < size; v++ {
		parent := r.Int(max(0, v-3), v-1)
		if star && v%2 == 1 {
			parent = 0
		}
		switch x := r.Float(); {
		case network.Nodes[parent].Kind == model.Sink && x < 0.5:
			network.AddSwitch("", r.value(30, 200))
		case v == size-1 || x < 0.65:
			network.AddSource("", r.value(40, 160))
		default:
			network.AddSink("", r.value(1, 40))
		}
		network.Connect(int32(parent), int32(v))
	}
	return network
}
