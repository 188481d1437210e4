package exact

import (
	"testing"

	"gridbalance/solver/internal/budget"
)

// comb is a chain of shared nodes, and node 0 feeds them all, so no share can be dropped before the end.
type comb int

func (c comb) Len() int { return int(c) }

func (c comb) Demand(int32) Number { return Int(1) }

func (c comb) Supplies(int32) int { return 3 }

func (c comb) AppendFed(heads []int32, node int32) []int32 {
	last := node + 1
	if node == 0 {
		last = int32(c)
	}
	for head := node + 1; head <= min(last, int32(c)-1); head++ {
		heads = append(heads, head)
	}
	return heads
}

func TestSharesKeepToTheMemory(t *testing.T) {
	for memory, want := range map[int]bool{10_000: false, 1_000_000: true} {
		meter := budget.New(0)
		meter.Memory = memory
		visited := false
		ended := Shares(comb(1000), []int32{0}, meter, func(int32, Number) { visited = true })
		if ended != want || visited != want || meter.Stopped() == want {
			t.Errorf("in %d bytes: ended %v, visited %v, stopped %v", memory, ended, visited, meter.Stopped())
		}
	}
}
