// Package explain says why a network is infeasible, in terms that an engineer
// can act on: the part that cannot be supplied, what limits it, and the figures.
package explain

import (
	"slices"
	"strconv"

	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
)

// Core returns the core of a problem with its pins in place, or else the conflict that shows
// before any search. It returns an error if the closed part of the network has a loop.
func Core(problem *model.Problem) (*forest.Forest, *model.Conflict, error) {
	f, obstacle, err := forest.Build(problem.Network, problem.Rules)
	switch {
	case err != nil:
		return nil, nil, err
	case obstacle != nil:
		return nil, Obstacle(f, obstacle), nil
	case len(problem.Pins) == 0:
		return f, nil, nil
	}
	if impossible := f.Pin(problem.Pins); len(impossible) > 0 {
		return nil, impossiblePin(f.Network, impossible[0]), nil
	}
	return f, nil, nil
}

// Obstacle explains what folding found: nodes with no source, or a branch that exceeds a rating.
func Obstacle(f *forest.Forest, obstacle *forest.Obstacle) *model.Conflict {
	if len(obstacle.CutOff) > 0 {
		return cutOff(f.Network, obstacle.CutOff)
	}
	// The most overloaded rating is the one to name. Ties go to the one nearest the supply.
	worst := obstacle.Overloads[0]
	for _, overload := range obstacle.Overloads {
		if overload.Flow*worst.Capacity >= worst.Flow*overload.Capacity {
			worst = overload
		}
	}
	limits, subject := []int32{worst.Node}, f.Network.Describe(worst.Node)
	if worst.Edge >= 0 {
		tail := f.Network.Edges[worst.Edge].Other(worst.Node)
		limits, subject = []int32{tail, worst.Node}, f.Network.DescribeEdge(tail, worst.Node)
	}
	part := f.Branches(nil, worst.Node)
	conflict := NewConflict(f.Network, model.Rating, limits, part)
	conflict.Message = model.Sentence(subject + " is the only way to " + Consumers(f.Network, part) + ", so it must carry " +
		model.Excess(worst.Flow, worst.Capacity*f.Utilization) + ", but " + f.Rating(worst.Capacity))
	conflict.Message += " Raise that capacity, or lower the demand behind it." + otherRatings(len(obstacle.Overloads)-1)
	return conflict
}

func cutOff(network *model.Network, nodes []int32) *model.Conflict {
	isCutOff := make([]bool, len(network.Nodes))
	for _, node := range nodes {
		isCutOff[node] = true
	}
	var ties []int32
	for _, edge := range network.Edges {
		if isCutOff[edge.To] {
			edge.From, edge.To = edge.To, edge.From
		}
		if isCutOff[edge.From] && !isCutOff[edge.To] {
			ties = append(ties, edge.To)
		}
	}
	slices.Sort(ties)
	conflict := NewConflict(network, model.CutOff, ties, nodes)
	conflict.Message = "No source can reach " + network.Names(nodes) + ", with a demand of " + model.Rounded(conflict.Demand, -1) + ". "
	closable := slices.DeleteFunc(slices.Clone(conflict.Limits), func(tie int32) bool { return network.Nodes[tie].OutOfService })
	if len(closable) > 0 {
		conflict.Message += "Close an open switch beside that part (" + network.Names(closable) + "), or give it a source."
	} else {
		conflict.Message += "Join that part to the rest, or give it a source."
	}
	return conflict
}

func otherRatings(count int) string {
	switch count {
	case 0:
		return ""
	case 1:
		return " One other rating is exceeded too."
	}
	return " " + strconv.Itoa(count) + " other ratings are exceeded too."
}
