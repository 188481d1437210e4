package window

import (
	"math"

	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/outward"
	"gridbalance/solver/internal/network/sets"
)

// choice is one way to split a node's children into feeders and drawers.
type choice struct {
	node int32
	// shares holds the flows that the feeders, and a source itself, can all give (G).
	shares sets.Set
	// loads holds the demand plus what the drawers can take (S).
	loads sets.Set
	// supplies counts the feeders, plus 1 at a source.
	supplies int
	// mayDraw is false where the parent must not be a further supply.
	mayDraw bool
	// origin and which say who the feeders are; see assign.
	origin origin
	which  int32
}

type origin uint8

const (
	listed  origin = iota // which has a bit for each undecided child
	single                // which is the only feeder, or −1
	idle                  // all that can feed 0 do
	guessed               // the hub's guess
	tabled                // which counts the members of the hub's cell that feed
)

var (
	everything = outward.Between(0, math.Inf(1))
	nothing    = outward.Between(math.Inf(1), math.Inf(-1))
)

// need says which flows to and from the parent are of interest. A hub skips
// the choices that cannot give them.
type need struct {
	draw, supply outward.Span
	// relaxed lets a hub add hulls to the kept sets, in place of choices.
	relaxed bool
}

// choices visits the choices at a node until visit returns false.
func (t *Tester) choices(v int32, wanted need, visit func(choice) bool) {
	node := &t.forest.Nodes[v]
	c := choice{node: v, shares: sets.Anything, loads: t.sets.Demand(v), supplies: node.Own(), mayDraw: true}
	if node.Kind == model.Source {
		c.shares = t.sets.Output(v)
	}
	if t.forest.Sharing == model.SharingNone {
		t.radialChoices(c, visit)
		return
	}
	// Most children have one option, and are settled once for all choices.
	t.undecided = t.undecided[:0]
	for child := node.First; child < node.End; child++ {
		switch s := &t.subtrees[child]; {
		case s.draw.Empty():
			c.shares = t.sets.Intersect(c.shares, s.supply)
			c.supplies++
		case s.supply.Empty():
			c.loads = t.sets.Sum(c.loads, s.draw, t.width(v))
		default:
			t.undecided = append(t.undecided, child)
		}
	}
	switch {
	case c.shares.Empty():
	case len(t.undecided) < t.tuning.HubFrom:
		t.list(c, 0, visit)
	default:
		t.hubChoices(c, wanted, visit)
	}
}

// list tries both options for each undecided child from the given one on.
func (t *Tester) list(c choice, next int, visit func(choice) bool) bool {
	for ; next < len(t.undecided); next++ {
		child := &t.subtrees[t.undecided[next]]
		if shares := t.sets.Intersect(c.shares, child.supply); !shares.Empty() {
			feeding := c
			feeding.shares, feeding.supplies, feeding.which = shares, c.supplies+1, c.which|1<<next
			if !t.list(feeding, next+1, visit) {
				return false
			}
		}
		c.loads = t.sets.Sum(c.loads, child.draw, t.width(c.node))
	}
	return visit(c)
}

// radialChoices visits the choices with one supply, and then the one in which
// a switch or source has several and carries nothing.
func (t *Tester) radialChoices(c choice, visit func(choice) bool) {
	node, width := &t.forest.Nodes[c.node], t.width(c.node)
	children := t.subtrees[node.First:node.End]
	// later[i] is the sum of the draws from child i on.
	base := len(t.suffixes)
	for range len(children) + 1 {
		t.suffixes = append(t.suffixes, sets.Zero)
	}
	later := t.suffixes[base:]
	t.suffixes = t.suffixes[:base]
	for i := len(children) - 1; i >= 0; i-- {
		later[i] = t.sets.Sum(later[i+1], children[i].draw, width)
	}
	one := c
	one.origin, one.which, one.mayDraw, one.loads = single, -1, node.Kind != model.Source, t.sets.Sum(c.loads, later[0], width)
	if !one.loads.Empty() && !visit(one) {
		return
	}
	earlier := c.loads
	for i := 0; i < len(children) && node.Kind != model.Source && !earlier.Empty(); i++ {
		if !children[i].supply.Empty() && !later[i+1].Empty() {
			one.which, one.mayDraw, one.supplies = node.First+int32(i), false, 1
			one.shares, one.loads = children[i].supply, t.sets.Sum(earlier, later[i+1], width)
			if !visit(one) {
				return
			}
		}
		earlier = t.sets.Sum(earlier, children[i].draw, width)
	}
	if node.Kind == model.Sink || node.Demand > 0 || !t.holdsZero(c.shares) {
		return
	}
	for i := range children {
		if t.holdsZero(children[i].supply) {
			c.supplies++
		} else if !t.holdsZero(children[i].draw) {
			return
		}
	}
	c.origin, c.shares = idle, sets.Zero
	visit(c)
}

func (t *Tester) holdsZero(s sets.Set) bool {
	score, _ := t.sets.Fit(s, sets.Zero)
	return score > 0
}

// assign records which children feed under a choice whose loads are to meet the target.
func (t *Tester) assign(c choice, target sets.Set) {
	node := &t.forest.Nodes[c.node]
	for child := node.First; child < node.End; child++ {
		s := &t.subtrees[child]
		t.feedsParent[child] = s.draw.Empty() || c.origin == single && child == c.which || c.origin == idle && t.holdsZero(s.supply)
	}
	switch c.origin {
	case listed:
		for i := 0; c.which>>i != 0; i++ {
			t.feedsParent[t.undecided[i]] = c.which>>i&1 == 1
		}
	case guessed:
		for _, member := range t.hub.members {
			t.feedsParent[member.node] = member.feeds
		}
	case tabled:
		t.traceTable(c, target)
	}
}
