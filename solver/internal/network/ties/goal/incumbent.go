package goal

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/mesh"
)

// Incumbent is the best state found so far. Anyone may offer it an orientation, since it judges each exactly.
type Incumbent struct {
	mesh  *mesh.Mesh
	goal  Goal
	state *mesh.State
	score exact.Number
}

// NewIncumbent starts from a state of the mesh, or from nil.
func NewIncumbent(m *mesh.Mesh, g Goal, start *mesh.State) *Incumbent {
	best := &Incumbent{mesh: m, goal: g}
	best.consider(start)
	return best
}

// Offer keeps an orientation if it is the best so far. It returns its state, if it has one. Nil is no offer.
func (best *Incumbent) Offer(orientation model.Orientation, meter *budget.Meter) *mesh.State {
	if orientation == nil {
		return nil
	}
	state := best.mesh.Judge(orientation, meter)
	best.consider(state)
	return state
}

func (best *Incumbent) consider(state *mesh.State) {
	if state == nil || best.goal.Objective != model.MinMaxLoad && !state.Feasible() {
		return
	}
	score := best.goal.Score(state.MinLoad, state.MaxLoad)
	if best.state == nil || score.Cmp(best.score) < 0 {
		best.state, best.score = state, score
	}
}

// State returns the best state, or nil.
func (best *Incumbent) State() *mesh.State { return best.state }

// Score returns the best state's score. There must be a state.
func (best *Incumbent) Score() exact.Number { return best.score }

// Cutoff returns the score that the next state must beat. There must be a state.
func (best *Incumbent) Cutoff() exact.Number { return best.goal.Cutoff(best.score) }
