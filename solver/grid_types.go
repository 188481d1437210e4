package solver

import (
	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/powerflow"
)

// A grid and its parts.
type (
	// Grid is an electrical grid, in kV, MW, Mvar, Ω, µS, kA and MVA.
	Grid = grid.Grid
	// Bus is a node of a grid.
	Bus = grid.Bus
	// Branch is a line, a transformer or a coupler.
	Branch = grid.Branch
	// Ends is a set of a branch's ends.
	Ends = grid.Ends
	// GridSource is a grid connection.
	GridSource = grid.Source
	// Load draws power.
	Load = grid.Load
	// Generator feeds power in, and never carries an island.
	Generator = grid.Generator
	// Shunt is a capacitor, a reactor or a resistor to earth.
	Shunt = grid.Shunt
	// Limits replaces a grid's own limits.
	Limits = grid.Limits
)

// A power flow and its parts.
type (
	// PowerFlowResult holds the voltages, flows and violations of one state.
	PowerFlowResult = powerflow.Result
	// GridViolation is a limit that is broken, or the place where a power flow fails.
	GridViolation = powerflow.Violation
	// GridViolationKind classifies a GridViolation.
	GridViolationKind = powerflow.ViolationKind
	// FailureCause says why an island has no power flow.
	FailureCause = powerflow.Cause
	// Element names a bus, a branch or a source.
	Element = powerflow.Element
	// ElementKind says which list an Element's index is in.
	ElementKind = powerflow.ElementKind
)

// MaxElements is the most that each list of a Grid may hold.
const MaxElements = grid.MaxElements

// The values of Ends.
const (
	NoEnd    = grid.NoEnd
	FromEnd  = grid.FromEnd
	ToEnd    = grid.ToEnd
	BothEnds = grid.BothEnds
)

// The values of GridViolationKind.
const (
	Undervoltage  = powerflow.Undervoltage
	Overvoltage   = powerflow.Overvoltage
	Overload      = powerflow.Overload
	Unsupplied    = powerflow.Unsupplied
	NoConvergence = powerflow.NoConvergence
)

// The values of FailureCause.
const (
	VoltageCollapse  = powerflow.Collapse
	SetPointConflict = powerflow.SetPointConflict
	RatioConflict    = powerflow.RatioConflict
)

// The values of ElementKind.
const (
	BusElement    = powerflow.BusElement
	BranchElement = powerflow.BranchElement
	SourceElement = powerflow.SourceElement
)
