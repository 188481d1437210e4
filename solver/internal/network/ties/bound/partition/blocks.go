// Package partition decides how the blocks of a radially run mesh can be shared among its sources.
//
// A block is a set of nodes with no switch between them that can be open. Under radial
// operation supplies meet only at such switches and at idle sources, so a block has one
// source, and the blocks of a source are connected. Every state therefore gives a
// partition of the blocks into connected regions, which alone decides its loads.
// Where no partition has its loads within some limits, no state has.
package partition

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/mesh"
	"gridbalance/solver/internal/union"
)

// Blocks is the graph of the blocks. It ignores the ratings within a block, which only allows more.
type Blocks struct {
	neighbours [][]neighbour
	// weight is each block's demand in whole units, rounded down.
	weight []int64
	// rounding exceeds the units that all blocks together lose by that, or is 0 if they lose nothing.
	rounding int64
	sources  []source
	// blockOf holds each node's block, or noBlock.
	blockOf []int32
}

// source is where a region starts.
type source struct {
	block int32
	// loadPerUnit is the load that one unit of demand gives it.
	loadPerUnit exact.Number
}

// neighbour is a block, with the units that the way to it can carry.
type neighbour struct {
	block  int32
	rating int64
}

const (
	// noBlock marks a joint: a switch with two edges, which is just the way between two blocks.
	noBlock = -1
	// A unit is at least finestUnit of the total demand, so no sum of weights comes near unlimited.
	finestUnit = 0x1p-50
	unlimited  = 1 << 52
)

// NewBlocks returns nil if the mesh has no demand, or if the meter stops.
func NewBlocks(m *mesh.Mesh, meter *budget.Meter) *Blocks {
	b := &Blocks{}
	count := b.label(m)
	unit := b.weigh(m, count, meter)
	if unit.Sign() == 0 || meter.Stopped() {
		return nil
	}
	for _, node := range m.Sources {
		b.sources = append(b.sources, source{b.blockOf[node], unit.Div(exact.FromDecimal(m.Nodes[node].Capacity))})
	}
	b.connect(m, exact.FromDecimal(m.Rules.Utilization).Div(unit))
	return b
}

// Len returns the number of blocks.
func (b *Blocks) Len() int { return len(b.weight) }

// Sources returns the number of regions in a partition.
func (b *Blocks) Sources() int { return len(b.sources) }

// label fills blockOf, and returns the number of blocks.
func (b *Blocks) label(m *mesh.Mesh) (count int32) {
	// Supplies can meet at these, so each is a block of its own, or a joint.
	separates := make([]bool, len(m.Nodes))
	isJoint := make([]bool, len(m.Nodes))
	for _, node := range m.Sources {
		separates[node] = m.Demand[node] == 0
	}
	for _, node := range m.Cuts {
		links := m.Links(node)
		separates[node] = true
		isJoint[node] = len(links) == 2 && !isJoint[links[0].Node] && !isJoint[links[1].Node]
	}
	sets := union.New(len(m.Nodes))
	for _, edge := range m.Edges {
		folded := !m.InCore(edge.From) || !m.InCore(edge.To)
		if folded || !separates[edge.From] && !separates[edge.To] {
			sets.Join(edge.From, edge.To)
		}
	}

	byLeader := make([]int32, len(m.Nodes)) // 1 + the block
	for _, node := range m.Core {
		if leader := sets.Find(node); byLeader[leader] == 0 && !isJoint[node] {
			count++
			byLeader[leader] = count
		}
	}
	b.blockOf = make([]int32, len(m.Nodes))
	for node := range b.blockOf {
		b.blockOf[node] = byLeader[sets.Find(int32(node))] - 1
	}
	return count
}

// weigh counts the demands in their greatest common divisor, since loads can
// only change by that much, and returns that unit. It is meaningless if the meter stops.
func (b *Blocks) weigh(m *mesh.Mesh, count int32, meter *budget.Meter) (unit exact.Number) {
	sums := make([]exact.Sum, count)
	for node, block := range b.blockOf {
		if demand := m.Nodes[node].Demand; demand > 0 {
			sums[block].Add(demand)
		}
		if !meter.Spend(10) {
			return unit
		}
	}
	var total exact.Number
	demands := make([]exact.Number, count)
	for block := range demands {
		demands[block] = sums[block].Total()
		total = total.Add(demands[block])
		unit = exact.GCD(unit, demands[block])
		if !meter.Spend(2 * (total.Words() + unit.Words())) {
			return unit
		}
	}
	if total.Sign() == 0 {
		return unit
	}
	if finest := exact.FromFloat(total.Float() * finestUnit); unit.Cmp(finest) < 0 {
		unit = finest
		b.rounding = int64(count)
	}
	for _, demand := range demands {
		units := demand.Div(unit)
		b.weight = append(b.weight, units.Floor(unlimited))
		if !meter.Spend(2 * units.Words()) {
			return unit
		}
	}
	return unit
}

// connect lists the neighbours. The weights behind a way add up to a whole number
// of units that is at most its flow, so its rating can be rounded down.
func (b *Blocks) connect(m *mesh.Mesh, unitsPerCapacity exact.Number) {
	b.neighbours = make([][]neighbour, len(b.weight))
	for _, node := range m.Core {
		for i, link := range m.Links(node) {
			from, to := b.blockOf[node], b.blockOf[link.Node]
			capacity, _ := m.Rating(link.Edge)
			if from == noBlock {
				back := m.Links(node)[1-i]
				backCapacity, _ := m.Rating(back.Edge)
				from = b.blockOf[back.Node]
				capacity = min(capacity, backCapacity)
			}
			if to == noBlock || to == from {
				continue
			}
			rating := int64(unlimited)
			if capacity != model.Unlimited {
				rating = exact.FromDecimal(capacity).Mul(unitsPerCapacity).Floor(unlimited)
			}
			b.neighbours[from] = append(b.neighbours[from], neighbour{to, rating})
		}
	}
}

// unitsBetween returns the least and the most weight that a source's region can have at a load strictly between two.
func (b *Blocks) unitsBetween(s source, low, high exact.Number) (least, most int64) {
	if low.Sign() >= 0 {
		least = low.Div(s.loadPerUnit).Floor(unlimited) + 1 - b.rounding
	}
	if high.Sign() <= 0 {
		return least, -1
	}
	units := high.Div(s.loadPerUnit)
	most = units.Floor(unlimited)
	if exact.FromFloat(float64(most)).Cmp(units) == 0 {
		most--
	}
	return least, most
}
