package solver

import (
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/model"
)

//go:generate go run ./internal/aliases

// The sizes past which the error is TooLarge.
const (
	// MaxNodes is the size of the largest network that is accepted.
	MaxNodes = model.MaxNodes
	// MaxElements is the most that each list of a Grid may hold.
	MaxElements = grid.MaxElements
	// MaxSupplies is the most pairs that a Trace gives.
	MaxSupplies = flow.MaxSupplies
)

// Unlimited is the capacity of a switch or edge that has no rating.
var Unlimited = model.Unlimited
