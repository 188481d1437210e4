package roundedflow

import (
	"math/big"
	"slices"

	"gridbalance/solver/internal/network/model"
)

// cell is an entry H(j, f̃′, s) of the table of Lemma 14: j neighbours have been
// seen, s of them feed the node, and ⊕ of what the others draw is f̃′.
type cell struct {
	feeders int      // s
	rounded *big.Rat // f̃′
	// steps are the cases of the recurrence that lead here. The first cell has none.
	steps []step

	// least is H, the least sum of real flows, or nil for +∞, and via attains it.
	least *big.Rat
	via   *step
	// visit marks the cell as seen by the walk with that number.
	visit int
}

// step decides the edge to one child. The child feeds the node if drawing is nil.
type step struct {
	from    *cell
	child   int32
	drawing *semi
}

// row collects the cells H(j, ·, ·) that can be reached, in a repeatable order.
type row struct {
	cells []*cell
	index map[cellKey]*cell
}

type cellKey struct {
	feeders int
	rounded *big.Rat
}

// table holds the cells of Lemma 14 for one node and one number of feeders.
type table struct {
	// supplies is d′: the arcs that enter the node, with one more at a source.
	supplies int
	// ends are the cells H(p, g̃, d), one for each rounded share g̃ that can occur.
	ends  []*cell
	bytes int
}

// noChild marks the step of a term that is not a choice: Pow, or the parent's f̃.
const noChild = -1

// buildTable links the cells that can occur when exactly d children feed v. The
// parent draws the rounded flow sent, or feeds v too if sent is nil.
//
// The table has O(p·d·|F̃|) cells, where trying every set J would take 2ᵖ.
func (p *pass) buildTable(v int32, d int, sent *big.Rat) table {
	t := table{supplies: d + p.ownSupply(v), ends: []*cell{{rounded: zero}}}
	if sent == nil {
		t.supplies++
	}
	if t.supplies == 0 {
		return table{} // the demand constraint
	}
	if p.Nodes[v].Kind == model.Sink {
		p.addFixedTerm(&t, p.amount[v])
	}
	must, may := p.countFeeders(v)
	for _, l := range p.links[v] {
		child := l.neighbour
		if child == p.parent[v] {
			if sent != nil {
				p.addFixedTerm(&t, sent)
			}
			continue
		}
		if len(p.draws[child]) == 0 {
			must--
		}
		if p.hasSource[child] {
			may--
		}
		p.addChild(&t, child, d-may, d-must)
	}
	return t
}

// countFeeders returns how many children must feed v, as they cannot draw, and how many may.
func (p *pass) countFeeders(v int32) (must, may int) {
	p.meter.Spend(len(p.links[v]))
	for _, l := range p.links[v] {
		if l.neighbour == p.parent[v] {
			continue
		}
		if len(p.draws[l.neighbour]) == 0 {
			must++
		}
		if p.hasSource[l.neighbour] {
			may++
		}
	}
	return must, may
}

func (p *pass) addFixedTerm(t *table, term *big.Rat) {
	var next row
	for _, from := range t.ends {
		if !p.reach(t, &next, cellKey{from.feeders, p.extend(from.rounded, term, t.supplies)}, step{from, noChild, nil}) {
			break
		}
	}
	t.ends = next.cells
}

// addChild adds a child's row, keeping the cells with fewest to most feeders:
// the others cannot end with exactly d.
func (p *pass) addChild(t *table, child int32, fewest, most int) {
	var next row
	for _, from := range t.ends {
		s := from.feeders
		if p.hasSource[child] && fewest <= s+1 && s+1 <= most {
			p.reach(t, &next, cellKey{s + 1, from.rounded}, step{from, child, nil})
		}
		if s < fewest || s > most {
			continue
		}
		for _, drawing := range p.draws[child] {
			if !p.reach(t, &next, cellKey{s, p.extend(from.rounded, drawing.rounded, t.supplies)}, step{from, child, drawing}) {
				t.ends = nil
				return
			}
		}
	}
	t.ends = next.cells
}

// reach records a step to a cell of the row, and reports whether the search may go on.
func (p *pass) reach(t *table, r *row, key cellKey, by step) bool {
	bytes := stepBytes
	to := r.index[key]
	if to == nil {
		if r.index == nil {
			r.index = map[cellKey]*cell{}
		}
		to = &cell{feeders: key.feeders, rounded: key.rounded}
		r.index[key], r.cells = to, append(r.cells, to)
		bytes += cellBytes + fractionBytes
	}
	to.steps = append(to.steps, by)
	t.bytes += bytes
	return p.hold(bytes) && p.meter.Spend(45)
}

// leadingTo returns the cells from which an end can be reached, row by row, and
// the children that feed the node on any of the ways there.
func (p *pass) leadingTo(end *cell) (cells []*cell, feeders []int32) {
	p.walks++
	cells = []*cell{end}
	for next := 0; next < len(cells) && p.meter.Spend(2+2*len(cells[next].steps)); next++ {
		for _, s := range cells[next].steps {
			if s.feeds() && (len(feeders) == 0 || feeders[len(feeders)-1] != s.child) {
				feeders = append(feeders, s.child)
			}
			if s.from.visit != p.walks {
				s.from.visit = p.walks
				cells = append(cells, s.from)
			}
		}
	}
	slices.Reverse(cells)
	return cells, feeders
}

func (s *step) feeds() bool { return s.child != noChild && s.drawing == nil }

// leastSum is Ξ of Lemma 14: the least sum of i over the children that draw, or
// nil for +∞. It fills in H for the cells that lead to one end.
//
// The paper's recurrence subtracts i, which is a slip. Its rule for J, min(J) = k,
// needs the children sorted by o, but ⊕ needs them in the order 𝒩. So they keep
// that order here, and mayFeed admits those whose o is at least the k-th.
func (p *pass) leastSum(cells []*cell, mayFeed func(child int32) bool) *big.Rat {
	for _, c := range cells {
		c.least, c.via = nil, nil
		if len(c.steps) == 0 {
			c.least = zero
		}
		for i := range c.steps {
			s := &c.steps[i]
			sum := s.from.least
			if !p.meter.Spend(3) {
				return nil
			}
			if sum == nil || s.feeds() && !mayFeed(s.child) {
				continue
			}
			if s.drawing != nil && s.drawing.flow.Sign() > 0 {
				p.meter.Spend(cost(sum, s.drawing.flow))
				sum = addPart(sum, s.drawing.flow, 1)
			}
			if c.least == nil || sum.Cmp(c.least) < 0 {
				c.least, c.via = sum, s
			}
		}
	}
	return cells[len(cells)-1].least
}
