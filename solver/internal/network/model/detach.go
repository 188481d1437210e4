package model

import "slices"

// Detached is a network in which only sinks have a demand, as in the paper. The
// demand of each source is on a new leaf beside it, which changes no flow or load.
type Detached struct {
	*Network
	original *Network
	// owners holds the source of each new leaf.
	owners []int32
}

// Detach returns the network itself where no source has a demand. Else its nodes and edges come first.
func Detach(network *Network) Detached {
	d := Detached{Network: network, original: network}
	for i := range network.Nodes {
		if node := &network.Nodes[i]; node.Kind == Source && node.Demand > 0 {
			d.owners = append(d.owners, int32(i))
		}
	}
	if len(d.owners) == 0 {
		return d
	}
	d.Network = &Network{Nodes: slices.Clone(network.Nodes), Edges: slices.Clone(network.Edges)}
	for _, owner := range d.owners {
		source := Copy(network, owner)
		d.Nodes[owner].Demand = 0
		d.Connect(owner, d.add(Node{ID: source.ID, Demand: source.Demand, origin: source.origin}))
	}
	return d
}

// Orientation returns the part of an orientation, or of nil, that belongs to the original network.
func (d Detached) Orientation(orientation Orientation) Orientation {
	return orientation[:min(len(orientation), len(d.original.Edges))]
}

// Outcome restates an outcome for the original network.
func (d Detached) Outcome(outcome Outcome) Outcome {
	outcome.Orientation = d.Orientation(outcome.Orientation)
	if conflict := outcome.Conflict; conflict != nil && len(d.owners) > 0 {
		conflict.Nodes, conflict.Limits = d.originals(conflict.Nodes), d.originals(conflict.Limits)
	}
	return outcome
}

func (d Detached) originals(nodes []int32) (originals []int32) {
	listed := make([]bool, len(d.original.Nodes))
	for _, node := range nodes {
		if leaf := int(node) - len(listed); leaf >= 0 {
			node = d.owners[leaf]
		}
		if !listed[node] {
			listed[node], originals = true, append(originals, node)
		}
	}
	return originals
}
