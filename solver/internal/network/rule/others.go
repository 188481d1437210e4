package rule

import (
	"gridbalance/solver/internal/network/exact"
)

// TowardEach takes a node that has been solved under equal sharing with all its
// neighbours as children, and returns its reach toward each of them, in linear time.
//
// Each reach holds every flow that the child's own reach allows. So Least is
// the lowest share at which the child is one of the feeders.
func (n *Node) TowardEach() []Reach {
	count := len(n.Children)
	reaches, shares := make([]Reach, count), make([]Ceiling, 1, count+1)
	shares[0] = n.Output
	for k := 0; k < count && n.Children[k].CanSupply; k++ {
		shares = append(shares, At(shares[k].Lower(n.Children[k].Most)))
	}
	// The choices of the first k feeders, for k past the child's place, lose the child as a supply.
	var later Node
	later.TotalLimit = n.TotalLimit
	for k := len(shares) - 1; k > 0; k-- {
		if rest, supplies := n.rests[k], k+n.own(); rest.possible && n.TotalLimit.Admits(rest.sum) {
			if least := rest.sum.Over(supplies); shares[k].Admits(least) {
				later.accept(least, Feeders{})
			}
			if supplies > 1 {
				later.offer(shares[k].End.Times(supplies-1), rest, Feeders{})
			}
		}
		reaches[k-1] = later.Reach
	}
	// The others leave the child what is spare, on top of its least.
	var earlier Node
	earlier.TotalLimit = n.TotalLimit
	for k, child := range n.Children {
		if k < len(shares) && k+n.own() > 0 {
			earlier.offer(shares[k].End.Times(k+n.own()), n.rests[k], Feeders{})
		}
		if !earlier.CanSupply {
			continue
		}
		if most := earlier.Most.Add(exact.Closed(child.Least)); !reaches[k].CanSupply || most.Cmp(reaches[k].Most) > 0 {
			reaches[k].Most, reaches[k].CanSupply = most, true
		}
	}
	return reaches
}
