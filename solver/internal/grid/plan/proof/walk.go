package proof

import (
	"math"

	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/radial"
)

// walk splits the spanning trees into classes that share no tree.
//
// A class is the trees that keep some edges closed and some ties open, and the
// forest stands in one of them. Every tree lacks an edge of each loop. So a tie
// that is still free splits the class: either it stays open, or it closes and
// the first, second, ... edge of its loop opens, with those before kept closed.
//
// Ties are taken in rising cost. Then the forest's tree takes the fewest actions
// of its class, as an exchange of a least spanning tree by a cheapest tie leaves a least one.
type walk struct {
	judge  *judge.Judge
	forest *radial.Forest
	// kept is true at the edges that the class keeps closed.
	kept []bool
	// loops has room for the loop at each depth.
	loops []*radial.Loop
	// anchors is the number of anchors in the tree.
	anchors int
	// cuttable lists the edges to cut. A stored tie is never cut, since leaving it open takes fewer actions.
	cuttable []int32
}

func newWalk(j *judge.Judge) *walk {
	j.Plant()
	j.Forest.Restore(radial.State{Ties: j.Graph.Ties})
	w := &walk{judge: j, forest: j.Forest, kept: make([]bool, len(j.Graph.Edges))}
	for edge := range int32(len(w.kept)) {
		if w.isAnchor(edge) {
			w.anchors++
		}
	}
	for _, edge := range j.Cuttable {
		if j.Graph.Edges[edge].Cost < 0 {
			w.cuttable = append(w.cuttable, edge)
		}
	}
	j.Meter.Spend(len(w.kept) / 8)
	return w
}

func (w *walk) isAnchor(edge int32) bool {
	return w.judge.Graph.Edges[edge].Movable() && w.judge.Graph.Edges[edge].Cost == 0
}

// fewestAfter returns the fewest actions of any tree in the class that closes a tie.
// What opens for a stored tie is an anchor, at no cost, or else a closed edge.
func (w *walk) fewestAfter(tie int32) int {
	switch {
	case w.judge.Graph.Edges[tie].Cost < 0:
		return w.forest.Actions
	case w.anchors > 0:
		return w.forest.Actions + 1
	}
	return w.forest.Actions + 2
}

// trace returns the loop of a tie, which holds until the same depth is traced again.
func (w *walk) trace(tie int32, depth int) *radial.Loop {
	for depth >= len(w.loops) {
		w.loops = append(w.loops, &radial.Loop{})
	}
	w.forest.Trace(tie, w.loops[depth])
	return w.loops[depth]
}

// split visits the classes in which a tie closes. admit is asked before each, and visit runs with the forest in that class.
func (w *walk) split(tie int32, depth int, admit func(move radial.Exchange, opens int32) bool, visit func(opened int32)) {
	f := w.forest
	var newlyKept []int32
	w.kept[tie] = true
	for _, side := range w.trace(tie, depth).Sides {
		for _, move := range side {
			opens := f.Opens(move)
			if w.kept[opens] || !w.judge.Spend() {
				continue
			}
			if admit(move, opens) {
				w.enter(move, opens, visit)
			}
			w.kept[opens] = true
			newlyKept = append(newlyKept, opens)
		}
	}
	for _, edge := range append(newlyKept, tie) {
		w.kept[edge] = false
	}
}

func (w *walk) enter(move radial.Exchange, opens int32, visit func(opened int32)) {
	anchors := w.anchors
	if w.isAnchor(opens) {
		w.anchors--
	}
	undo := w.forest.Apply(move)
	visit(opens)
	w.forest.Apply(undo)
	w.anchors = anchors
}

// cut visits the forest's state, and those that cut some of the given edges too, as far as their actions are allowed.
//
// A state's closed edges lie within a spanning tree whose other edges are anchors or closed as stored, so every state is a tree with cuts.
// A cut in the dark changes nothing. Each other one adds actions and falls no less short, so a state that is hopeless ends the descent.
func (w *walk) cut(edges []int32, allows func(actions int) bool, visit func()) {
	j, f := w.judge, w.forest
	shortfall := j.Shortfall()
	if shortfall.None() || !onlyWholeStatesMatter(j) {
		visit()
	}
	if len(edges) == 0 || w.hopeless(shortfall) || !allows(f.Actions+1) {
		return
	}
	for i, edge := range edges {
		if !j.Spend() {
			return
		}
		if !f.Closed(edge) || w.hopeless(judge.Shortfall{Dark: shortfall.Dark + j.LeastBehind(edge)}) {
			continue
		}
		if f.Supplied(f.Below(edge)) && allows(f.ActionsAfterToggle(edge)) {
			f.Toggle(edge)
			w.cut(edges[i+1:], allows, visit)
			f.Toggle(edge)
		}
	}
}

// hopeless reports whether no state can matter that takes one more action than the forest's, and that falls this short.
func (w *walk) hopeless(shortfall judge.Shortfall) bool {
	j := w.judge
	return math.IsInf(shortfall.Dark, 1) || !shortfall.None() && onlyWholeStatesMatter(j) ||
		math.IsInf(j.Front.Bar(w.forest.Actions+1, shortfall), -1)
}
