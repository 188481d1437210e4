package solver

import "time"

// PlanOptions configures PlanSwitching. The zero value asks for the least
// highest loading within the grid's own limits, with any number of actions.
type PlanOptions struct {
	Objective PlanObjective
	// Epsilon is relative: among the plans this close to the best found, one with the fewest actions is taken.
	Epsilon float64
	Limits  Limits
	// MaxActions, unless nil, caps the branches that are opened or closed.
	MaxActions *int
	// Fixed lists branches that must stay as they are.
	Fixed []int32
	// LostBranches and LostSources are taken out of service.
	LostBranches, LostSources []int32

	// The other fields mean what those of Options do.
	TimeLimit              time.Duration
	WorkLimit, WorkCeiling int64
	Stop                   <-chan struct{}
	MemoryLimit            int
	OnProgress             func(value, bound float64)
	Yield                  func()
}
