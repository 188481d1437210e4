package flow

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
)

// MaxSupplies is the most pairs that Trace gives.
const MaxSupplies = 1_000_000

// Supply is the part of one consumer's demand that one source gives.
type Supply struct {
	// Source and Sink are the indices of nodes.
	Source, Sink int32
	Amount       float64
}

// feed is a part of what enters a node, and the junction that it comes from.
type feed struct {
	junction int32
	part     float64
}

// tracer follows power against the arcs. A junction is a node with an output of
// its own, or with several arcs that bring power. Any other node has the mix of one junction.
type tracer struct {
	// junction is −1 at a node that takes nothing in.
	junction []int32
	feeds    [][]feed
	// own is the part of a junction's intake that is its own output.
	own []float64
	// rank rises along every arc.
	rank []int32
	// mixes holds, for the junctions asked about so far, each source with its part as the Amount.
	mixes map[int32][]Supply
	// weight and seen are scratch.
	weight []float64
	seen   []bool
}

// Trace says who supplies the given consumers, which must be in rising order, if what leaves a
// node has the mix of what enters it. It reports false past MaxSupplies pairs, or if the meter stops.
// On a forest it takes time near linear in the nodes and the pairs.
func Trace(network *model.Network, orientation model.Orientation, flows *Flows, consumers []int32, meter *budget.Meter) ([]Supply, bool) {
	t := newTracer(network, orientation, flows)
	supplies := []Supply{}
	for _, sink := range consumers {
		demand, junction := network.Nodes[sink].Demand, t.junction[sink]
		if demand == 0 || junction < 0 {
			continue
		}
		if t.mixes[junction] == nil {
			t.mixes[junction] = t.mixAt(junction, meter)
		}
		for _, source := range t.mixes[junction] {
			if amount := source.Amount * demand; amount > 0 {
				supplies = append(supplies, Supply{source.Source, sink, amount})
			}
		}
		if len(supplies) > MaxSupplies || meter.Stopped() {
			return nil, false
		}
	}
	return supplies, true
}

func newTracer(network *model.Network, orientation model.Orientation, flows *Flows) *tracer {
	count := len(network.Nodes)
	t := &tracer{
		junction: make([]int32, count), feeds: make([][]feed, count), own: make([]float64, count), rank: make([]int32, count),
		mixes: map[int32][]Supply{}, weight: make([]float64, count), seen: make([]bool, count),
	}
	s := &state{network: network, orientation: orientation, nodes: make([]intake, count), adjacency: new(network.Adjacency())}
	all := make([]int32, count)
	for node := range all {
		all[node] = int32(node)
	}
	var feeds []feed
	for i, node := range slices.Backward(exact.Cone(s, all)) {
		output := 0.0
		if network.Nodes[node].Kind == model.Source {
			output = flows.Node[node]
		}
		total := output
		feeds = feeds[:0]
		for _, edge := range s.adjacency.At(node) {
			if tail, head := s.ends(edge); head == node && flows.Edge[edge] > 0 && t.junction[tail] >= 0 {
				feeds = append(feeds, feed{t.junction[tail], flows.Edge[edge]})
				total += flows.Edge[edge]
			}
		}
		switch {
		case total == 0:
			t.junction[node] = -1
		case output == 0 && len(feeds) == 1:
			t.junction[node] = feeds[0].junction
		default:
			for i := range feeds {
				feeds[i].part /= total
			}
			t.junction[node], t.feeds[node], t.own[node], t.rank[node] = node, slices.Clone(feeds), output/total, int32(count-i)
		}
	}
	return t
}

// mixAt returns the part that each source has in what enters a junction.
func (t *tracer) mixAt(junction int32, meter *budget.Meter) (mix []Supply) {
	upstream := []int32{junction}
	for next := 0; next < len(upstream); next++ {
		for _, feed := range t.feeds[upstream[next]] {
			if !t.seen[feed.junction] {
				t.seen[feed.junction] = true
				upstream = append(upstream, feed.junction)
			}
		}
	}
	meter.Spend(4 * len(upstream))
	slices.SortFunc(upstream, func(a, b int32) int { return cmp.Compare(t.rank[b], t.rank[a]) })
	t.weight[junction] = 1
	for _, node := range upstream {
		for _, feed := range t.feeds[node] {
			t.weight[feed.junction] += float64(t.weight[node] * feed.part)
		}
		if t.own[node] > 0 {
			mix = append(mix, Supply{Source: node, Amount: t.weight[node] * t.own[node]})
		}
		t.weight[node], t.seen[node] = 0, false
	}
	slices.SortFunc(mix, func(a, b Supply) int { return cmp.Compare(a.Source, b.Source) })
	return mix
}
