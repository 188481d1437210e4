package fair

import "slices"

// queue is a heap of the sources that are not settled, with the highest load first.
type queue struct {
	nodes   []node
	sources []int32
	// place is each node's index in sources, or −1.
	place []int32
}

func newQueue(t *tree) queue {
	q := queue{nodes: t.nodes, place: slices.Repeat([]int32{-1}, len(t.nodes))}
	for v := range int32(len(t.nodes)) {
		if node := &t.forest.Nodes[v]; node.Own() > 0 && !node.Held {
			q.Push(v)
		}
	}
	return q
}

func (q *queue) Len() int { return len(q.sources) }

func (q *queue) Less(i, j int) bool {
	return q.nodes[q.sources[i]].load.Cmp(q.nodes[q.sources[j]].load) > 0
}

func (q *queue) Swap(i, j int) {
	q.sources[i], q.sources[j] = q.sources[j], q.sources[i]
	q.place[q.sources[i]], q.place[q.sources[j]] = int32(i), int32(j)
}

func (q *queue) Push(source any) {
	q.place[source.(int32)] = int32(len(q.sources))
	q.sources = append(q.sources, source.(int32))
}

func (q *queue) Pop() any {
	last := q.sources[len(q.sources)-1]
	q.sources, q.place[last] = q.sources[:len(q.sources)-1], -1
	return last
}
