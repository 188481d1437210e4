// Package plan finds the switching actions that improve a grid most, under its AC power flow. docs/plan.md has the method.
//
// Each separate part of the grid first finds a state that keeps its limits and supplies as much as
// it can, and then improves on that. The parts' fronts are merged into one plan.
package plan

import (
	"errors"
	"math"
	"slices"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/merge"
	"gridbalance/solver/internal/grid/plan/outcome"
	"gridbalance/solver/internal/grid/plan/physics"
	"gridbalance/solver/internal/grid/powerflow"
)

// Unlimited is the MaxActions that sets no cap.
const Unlimited = judge.Unlimited

// Request is a valid grid, and what is asked of it.
type Request struct {
	merge.Goal
	Grid   *grid.Grid
	Limits grid.Limits
	// Fixed lists branches that must stay as they are.
	Fixed                     []int32
	LostBranches, LostSources []int32
	Effort                    Effort
}

func (r *Request) outage() bool { return len(r.LostBranches)+len(r.LostSources) > 0 }

// The reasons why a search cannot start.
var (
	ErrTooMeshed   = errors.New("the grid is too meshed for a power flow")
	ErrOverCeiling = errors.New("the stored state's power flow passes the ceiling")
)

// planner is one request under way.
type planner struct {
	*Request
	// meter is charged for all work, and stops only if the caller wants no answer any more.
	meter   *budget.Meter
	physics physics.Model
	// stored is the grid as its file has it, and present is that without what is lost.
	stored, present graph.Setting
	before          *powerflow.Result
	parts           []*part
	// standards end with the one in force, once some plan has been found.
	standards []*standard
	inForce   *standard
	// generous means that the default work is done, and that the caller's limits allow more.
	generous bool
	// searchEnd is the work at which a limit or a request to stop was first seen, and nextReport that at which progress may be told again.
	searchEnd, nextReport int64
}

// Solve returns the plan. The meter must have no limit on its work. If it stops, the result means nothing.
func Solve(request *Request, meter *budget.Meter) (*outcome.Plan, error) {
	p := &planner{Request: request, meter: meter, searchEnd: math.MaxInt64}
	if err := p.setUp(); err != nil || meter.Stopped() {
		return nil, err
	}
	p.shareOut(p.firstWork())
	p.firstLook()
	p.round()
	if more := p.moreWork(); more > 0 && !p.passed(searchDeadline) && !p.settled() {
		p.generous = true
		p.shareOut(more)
		p.round()
	}
	switch {
	case meter.Stopped():
		return nil, nil
	case p.inForce == nil:
		return p.noPlan(), nil
	}
	return p.conclude()
}

// setUp computes the power flows that no plan can go without. Only they can fail at the host's ceiling.
func (p *planner) setUp() error {
	meter := p.meter.Portion(p.Effort.Ceiling)
	defer meter.Close()
	p.stored, p.present = p.settings()
	p.physics = physics.NewSnapshot(p.stored.Circuit)
	p.before = p.physics.Flow(p.present.Stored, meter)
	if p.before.TooMeshed {
		return ErrTooMeshed
	}
	p.split(meter)
	switch {
	case meter.Stopped():
		return ErrOverCeiling
	case slices.ContainsFunc(p.parts, func(each *part) bool { return each.first.TooMeshed || each.reference.TooMeshed }):
		return ErrTooMeshed
	}
	p.standards = p.listStandards()
	return nil
}

// round searches and proves with the work that the parts have been given. A later round goes on from where this one ends.
func (p *planner) round() {
	p.findStates()
	if p.inForce != nil && p.Objective != outcome.MinActions {
		p.improve()
	}
}

// settled reports whether more work could change nothing.
func (p *planner) settled() bool {
	if p.inForce == nil {
		return p.claim().RuledOut()
	}
	return p.claim().Status(p.bestOf(p.inForce), false) == answer.Optimal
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
