package mesh

import (
	"slices"

	"gridbalance/solver/internal/random"
	"gridbalance/solver/internal/union"
)

// Loop returns the nodes of a loop that passes no open switch, or nil.
//
// It keeps clear of the avoided nodes if it can, and otherwise takes them from the end of that list.
func (m *Mesh) Loop(open []bool, avoided []int32) []int32 {
	isAvoided := make([]bool, len(m.Nodes))
	for _, node := range avoided {
		isAvoided[node] = true
	}
	order := slices.DeleteFunc(slices.Clone(m.Core), func(node int32) bool { return isAvoided[node] })
	for _, node := range slices.Backward(avoided) {
		order = append(order, node)
	}

	trees := union.New(len(m.Nodes))
	placed := make([]bool, len(m.Nodes))
	for _, node := range order {
		if open[node] {
			continue
		}
		placed[node] = true
		for _, link := range m.Links(node) {
			if !placed[link.Node] {
				continue
			}
			joined := trees.Join(node, link.Node)
			if !joined {
				return m.detour(node, link.Node, placed)
			}
		}
	}
	return nil
}

// detour returns the shortest path over the allowed nodes between two neighbours, other than their edge.
func (m *Mesh) detour(from, to int32, allowed []bool) []int32 {
	toward := make([]int32, len(m.Nodes)) // 1 + the next node on the path
	toward[to] = to + 1
	for queue := []int32{to}; toward[from] == 0; queue = queue[1:] {
		node := queue[0]
		for _, link := range m.Links(node) {
			direct := node == to && link.Node == from
			if allowed[link.Node] && toward[link.Node] == 0 && !direct {
				toward[link.Node] = node + 1
				queue = append(queue, link.Node)
			}
		}
	}
	path := []int32{to}
	for node := from; node != to; node = toward[node] - 1 {
		path = append(path, node)
	}
	return path
}

// Span returns open switches that leave a spanning forest, close to the wanted ones. It closes
// the switches one by one, the wanted ones last, and leaves open each that would close a loop.
// Given a generator, it shuffles both groups.
func (m *Mesh) Span(wanted []bool, shuffle *random.Source) (open []bool) {
	return m.closeInOrder(m.closingOrder(wanted, shuffle), union.New(len(m.Nodes)))
}

// SpanRadially is Span, and also leaves open each switch that would join two sources.
func (m *Mesh) SpanRadially(wanted []bool, shuffle *random.Source) (open []bool) {
	trees := union.New(len(m.Nodes))
	for _, source := range m.Sources {
		trees.Join(source, m.Sources[0])
	}
	return m.closeInOrder(m.closingOrder(wanted, shuffle), trees)
}

func (m *Mesh) closingOrder(wanted []bool, shuffle *random.Source) (order []int32) {
	for _, last := range []bool{false, true} {
		first := len(order)
		for _, node := range m.Core {
			if !m.CanOpen(node) || wanted[node] != last {
				continue
			}
			order = append(order, node)
			if shuffle != nil {
				other := first + shuffle.Below(len(order)-first)
				order[other], order[len(order)-1] = node, order[other]
			}
		}
	}
	return order
}

func (m *Mesh) closeInOrder(switches []int32, trees union.Sets) (open []bool) {
	open = m.NoneOpen()
	for _, node := range switches {
		open[node] = true
	}
	m.joinClosed(open, trees)
	touchedBy := make([]int32, len(m.Nodes)) // by tree, 1 + the last switch found beside it
	for _, node := range switches {
		closesLoop := false
		for _, link := range m.Links(node) {
			if !open[link.Node] {
				tree := trees.Find(link.Node)
				closesLoop = closesLoop || touchedBy[tree] == node+1
				touchedBy[tree] = node + 1
			}
		}
		if closesLoop {
			continue
		}
		open[node] = false
		for _, link := range m.Links(node) {
			if !open[link.Node] {
				trees.Join(node, link.Node)
			}
		}
	}
	return open
}

// joinClosed joins the ends of every edge that has no open switch.
func (m *Mesh) joinClosed(open []bool, sets union.Sets) {
	for _, edge := range m.Edges {
		if !open[edge.From] && !open[edge.To] {
			sets.Join(edge.From, edge.To)
		}
	}
}

// CutsOff reports whether the open switches part some other node from every source.
func (m *Mesh) CutsOff(open []bool) bool {
	sets := union.New(len(m.Nodes))
	m.joinClosed(open, sets)
	for _, source := range m.Sources {
		sets.Join(source, m.Sources[0])
	}
	supplied := sets.Find(m.Sources[0])
	for node := range int32(len(m.Nodes)) {
		if !open[node] && sets.Find(node) != supplied {
			return true
		}
	}
	return false
}
