package search

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/bound"
	"gridbalance/solver/internal/network/ties/goal"
	"gridbalance/solver/internal/network/ties/mesh"
)

// components searches the separate parts of a network. Its score is that of
// the worst part, so only the worst is worked on.
type components struct {
	goal goal.Goal
	// searches are in order, the worst last.
	searches []*partSearch
	// proof is for all the parts together.
	proof bound.Proof
	// reported is the last value and bound that the meter has heard.
	reported [2]float64
}

func newComponents(searches []*partSearch) *components {
	c := &components{goal: searches[0].goal, searches: searches, proof: searches[0].proof, reported: [2]float64{-1, -1}}
	for _, s := range searches {
		c.proof = c.proof.And(s.proof)
	}
	slices.SortStableFunc(c.searches, byScore)
	return c
}

// byScore puts the parts that have a state first, and those that can have none last.
func byScore(a, b *partSearch) int {
	if a.best.State() != nil && b.best.State() != nil {
		return a.best.Score().Cmp(b.best.Score())
	}
	rank := func(s *partSearch) int {
		switch {
		case s.best.State() != nil:
			return 0
		case s.proof.Impossible():
			return 2
		}
		return 1
	}
	return cmp.Compare(rank(a), rank(b))
}

func (c *components) worst() *partSearch { return c.searches[len(c.searches)-1] }

// feasible reports whether every part has a feasible state.
func (c *components) feasible() bool { return c.worst().best.State().Feasible() }

// finished reports whether more rounds could bring nothing.
func (c *components) finished() bool { return c.worst().finished() || c.proof.Settles(c.worst().best) }

// round gives the worst part a round, and puts it back in its place.
func (c *components) round(meter *budget.Meter) {
	meter.Spend(1 + len(c.searches)/64)
	s := c.worst()
	s.round(meter)
	c.proof = c.proof.And(s.proof)
	others := c.searches[:len(c.searches)-1]
	place, _ := slices.BinarySearchFunc(others, s, byScore)
	c.searches = slices.Insert(others, place, s)
}

// gap returns about how far the incumbents are from the bound. They must be feasible.
func (c *components) gap() float64 { return c.worst().best.Score().Sub(c.proof.Score()).Float() }

// report passes on a better value or bound, once the incumbents are feasible.
func (c *components) report(meter *budget.Meter) {
	if !c.feasible() {
		return
	}
	now := [2]float64{c.goal.Value(c.worst().best.Score()), c.goal.ValueBound(c.proof.Score())}
	if now != c.reported {
		c.reported = now
		meter.Report(now[0], now[1])
	}
}

// state joins the parts' incumbents, which must all have a state, into one of the whole mesh.
func (c *components) state(whole *mesh.Mesh) *mesh.State {
	var parts []mesh.Part
	var states []*mesh.State
	for _, s := range c.searches {
		parts = append(parts, s.part)
		states = append(states, s.best.State())
	}
	return whole.Join(parts, states)
}

// conflict explains the worst part that is proved infeasible, or returns nil.
func (c *components) conflict(meter *budget.Meter) *model.Conflict {
	for _, s := range slices.Backward(c.searches) {
		attempt := bound.Attempt{Best: s.best.State(), Worst: byScore(s, c.worst()) == 0, Open: s.mesh.StoredOpen()}
		if s.annealer != nil {
			attempt.Open = s.annealer.Open()
		}
		if conflict := bound.Explain(s.mesh, s.proof, attempt, meter); conflict != nil {
			return s.part.Lift(conflict)
		}
	}
	return nil
}
