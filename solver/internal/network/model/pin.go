package model

// Pin fixes the direction of one edge, as an entry of an Orientation does.
type Pin struct {
	Edge     int32
	Reversed bool
}

// Arc returns the pinned edge with its direction.
func (p Pin) Arc(network *Network) Arc {
	tail, head := network.Edges[p.Edge].Ends(p.Reversed)
	return Arc{tail, head}
}
