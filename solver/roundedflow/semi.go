package roundedflow

import (
	"math/big"
	"slices"

	"gridbalance/solver/internal/network/model"
)

// semi is a feasible semi-orientation of a node's subtree and of the edge to its
// parent, with every rounded load in the window. Either the subtree draws from
// the parent (Definition 8), or it supplies the parent (Definition 9).
type semi struct {
	node     int32
	supplies bool
	// rounded is f̃ on that edge, and flow is i (if it draws) or o (if it supplies).
	rounded, flow *big.Rat
	children      []*semi
}

// pass computes i and o for one window, only at the rounded flows that can
// occur. Once the meter has stopped, its results mean nothing.
type pass struct {
	*tree
	*grid
	window Window
	// draws[v] holds every finite i(parent, v, f̃).
	draws [][]*semi
	// supplied holds each o(v, parent, f̃) that was asked for, with nil for −∞.
	supplied map[request]*semi
	held     int // bytes, beside those of the grid
	walks    int
}

type request struct {
	node    int32
	rounded *big.Rat
}

func newPass(t *tree, g *grid, window Window) *pass {
	return &pass{tree: t, grid: g, window: window, draws: make([][]*semi, len(t.Nodes)), supplied: map[request]*semi{}}
}

// hold counts bytes, and stops the search when they are too many.
func (p *pass) hold(bytes int) bool {
	if p.held += bytes; p.held+p.grid.bytes > p.meter.Memory {
		p.meter.Stop()
	}
	return !p.meter.Stopped()
}

// find is Lemma 8, on an edge from the root to an imagined sink that draws
// nothing: i is 0 there, so the tree is feasible when o(root, sink, 0) is finite.
func (p *pass) find() model.Orientation {
	p.fillDrawsBelowRoot()
	all := p.supply(p.order[0], zero)
	if all == nil {
		return nil
	}
	orientation := make(model.Orientation, len(p.Edges))
	supplies := make([]bool, len(p.Nodes))
	for queue := []*semi{all}; len(queue) > 0; queue = append(queue[1:], queue[0].children...) {
		supplies[queue[0].node] = queue[0].supplies
	}
	for e, edge := range p.Edges {
		if p.parent[edge.To] == edge.From {
			orientation[e] = supplies[edge.To]
		} else {
			orientation[e] = !supplies[edge.From]
		}
	}
	return orientation
}

// fillDrawsBelowRoot is Lemma 9 for i: from the leaves up.
func (p *pass) fillDrawsBelowRoot() {
	for _, v := range slices.Backward(p.order[1:]) {
		if !p.meter.Stopped() {
			p.fillDraws(v)
		}
	}
}

// fillDraws is Lemmas 12 and 13: i(parent, v, f̃) for every f̃.
func (p *pass) fillDraws(v int32) {
	place := map[*big.Rat]int{}
	must, may := p.countFeeders(v)
	for d := must; d <= may && !p.meter.Stopped(); d++ {
		t := p.buildTable(v, d, nil)
		for _, end := range p.inWindow(v, t.ends) {
			p.answer(p.requests(end))
			for _, w := range p.ways(v, t.supplies, end) {
				drawing := &semi{node: v, rounded: end.rounded, flow: part(w.rest, t.supplies), children: w.children}
				if j, known := place[end.rounded]; !known {
					place[end.rounded] = len(p.draws[v])
					p.draws[v] = append(p.draws[v], drawing)
					p.hold(drawing.bytes())
				} else if drawing.flow.Cmp(p.draws[v][j].flow) < 0 {
					p.draws[v][j] = drawing
				}
			}
		}
		p.held -= t.bytes
	}
}

// supply returns o(v, parent, f̃) as a semi-orientation, or nil for −∞.
func (p *pass) supply(v int32, rounded *big.Rat) *semi {
	asked := request{v, rounded}
	p.answer([]request{asked})
	if p.meter.Stopped() {
		return nil
	}
	return p.supplied[asked]
}

// answer is Lemma 9 for o, on demand. A value waits on a stack until those of
// the children are known; recursion would fail on a deep tree in WebAssembly.
func (p *pass) answer(stack []request) {
	waiting := map[int32][]table{}
	for len(stack) > 0 && p.meter.Spend(10) {
		r := stack[len(stack)-1]
		if _, known := p.supplied[r]; known {
			stack = stack[:len(stack)-1]
		} else if tables, built := waiting[r.node]; built {
			p.supplied[r] = p.greatestSupply(r, tables)
			delete(waiting, r.node)
		} else {
			must, may := p.countFeeders(r.node)
			for d := must; d <= may && !p.meter.Stopped(); d++ {
				t := p.buildTable(r.node, d, r.rounded)
				t.ends = p.inWindow(r.node, t.ends)
				for _, end := range t.ends {
					stack = append(stack, p.requests(end)...)
				}
				tables = append(tables, t)
			}
			waiting[r.node] = tables
		}
	}
}

// greatestSupply is Lemmas 10 and 11: o(v, parent, f̃) for one f̃.
func (p *pass) greatestSupply(r request, tables []table) (best *semi) {
	for _, t := range tables {
		for _, end := range t.ends {
			for _, w := range p.ways(r.node, t.supplies, end) {
				p.meter.Spend(cost(w.limit, w.rest))
				if spare := sub(w.limit, w.rest); best == nil || spare.Cmp(best.flow) > 0 {
					best = &semi{node: r.node, supplies: true, rounded: r.rounded, flow: spare, children: w.children}
				}
			}
		}
		p.held -= t.bytes
	}
	p.hold(memoBytes + best.bytes())
	return best
}

func (s *semi) bytes() int {
	if s == nil {
		return 0
	}
	return semiBytes + bytesOf(s.flow) + pointerBytes*cap(s.children)
}
