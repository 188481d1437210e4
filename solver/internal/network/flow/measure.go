package flow

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/twofold"
)

// Measure returns the flows of an orientation that has no circuit, and checks no limit.
//
// The meter is charged for exact arithmetic, which Fractions and a reserve near 0 need. If it stops,
// Fractions is nil, and the reserve is the difference of two loads that are known to about 100 bits.
func Measure(network *model.Network, orientation model.Orientation, fractions bool, meter *budget.Meter) *Flows {
	return propagate(network, orientation).flows(fractions, meter)
}

// MeasureWithout is Measure, with the backups left out of the three figures. It also returns what they give.
func MeasureWithout(backups []int32, network *model.Network, orientation model.Orientation, fractions bool, meter *budget.Meter) (*Flows, BackupUse) {
	s := propagate(network, orientation)
	var output twofold.Number
	highest := 0.0
	for _, backup := range backups {
		s.nodes[backup].isBackup = true
		output, highest = output.Add(s.nodes[backup].share()), max(highest, s.load(backup).Hi)
	}
	return s.flows(fractions, meter), BackupUse{output.Hi, highest}
}

// Estimate is Measure with no exact arithmetic, in linear time.
func Estimate(network *model.Network, orientation model.Orientation) *Flows {
	stopped := budget.New(0)
	stopped.Stop()
	return Measure(network, orientation, false, stopped)
}

func (s *state) flows(fractions bool, meter *budget.Meter) *Flows {
	count := s.Len()
	flows := &Flows{
		Edge: make([]float64, len(s.network.Edges)),
		Node: make([]float64, count), Load: make([]float64, count), Open: make([]bool, count),
	}
	var lowest, highest twofold.Number
	sources := 0
	for node := range int32(count) {
		kind := s.network.Nodes[node].Kind
		if kind != model.Source {
			flows.Node[node] = s.nodes[node].total.Hi
			flows.Open[node] = kind == model.Switch && s.nodes[node].supplies() > 1 && !s.nodes[node].carries
			continue
		}
		load := s.load(node)
		flows.Node[node], flows.Load[node] = s.nodes[node].share().Hi, load.Hi
		if s.nodes[node].isBackup {
			continue
		}
		if sources++; sources == 1 || load.Less(lowest) {
			lowest = load
		}
		if highest.Less(load) {
			highest = load
		}
	}
	for edge := range int32(len(flows.Edge)) {
		_, head := s.ends(edge)
		flows.Edge[edge] = s.nodes[head].share().Hi
	}
	flows.MinLoad, flows.MaxLoad, flows.LoadReserve = lowest.Hi, highest.Hi, highest.Sub(lowest).Hi
	// The difference of two nearly equal loads would be mostly rounding.
	cancels := sources > 1 && flows.LoadReserve < 0x1p-40*flows.MaxLoad
	if !fractions && !cancels {
		return flows
	}
	low := s.exactExtreme(lowest, -1, meter)
	high := s.exactExtreme(highest, 1, meter)
	if meter.Stopped() {
		return flows
	}
	reserve := high.Sub(low)
	flows.LoadReserve = reserve.Float()
	if fractions {
		flows.Fractions = &Fractions{low.Rat(), high.Rat(), reserve.Rat()}
	}
	return flows
}

// exactExtreme returns the highest (sign 1) or lowest (sign −1) load, which is close to approx.
func (s *state) exactExtreme(approx twofold.Number, sign int, meter *budget.Meter) exact.Number {
	if meter.Stopped() {
		return exact.Number{}
	}
	capacity := func(source int32) exact.Number { return exact.FromDecimal(s.network.Nodes[source].Capacity) }
	var known []exact.Number
	var sharing []int32
	for node := range int32(s.Len()) {
		if !s.nodes[node].isSource || s.nodes[node].isBackup || !twofold.Close(s.load(node), approx) && s.nodes[node].share().Hi >= 1e-200 {
			continue
		}
		if output, alone := s.outputAlone(node); alone {
			known = append(known, output.Div(capacity(node)))
		} else {
			sharing = append(sharing, node)
		}
	}
	if len(sharing) > 0 {
		known = append(known, exact.ExtremeLoad(s, sharing, capacity, sign, meter))
	}
	if len(known) == 0 {
		return exact.Number{}
	}
	return slices.MaxFunc(known, func(a, b exact.Number) int { return sign * a.Cmp(b) })
}

// outputAlone returns the output of a source that shares no demand with another supply. That is a
// plain sum, and no two such sources feed the same node, so all of them together take linear time.
func (s *state) outputAlone(source int32) (output exact.Number, alone bool) {
	var sum exact.Sum
	for stack := []int32{source}; len(stack) > 0; {
		node := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !s.nodes[node].carries {
			continue
		}
		if s.nodes[node].supplies() > 1 {
			return output, false
		}
		sum.Add(s.network.Nodes[node].Demand)
		stack = s.AppendFed(stack, node)
	}
	return sum.Total(), true
}
