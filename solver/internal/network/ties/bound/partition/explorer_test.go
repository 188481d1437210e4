package partition

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/testkit"
)

// randomBlocks is a connected graph with no ratings, whose first blocks are the sources.
func randomBlocks(r *testkit.Random) *Blocks {
	sources := r.Int(2, 3)
	count := sources + r.Int(2, 10-sources)
	b := &Blocks{neighbours: make([][]neighbour, count)}
	join := func(from, to int) {
		if from != to {
			b.neighbours[from] = append(b.neighbours[from], neighbour{int32(to), unlimited})
			b.neighbours[to] = append(b.neighbours[to], neighbour{int32(from), unlimited})
		}
	}
	for block := range count {
		b.weight = append(b.weight, int64(max(0, r.Int(-1, 7))))
		join(block, r.Int(0, max(0, block-1)))
	}
	for range r.Int(1, 4) {
		join(r.Int(0, count-1), r.Int(0, count-1))
	}
	for block := range int32(sources) {
		b.sources = append(b.sources, source{block, exact.Int(1)})
	}
	return b
}

// allPartitions tries every owner for every block, and returns the regions' weights in each connected partition.
func allPartitions(b *Blocks) map[string][]int64 {
	found := map[string][]int64{}
	owner := make([]int32, b.Len())
	var assign func(block int)
	assign = func(block int) {
		for source := range int32(b.Sources()) {
			if block < b.Len() && (block >= b.Sources() || int(source) == block) {
				owner[block] = source
				assign(block + 1)
			}
		}
		if block == b.Len() {
			if weights := connectedWeights(b, owner); weights != nil {
				found[fmt.Sprint(owner)] = weights
			}
		}
	}
	assign(0)
	return found
}

func connectedWeights(b *Blocks, owner []int32) []int64 {
	weights := make([]int64, b.Sources())
	var reached []int32
	for _, s := range b.sources {
		reached = append(reached, s.block)
	}
	for next := 0; next < len(reached); next++ {
		block := reached[next]
		weights[owner[block]] += b.weight[block]
		for _, n := range b.neighbours[block] {
			if owner[n.block] == owner[block] && !slices.Contains(reached, n.block) {
				reached = append(reached, n.block)
			}
		}
	}
	if len(reached) < b.Len() {
		return nil
	}
	return weights
}

// The limits lie closely around a planted partition, where the pruning does the most.
func TestVisitsExactlyThePartitionsWithinTheLimits(t *testing.T) {
	for seed := range 1500 {
		r := testkit.NewRandom(seed)
		b := randomBlocks(r)
		all, e := allPartitions(b), NewExplorer(b)
		names := slices.Sorted(maps.Keys(all))
		for range 20 {
			for source, weight := range all[names[r.Int(0, len(names)-1)]] {
				e.regions[source].least = weight - int64(r.Int(0, 3))
				e.regions[source].most = weight + int64(r.Int(0, 5))
			}
			want := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
				for source, weight := range all[name] {
					if weight < e.regions[source].least || weight > e.regions[source].most {
						return true
					}
				}
				return false
			})
			var got []string
			complete := e.Explore(budget.New(0), func() bool {
				got = append(got, fmt.Sprint(e.owner))
				return true
			})
			slices.Sort(got)
			if !complete || !slices.Equal(got, want) {
				t.Fatalf("seed %d: visited %v, want %v", seed, got, want)
			}
		}
	}
}
