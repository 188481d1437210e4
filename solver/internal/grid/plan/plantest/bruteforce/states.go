// Package bruteforce finds what a plan must achieve by trying every state of a small grid. It follows docs/plan.md,
// has a power flow of its own, and takes nothing from the product but the fields of a Grid.
package bruteforce

import (
	"slices"

	"gridbalance/solver/internal/grid"
)

// State is one setting of a grid's switches.
type State struct {
	Cut     []grid.Ends
	Actions int
	Flow    *Flow
}

// Stored returns the ends at which each branch is cut in the file.
func Stored(g *grid.Grid) (cut []grid.Ends) {
	for _, b := range g.Branches {
		cut = append(cut, b.Open)
		if b.OutOfService {
			cut[len(cut)-1] = grid.BothEnds
		}
	}
	return cut
}

func movable(g *grid.Grid, branch int) bool {
	return g.Branches[branch].Opens != grid.NoEnd && !g.Branches[branch].OutOfService
}

func closedAsStored(g *grid.Grid, branch int) bool {
	return g.Branches[branch].Open == grid.NoEnd && !g.Branches[branch].OutOfService
}

func operate(g *grid.Grid, cut []grid.Ends, branch int) {
	if cut[branch] == grid.NoEnd {
		cut[branch] = g.Branches[branch].Opens
	} else {
		cut[branch] = grid.NoEnd
	}
}

func parallel(g *grid.Grid, a, b int) bool {
	first, second := &g.Branches[a], &g.Branches[b]
	return first.From == second.From && first.To == second.To || first.From == second.To && first.To == second.From
}

// labels gives each bus the lowest one that it is joined to.
type labels []int

func apart(count int) labels {
	l := make(labels, count)
	for i := range l {
		l[i] = i
	}
	return l
}

// join reports false if the two were joined already.
func (l labels) join(a, b int32) bool {
	low, high := min(l[a], l[b]), max(l[a], l[b])
	for i := range l {
		if l[i] == high {
			l[i] = low
		}
	}
	return low != high
}

func components(g *grid.Grid, conducts func(branch int) bool) labels {
	l := apart(len(g.Buses))
	for i, b := range g.Branches {
		if conducts(i) {
			l.join(b.From, b.To)
		}
	}
	return l
}

// withSourcesJoined has one more bus, which stands behind all sources.
func withSourcesJoined(g *grid.Grid) labels {
	l := apart(len(g.Buses) + 1)
	for _, source := range g.Sources {
		if !source.OutOfService {
			l.join(source.Bus, int32(len(g.Buses)))
		}
	}
	return l
}

func joinedToSources(g *grid.Grid, conducts func(branch int) bool) []bool {
	l, joined := withSourcesJoined(g), make([]bool, len(g.Buses))
	for i, b := range g.Branches {
		if conducts(i) {
			l.join(b.From, b.To)
		}
	}
	for bus := range joined {
		joined[bus] = l[bus] == l[len(joined)]
	}
	return joined
}

// Supplied returns true at the buses that closed branches join to a source.
func Supplied(g *grid.Grid, cut []grid.Ends) []bool {
	return joinedToSources(g, func(b int) bool { return cut[b] == grid.NoEnd })
}

// Reachable returns true at the buses that some state supplies.
func Reachable(g *grid.Grid) []bool {
	return joinedToSources(g, func(b int) bool { return movable(g, b) || closedAsStored(g, b) })
}

// loops counts the closed branches that could open with no bus parted from another. Each branch in parallel counts.
func loops(g *grid.Grid, cut []grid.Ends) (count int) {
	l := withSourcesJoined(g)
	for i, b := range g.Branches {
		if cut[i] == grid.NoEnd && !l.join(b.From, b.To) {
			count++
		}
	}
	return count
}

// settings returns every state that a plan may end in, dark buses or not, with no power flow yet. It takes only the actions that allows does.
func settings(g *grid.Grid, allows func(cut []grid.Ends, actions int) bool) (states []State) {
	fixed := func(b int) bool { return !movable(g, b) && closedAsStored(g, b) }
	var free []int
	reachable, joined := Reachable(g), withSourcesJoined(g)
	for i, b := range g.Branches {
		besideFixed := false
		for other := range g.Branches {
			besideFixed = besideFixed || fixed(other) && parallel(g, i, other)
		}
		if fixed(i) {
			joined.join(b.From, b.To)
		} else if movable(g, i) && reachable[b.From] && !besideFixed {
			free = append(free, i)
		}
	}
	var choose func(free []int, cut []grid.Ends, joined labels, closed []int, actions int)
	choose = func(free []int, cut []grid.Ends, joined labels, closed []int, actions int) {
		if len(free) == 0 {
			states = append(states, State{Cut: slices.Clone(cut), Actions: actions})
			return
		}
		i := free[0]
		for moved := range 2 {
			twin := func(other int) bool { return parallel(g, i, other) && closedAsStored(g, i) && closedAsStored(g, other) }
			if moved == 1 && !allows(cut, actions+1) {
				break
			}
			if cut[i] != grid.NoEnd {
				choose(free[1:], cut, joined, closed, actions+moved)
			} else if more := slices.Clone(joined); more.join(g.Branches[i].From, g.Branches[i].To) || slices.ContainsFunc(closed, twin) {
				choose(free[1:], cut, more, append(slices.Clip(closed), i), actions+moved)
			}
			operate(g, cut, i)
		}
		cut[i] = g.Branches[i].Open
	}
	choose(free, Stored(g), joined, nil, 0)
	return states
}

func anyAction([]grid.Ends, int) bool { return true }

// States returns every state that a plan may end in, dark buses or not.
func States(g *grid.Grid) []State {
	states, flows := settings(g, anyAction), flowsOf(g)
	for i := range states {
		states[i].Flow = flows(states[i].Cut)
	}
	return states
}

// flowsOf returns FlowOf with a memory. States that differ only in the dark have the same flow.
func flowsOf(g *grid.Grid) func(cut []grid.Ends) *Flow {
	known := map[string]*Flow{}
	return func(cut []grid.Ends) *Flow {
		supplied, key := Supplied(g, cut), make([]byte, len(cut))
		for i, b := range g.Branches {
			if supplied[b.From] || supplied[b.To] {
				key[i] = 1 + byte(cut[i])
			}
		}
		if known[string(key)] == nil {
			known[string(key)] = FlowOf(g, cut)
		}
		return known[string(key)]
	}
}
