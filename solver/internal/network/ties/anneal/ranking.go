package anneal

import "slices"

// ranking knows the sources with the highest and the lowest load. It holds two
// tournaments, in which match i is between the winners of matches 2i and 2i + 1.
type ranking struct {
	flows           *flows
	highest, lowest []int32
	// entry holds each source's place in the tournaments, and 0 for other nodes.
	entry []int32
}

const final = 1

func newRanking(f *flows) *ranking {
	sources := f.mesh.Sources
	r := &ranking{flows: f, highest: slices.Concat(sources, sources), lowest: slices.Concat(sources, sources), entry: make([]int32, len(f.nodes))}
	for i, source := range sources {
		r.entry[source] = int32(len(sources) + i)
	}
	return r
}

func (r *ranking) busiest() int32 { return r.highest[final] }

func (r *ranking) idlest() int32 { return r.lowest[final] }

func (r *ranking) reset() {
	for match := int32(len(r.flows.mesh.Sources)) - 1; match >= final; match-- {
		r.play(match)
	}
}

// follow plays again the matches of each source whose load the last move changed.
func (r *ranking) follow() {
	for i, node := range r.flows.cone {
		if r.entry[node] == 0 || r.flows.nodes[node].share == r.flows.saved[i].share {
			continue
		}
		for match := r.entry[node] / 2; match >= final; match /= 2 {
			r.play(match)
		}
	}
}

func (r *ranking) play(match int32) {
	r.highest[match] = r.highest[2*match]
	if rival := r.highest[2*match+1]; r.flows.load(rival) > r.flows.load(r.highest[match]) {
		r.highest[match] = rival
	}
	r.lowest[match] = r.lowest[2*match]
	if rival := r.lowest[2*match+1]; r.flows.load(rival) < r.flows.load(r.lowest[match]) {
		r.lowest[match] = rival
	}
	r.flows.walker.Work++
}
