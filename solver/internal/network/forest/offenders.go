package forest

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
)

// Offenders returns the nodes that break a rule, or whose load lies outside
// the window from low to high. An edge's rating counts against its tail.
// If the meter stops, the list is incomplete.
func (c *Candidate) Offenders(low, high exact.End, meter *budget.Meter) []int32 {
	surelyShort, surelyEnough := c.around(low.Value.Float())
	surelyWithin, surelyOver := c.around(high.Value.Float())
	if low.Value.Sign() <= 0 && low.Tilt == 0 {
		surelyShort, surelyEnough = 0, 0
	}
	_, roundedUp := c.around(1)
	var offenders, undecided []int32
	// A limit is 0 or at least 1e-300, so that only 0 can be lost to underflow.
	rate := func(v int32, flow, limit float64) {
		if flow > limit*roundedUp+1e-305 {
			offenders = append(offenders, v)
		} else if flow*roundedUp+1e-305 > limit {
			undecided = append(undecided, v)
		}
	}
	for v := range int32(len(c.Nodes)) {
		node := &c.Nodes[v]
		if c.supplies[v] != 1 && (c.supplies[v] == 0 || c.Sharing == model.SharingNone && (node.Kind == model.Sink || c.share[v] > 0)) {
			offenders = append(offenders, v)
		}
		if node.MustDraw && c.FeedsParent[v] || node.MustFeed && !c.FeedsParent[v] {
			offenders = append(offenders, v, node.Parent)
		}
		if node.Held {
			if within, over := c.around(c.holds[v].high); c.Load(v) > over {
				offenders = append(offenders, v)
			} else if c.Load(v) > within {
				undecided = append(undecided, v)
			}
		} else if node.Kind == model.Source {
			if load := c.Load(v); load < surelyShort || load > surelyOver {
				offenders = append(offenders, v)
			} else if load < surelyEnough || load > surelyWithin {
				undecided = append(undecided, v)
			}
		} else if node.TotalLimit < model.LargestValue*2 {
			rate(v, c.Total(v), node.TotalLimit)
		}
		if node.EdgeLimit < model.LargestValue*2 && node.Parent >= 0 {
			// The cone of the arc's tail holds both ends.
			rate(v+node.Parent-c.Head(v), c.share[c.Head(v)], node.EdgeLimit)
		}
	}
	if len(undecided) == 0 {
		return offenders
	}
	return append(offenders, c.exactOffenders(undecided, low, high, meter)...)
}

func (c *Candidate) exactOffenders(suspects []int32, low, high exact.End, meter *budget.Meter) (offenders []int32) {
	wanted := suspects
	for _, v := range suspects {
		wanted = c.AppendFed(wanted, v)
	}
	exact.Shares(c, wanted, meter, func(v int32, share exact.Number) {
		node := &c.Nodes[v]
		if node.Kind == model.Source {
			from, to := c.Window(v, low, high)
			if load := exact.Closed(share.Div(c.ExactCapacity(v))); load.Cmp(from) < 0 || load.Cmp(to) > 0 {
				offenders = append(offenders, v)
			}
		} else if node.TotalLimit != model.Unlimited && share.Mul(exact.Int(c.Supplies(v))).Cmp(c.ExactTotalLimit(v)) > 0 {
			offenders = append(offenders, v)
		}
		exceeds := func(child int32) bool {
			return c.Nodes[child].EdgeLimit != model.Unlimited && c.Head(child) == v && share.Cmp(c.ExactEdgeLimit(child)) > 0
		}
		if node.Parent >= 0 && exceeds(v) {
			offenders = append(offenders, node.Parent)
		}
		for child := node.First; child < node.End; child++ {
			if exceeds(child) {
				offenders = append(offenders, child)
			}
		}
	})
	return offenders
}
