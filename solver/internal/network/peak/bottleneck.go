package peak

import "slices"

// bottleneck searches the nodes just below the one where a pass got stuck, and
// returns two close limits, of which those nodes refuse the first and allow the
// second. The given range must start at the refused limit.
//
// The nodes further down keep their reach from the last pass that succeeded.
// Its limit was higher, so that errs in the candidate's favour and a refusal here is
// a proof. The optimum is usually set by one such place, and then this finds it
// at a fraction of the cost of a pass.
func (t *Tester) bottleneck(low, high float64) (refused, allowed float64) {
	nodes, room := t.forest.Nodes, min(max(24, len(t.reach)/256), 200)
	region := []int32{t.Stuck}
	inner := 0
	for ; inner < len(region) && len(region) < room; inner++ {
		for child := nodes[region[inner]].First; child < nodes[region[inner]].End; child++ {
			region, t.reach[child] = append(region, child), t.roomier[child]
		}
	}
	// Around a hub it would cost as much as halving does.
	if len(region) > 4*room {
		return low, high
	}
	allows := func(limit float64) bool {
		t.meter.Spend(len(region))
		for _, v := range slices.Backward(region[:inner]) {
			if t.reachRoughly(v, limit); t.isStuck(v) {
				return false
			}
		}
		return true
	}
	if allows(low) {
		return low, high
	}
	for refused, allowed = low, high; refused < allowed*(1-0x1p-30) && allowed > 1e-100; {
		if middle := (refused + allowed) / 2; allows(middle) {
			allowed = middle
		} else {
			refused = middle
		}
	}
	return refused, allowed
}
