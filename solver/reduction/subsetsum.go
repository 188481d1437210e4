// Package reduction builds the hard instances of Barth, Mautor, Watel and
// Weisser (doi:10.1007/s10898-023-01338-0): the networks to which Theorems 3
// and 4 reduce Subset Sum. Their optima are known, so they serve as tests and
// benchmarks. Nodes carry the paper's names, such as "s", "w" and "t3".
package reduction

import (
	"errors"
	"math/big"
	"slices"
)

// SubsetSum asks whether some of the items add up to the target. The items are
// the paper's xᵢ, and are positive. The target is its B, and is not negative.
type SubsetSum struct {
	Items  []*big.Int
	Target *big.Int
}

// NewSubsetSum returns the question for numbers that fit in an int64.
func NewSubsetSum(target int64, items ...int64) SubsetSum {
	question := SubsetSum{Target: big.NewInt(target)}
	for _, item := range items {
		question.Items = append(question.Items, big.NewInt(item))
	}
	return question
}

func (q SubsetSum) check() error {
	switch {
	case len(q.Items) == 0:
		return errors.New("reduction: there must be at least one item")
	case slices.ContainsFunc(q.Items, func(item *big.Int) bool { return item == nil || item.Sign() <= 0 }):
		return errors.New("reduction: every item must be positive")
	case q.Target == nil || q.Target.Sign() < 0:
		return errors.New("reduction: the target must be 0 or more")
	}
	return nil
}

// bits returns an m that meets the three conditions in the proof of Theorem 3.
// The paper assumes n ≥ 7 and B ≥ xᵢ. Counting at least 7 items, and taking
// the largest of all the numbers, makes both assumptions needless.
func (q SubsetSum) bits() int {
	largest := slices.MaxFunc(append([]*big.Int{q.Target}, q.Items...), (*big.Int).Cmp)
	return new(big.Int).Mul(largest, big.NewInt(int64(3*max(len(q.Items), 7)+1))).BitLen()
}

// doubled returns the same question with every number twice as large.
func (q SubsetSum) doubled() SubsetSum {
	twice := SubsetSum{Target: new(big.Int).Lsh(q.Target, 1)}
	for _, item := range q.Items {
		twice.Items = append(twice.Items, new(big.Int).Lsh(item, 1))
	}
	return twice
}
