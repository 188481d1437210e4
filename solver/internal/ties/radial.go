package ties

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/exact"
	"gridbalance/solver/internal/model"
)

// prove raises the bound under radial operation, where the loads depend only on
// which source has which block.
func (s *search) prove(steps int64, meter *budget.Meter) {
	if s.rounds == 0 && meter.Spend(10*len(s.Nodes)) {
		if b := newBlocks(s.mesh); b != nil {
			s.partition = newPartition(b)
		}
	}
	if s.partition == nil {
		return
	}
	// To refuse every load up to 1 is to prove that nothing is feasible.
	low, high := exact.Number{}, exact.FromFloat(1+0x1p-30)
	if s.best != nil {
		low, high = s.best.low, s.best.high
	}
	if s.objective != model.MaxMinLoad {
		s.peak = s.narrow(s.peak, high, steps/4, meter, func(load exact.Number) { s.confine(exact.Int(-1), load) })
	}
	if s.objective != model.MinMaxLoad {
		s.trough = s.narrow(s.trough, low, steps/4, meter, func(load exact.Number) { s.confine(load, exact.Int(2)) })
	}
	if s.bound = greater(s.bound, s.score(s.trough, s.peak)); !s.closed() {
		s.settle(high, steps/2, meter)
	}
}

// narrow moves a limit on the loads toward a goal, for as long as a short search shows that no partition is within it.
func (s *search) narrow(proved, goal exact.Number, steps int64, meter *budget.Meter, confine func(exact.Number)) exact.Number {
	trial := goal
	for end, tries := meter.Spent()+steps, 0; tries < 16 && meter.Spent() < end && proved.Cmp(goal) != 0 && meter.Spend(60*len(s.sources)); tries++ {
		confine(trial)
		inner := meter.Portion(1 + steps/8)
		if s.partition.explore(inner, func() bool { return false }) {
			proved = trial
		} else {
			goal = trial
		}
		inner.Close()
		trial = exact.Toward(proved, goal, 0.5)
	}
	return proved
}

// confine sets the partition's limits to the loads strictly between two.
func (s *search) confine(low, high exact.Number) {
	p := s.partition
	for source, step := range p.step {
		p.least[source], p.most[source] = floor(low.Div(step))+1-p.lost, p.under(source, high)
		if s.objective != model.MinMaxLoad {
			p.most[source] = min(p.most[source], floor(one.Div(step)))
		}
	}
}

// settle goes through the partitions that beat the best state, or else the given
// score. It keeps the better states that it meets, and raises the bound if it ends in time.
func (s *search) settle(score exact.Number, steps int64, meter *budget.Meter) {
	inner, p := meter.Portion(steps+1), s.partition
	defer inner.Close()
	tighten := func() {
		if s.best != nil {
			score = lesser(score, s.target(s.value))
		}
		switch inner.Spend(60 * len(p.roots)); s.objective {
		case model.MinMaxLoad:
			s.confine(exact.Int(-1), score)
		case model.MaxMinLoad:
			s.confine(exact.Number{}.Sub(score), exact.Int(2))
		case model.MinLoadReserve:
			s.confine(s.peak.Sub(score), s.trough.Add(score))
		}
	}
	tighten()
	// The cover settles what the blocks cannot: the routes within each region, and their ratings.
	complete := p.explore(inner, func() bool {
		if s.objective == model.MinLoadReserve && p.reserveExceeds(score) {
			return true
		}
		c := newCover(s.mesh)
		for _, node := range s.cuts {
			if links := s.at(node); p.of[node] < 0 {
				c.open[node] = p.owner[p.of[links[0].node]] != p.owner[p.of[links[1].node]]
			}
		}
		for best := s.best; !c.ended && p.within(); {
			if s.step(c, inner); inner.Stopped() || s.closed() {
				return false
			}
			if best != s.best {
				best = s.best
				tighten()
			}
		}
		if c.bounded {
			score = lesser(score, c.bound)
		}
		return true
	})
	if complete && !inner.Stopped() {
		s.bound = greater(s.bound, score)
	}
}

// reserveExceeds reports whether a whole partition's loads surely differ by the given reserve or more.
func (p *partition) reserveExceeds(reserve exact.Number) bool {
	var low, high exact.Number
	for source, load := range p.load {
		high = greater(high, p.step[source].Mul(exact.FromFloat(float64(load))))
		if most := p.step[source].Mul(exact.FromFloat(float64(load + p.lost))); source == 0 || most.Cmp(low) < 0 {
			low = most
		}
	}
	p.work += 60 * len(p.load)
	return high.Sub(low).Cmp(reserve) >= 0
}
