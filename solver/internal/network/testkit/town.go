package testkit

import "gridbalance/solver/internal/network/model"

// Town is a radial network as a utility would store it: feeders that grow from the
// sources over a square grid, with a switch on each line, and open ties between neighbours.
func Town(buses, sources, ties, seed int) *model.Network {
	r, network := NewRandom(seed), &model.Network{}
	side, demand := 1, 0.0
	for side*side < buses {
		side++
	}
	for range buses {
		demand += network.Nodes[network.AddSink("", float64(r.Int(5, 200)))].Demand
	}
	var lines [][2]int32
	reached := make([]bool, buses)
	reach := func(bus int) {
		reached[bus] = true
		for _, next := range []int{bus - side, bus + side, bus - 1, bus + 1} {
			if 0 <= next && next < buses && !reached[next] && (next/side == bus/side || next%side == bus%side) {
				lines = append(lines, [2]int32{int32(bus), int32(next)})
			}
		}
	}
	for i := range sources {
		bus := r.Int(i*buses/sources, (i+1)*buses/sources-1)
		network.Connect(network.AddSource("", float64(int(demand)/sources/10*r.Int(14, 22))), int32(bus))
		reach(bus)
	}
	var spare [][2]int32
	for len(lines) > 0 {
		i := r.Int(0, len(lines)-1)
		line := lines[i]
		lines[i], lines = lines[len(lines)-1], lines[:len(lines)-1]
		if reached[line[1]] {
			spare = append(spare, line)
		} else {
			network.Connect(line[0], network.AddSwitch("", model.Unlimited), line[1])
			reach(int(line[1]))
		}
	}
	for i := range min(ties, len(spare)) {
		other := r.Int(i, len(spare)-1)
		spare[i], spare[other] = spare[other], spare[i]
		tie := network.AddSwitch("", model.Unlimited)
		network.Nodes[tie].Open = true
		network.Connect(spare[i][0], tie, spare[i][1])
	}
	return network
}

// Planted is a town whose stored state gives every source a load of exactly one half. No state
// can do better by any objective, and hardly any other does as well. The orientation is that state.
func Planted(buses, sources, ties, seed int) (*model.Network, model.Orientation) {
	network := Town(buses, sources, ties, seed)
	adjacency := network.Adjacency()
	orientation := make(model.Orientation, len(network.Edges))
	var feed func(node, from int32) (demand float64)
	feed = func(node, from int32) float64 {
		demand := network.Nodes[node].Demand
		for _, edge := range adjacency.At(node) {
			if edge != from && !network.Nodes[node].Open {
				orientation[edge] = network.Edges[edge].To == node
				demand += feed(network.Edges[edge].Other(node), edge)
			}
		}
		return demand
	}
	r := NewRandom(seed)
	for node := range int32(len(network.Nodes)) {
		if network.Nodes[node].Kind == model.Source {
			network.Nodes[node].Capacity = 2 * feed(node, -1)
		}
	}
	// Some switches get a rating that the planted state just keeps.
	for i, edge := range network.Edges {
		_, head := edge.Ends(orientation[i])
		if network.Nodes[head].Kind == model.Switch && r.Float() < 0.2 {
			network.Nodes[head].Capacity = feed(head, int32(i))
		}
	}
	return network, orientation
}
