package solver

import "gridbalance/solver/internal/grid/plan/outcome"

// A switching plan and its parts.
type (
	// Plan is a list of switching actions, with what it gains and what is proved.
	Plan = outcome.Plan
	// PlanObjective is what a plan lowers.
	PlanObjective = outcome.Objective
	// Step opens or closes one branch.
	Step = outcome.Step
	// Tradeoff is the value that some number of actions gives.
	Tradeoff = outcome.Tradeoff
	// Note is something that the operator should know.
	Note = outcome.Note
	// Restoration says how much demand has supply after a plan.
	Restoration = outcome.Restoration
	// DarkPart is a set of buses that a plan leaves without supply.
	DarkPart = outcome.DarkPart
)

// The objectives of a plan.
const (
	MinMaxLoading = outcome.MinMaxLoading
	MinLosses     = outcome.MinLosses
	MinActions    = outcome.MinActions
)
