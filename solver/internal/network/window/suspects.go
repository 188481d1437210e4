package window

import (
	"slices"
)

// suspect is a small part of the forest that has refused a window. A few such parts refuse
// most windows of a search, and a node's sets depend on its subtree alone, so they are asked first.
type suspect struct {
	// tops is one node that had no flow, or two children of a node that both had to feed it, and with no share in common.
	tops []int32
	// nodes lists the tops' subtrees, parents first.
	nodes []int32
}

// suspectsPart limits the suspects to one node in so many, since a pass computes them again.
const suspectsPart = 8

// suspectsRefuse reports whether a suspect shows that a pass would fail.
func (t *Tester) suspectsRefuse() bool {
	t.direct = t.mayBeDirect()
	for i, s := range t.suspects {
		if t.refuses(s) {
			copy(t.suspects[1:], t.suspects[:i])
			t.suspects[0] = s
			return true
		}
	}
	return false
}

func (t *Tester) refuses(s suspect) bool {
	t.clearStack()
	for _, v := range slices.Backward(s.nodes) {
		if !t.update(v) {
			return true
		}
	}
	return len(s.tops) == 2 && t.clash(s.tops[0], s.tops[1])
}

// clash reports whether two siblings must both feed their parent, and cannot give the same share.
func (t *Tester) clash(a, b int32) bool {
	x, y := &t.subtrees[a], &t.subtrees[b]
	return x.draw.Empty() && y.draw.Empty() && !t.hull(x.supply).Meets(t.hull(y.supply))
}

// addSuspect remembers why a pass failed at a node, if the cause is small.
// The suspects that have been idle longest make room.
func (t *Tester) addSuspect(stuck int32) {
	if !t.takesShortcuts() {
		return
	}
	tops, room := t.causeOf(stuck), len(t.subtrees)/suspectsPart
	nodes := slices.Clone(tops)
	for next := 0; next < len(nodes); next++ {
		node := &t.forest.Nodes[nodes[next]]
		if len(nodes)+int(node.End-node.First) > room {
			return
		}
		for child := node.First; child < node.End; child++ {
			nodes = append(nodes, child)
		}
	}
	t.suspects = slices.Insert(t.suspects, 0, suspect{tops, nodes})
	for i, s := range t.suspects {
		room -= len(s.nodes)
		if room < 0 {
			t.suspects = t.suspects[:i]
			break
		}
	}
}

// causeOf returns the two children of a stuck node that clash the most, or the node itself if none do.
func (t *Tester) causeOf(stuck int32) []int32 {
	node := &t.forest.Nodes[stuck]
	var needsMost, givesLeast int32
	shares := everything
	for child := node.First; child < node.End; child++ {
		if s := &t.subtrees[child]; s.draw.Empty() {
			supply := t.hull(s.supply)
			if supply.Low > shares.Low {
				needsMost = child
			}
			if supply.High < shares.High {
				givesLeast = child
			}
			shares = shares.Meet(supply)
		}
	}
	if shares.Empty() {
		return []int32{needsMost, givesLeast}
	}
	return []int32{stuck}
}
