package bound

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/mincut"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/mesh"
)

// district is a set of nodes whose border has only rated edges.
type district struct {
	nodes, sources []int32
	// border holds the rated switches, and the ends of the rated edges.
	border []int32
	// demand and capacity are those of its sinks and its sources.
	demand, capacity exact.Number
	// rating is the most that all the edges of the border can carry.
	rating exact.Number
}

// Districts bounds the loads by the sets of nodes that the ratings hem in.
//
// Whichever switches are open, the sources of a district deliver its demand, give or take
// what its border can carry. So some load is at least (demand − rating) / capacity, and some
// at most (demand + rating) / capacity. With no source and more demand than rating, there is no state.
//
// That holds of any district, and is computed exactly. A maximum flow in floats only
// chooses the one that the present bound suits least, as in Dinkelbach's method.
func Districts(m *mesh.Mesh, known Proof, meter *budget.Meter) Proof {
	if !hasRatedCore(m) {
		return known
	}
	if known.goal.MindsMaxLoad() {
		known = raisePeakByDistricts(m, known, meter)
	}
	if known.goal.MindsMinLoad() && !known.impossible {
		known = lowerTroughByDistricts(m, known, meter)
	}
	return known
}

func raisePeakByDistricts(m *mesh.Mesh, known Proof, meter *budget.Meter) Proof {
	for !meter.Stopped() {
		starved := starvedSide(m, known.peak.Float(), meter)
		d := newDistrict(m, starved, meter)
		if d == nil {
			break
		}
		leastOutput := d.demand.Sub(d.rating)
		if leastOutput.Cmp(known.peak.Mul(d.capacity)) <= 0 {
			break
		}
		known.evidence.district = d
		if len(d.sources) == 0 {
			return known.withNoState()
		}
		known = known.withPeak(leastOutput.Div(d.capacity))
	}
	return known
}

func lowerTroughByDistricts(m *mesh.Mesh, known Proof, meter *budget.Meter) Proof {
	for !meter.Stopped() {
		starved := starvedSide(m, known.trough.Float(), meter)
		d := newDistrict(m, func(node int32) bool { return !starved(node) }, meter)
		if d == nil {
			break
		}
		mostOutput := d.demand.Add(d.rating)
		if mostOutput.Cmp(known.trough.Mul(d.capacity)) >= 0 {
			break
		}
		known = known.withTrough(mostOutput.Div(d.capacity))
	}
	return known
}

func hasRatedCore(m *mesh.Mesh) bool {
	for edge, ends := range m.Edges {
		capacity, _ := m.Rating(int32(edge))
		if capacity != model.Unlimited && m.InCore(ends.From) && m.InCore(ends.To) {
			return true
		}
	}
	return false
}

// ampleOutput is more than any network demands, and keeps every sum finite.
const ampleOutput = 1e200

// starvedSide lets power flow freely within the ratings, with every source at the given load.
// It tells of each node of the core whether more could still reach some unmet demand from there.
func starvedSide(m *mesh.Mesh, load float64, meter *budget.Meter) func(node int32) bool {
	place := make([]int32, len(m.Nodes))
	excess := make([]float64, len(m.Core))
	for i, node := range m.Core {
		place[node] = int32(i)
		excess[i] = -m.Demand[node]
		if m.Nodes[node].Kind == model.Source {
			excess[i] += min(load*m.Nodes[node].Capacity, ampleOutput)
		}
	}
	var edges []mincut.Edge
	for i, edge := range m.Edges {
		if m.InCore(edge.From) && m.InCore(edge.To) {
			capacity, _ := m.Rating(int32(i))
			edges = append(edges, mincut.Edge{From: place[edge.From], To: place[edge.To], Capacity: capacity * m.Rules.Utilization})
		}
	}
	starved := mincut.Starved(excess, edges, meter)
	return func(node int32) bool { return starved[place[node]] }
}

// newDistrict returns some nodes of the core, with their branches. It is nil if an edge with no rating leaves them.
func newDistrict(m *mesh.Mesh, inside func(node int32) bool, meter *budget.Meter) *district {
	d := &district{}
	var rating exact.Sum
	core := slices.DeleteFunc(slices.Clone(m.Core), func(node int32) bool { return !inside(node) })
	for _, node := range core {
		if m.Nodes[node].Kind == model.Source {
			d.sources = append(d.sources, node)
		}
		for _, link := range m.Links(node) {
			if inside(link.Node) {
				continue
			}
			capacity, owner := m.Rating(link.Edge)
			if capacity == model.Unlimited {
				return nil
			}
			rating.Add(capacity)
			if owner >= 0 {
				d.border = append(d.border, owner)
			} else {
				d.border = append(d.border, link.Node, node)
			}
		}
	}
	d.rating = rating.Total().Mul(exact.FromDecimal(m.Rules.Utilization))
	d.nodes = m.WithBranches(core)
	var sums totals
	for _, node := range d.nodes {
		sums.add(&m.Nodes[node])
	}
	d.demand, d.capacity = sums.demand.Total(), sums.capacity.Total()
	meter.Spend(4 * len(d.nodes))
	return d
}
