// Package search looks for the best state of a mesh. It decides which method gets the
// next turn and for how long. It can offer guesses to an incumbent and ask package bound
// for proofs, and has no other way to change either.
package search

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/bound"
	"gridbalance/solver/internal/network/ties/goal"
	"gridbalance/solver/internal/network/ties/mesh"
)

// Result is what a search has found, and what it has had proved.
type Result struct {
	// Best is the best feasible state, or nil.
	Best  *mesh.State
	Proof bound.Proof
	// Conflict is set if no state is feasible.
	Conflict *model.Conflict
}

// Search is a search of one mesh.
type Search struct {
	Mesh *mesh.Mesh
	Goal goal.Goal
	// Stored is the orientation to start from, or nil.
	Stored model.Orientation
	// BriefWork is the work after which the search ends if it has little left to gain.
	BriefWork int64
}

// Run searches until the gap is settled or the meter stops. It lowers the highest load
// first, which finds a feasible state or shows how far the sources fall short.
func (s Search) Run(meter *budget.Meter) Result {
	parts := s.startLoweringPeak(meter)
	if parts == nil {
		return s.cutShort(nil)
	}
	s.seekFeasible(parts, meter)
	if !parts.feasible() {
		if conflict := parts.conflict(meter); conflict != nil {
			return Result{Conflict: conflict}
		}
		return s.cutShort(nil)
	}
	if s.Goal.Objective != model.MinMaxLoad {
		feasible := parts
		parts = s.startBalancing(feasible, meter)
		if parts == nil {
			return s.cutShort(feasible.state(s.Mesh))
		}
	}
	s.improve(parts, meter)
	return Result{Best: parts.state(s.Mesh), Proof: parts.proof}
}

// cutShort returns a state, or nil, with the one bound that takes no search.
func (s Search) cutShort(best *mesh.State) Result {
	return Result{Best: best, Proof: bound.Averages(s.Mesh, s.Goal)}
}

func (s Search) seekFeasible(parts *components, meter *budget.Meter) {
	for !parts.feasible() && !parts.finished() && !meter.Stopped() {
		// Once the sources are proved too small, all that is left to learn is by how much.
		if parts.proof.Overloaded() && meter.Spent() > s.BriefWork {
			return
		}
		parts.round(meter)
	}
}

func (s Search) improve(parts *components, meter *budget.Meter) {
	parts.report(meter)
	for !parts.finished() && !meter.Stopped() {
		if meter.Spent() > s.BriefWork && parts.gap() < narrowGap {
			return
		}
		parts.round(meter)
		parts.report(meter)
	}
}

// startLoweringPeak sets up a search of each component. It returns nil if that is too late.
func (s Search) startLoweringPeak(meter *budget.Meter) *components {
	if s.tooLate(meter) {
		return nil
	}
	var searches []*partSearch
	parts := s.Mesh.Components()
	for _, part := range parts {
		if s.tooLate(meter) {
			return nil
		}
		m := s.Mesh
		if len(parts) > 1 {
			m = mesh.New(part.Network, m.Rules)
		}
		searches = append(searches, s.startPart(part, m, goal.Goal{Objective: model.MinMaxLoad}, nil, meter))
	}
	return newComponents(searches)
}

// startBalancing turns from feasible states to a goal that minds the lowest load.
// It returns nil if the goal is only to be feasible, or if the meter has stopped.
func (s Search) startBalancing(feasible *components, meter *budget.Meter) *components {
	if !s.Goal.MindsMinLoad() || meter.Stopped() {
		return nil
	}
	// A reserve can lie between the sources of two parts, so they cannot be searched apart.
	if s.Goal.Objective == model.MinLoadReserve {
		whole := s.startPart(mesh.Whole(s.Mesh.Network), s.Mesh, s.Goal, feasible.state(s.Mesh), meter)
		return newComponents([]*partSearch{whole})
	}
	var searches []*partSearch
	for _, earlier := range feasible.searches {
		if s.tooLate(meter) {
			return nil
		}
		searches = append(searches, s.startPart(earlier.part, earlier.mesh, s.Goal, earlier.best.State(), meter))
	}
	return newComponents(searches)
}

// startPart starts from the better of a state, which may be nil, and the stored orientation.
func (s Search) startPart(part mesh.Part, m *mesh.Mesh, g goal.Goal, start *mesh.State, meter *budget.Meter) *partSearch {
	meter.Spend(4 * len(m.Nodes))
	search := newPartSearch(part, m, g, start)
	if s.Stored == nil {
		return search
	}
	if stored := part.Restrict(s.Stored); start == nil || !slices.Equal(stored, start.Orientation) {
		search.best.Offer(stored, meter)
	}
	return search
}

// tooLate reports whether setting up should end, so as not to overrun a limit. For a small mesh it takes no time.
func (s Search) tooLate(meter *budget.Meter) bool {
	return meter.Stopped() && len(s.Mesh.Nodes) > smallMesh
}
