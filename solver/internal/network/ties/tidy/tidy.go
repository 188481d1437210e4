// Package tidy undoes the switching actions that gain nothing. It only ever
// trades a state for one that scores as well, so it changes no status and no bound.
package tidy

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/peak"
	"gridbalance/solver/internal/network/ties/goal"
	"gridbalance/solver/internal/network/ties/mesh"
	"gridbalance/solver/internal/network/window"
)

// mostPairings is the number of actions up to which every opening is paired with every closing.
const mostPairings = 40

type tidier struct {
	mesh  *mesh.Mesh
	goal  goal.Goal
	meter *budget.Meter
	best  *mesh.State
	// actions are those of best, in rising order.
	actions []int32
}

// Tidy returns a state that is as good as a feasible one, with as few actions as it can
// find. The stored orientation may be nil. Annealing takes up to the given steps.
func Tidy(m *mesh.Mesh, g goal.Goal, best *mesh.State, stored model.Orientation, annealingSteps int64, meter *budget.Meter) *mesh.State {
	if meter.Stopped() {
		return best
	}
	t := &tidier{mesh: m, goal: g, meter: meter, best: best, actions: m.Actions(best.Orientation, best.Open)}
	if len(t.actions) > 0 && stored != nil {
		t.offer(stored)
	}
	if len(t.actions) > 0 {
		t.anneal(annealingSteps)
	}
	for {
		before := len(t.actions)
		t.sweep()
		if len(t.actions) == before {
			return t.best
		}
	}
}

// offer keeps an orientation that is as good and takes fewer actions.
func (t *tidier) offer(orientation model.Orientation) (kept bool) {
	state := t.mesh.Judge(orientation, t.meter)
	if !state.Feasible() || t.score(state).Cmp(t.score(t.best)) > 0 {
		return false
	}
	actions := t.mesh.Actions(state.Orientation, state.Open)
	if len(actions) >= len(t.actions) {
		return false
	}
	t.best, t.actions = state, actions
	return true
}

func (t *tidier) score(state *mesh.State) exact.Number {
	return t.goal.Score(state.MinLoad, state.MaxLoad)
}

// goodLoads returns loads between which a state is as good as the best.
func (t *tidier) goodLoads() (low, high exact.Number) {
	high = exact.Int(1)
	if t.goal.MindsMinLoad() {
		low = t.best.MinLoad
	}
	if t.goal.MindsMaxLoad() {
		high = t.best.MaxLoad
	}
	return low, high
}

// sweep tries to undo each action alone, and each opening together with a closing.
func (t *tidier) sweep() {
	for _, action := range t.actions {
		if t.meter.Stopped() || !t.isAction(action) {
			continue
		}
		undone := t.undo(action)
		if !undone && !t.mesh.Nodes[action].Open {
			t.undoWithPartner(action)
		}
	}
}

func (t *tidier) undoWithPartner(opened int32) {
	for _, closed := range t.partners(opened) {
		if t.meter.Stopped() {
			return
		}
		undone := t.undo(opened, closed)
		if undone {
			return
		}
	}
}

func (t *tidier) isAction(node int32) bool {
	_, found := slices.BinarySearch(t.actions, node)
	return found
}

// partners returns the closed ties that could open again if an opened switch were
// closed. Under radial operation, those are on its paths to the sources. With equal
// sharing any may be, but a long list is cut down to the same ones.
func (t *tidier) partners(opened int32) []int32 {
	nodes := slices.Clone(t.actions)
	if t.mesh.Rules.Sharing == model.SharingNone || len(nodes) > mostPairings {
		nodes = t.upstream(opened)
	}
	return slices.DeleteFunc(nodes, func(node int32) bool { return !t.mesh.Nodes[node].Open || !t.isAction(node) })
}

// upstream returns a node and all that feeds it.
func (t *tidier) upstream(node int32) []int32 {
	nodes := []int32{node}
	seen := make([]bool, len(t.mesh.Nodes))
	for next := 0; next < len(nodes); next++ {
		for _, link := range t.mesh.Links(nodes[next]) {
			tail, _ := t.mesh.Edges[link.Edge].Ends(t.best.Orientation[link.Edge])
			if tail == link.Node && !seen[tail] {
				seen[tail] = true
				nodes = append(nodes, tail)
			}
		}
	}
	return nodes
}

// undo has the tree solver look for a state that is as good without the given actions.
func (t *tidier) undo(switches ...int32) (undone bool) {
	open := t.mesh.StoredOpen()
	for _, node := range t.actions {
		if !slices.Contains(switches, node) {
			open[node] = !open[node]
		}
	}
	layout := t.mesh.Lay(open, t.meter)
	if layout == nil {
		return false
	}

	// Upper limits alone are quick to try. A reserve can stay as small while its loads rise.
	low, high := t.goodLoads()
	limit := high
	if t.goal.MindsMinLoad() {
		limit = exact.Int(1)
	}
	plan := peak.New(layout.Forest, t.meter).Try(exact.Closed(limit))
	if plan == nil {
		return false
	}
	undone = t.offer(layout.Complete(plan.Orientation()))
	if undone || !t.goal.MindsMinLoad() {
		return undone
	}

	good := window.Window{Low: exact.Closed(low), Enough: exact.Closed(low), High: exact.Closed(high)}
	plan = window.New(layout.Forest, t.meter, window.NoShortcuts).Try(good)
	if plan == nil {
		return false
	}
	return t.offer(layout.Complete(plan.Orientation()))
}
