package radial

import (
	"slices"

	"gridbalance/solver/internal/grid/plan/graph"
)

// Exchange closes a tie, and takes an edge of the loop that this makes out of the tree.
type Exchange struct {
	Tie int32
	// The edge that leaves is the one above Top. End is the end of the tie below Top,
	// and Meet the node where the paths from the tie's two ends meet.
	End, Top, Meet int32
}

// Loop is the ways to close one tie.
type Loop struct {
	// Sides holds the exchanges along the path from each end of the tie, the nearest first.
	Sides [2][]Exchange
}

// Trace fills in the loop of a tie.
func (f *Forest) Trace(tie int32, loop *Loop) {
	edge := &f.Graph.Edges[tie]
	f.stamp++
	depth := 0
	for at := edge.From; at != none; at = f.nodes[at].parent {
		f.nodes[at].stamp = f.stamp
		depth++
	}
	meet, further := edge.To, 0
	for f.nodes[meet].stamp != f.stamp {
		meet = f.nodes[meet].parent
		further++
	}
	for side, end := range [...]int32{edge.From, edge.To} {
		exchanges := loop.Sides[side][:0]
		for top := end; top != meet; top = f.nodes[top].parent {
			if f.Graph.Edges[f.EdgeAbove(top)].Movable() {
				exchanges = append(exchanges, Exchange{tie, end, top, meet})
			}
		}
		loop.Sides[side] = exchanges
	}
	f.work += 1 + max(depth, further)/2
}

// Opens returns the edge that an exchange takes out of the tree.
func (f *Forest) Opens(move Exchange) int32 { return f.EdgeAbove(move.Top) }

// ActionsAfter returns the number of actions that the state after an exchange takes.
func (f *Forest) ActionsAfter(move Exchange) int {
	actions := f.Actions + f.Graph.Edges[move.Tie].Cost
	if opens := f.Opens(move); f.Closed(opens) {
		actions -= f.Graph.Edges[opens].Cost
	}
	return actions
}

// Try estimates the state after an exchange, at the present voltages, and changes nothing.
func (f *Forest) Try(move Exchange) Summary {
	moved, host := f.moved(move)
	gaining := f.climb(&moved, host, none, move.Meet)
	left := nothing
	losing := f.climb(&left, f.nodes[move.Top].parent, move.Top, move.Meet)
	moved.add(&left)
	f.finish(&moved, move.Meet, gaining, losing)
	return moved
}

// ExcessBehind estimates the Excess of just the tie of an exchange, and of what that then feeds.
func (f *Forest) ExcessBehind(move Exchange) float64 {
	moved, host := f.moved(move)
	moved.meet(f.nodes[host].voltage)
	return moved.Excess
}

// moved returns the summary of what an exchange moves, as its new host sees it.
func (f *Forest) moved(move Exchange) (moved Summary, host int32) {
	f.Summary()
	path := f.scratch[:0]
	for at := move.End; at != move.Top; at = f.nodes[at].parent {
		path = append(path, at)
	}
	f.scratch = path

	moved, at := nothing, move.Top
	for _, below := range slices.Backward(path) {
		f.gather(&moved, &f.nodes[at], below, none)
		moved.cross(&f.arcs[f.nodes[below].arc^1], &f.nodes[at], &f.nodes[below])
		at = below
	}
	host = f.Graph.Edges[move.Tie].Other(move.End)
	f.gather(&moved, &f.nodes[at], none, none)
	moved.cross(&f.arcs[f.arcFrom(move.Tie, host)], &f.nodes[at], &f.nodes[host])
	return moved, host
}

// climb carries a summary, which stands in for one child of a node, up to an ancestor. It returns the child of that which it then stands in for.
func (f *Forest) climb(s *Summary, at, child, ancestor int32) int32 {
	for at != ancestor {
		n := &f.nodes[at]
		f.gather(s, n, child, none)
		s.cross(&f.arcs[n.arc], n, &f.nodes[n.parent])
		at, child = n.parent, at
	}
	return child
}

// finish carries a summary, which stands in for up to two children of a node, through the root.
func (f *Forest) finish(s *Summary, at, child, otherChild int32) {
	root, n := f.Graph.Root, &f.nodes[at]
	f.gather(s, n, child, otherChild)
	if at != root {
		s.cross(&f.arcs[n.arc], n, &f.nodes[n.parent])
		f.gather(s, &f.nodes[root], f.climb(s, n.parent, at, root), none)
	}
}

// Apply carries out an exchange, and returns the one that undoes it. An edge that was cut comes back closed.
func (f *Forest) Apply(move Exchange) (undo Exchange) {
	opens := f.Opens(move)
	if !f.Closed(opens) && f.Graph.Edges[opens].Kind != graph.Anchor {
		f.Toggle(opens)
	}
	f.Actions = f.ActionsAfter(move)
	f.touch(f.nodes[move.Top].parent)
	host := f.Graph.Edges[move.Tie].Other(move.End)
	f.touch(host)
	for at, parent, edge := move.End, host, move.Tie; parent != move.Top; {
		formerParent, formerEdge := f.nodes[at].parent, f.EdgeAbove(at)
		f.detach(at)
		f.attach(at, parent, edge)
		f.nodes[at].stale = true
		f.work++
		at, parent, edge = formerParent, at, formerEdge
	}
	place := f.tieAt[move.Tie]
	f.Ties[place], f.tieAt[opens], f.tieAt[move.Tie] = opens, place, none
	return Exchange{Tie: opens, End: move.Top, Top: move.End, Meet: move.Meet}
}

// ActionsAfterToggle is ActionsAfter for Toggle.
func (f *Forest) ActionsAfterToggle(edge int32) int {
	if f.Closed(edge) {
		return f.Actions - f.Graph.Edges[edge].Cost
	}
	return f.Actions + f.Graph.Edges[edge].Cost
}

// TryToggle is Try for Toggle.
func (f *Forest) TryToggle(edge int32) Summary {
	f.Summary()
	at := f.Below(edge)
	n, s := &f.nodes[at], nothing
	toggled := f.arcs[n.arc]
	toggled.cut = !toggled.cut
	f.gather(&s, n, none, none)
	s.cross(&toggled, n, &f.nodes[n.parent])
	f.finish(&s, n.parent, at, none)
	return s
}

// Toggle cuts a switchable edge of the tree, which leaves all behind it dark, or closes it again.
func (f *Forest) Toggle(edge int32) {
	f.Actions = f.ActionsAfterToggle(edge)
	cut := f.Closed(edge)
	f.arcs[2*edge].cut, f.arcs[2*edge+1].cut = cut, cut
	if cut {
		f.Cuts = append(f.Cuts, edge)
	} else {
		// Cuts are mostly closed again last first.
		place := len(f.Cuts) - 1
		for f.Cuts[place] != edge {
			place--
		}
		f.Cuts = slices.Delete(f.Cuts, place, place+1)
	}
	f.touch(f.Below(edge))
}

// Nearby returns a switchable edge of the tree a short walk from another, or that one.
// pick chooses one of the given number of ways.
func (f *Forest) Nearby(edge int32, pick func(ways int) int) int32 {
	at, upward := f.Below(edge), pick(2) == 0
	for {
		n, next := &f.nodes[at], int32(none)
		if upward {
			next = n.parent
		} else {
			for child, seen := n.firstCore, 1; child != none; child, seen = f.nodes[child].next, seen+1 {
				if pick(seen) == 0 {
					next = child
				}
				f.work++
			}
		}
		if next == none || next == f.Graph.Root {
			return edge
		}
		at = next
		f.work++
		if found := f.EdgeAbove(at); f.Graph.Edges[found].Kind == graph.Switchable && pick(3) > 0 {
			return found
		}
	}
}
