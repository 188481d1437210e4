package proof

import (
	"cmp"
	"math"
	"slices"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/union"
)

// link is an edge of the graph in which the edges that a class keeps closed are contracted.
type link struct {
	edge, from, to int32
	// kept means that it is to be contracted too.
	kept bool
	// room is how far the bound stays under its limit if the edge opens. The classes behind more room are larger.
	room float64
}

// loopFinder contracts links, and chooses the loop to branch on. Any loop would give the same proof.
type loopFinder struct {
	sets union.Sets
	// parent and above, the place of a link, lead up a forest of links.
	parent, above []int32
	// marked is true on the way up from one end of a link.
	marked []bool
}

func newLoopFinder(nodes int) *loopFinder {
	return &loopFinder{sets: union.New(nodes), parent: make([]int32, nodes), above: make([]int32, nodes), marked: make([]bool, nodes)}
}

// part makes each end of the links a node of its own.
func (f *loopFinder) part(links []link) {
	for i := range links {
		f.sets.Reset(links[i].from)
		f.sets.Reset(links[i].to)
	}
}

// contract makes a link's ends one node, and reports false if they were one already.
func (f *loopFinder) contract(each link) bool { return f.sets.Join(each.from, each.to) }

// rename gives links the ends that contracting has left.
func (f *loopFinder) rename(links []link) {
	for i := range links {
		links[i].from, links[i].to = f.sets.Find(links[i].from), f.sets.Find(links[i].to)
	}
}

// tightest returns the places of the links on a loop with little room in all. It reorders the links.
// The candidates are the loops that Kruskal's method meets, as it takes the links by rising room.
func (f *loopFinder) tightest(links []link) (best []int32) {
	for i, each := range links {
		if each.from == each.to {
			return []int32{int32(i)}
		}
		f.parent[each.from], f.parent[each.to] = graph.None, graph.None
	}
	slices.SortFunc(links, func(a, b link) int { return cmp.Compare(a.room, b.room) })
	least := math.Inf(1)
	var loop []int32
	for i, each := range links {
		if best != nil && each.room >= least {
			break
		}
		meet := f.meeting(each.from, each.to)
		if meet == graph.None {
			f.hang(each.from, each.to, int32(i))
			continue
		}
		room := each.room
		loop = append(loop[:0], int32(i))
		for _, at := range [...]int32{each.from, each.to} {
			for ; at != meet; at = f.parent[at] {
				room += links[f.above[at]].room
				loop = append(loop, f.above[at])
			}
		}
		if best == nil || room < least {
			least, best, loop = room, loop, best
		}
	}
	return best
}

// meeting returns the node where the ways up from two nodes meet, or None.
func (f *loopFinder) meeting(first, second int32) int32 {
	f.markUpward(first, true)
	for second != graph.None && !f.marked[second] {
		second = f.parent[second]
	}
	f.markUpward(first, false)
	return second
}

func (f *loopFinder) markUpward(at int32, mark bool) {
	for ; at != graph.None; at = f.parent[at] {
		f.marked[at] = mark
	}
}

// hang turns a node's tree so that the node is its top, and hangs it on a node of another tree.
func (f *loopFinder) hang(at, parent, place int32) {
	for at != graph.None {
		formerParent, formerPlace := f.parent[at], f.above[at]
		f.parent[at], f.above[at] = parent, place
		at, parent, place = formerParent, at, formerPlace
	}
}
