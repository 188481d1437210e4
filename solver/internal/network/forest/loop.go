package forest

import (
	"strconv"

	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/refusal"
)

// loopError describes the loop that an edge closes among the edges before it.
func (b *builder) loopError(closing int32) error {
	from, to := b.Network.Edges[closing].From, b.Network.Edges[closing].To
	toward := make([]int32, len(b.stubs)) // 1 + the next node on the path to the edge's To end
	toward[to] = to + 1
	adjacency := b.Network.Adjacency()
	for queue := []int32{to}; toward[from] == 0; queue = queue[1:] {
		for _, edge := range adjacency.At(queue[0]) {
			if other := b.Network.Edges[edge].Other(queue[0]); edge < closing && b.closed(edge) && toward[other] == 0 {
				toward[other], queue = queue[0]+1, append(queue, other)
			}
		}
	}
	loop := []int32{to}
	for node := from; node != to; node = toward[node] - 1 {
		loop = append(loop, node)
	}
	cure := "Remove one of its edges, or put an open switch in it."
	for _, node := range loop {
		if b.Network.Nodes[node].Kind == model.Switch {
			cure = "Mark one of its switches, such as " + b.Network.Name(node) + `, as open, or set ties to "choose".`
			break
		}
	}
	return &refusal.Error{
		Code: refusal.InvalidNetwork, Path: "edges[" + strconv.Itoa(int(closing)) + "]", Nodes: loop,
		Message: "The network has a closed loop through " + b.Network.Names(loop) + ". " + cure,
	}
}
