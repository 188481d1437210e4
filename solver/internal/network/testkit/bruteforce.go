// Package testkit holds what the solver's tests and benchmarks share: seeded
// networks, and a slow, plain judge that uses none of the solver's code.
package testkit

import (
	"cmp"
	"iter"
	"math/big"
	"slices"
	"strconv"

	"gridbalance/solver/internal/network/model"
)

// Figures are the three figures of one orientation, or the best of each.
type Figures struct {
	MinLoad, MaxLoad, LoadReserve *big.Rat
	// Loads holds, for one orientation, the load of each source by node.
	Loads []*big.Rat
}

// Of returns the figure that the objective optimises, and 0 for Feasible.
func (f *Figures) Of(objective model.Objective) *big.Rat {
	switch objective {
	case model.MinMaxLoad:
		return f.MaxLoad
	case model.MaxMinLoad:
		return f.MinLoad
	case model.MinLoadReserve:
		return f.LoadReserve
	}
	return new(big.Rat)
}

// Decimal returns the shortest decimal that prints x.
func Decimal(x float64) *big.Rat {
	if x < 1e15 && x == float64(int64(x)) {
		return new(big.Rat).SetInt64(int64(x))
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return r
}

// Judge returns the figures of an orientation, or nil if it is not feasible.
// Like Evaluate, it ignores which switches are stored as open.
func Judge(network *model.Network, orientation model.Orientation, rules model.Rules) *Figures {
	figures := Loads(network, orientation, rules)
	if figures == nil || figures.Overloaded() {
		return nil
	}
	return figures
}

// Overloaded reports whether the highest load exceeds 1.
func (f *Figures) Overloaded() bool { return f.MaxLoad.Cmp(big.NewRat(1, 1)) > 0 }

// Loads is Judge for sources that may be overloaded.
func Loads(network *model.Network, orientation model.Orientation, rules model.Rules) *Figures {
	count := len(network.Nodes)
	entering, waiting := make([][]int, count), make([]int, count)
	for i, edge := range network.Edges {
		tail, head := edge.Ends(orientation[i])
		entering[head] = append(entering[head], i)
		waiting[tail]++
	}
	var ready []int32
	for v, node := range network.Nodes {
		if node.Kind != model.Source && len(entering[v]) == 0 {
			return nil
		}
		if waiting[v] == 0 {
			ready = append(ready, int32(v))
		}
	}
	exceeds := func(flow *big.Rat, capacity float64) bool {
		return capacity != model.Unlimited && flow.Cmp(new(big.Rat).Mul(Decimal(capacity), Decimal(rules.Utilization))) > 0
	}
	totals := make([]big.Rat, count)
	figures := &Figures{MaxLoad: new(big.Rat), Loads: make([]*big.Rat, count)}
	for next := 0; next < len(ready); next++ {
		v := ready[next]
		node, supplies, total := network.Nodes[v], int64(len(entering[v])), &totals[v]
		total.Add(total, Decimal(node.Demand))
		if node.Kind == model.Source {
			supplies++
		}
		if rules.Sharing == model.SharingNone && supplies > 1 && (node.Kind == model.Sink || total.Sign() > 0) ||
			node.Kind == model.Switch && exceeds(total, node.Capacity) {
			return nil
		}
		share := new(big.Rat).Quo(total, big.NewRat(supplies, 1))
		if node.Kind == model.Source {
			load := new(big.Rat).Quo(share, Decimal(node.Capacity))
			figures.Loads[v] = load
			figures.MinLoad, figures.MaxLoad = extreme(figures.MinLoad, load, -1), extreme(figures.MaxLoad, load, 1)
		}
		for _, i := range entering[v] {
			if exceeds(share, network.Edges[i].Capacity) {
				return nil
			}
			tail := network.Edges[i].Other(v)
			totals[tail].Add(&totals[tail], share)
			if waiting[tail]--; waiting[tail] == 0 {
				ready = append(ready, tail)
			}
		}
	}
	if len(ready) < count {
		return nil
	}
	figures.MinLoad = extreme(figures.MinLoad, figures.MaxLoad, -1)
	figures.LoadReserve = new(big.Rat).Sub(figures.MaxLoad, figures.MinLoad)
	return figures
}

func extreme(best, candidate *big.Rat, sign int) *big.Rat {
	if best == nil || candidate.Cmp(best) == sign {
		return candidate
	}
	return best
}

// KeepsTiesOpen reports whether no arc leads from a stored-open switch to another kind of node.
func KeepsTiesOpen(network *model.Network, orientation model.Orientation) bool {
	for i, edge := range network.Edges {
		if tail, head := edge.Ends(orientation[i]); network.Nodes[tail].StoredOpen() && !network.Nodes[head].StoredOpen() {
			return false
		}
	}
	return true
}

// BruteForce returns the three optima with the ties kept, or nil if no orientation is feasible.
func BruteForce(network *model.Network, rules model.Rules) *Figures {
	return BruteForceWhere(network, rules, KeepsTiesOpen)
}

// BruteForceWhere returns the three optima over the orientations that are allowed.
func BruteForceWhere(network *model.Network, rules model.Rules, allowed func(*model.Network, model.Orientation) bool) *Figures {
	var best *Figures
	for orientation := range Feeding(network) {
		if allowed(network, orientation) {
			best = best.with(Judge(network, orientation, rules))
		}
	}
	return best
}

// with returns the best of each figure. Either side may be nil.
func (f *Figures) with(other *Figures) *Figures {
	if f == nil || other == nil {
		return cmp.Or(f, other)
	}
	return &Figures{extreme(f.MinLoad, other.MinLoad, 1), extreme(f.MaxLoad, other.MaxLoad, -1), extreme(f.LoadReserve, other.LoadReserve, -1), nil}
}

// Feeding yields every orientation that feeds all the sinks and switches, in one slice that it goes on to change.
func Feeding(network *model.Network) iter.Seq[model.Orientation] {
	return func(yield func(model.Orientation) bool) {
		// chances counts a node's edges that enter it or are still undecided, and a source's own supply.
		chances := make([]int, len(network.Nodes))
		for v, node := range network.Nodes {
			if node.Kind == model.Source {
				chances[v]++
			}
		}
		for _, edge := range network.Edges {
			chances[edge.From]++
			chances[edge.To]++
		}
		orientation := make(model.Orientation, len(network.Edges))
		var directFrom func(edge int) (goOn bool)
		directFrom = func(edge int) bool {
			if edge == len(orientation) {
				return yield(orientation)
			}
			goOn := true
			for _, reversed := range []bool{false, true} {
				if tail, _ := network.Edges[edge].Ends(reversed); goOn && chances[tail] > 1 {
					orientation[edge] = reversed
					chances[tail]--
					goOn = directFrom(edge + 1)
					chances[tail]++
				}
			}
			return goOn
		}
		if !slices.Contains(chances, 0) {
			directFrom(0)
		}
	}
}
