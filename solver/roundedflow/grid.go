package roundedflow

import (
	"math/big"

	"gridbalance/solver/internal/budget"
)

// The bytes that one of each thing takes, with its share of maps and slices.
const (
	fractionBytes = 160
	wordBytes     = 24
	memoBytes     = 72
	cellBytes     = 112
	stepBytes     = 40
	semiBytes     = 96
	pointerBytes  = 8
)

func bytesOf(f *big.Rat) int { return fractionBytes + wordBytes*size(f) }

// grid is the part of the set F̃ of Lemma 6 that has occurred so far. It holds
// each rounded flow once, so the tables compare them and look them up by pointer.
//
// A grid with the zero Rounding rounds every flow to 0. Each function i and o
// then has one value, and Lemma 8 only decides feasibility (Theorem 1).
type grid struct {
	rounding Rounding
	meter    *budget.Meter
	flows    map[[2]string]*big.Rat
	sums     map[partialSum]*big.Rat
	bytes    int
}

type partialSum struct {
	sum, term *big.Rat
	d         int
}

func newGrid(rounding Rounding, meter *budget.Meter) *grid {
	return &grid{rounding: rounding, meter: meter, flows: map[[2]string]*big.Rat{}, sums: map[partialSum]*big.Rat{}}
}

// extend is one step of ⊕, remembered from window to window.
func (g *grid) extend(sum, term *big.Rat, d int) *big.Rat {
	// A rounded flow rounds to itself, so a term of 0 changes nothing.
	if term.Sign() == 0 || g.rounding.epsilon == nil {
		return sum
	}
	key := partialSum{sum, term, d}
	flow, known := g.sums[key]
	if !known {
		flow = g.intern(g.rounding.extend(sum, term, d))
		g.sums[key] = flow
		g.bytes += memoBytes
		g.meter.Spend(60 + cost(sum, term) + 2*cost(flow, g.rounding.epsilon))
	}
	return flow
}

func (g *grid) intern(flow *big.Rat) *big.Rat {
	key := [2]string{string(flow.Num().Bytes()), string(flow.Denom().Bytes())}
	if held, known := g.flows[key]; known {
		return held
	}
	g.flows[key] = flow
	g.bytes += bytesOf(flow) + 2*memoBytes
	return flow
}
