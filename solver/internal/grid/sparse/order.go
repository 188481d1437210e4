package sparse

import (
	"math"
	"slices"

	"gridbalance/solver/internal/budget"
)

// The largest factorisation: its pairs of blocks off the diagonal, and its products of blocks.
const (
	MaxFill = 2_000_000
	MaxWork = 300_000_000
)

const none = -1

// elimination removes the node of least degree again and again, and joins its
// neighbours (Tinney's second scheme). That costs no more than one factorisation.
//
// Hubs are left for the end, and taken to be all joined. Their long lists are
// then never read, which would take quadratic time.
type elimination struct {
	neighbours [][]int32
	isHub      []bool
	hubs       []int32
	queue      degreeQueue
	// A node is marked while its entry of seen equals stamp.
	seen  []int32
	stamp int32
	// listed counts the entries of later and of neighbours. Each edge of the factors is listed once or twice.
	listed int

	position, start, later []int32
}

func newElimination(size int, edges [][2]int32) *elimination {
	e := &elimination{
		neighbours: listNeighbours(size, edges),
		isHub:      make([]bool, size),
		queue:      newDegreeQueue(size),
		seen:       make([]int32, size),
		position:   make([]int32, size),
		start:      make([]int32, 1, size+1),
		later:      make([]int32, 0, len(edges)),
	}
	hubDegree := 16 + int(4*math.Sqrt(float64(size)))
	for node := range int32(size) {
		e.markNeighbours(node, node)
		if len(e.neighbours[node]) > hubDegree {
			e.isHub[node] = true
			e.hubs = append(e.hubs, node)
		} else {
			e.queue.insert(node, len(e.neighbours[node]))
		}
		e.listed += len(e.neighbours[node])
	}
	return e
}

func listNeighbours(size int, edges [][2]int32) [][]int32 {
	degree := make([]int32, size)
	for _, edge := range edges {
		degree[edge[0]]++
		degree[edge[1]]++
	}
	neighbours, room := make([][]int32, size), make([]int32, 2*len(edges))
	for node, count := range degree {
		neighbours[node], room = room[:0:count], room[count:]
	}
	for _, edge := range edges {
		neighbours[edge[0]] = append(neighbours[edge[0]], edge[1])
		neighbours[edge[1]] = append(neighbours[edge[1]], edge[0])
	}
	return neighbours
}

func (e *elimination) run(meter *budget.Meter) bool {
	work := math.Pow(float64(len(e.hubs)), 3) / 3
	for range len(e.position) - len(e.hubs) {
		node := e.queue.takeLeast()
		degree := len(e.neighbours[node])
		square := float64(degree) * float64(degree)
		work += square
		// A graph of this least degree takes at least as much work as a clique does.
		if work+square*float64(degree)/3 > MaxWork || e.listed > 2*MaxFill {
			return false
		}
		if !meter.Spend(1 + degree*degree/16) {
			return false
		}
		e.eliminate(node)
	}
	for i, hub := range e.hubs {
		e.record(hub, e.hubs[i+1:])
	}
	return len(e.later) <= MaxFill
}

func (e *elimination) eliminate(node int32) {
	clique := e.neighbours[node]
	e.record(node, clique)
	e.neighbours[node] = nil
	for _, member := range clique {
		if e.isHub[member] {
			continue
		}
		e.markNeighbours(member, node)
		list := e.neighbours[member]
		for _, other := range clique {
			if e.seen[other] != e.stamp {
				list = append(list, other)
				e.listed++
			}
		}
		e.neighbours[member] = list
		e.queue.remove(member)
		e.queue.insert(member, len(list))
	}
}

func (e *elimination) record(node int32, later []int32) {
	e.position[node] = int32(len(e.start) - 1)
	e.later = append(e.later, later...)
	e.start = append(e.start, int32(len(e.later)))
}

// markNeighbours marks a node and its neighbours, and drops from its list repeats, itself and the node gone.
func (e *elimination) markNeighbours(node, gone int32) {
	e.stamp++
	e.seen[node], e.seen[gone] = e.stamp, e.stamp
	kept := e.neighbours[node][:0]
	for _, other := range e.neighbours[node] {
		if e.seen[other] != e.stamp {
			e.seen[other] = e.stamp
			kept = append(kept, other)
		}
	}
	e.neighbours[node] = kept
}

// degreeQueue keeps a doubly linked list of the nodes of each degree. The head of degree d is the entry size + d.
type degreeQueue struct {
	next, previous []int32
	size, least    int
}

func newDegreeQueue(size int) degreeQueue {
	return degreeQueue{next: slices.Repeat([]int32{none}, 2*size), previous: make([]int32, size), size: size}
}

func (q *degreeQueue) insert(node int32, degree int) {
	head := int32(q.size + degree)
	first := q.next[head]
	q.next[head], q.previous[node], q.next[node] = node, head, first
	if first != none {
		q.previous[first] = node
	}
	q.least = min(q.least, degree)
}

func (q *degreeQueue) remove(node int32) {
	before, after := q.previous[node], q.next[node]
	q.next[before] = after
	if after != none {
		q.previous[after] = before
	}
}

func (q *degreeQueue) takeLeast() int32 {
	for q.next[q.size+q.least] == none {
		q.least++
	}
	node := q.next[q.size+q.least]
	q.remove(node)
	return node
}
