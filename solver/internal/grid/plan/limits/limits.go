// Package limits holds the voltage and the loading that each element of a grid may have.
package limits

import (
	"math"
	"slices"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/powerflow"
)

// Limits are per unit, by bus, branch and source. A figure may pass its limit by powerflow.Slack.
type Limits struct {
	MinVoltage, MaxVoltage []float64
	Branch, Source         []float64
}

// Of returns a circuit's own limits.
func Of(c *grid.Circuit) *Limits {
	l := &Limits{
		MinVoltage: make([]float64, len(c.Nodes)),
		MaxVoltage: make([]float64, len(c.Nodes)),
		Branch:     slices.Repeat([]float64{c.Utilization}, len(c.Sections)),
		Source:     slices.Repeat([]float64{c.Utilization}, len(c.Sources)),
	}
	for bus := range c.Nodes {
		l.MinVoltage[bus], l.MaxVoltage[bus] = c.Nodes[bus].MinVoltage, c.Nodes[bus].MaxVoltage
	}
	return l
}

// Admitting returns the limits that do no harm to a state: each element that is outside its limit
// may stay where it is. If the state has no power flow, any state that has one is better.
func (l *Limits) Admitting(flow *powerflow.Result) *Limits {
	lowest := func(limit, figure float64) float64 { return orElse(min(limit, figure), limit) }
	// A rating in the wrong unit gives a loading whose rounding alone is more than Slack.
	highest := func(limit, figure float64) float64 {
		return orElse(max(limit, figure+powerflow.Slack*(figure-limit)), limit)
	}
	if !flow.Converged {
		lowest = func(_, _ float64) float64 { return 0 }
		highest = func(_, _ float64) float64 { return math.Inf(1) }
	}
	return &Limits{
		MinVoltage: zip(l.MinVoltage, flow.Voltage, lowest),
		MaxVoltage: zip(l.MaxVoltage, flow.Voltage, highest),
		Branch:     zip(l.Branch, flow.Loading, highest),
		Source:     zip(l.Source, flow.SourceLoading, highest),
	}
}

func orElse(figure, fallback float64) float64 {
	if math.IsNaN(figure) {
		return fallback
	}
	return figure
}

func zip(limits, figures []float64, join func(limit, figure float64) float64) []float64 {
	joined := make([]float64, len(limits))
	for i := range limits {
		joined[i] = join(limits[i], figures[i])
	}
	return joined
}

// Breach keeps the worst of the violations that it is shown.
type Breach struct {
	// Worst is nil while no limit is broken.
	Worst *powerflow.Violation
	// Size is how far Worst passes its limit, relatively.
	Size float64
}

// Check returns the worst violation in a power flow that has converged.
func (l *Limits) Check(flow *powerflow.Result) (breach Breach) {
	for bus, voltage := range flow.Voltage {
		breach.Voltage(l, int32(bus), voltage)
	}
	for branch, loading := range flow.Loading {
		breach.Loading(l, powerflow.Element{Kind: powerflow.BranchElement, Index: int32(branch)}, loading)
	}
	for source, loading := range flow.SourceLoading {
		breach.Loading(l, powerflow.Element{Kind: powerflow.SourceElement, Index: int32(source)}, loading)
	}
	return breach
}

// Voltage takes a bus's voltage into account.
func (b *Breach) Voltage(l *Limits, bus int32, voltage float64) {
	element := powerflow.Element{Kind: powerflow.BusElement, Index: bus}
	if voltage < l.MinVoltage[bus]-powerflow.Slack {
		b.note(powerflow.Undervoltage, element, voltage, l.MinVoltage[bus])
	}
	if voltage > l.MaxVoltage[bus]+powerflow.Slack {
		b.note(powerflow.Overvoltage, element, voltage, l.MaxVoltage[bus])
	}
}

// Loading takes the loading of a branch or a source into account.
func (b *Breach) Loading(l *Limits, element powerflow.Element, loading float64) {
	if limit := l.Loading(element); loading > limit+powerflow.Slack {
		b.note(powerflow.Overload, element, loading, limit)
	}
}

// Loading returns the limit of a branch or a source.
func (l *Limits) Loading(element powerflow.Element) float64 {
	if element.Kind == powerflow.SourceElement {
		return l.Source[element.Index]
	}
	return l.Branch[element.Index]
}

func (b *Breach) note(kind powerflow.ViolationKind, element powerflow.Element, value, limit float64) {
	if size := math.Abs(value/limit - 1); size > b.Size {
		b.Worst, b.Size = &powerflow.Violation{Kind: kind, Element: element, Value: value, Limit: limit}, size
	}
}
