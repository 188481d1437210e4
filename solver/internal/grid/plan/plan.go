// Package plan finds the switching actions that improve a grid most, under its AC power flow. docs/plan.md has the method.
//
// Each separate part of the grid first finds a state that keeps its limits and supplies as much as
// it can, and then improves on that. The parts' fronts are merged into one plan.
package plan

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/physics"
	"gridbalance/solver/internal/grid/plan/proof"
	"gridbalance/solver/internal/grid/powerflow"
)

// Unlimited is the MaxActions that sets no cap.
const Unlimited = proof.Everything - 1

// Request is a valid grid, and what is asked of it.
type Request struct {
	Grid       *grid.Grid
	Limits     grid.Limits
	Objective  outcome.Objective
	Epsilon    float64
	MaxActions int
	// Fixed lists branches that must stay as they are.
	Fixed                     []int32
	LostBranches, LostSources []int32
	Effort                    Effort
}

func (r *Request) outage() bool { return len(r.LostBranches)+len(r.LostSources) > 0 }

// planner is one request under way.
type planner struct {
	*Request
	// meter is charged for all work. What a plan cannot go without is never cut short by the Effort.
	meter *budget.Meter
	// stored is the grid as its file has it, and present is that without what is lost.
	stored, present graph.Setting
	physics         physics.Model
	before          *powerflow.Result
	parts           []*part
	// limitsInDoubt means that stricter limits than those in force were not ruled out, and supplyInDoubt that they might leave more dark.
	limitsInDoubt, supplyInDoubt bool
	// unchecked means that some states between the steps have had no power flow.
	unchecked bool
	// nextReport is the work at which progress may be told again.
	nextReport int64
}

// Solve returns the plan. If the meter stops, or Before is TooMeshed, it means nothing.
func Solve(request *Request, meter *budget.Meter) (*outcome.Plan, error) {
	p := &planner{Request: request, meter: meter}
	p.stored, p.present = request.settings()
	p.physics = physics.Snapshot{Circuit: p.stored.Circuit}
	p.before = p.physics.Flow(p.present.Stored, meter)
	if meter.Stopped() || p.before.TooMeshed {
		return &outcome.Plan{Before: p.before}, nil
	}
	p.split()
	if !p.findStates() {
		return p.noPlan(), nil
	}
	if p.Objective != outcome.MinActions {
		p.improve()
	}
	return p.conclude()
}

func (r *Request) settings() (stored, present graph.Setting) {
	stored = graph.SettingOf(r.Grid, r.Limits)
	for _, branch := range r.Fixed {
		stored.Opens[branch] = grid.NoEnd
	}
	present = graph.Setting{Circuit: stored.Circuit, Stored: r.Grid.Stored(), Opens: slices.Clone(stored.Opens)}
	for _, branch := range r.LostBranches {
		present.Stored.Cut[branch], present.Opens[branch] = grid.BothEnds, grid.NoEnd
	}
	for _, source := range r.LostSources {
		present.Stored.SourceOut[source] = true
	}
	return stored, present
}
