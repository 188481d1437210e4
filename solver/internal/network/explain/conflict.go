package explain

import (
	"slices"

	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/twofold"
)

// NewConflict lists the limiting nodes and then the rest of the part, each once. It leaves the message empty.
func NewConflict(network *model.Network, cause model.Cause, limits, part []int32) *model.Conflict {
	var demand twofold.Number
	for _, node := range part {
		demand = demand.Add(twofold.FromDecimal(network.Nodes[node].Demand))
	}
	conflict, listed := &model.Conflict{Cause: cause, Demand: demand.Hi}, make([]bool, len(network.Nodes))
	for i, node := range slices.Concat(limits, part) {
		if listed[node] {
			continue
		}
		if listed[node], conflict.Nodes = true, append(conflict.Nodes, node); i < len(limits) {
			conflict.Limits = append(conflict.Limits, node)
		}
	}
	return conflict
}

// Consumers names the sinks of a part that have demand.
func Consumers(network *model.Network, part []int32) string {
	return network.Names(slices.DeleteFunc(slices.Clone(part), func(node int32) bool { return network.Nodes[node].Demand == 0 }))
}
