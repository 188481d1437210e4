package bound

import (
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/ties/goal"
	"gridbalance/solver/internal/network/ties/mesh"
)

// Cover goes through every way to cut the loops, and solves each layout. It can be paused.
//
// Every state has an open switch on each loop. So the cover takes a loop, and holds open its
// first cut, then its second but not its first, and so on, each time going on to the loops that
// are left. Every state thus falls under one layout, and none beats the lowest of their floors.
type Cover struct {
	mesh *mesh.Mesh
	// held switches are open in the states now being covered, and passed ones are not.
	held, passed []bool
	forks        []fork
	// heldAreOpen is false if some switches were held from the start, which may only carry nothing.
	heldAreOpen bool
	// floor is that of the layouts so far.
	floor           Floor
	begun, hasEnded bool
}

// fork holds the cuts of a loop. The one before next is held open.
type fork struct {
	cuts []int32
	next int
}

// NewCover returns a cover of all the states of a mesh.
func NewCover(m *mesh.Mesh) *Cover {
	return &Cover{mesh: m, held: m.NoneOpen(), passed: m.NoneOpen(), heldAreOpen: true}
}

// coverIdle returns a cover of the states in which the given switches carry nothing.
func coverIdle(m *mesh.Mesh, idle []bool) *Cover {
	return &Cover{mesh: m, held: idle, passed: m.NoneOpen()}
}

// Ended reports whether every layout has been solved.
func (c *Cover) Ended() bool { return c.hasEnded }

// optimism is how many times the work that is left a cover may seem to need, and still be begun.
const optimism = 8

// Continue goes on for about the given steps, unless the cover could never end. It proves nothing until it does.
func (c *Cover) Continue(known Proof, best *goal.Incumbent, steps int64, meter *budget.Meter) Proof {
	end := meter.Spent() + steps
	for !c.hasEnded && !known.Settles(best) && meter.Spent() < end && !meter.Stopped() {
		if !c.begun && c.estimatedLayouts()*float64(len(c.mesh.Nodes)) > optimism*float64(meter.Left()) {
			break
		}
		c.step(known, best, meter)
	}
	switch {
	case !c.hasEnded:
		return known
	case !c.floor.anyState:
		return known.withNoState()
	}
	return known.withScore(c.floor.score)
}

// step cuts one more loop, or solves the layout if none is left. If the meter stops, the cover stays where it is.
func (c *Cover) step(known Proof, best *goal.Incumbent, meter *budget.Meter) {
	m := c.mesh
	meter.Spend(20 + len(m.Core) + len(m.Nodes)/8)
	undecided := slices.DeleteFunc(slices.Clone(m.Cuts), func(node int32) bool { return c.held[node] || c.passed[node] })
	// A loop with few undecided cuts makes a narrow fork.
	loop := m.Loop(c.held, undecided)
	if loop != nil {
		c.forks = append(c.forks, fork{cuts: c.onLoop(undecided, loop)})
	} else {
		floor := c.solveLayout(known, best, meter)
		if meter.Stopped() {
			return
		}
		c.floor = c.floor.or(floor)
		c.begun = true
	}
	c.advance()
}

func (c *Cover) solveLayout(known Proof, best *goal.Incumbent, meter *budget.Meter) Floor {
	layout := c.mesh.Lay(c.held, meter)
	if layout == nil || layout.Strained && c.heldAreOpen {
		return Floor{}
	}
	return SolveLayout(layout, known, best, meter)
}

// onLoop returns those of the cuts that lie on a loop, in their order.
func (c *Cover) onLoop(cuts, loop []int32) (both []int32) {
	isOnLoop := make([]bool, len(c.mesh.Nodes))
	for _, node := range loop {
		isOnLoop[node] = true
	}
	for _, node := range cuts {
		if isOnLoop[node] {
			both = append(both, node)
		}
	}
	return both
}

// estimatedLayouts multiplies the forks so far. The first way down has the widest.
func (c *Cover) estimatedLayouts() float64 {
	product := 1.0
	for _, f := range c.forks {
		product *= float64(len(f.cuts))
	}
	return product
}

// advance holds open the next cut of the last fork that has one, or else ends the cover.
func (c *Cover) advance() {
	for len(c.forks) > 0 {
		f := &c.forks[len(c.forks)-1]
		if f.next > 0 {
			c.held[f.cuts[f.next-1]] = false
			c.passed[f.cuts[f.next-1]] = true
		}
		if f.next < len(f.cuts) {
			c.held[f.cuts[f.next]] = true
			f.next++
			return
		}
		for _, node := range f.cuts {
			c.passed[node] = false
		}
		c.forks = c.forks[:len(c.forks)-1]
	}
	c.hasEnded = true
}
