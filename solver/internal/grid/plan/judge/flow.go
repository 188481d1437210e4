package judge

import (
	"math"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/radial"
	"gridbalance/solver/internal/grid/powerflow"
)

const (
	// A state that takes more than mostSweeps is near collapse, and is left to Newton's method.
	mostSweeps = 100
	// guidingSweeps keep the forest's voltages up to date where the full power flow judges.
	guidingSweeps = 2
)

// boundsRuleOut reports whether spans around the state's figures show that it breaks a limit, or is not under the bar.
func (j *Judge) boundsRuleOut(bar float64) bool {
	if !j.Forest.Exact || j.Graph.Circuit.Lossless {
		return false
	}
	for range radial.MostNarrowings {
		least := j.Forest.Narrow()
		j.Spend()
		if least.Impossible || j.Value(&radial.Summary{Loss: least.Loss, Peak: least.Peak}) > bar {
			return true
		}
	}
	return false
}

// measure leaves a state whose sweeps run away to Newton's method, if it must be decided.
func (j *Judge) measure(shortfall Shortfall, decide bool) Verdict {
	verdict, change := Verdict{Shortfall: shortfall}, math.Inf(1)
	if j.Forest.Exact {
		change = j.settle()
		verdict.Summary = *j.Forest.Summary()
	}
	idleMayPeak := j.Goal == outcome.MinMaxLoading && verdict.Summary.Excess == 0 && verdict.Summary.Peak < j.Forest.IdlePeak
	settled := change < radial.Tolerance
	if math.IsNaN(change) && !decide || !settled && j.Meter.Stopped() {
		verdict.Summary.Excess = math.Inf(1)
	} else if !settled || idleMayPeak {
		verdict.Summary = j.solveInFull()
	}
	j.Spend()
	verdict.Value = j.Value(&verdict.Summary)
	verdict.Feasible = verdict.Summary.Excess == 0 && !math.IsInf(shortfall.Dark, 1)
	return verdict
}

// settle sweeps until the voltages have settled or the meter stops, and returns their last change, which is NaN if they run away.
func (j *Judge) settle() (change float64) {
	for range mostSweeps {
		change = j.Forest.Sweep()
		if !j.Spend() || !(change >= radial.Tolerance) {
			break
		}
	}
	return change
}

// solveInFull replaces the forest's figures by those of the full power flow.
func (j *Judge) solveInFull() radial.Summary {
	for range guidingSweeps {
		j.Forest.Sweep()
	}
	s, figures := *j.Forest.Summary(), j.figuresOf(j.FlowOf(j.Forest.Switches()))
	s.Excess = figures.Excess
	if !math.IsInf(s.Excess, 1) {
		s.Peak, s.Loss = figures.Peak, figures.Loss
	}
	return s
}

func (j *Judge) figuresOf(flow *powerflow.Result) radial.Summary {
	if !flow.Converged {
		return radial.Summary{Excess: math.Inf(1)}
	}
	_, peak := Busiest(j.Graph, flow)
	return radial.Summary{Peak: peak * peak, Loss: flow.Losses, Excess: j.Limits.Check(flow).Size}
}

// FlowOf returns the full power flow of a state. One that is too meshed to solve stops the meter, since nothing is known of it.
func (j *Judge) FlowOf(state grid.State) *powerflow.Result {
	flow := j.Physics.Flow(state, j.Meter)
	if flow.TooMeshed {
		j.Meter.Stop()
	}
	return flow
}

// Violation returns the limit that the forest's state breaks most, or nil.
func (j *Judge) Violation() *powerflow.Violation {
	if !j.Forest.Exact || !(j.settle() < radial.Tolerance) {
		return j.ViolationIn(j.FlowOf(j.Forest.Switches()))
	}
	if j.Forest.Summary().Excess == 0 {
		return nil
	}
	return j.Forest.Breach().Worst
}

// ViolationIn returns the limit that a full power flow breaks most, or the place where it fails, or nil.
func (j *Judge) ViolationIn(flow *powerflow.Result) *powerflow.Violation {
	if !flow.Converged && len(flow.Violations) > 0 {
		return &flow.Violations[0]
	}
	return j.Limits.Check(flow).Worst
}

// Busiest returns the highest loading that switching can change, and where it is. The element is nil if none has a rating.
func Busiest(g *graph.Graph, flow *powerflow.Result) (element *powerflow.Element, peak float64) {
	for _, edges := range [...][]graph.Edge{g.Edges, g.Chords} {
		for i := range edges {
			kind, loadings := powerflow.BranchElement, flow.Loading
			if edges[i].Kind == graph.Supply {
				kind, loadings = powerflow.SourceElement, flow.SourceLoading
			}
			for _, member := range edges[i].Members {
				if loading := loadings[member]; edges[i].Varies && (loading > peak || element == nil && loading == 0) {
					element, peak = &powerflow.Element{Kind: kind, Index: member}, loading
				}
			}
		}
	}
	return element, peak
}
