package forest

import (
	"slices"

	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/outward"
)

// hold is the limit on the load of a held source, and an upper bound on it.
type hold struct {
	limit exact.End
	high  float64
}

// Pin fixes the direction of the given edges, and frees all others. It returns
// the pins outside the core that oppose the only direction that their edge can have.
func (f *Forest) Pin(pins []model.Pin) (impossible []model.Pin) {
	below := make([]int32, len(f.Network.Edges)) // 1 + the node of the core that hangs from each edge
	for v := range f.Nodes {
		node := &f.Nodes[v]
		node.MustDraw, node.MustFeed = false, false
		if node.Parent >= 0 {
			below[node.Edge] = int32(v) + 1
		}
	}
	for _, pin := range pins {
		if below[pin.Edge] > 0 {
			node := &f.Nodes[below[pin.Edge]-1]
			node.MustFeed = pin.Arc(f.Network).From == node.Original
			node.MustDraw = !node.MustFeed
		} else if f.fixed[pin.Edge] != pin.Reversed {
			impossible = append(impossible, pin)
		}
	}
	return impossible
}

// Sources returns the sources of the core, with those apart that are among the given nodes of the network.
func (f *Forest) Sources(listed []int32) (among, others []int32) {
	isListed := make([]bool, len(f.Network.Nodes))
	for _, node := range listed {
		isListed[node] = true
	}
	for v := range int32(len(f.Nodes)) {
		switch node := &f.Nodes[v]; {
		case node.Kind != model.Source:
		case isListed[node.Original]:
			among = append(among, v)
		default:
			others = append(others, v)
		}
	}
	return among, others
}

// Hold gives sources a limit on their load in place of the window that a
// search tries, and leaves them out of the lowest and highest load of later candidates.
func (f *Forest) Hold(limit exact.End, sources ...int32) {
	if f.holds == nil {
		f.holds = make([]hold, len(f.Nodes))
	}
	_, high := limit.Value.Enclose()
	for _, v := range sources {
		f.Nodes[v].Held, f.holds[v] = true, hold{limit, high}
	}
}

// Release undoes Hold.
func (f *Forest) Release(sources ...int32) {
	for _, v := range sources {
		f.Nodes[v].Held = false
	}
}

// Clone returns a forest whose holds and pins are its own.
func (f *Forest) Clone() *Forest {
	clone := *f
	clone.Nodes, clone.holds = slices.Clone(f.Nodes), slices.Clone(f.holds)
	return &clone
}

// Window returns the limits on a source's load, given those of the sources that are not held.
func (f *Forest) Window(source int32, low, high exact.End) (from, to exact.End) {
	if f.Nodes[source].Held {
		return exact.End{}, f.holds[source].limit
	}
	return low, high
}

// Output returns bounds on what a source delivers, if those that are not held lie between two loads.
func (f *Forest) Output(source int32, low, high float64) (least, most float64) {
	node := &f.Nodes[source]
	if node.Held {
		low, high = 0, f.holds[source].high
	}
	// No share exceeds the total demand, and saying so keeps every sum finite.
	return outward.TimesDown(low, node.Capacity), outward.Min(outward.TimesUp(high, node.Capacity), 2*f.TotalDemand)
}

// AverageLoad returns bounds on the demand over the capacity of the sources that are
// not held, which lies between the lowest and the highest load of every orientation.
func (f *Forest) AverageLoad() (low, high float64) {
	capacity, heldOutput := f.TotalCapacity, 0.0
	if f.holds != nil {
		var sum exact.Sum
		for v := range int32(len(f.Nodes)) {
			if node := &f.Nodes[v]; node.Held {
				_, most := f.Output(v, 0, 0)
				heldOutput = outward.Up(heldOutput + most)
			} else {
				sum.Add(node.Capacity)
			}
		}
		capacity = sum.Total().Float()
	}
	if capacity == 0 {
		return 0, 0
	}
	leastDemand := f.TotalDemand
	if heldOutput > 0 {
		leastDemand = outward.Max(0, outward.Down(f.TotalDemand)-heldOutput)
	}
	return outward.TimesDown(leastDemand, 1/capacity), outward.TimesUp(f.TotalDemand, 1/capacity)
}
