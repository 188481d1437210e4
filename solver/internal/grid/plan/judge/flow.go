package judge

import (
	"math"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/radial"
	"gridbalance/solver/internal/grid/powerflow"
)

const (
	// A state that takes more than mostSweeps is near collapse, and is left to Newton's method.
	mostSweeps = 100
	// Once each sweep halves the change, the voltages' error is below the last change.
	// A figure counts as known to within this many times that.
	safety = 50
	// guidingSweeps keep the forest's voltages up to date where the full power flow judges.
	guidingSweeps = 2
)

// earlyEnd reports whether figures that are known to within some change of the voltages rule their state out.
type earlyEnd func(s *radial.Summary, change float64) bool

func never(*radial.Summary, float64) bool { return false }

// settle sweeps until the voltages have settled. The summary's Excess is +Inf if they collapse, or if the state is ruled out before.
func (j *Judge) settle(ruledOut earlyEnd) radial.Summary {
	last := 0.0
	for range mostSweeps {
		change := j.Forest.Sweep()
		j.Spend()
		if change < radial.Tolerance {
			return *j.Forest.Summary()
		}
		converging := change <= last/2 && !math.IsInf(last, 1)
		if math.IsNaN(change) || converging && ruledOut(j.Forest.Summary(), change) {
			s := *j.Forest.Summary()
			s.Excess = math.Inf(1)
			return s
		}
		last = change
	}
	return j.solveInFull()
}

// solveInFull replaces the figures of a forest that is not exact by those of the full power flow.
func (j *Judge) solveInFull() radial.Summary {
	for range guidingSweeps {
		j.Forest.Sweep()
	}
	s, flow := *j.Forest.Summary(), j.Flow()
	if !flow.Converged {
		s.Excess = math.Inf(1)
		return s
	}
	_, peak := Busiest(j.Graph, flow)
	s.Peak, s.Loss, s.Excess = peak*peak, flow.Losses, j.Limits.Check(flow).Size
	return s
}

// Flow returns the full power flow of the forest's state.
func (j *Judge) Flow() *powerflow.Result {
	return j.Physics.Flow(j.Forest.Switches(), j.Meter)
}

// Violation returns the limit that the forest's state breaks most, or nil.
func (j *Judge) Violation() *powerflow.Violation {
	if j.Forest.Exact {
		settled := j.settle(never)
		if settled.Excess == 0 {
			return nil
		}
		if !math.IsInf(settled.Excess, 1) {
			return j.Forest.Breach().Worst
		}
	}
	return j.ViolationIn(j.Flow())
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
