package powerflow

import (
	"cmp"
	"math"
	"slices"

	"gridbalance/solver/internal/grid"
)

// summarise sets the loadings, the totals and the violations.
func (s *study) summarise() {
	r := s.result
	r.MinVoltage, r.MaxVoltage, r.MaxLoading = math.NaN(), math.NaN(), math.NaN()
	for bus := range int32(len(r.Voltage)) {
		s.judgeBus(bus)
	}
	for branch := range int32(len(r.Loading)) {
		r.Closed[branch], r.Loading[branch] = s.state.Cut[branch] == grid.NoEnd, s.loading(branch)
		r.Losses += real(r.PowerFrom[branch] + r.PowerTo[branch])
		s.judgeLoading(Element{BranchElement, branch}, r.Loading[branch])
	}
	for i, source := range s.circuit.Sources {
		r.SourceLoading[i] = math.NaN()
		if source.MaxMW != 0 {
			r.SourceLoading[i] = math.Abs(real(r.Output[i])) / source.MaxMW
		}
		s.judgeLoading(Element{SourceElement, int32(i)}, r.SourceLoading[i])
	}
	if !r.Converged {
		r.MinVoltage, r.MaxVoltage, r.MaxLoading, r.Losses = math.NaN(), math.NaN(), math.NaN(), math.NaN()
	}
	r.Violations = worstFirst(r.Violations)
}

func (s *study) judgeBus(bus int32) {
	r, own, v := s.result, &s.circuit.Nodes[bus], s.result.Voltage[bus]
	violate := func(kind ViolationKind, value, limit float64) {
		r.Violations = append(r.Violations, Violation{Kind: kind, Element: Element{BusElement, bus}, Value: value, Limit: limit})
	}
	switch {
	case r.Source[bus] == none && own.Consumer:
		r.Unsupplied += own.Demand
		violate(Unsupplied, own.Demand, math.NaN())
	case v < own.MinVoltage-Slack:
		violate(Undervoltage, v, own.MinVoltage)
	case v > own.MaxVoltage+Slack:
		violate(Overvoltage, v, own.MaxVoltage)
	}
	if v < r.MinVoltage || math.IsNaN(r.MinVoltage) {
		r.MinVoltage = v
	}
	if v > r.MaxVoltage || math.IsNaN(r.MaxVoltage) {
		r.MaxVoltage = v
	}
}

func (s *study) judgeLoading(element Element, loading float64) {
	r, limit := s.result, s.circuit.Utilization
	if loading > r.MaxLoading || math.IsNaN(r.MaxLoading) {
		r.MaxLoading = loading
	}
	if loading > limit+Slack {
		r.Violations = append(r.Violations, Violation{Kind: Overload, Element: element, Value: loading, Limit: limit})
	}
}

func (s *study) loading(branch int32) float64 {
	r, section := s.result, &s.circuit.Sections[branch]
	if math.IsInf(min(section.MaxPower, section.MaxCurrent[0], section.MaxCurrent[1]), 1) {
		return math.NaN()
	}
	at := func(bus int32, power complex128, maxCurrent float64) float64 {
		if power == 0 {
			return 0
		}
		if !s.circuit.Lossless {
			maxCurrent *= r.Voltage[bus]
		}
		return magnitude(power) / min(maxCurrent, section.MaxPower)
	}
	return max(at(section.From, r.PowerFrom[branch], section.MaxCurrent[0]), at(section.To, r.PowerTo[branch], section.MaxCurrent[1]))
}

// worstFirst puts failures first, then the dark buses by their demand, then the rest by how far they pass their limit, relatively.
func worstFirst(violations []Violation) []Violation {
	type key struct {
		size        float64
		rank, place int32
	}
	keys := make([]key, len(violations))
	for i := range violations {
		rank, size := violations[i].gravity()
		keys[i] = key{size, rank, int32(i)}
	}
	slices.SortFunc(keys, func(a, b key) int {
		switch {
		case a.rank != b.rank:
			return int(b.rank - a.rank)
		case a.size > b.size:
			return -1
		case a.size < b.size:
			return 1
		}
		first, second := violations[a.place].Element, violations[b.place].Element
		return cmp.Or(int(first.Kind)-int(second.Kind), int(first.Index-second.Index))
	})
	sorted := slices.Clone(violations)
	for i, each := range keys {
		sorted[i] = violations[each.place]
	}
	return sorted
}

func (v *Violation) gravity() (rank int32, size float64) {
	switch v.Kind {
	case NoConvergence:
		return 2, 0
	case Unsupplied:
		return 1, v.Value
	}
	return 0, math.Abs(v.Value/v.Limit - 1)
}
