package bruteforce

import (
	"fmt"
	"slices"

	"gridbalance/solver/internal/grid"
)

// counted returns true at the branches, and then the sources, that do not feed the same consumers and generators in every state.
//
// Branches that share their flow are taken together: those in parallel as stored, and those on loops that no switch
// opens. What such a group feeds is each bus behind it, with the place where that hangs on the group.
func counted(g *grid.Grid, states []State) []bool {
	root := int32(len(g.Buses))
	ends := make([][2]int32, 0, len(g.Branches)+len(g.Sources))
	for _, b := range g.Branches {
		ends = append(ends, [2]int32{b.From, b.To})
	}
	for _, source := range g.Sources {
		ends = append(ends, [2]int32{root, source.Bus})
	}
	closed := func(cut []grid.Ends, i int) bool {
		if i < len(g.Branches) {
			return cut[i] == grid.NoEnd
		}
		return !g.Sources[i-len(g.Branches)].OutOfService
	}
	group, active := groups(g, ends), activeBuses(g)
	feeds := func(cut []grid.Ends, own int) (fed []int) {
		rest := apart(len(g.Buses) + 1)
		for i, pair := range ends {
			if closed(cut, i) && group[i] != own {
				rest.join(pair[0], pair[1])
			}
		}
		// place names each piece of the rest by the group's lowest bus in it.
		place := slices.Repeat([]int{len(rest)}, len(rest))
		for i, pair := range ends {
			for _, bus := range pair {
				if group[i] == own {
					place[rest[bus]] = min(place[rest[bus]], int(bus))
				}
			}
		}
		for _, bus := range active {
			if rest[bus] != rest[root] {
				fed = append(fed, bus, place[rest[bus]], place[rest[root]])
			}
		}
		return fed
	}

	counts, first := make([]bool, len(ends)), map[int]string{}
	for _, state := range states {
		supplied := Supplied(g, state.Cut)
		if slices.ContainsFunc(active, func(bus int) bool { return !supplied[bus] }) {
			continue
		}
		for i := range ends {
			if counts[i] {
				continue
			}
			fed := fmt.Sprint(feeds(state.Cut, group[i]))
			if first[i] == "" {
				first[i] = fed
			}
			counts[i] = fed != first[i]
		}
	}
	return counts
}

// activeBuses lists those that a source can reach, and that draw or give power other than by a shunt.
func activeBuses(g *grid.Grid) (active []int) {
	draw, held := drawAt(g)
	for bus, reachable := range Reachable(g) {
		if reachable && (demandAt(g, bus) > 0 || draw[bus][0] != 0 || held[bus] != 0) {
			active = append(active, bus)
		}
	}
	return active
}

// groups joins the branches in parallel as stored, and then whatever lies on one closed loop with no switch that may open.
func groups(g *grid.Grid, ends [][2]int32) labels {
	group := apart(len(ends))
	var fixed []int
	for i := range g.Branches {
		for other := range i {
			if parallel(g, i, other) && closedAsStored(g, i) && closedAsStored(g, other) {
				group.join(int32(i), int32(other))
			}
		}
		if closedAsStored(g, i) && !movable(g, i) {
			fixed = append(fixed, i)
		}
	}
	for i, source := range g.Sources {
		if !source.OutOfService {
			fixed = append(fixed, len(g.Branches)+i)
		}
	}
	// Two edges that meet at a bus lie on one loop if their other ends are joined without that bus.
	for bus := range int32(len(g.Buses) + 1) {
		without := apart(len(g.Buses) + 1)
		var meeting []int
		for _, i := range fixed {
			if slices.Contains(ends[i][:], bus) {
				meeting = append(meeting, i)
			} else {
				without.join(ends[i][0], ends[i][1])
			}
		}
		beyond := func(i int) int { return without[ends[i][0]+ends[i][1]-bus] }
		for _, i := range meeting {
			for _, other := range meeting {
				if beyond(i) == beyond(other) {
					group.join(int32(i), int32(other))
				}
			}
		}
	}
	return group
}
