package peak

import (
	"math"
	"slices"
)

// key is a child with bits that rise as its most falls.
type key struct {
	bits  uint64
	child int32
}

// sortByMost orders children by falling most. It is stable, and takes linear
// time at a hub, where a comparison sort would be most of the pass.
func (t *Tester) sortByMost(children []int32) {
	if len(children) <= 48 {
		t.sortByInsertion(children, math.MaxInt)
		return
	}
	t.meter.Spend(2 * len(children))
	// Once the limits of two passes are close, the order hardly changes.
	if !t.sortByInsertion(children, len(children)) {
		t.sortByDigits(children)
	}
}

// sortByInsertion gives up, and reports false, after about the given number of moves.
func (t *Tester) sortByInsertion(children []int32, moves int) bool {
	for i := 1; i < len(children) && moves >= 0; i++ {
		for j := i; j > 0 && t.reach[children[j]].most > t.reach[children[j-1]].most; j-- {
			children[j], children[j-1] = children[j-1], children[j]
			moves--
		}
	}
	return moves >= 0
}

func (t *Tester) sortByDigits(children []int32) {
	for i := range t.keys {
		t.keys[i] = slices.Grow(t.keys[i][:0], len(children))[:len(children)]
	}
	from, to := t.keys[0], t.keys[1]
	for i, child := range children {
		from[i] = key{math.MaxUint64, child}
		if most := t.reach[child].most; most >= 0 {
			from[i].bits = math.MaxInt64 - math.Float64bits(math.Abs(most))
		}
	}
	for shift := 0; shift < 64; shift += 8 {
		var places [256]int32
		for i := range from {
			places[uint8(from[i].bits>>shift)]++
		}
		next := int32(0)
		for digit, count := range places {
			places[digit], next = next, next+count
		}
		for _, k := range from {
			digit := uint8(k.bits >> shift)
			to[places[digit]] = k
			places[digit]++
		}
		from, to = to, from
	}
	for i := range children {
		children[i] = from[i].child
	}
}
