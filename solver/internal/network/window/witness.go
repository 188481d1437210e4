package window

import (
	"gridbalance/solver/internal/network/sets"
)

// witness is the state of the walk from the roots down that turns sets into an orientation.
//
// A node is asked for a range of flows, and answers with the flow that it
// really has, so later siblings can make up for an earlier one. Where a request
// falls in a filled gap, a draw or a sum moves down to the nearest true value,
// and a supply moves up. Real flows thus never exceed the planned ones.
type witness struct {
	feedsParent []bool
	frames      []frame
	// suffixes holds, for each drawer still to come, the sum of the draws after it.
	suffixes []sets.Set
	// request is what the node in hand is asked for, and best the best choice for it so far.
	request request
	best    pick
}

type request struct {
	flows    sets.Set // one interval
	supplies bool     // to the parent, and not from it
}

type pick struct {
	choice
	score float64
	// target is an interval of loads with which the choice meets the request.
	target sets.Set
}

// frame is a node on the walk's path. Its drawers are visited first, which
// fixes its share, and then its feeders.
type frame struct {
	node, next int32
	supplies   int
	mark       sets.Mark
	// flow is the real total so far, and the real share once feeding has begun.
	flow sets.Set
	// outflow is the real flow to the parent.
	outflow, target  sets.Set
	feeding, crowded bool
}

// walkDown returns the nodes that feed their parent in a plan that follows the sets.
func (t *Tester) walkDown() []bool {
	t.feedsParent = make([]bool, len(t.subtrees))
	t.frames, t.suffixes = t.frames[:0], t.suffixes[:0]
	t.direct = t.mayBeDirect()
	mark := t.sets.Mark()
	for root := int32(0); int(root) < len(t.subtrees) && t.forest.Nodes[root].Parent < 0; root++ {
		for t.enter(root, request{sets.Zero, true}); len(t.frames) > 0; {
			t.advance(&t.frames[len(t.frames)-1])
		}
		t.sets.Keep(mark, sets.Set{}, sets.Set{})
	}
	return t.feedsParent
}

// enter makes a node's choice and opens its frame.
func (t *Tester) enter(v int32, asked request) {
	node, s := &t.forest.Nodes[v], &t.subtrees[v]
	f := frame{node: v, next: node.First, mark: t.sets.Mark(), outflow: asked.flows, supplies: node.Own()}
	if !asked.supplies {
		f.outflow = sets.Zero
		f.supplies++
	}
	missed, oriented := false, node.First == node.End
	if t.isLink(node) {
		f.target, oriented = t.orientLink(v, asked)
	}
	if !oriented && t.direct && asked.flows != sets.Zero {
		f.target = t.rough.Put(t.orientDirectly(v, t.rough.First(asked.flows), asked.supplies))
		oriented = !f.target.Empty()
	}
	if !oriented {
		missed = !t.choose(v, asked)
		t.assign(t.best.choice, t.best.target)
		f.target, _ = t.sets.Keep(f.mark, t.best.target, sets.Set{})
	}
	later := sets.Zero
	for child, drawers := node.End-1, int32(0); child >= node.First; child-- {
		if t.feedsParent[child] {
			f.supplies++
			continue
		}
		if drawers++; drawers > 1 {
			later = t.sets.Sum(later, t.subtrees[f.next].draw, t.width(v))
		}
		t.suffixes, f.next = append(t.suffixes, later), child
	}
	f.flow, f.crowded = t.sets.Demand(v), t.sets.Crowded() || s.crowded
	s.slipped = missed && f.crowded && t.offers(v, asked)
	t.frames = append(t.frames, f)
}

// offers reports whether the node's own set promised what it is asked for.
func (t *Tester) offers(v int32, asked request) bool {
	promised := t.subtrees[v].draw
	if asked.supplies {
		promised = t.subtrees[v].supply
	}
	score, _ := t.sets.Fit(promised, asked.flows)
	return score > 0
}

// advance enters the frame's next child, or closes the frame.
func (t *Tester) advance(f *frame) {
	node := &t.forest.Nodes[f.node]
	for ; f.next < node.End; f.next++ {
		if child := f.next; t.feedsParent[child] == f.feeding {
			f.next++
			asked := request{f.flow, f.feeding}
			if !f.feeding {
				asked.flows = t.allot(f, child)
			}
			if t.direct {
				t.followLine(child, asked)
			} else {
				t.enter(child, asked)
			}
			return
		}
	}
	if !f.feeding {
		f.flow = t.sets.Over(t.sets.Sum(f.flow, f.outflow, sets.Unfilled), max(1, f.supplies))
		f.feeding, f.next = true, node.First
		return
	}
	share, _ := t.sets.Keep(f.mark, f.flow, sets.Set{})
	t.frames = t.frames[:len(t.frames)-1]
	if node.Parent < 0 || t.feedsParent[f.node] {
		return
	}
	if parent := &t.frames[len(t.frames)-1]; parent.node == node.Parent {
		parent.flow = t.sets.Sum(parent.flow, share, sets.Unfilled)
	} else {
		t.reportDraw(f.node, t.rough.First(share))
	}
}

// allot returns the interval in which a drawer's flow lets the later ones reach the frame's target.
func (t *Tester) allot(f *frame, child int32) sets.Set {
	later, draw := t.suffixes[len(t.suffixes)-1], t.subtrees[child].draw
	t.suffixes = t.suffixes[:len(t.suffixes)-1]
	mark := t.sets.Mark()
	others := t.sets.Sum(f.flow, later, sets.Unfilled)
	score, flows := t.sets.Fit(draw, t.sets.Difference(f.target, others, sets.Unfilled))
	if score == 0 {
		t.subtrees[f.node].slipped = t.subtrees[f.node].slipped || f.crowded
		t.kept[0] = sets.Set{}
		t.approach(draw, f.target, true, func(part sets.Set) sets.Set { return t.sets.Sum(part, others, sets.Unfilled) })
		f.target = t.kept[0].Part(0)
		if score, flows = t.sets.Fit(draw, t.sets.Difference(f.target, others, sets.Unfilled)); score == 0 {
			flows = draw.Part(0)
		}
	}
	f.target, flows = t.sets.Keep(mark, f.target, flows)
	return t.withinEdge(flows, child)
}

// approach keeps in kept[0] the value nearest to want among the images of a set's intervals.
func (t *Tester) approach(s, want sets.Set, below bool, image func(part sets.Set) sets.Set) {
	mark := t.sets.Mark()
	for i := range s.Len() {
		candidates := t.sets.Union(t.kept[0], t.sets.Nearest(image(s.Part(i)), want, below), sets.Unfilled)
		t.kept[0], _ = t.sets.Keep(mark, t.sets.Nearest(candidates, want, below), sets.Set{})
	}
}
