package powerflow

import (
	"math"
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid"
)

// passSteps is what a bus or a branch costs on the meter, in each stage and each iteration.
const passSteps = 3

// study is one power flow under way.
type study struct {
	circuit *grid.Circuit
	state   grid.State
	meter   *budget.Meter
	graph   graph
	result  *Result

	// guess is the voltage that each bus would get from its nearest source with no current flowing.
	guess []complex128
	// node is the node of its island that each bus is fused into, and factor its voltage over that node's.
	node   []int32
	factor []complex128
	// need is the power that each bus must still get through ideal branches, or from its own sources.
	need []complex128
	// ideal lists the live branches with no impedance. Their flows are known last, from the buses' needs.
	ideal []int32
	// roots are the buses that make good what the others on their ideal branches need.
	roots []int32
}

// Solve computes the power flow of a circuit in a state, and changes neither.
//
// Each island is solved by Newton's method in polar form, until a step moves no
// voltage by more than Tolerance. A radial island takes linear time. If the
// meter stops, the result has not converged, and has no voltages or flows.
func Solve(c *grid.Circuit, state grid.State, meter *budget.Meter) *Result {
	s := &study{circuit: c, state: state, meter: meter, graph: newGraph(c, state), result: newResult(c)}
	s.guess, s.need = make([]complex128, len(c.Nodes)), make([]complex128, len(c.Nodes))
	meter.Spend(passSteps * (len(c.Nodes) + len(c.Sections)))
	s.traceSupply()
	if c.Lossless {
		s.solveLossless()
	} else {
		s.solveIslands()
	}
	s.shareOut()
	if c.Lossless {
		s.drawOnSources()
	}
	if meter.Stopped() || s.result.TooMeshed {
		s.result.Violations = nil
		for bus := range int32(len(c.Nodes)) {
			s.discard(bus)
		}
	}
	s.summarise()
	return s.result
}

func newResult(c *grid.Circuit) *Result {
	buses, branches, sources := len(c.Nodes), len(c.Sections), len(c.Sources)
	return &Result{
		Converged:     true,
		Voltage:       filled(buses, math.NaN()),
		Angle:         filled(buses, math.NaN()),
		Source:        filled[int32](buses, none),
		PowerFrom:     make([]complex128, branches),
		PowerTo:       make([]complex128, branches),
		Closed:        make([]bool, branches),
		Lossless:      c.Lossless,
		Loading:       make([]float64, branches),
		Output:        make([]complex128, sources),
		SourceLoading: make([]float64, sources),
	}
}

func (s *study) solveIslands() {
	buses := len(s.circuit.Nodes)
	s.node, s.factor = filled[int32](buses, none), make([]complex128, buses)
	var part island
	for i, source := range s.circuit.Sources {
		if s.state.SourceOut[i] || s.node[source.Bus] != none {
			continue
		}
		s.gather(&part, source.Bus)
		if s.solveIsland(&part) {
			continue
		}
		for _, bus := range part.buses {
			s.discard(bus)
		}
	}
}

func (s *study) solveIsland(part *island) bool {
	if part.fault != nil {
		s.result.Violations = append(s.result.Violations, *part.fault)
		return false
	}
	equations := newNewton(part.nodes, part.links, s.meter)
	if equations == nil {
		s.result.TooMeshed = !s.meter.Stopped()
		return false
	}
	reached, weakest := equations.solve()
	if s.meter.Stopped() {
		return false
	}
	if reached < 1 {
		s.result.Violations = append(s.result.Violations, failure(Collapse, BusElement, part.nodes[weakest].bus, reached))
		return false
	}
	s.recordIsland(part, equations)
	return true
}

func failure(cause Cause, kind ElementKind, index int32, value float64) Violation {
	return Violation{Kind: NoConvergence, Cause: cause, Element: Element{kind, index}, Value: value, Limit: math.NaN()}
}

// discard leaves no figure at a bus whose power flow has failed.
func (s *study) discard(bus int32) {
	r, unknown := s.result, complex(math.NaN(), math.NaN())
	r.Converged = false
	r.Voltage[bus], r.Angle[bus] = math.NaN(), math.NaN()
	for _, branch := range s.graph.branches.At(bus) {
		r.PowerFrom[branch], r.PowerTo[branch] = unknown, unknown
	}
	for _, source := range s.graph.sources.At(bus) {
		r.Output[source] = unknown
	}
}

func filled[T any](count int, value T) []T { return slices.Repeat([]T{value}, count) }
