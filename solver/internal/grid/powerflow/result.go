// Package powerflow solves the balanced AC power flow of a grid, radial or meshed.
package powerflow

// Slack is how far a voltage or a loading may pass its limit before that counts as a violation.
const Slack = 1e-9

// Result is a power flow, in per unit of 1 MVA. Figures that do not exist are NaN.
type Result struct {
	// Converged means that every island has a solution. Without that there are no totals, and no figures for an island that has none.
	Converged bool
	// Radial means that no loop is closed and no two sources are joined. Branches in parallel count as one.
	Radial                             bool
	MinVoltage, MaxVoltage, MaxLoading float64
	// Losses are those of the branches, and Unsupplied is the demand of the dark buses.
	Losses, Unsupplied float64

	// Voltage and Angle, in degrees, are NaN at a dark bus, and everywhere in a lossless circuit.
	Voltage, Angle []float64
	// Source is the nearest source that feeds each bus, or −1 where it is dark.
	Source []int32
	// PowerFrom and PowerTo enter each branch at its two ends.
	PowerFrom, PowerTo []complex128
	// Closed is true at each branch that is cut at neither end.
	Closed []bool
	// Loading is NaN at a branch with no rating.
	Loading []float64
	// Output is what each source gives, and SourceLoading its active part, unsigned, over MaxMW, or NaN.
	Output        []complex128
	SourceLoading []float64
	// Violations come worst first.
	Violations []Violation
	// Lossless means that the grid has no impedances.
	Lossless bool
	// IdealLoops holds a branch of each closed loop that has no impedance. Its flows share as if the impedances were equal.
	IdealLoops []int32
	// TooMeshed means that the equations were too large to factor, and so have not converged.
	TooMeshed bool
}

// Element names a bus, a branch or a source.
type Element struct {
	Kind  ElementKind
	Index int32
}

// ElementKind says which list an Element's index is in.
type ElementKind uint8

// The lists.
const (
	BusElement ElementKind = iota
	BranchElement
	SourceElement
)

// ViolationKind says what is wrong.
type ViolationKind string

// The kinds of violation.
const (
	Undervoltage  ViolationKind = "undervoltage"
	Overvoltage   ViolationKind = "overvoltage"
	Overload      ViolationKind = "overload"
	Unsupplied    ViolationKind = "unsupplied"
	NoConvergence ViolationKind = "no-convergence"
)

// Violation is a limit that is broken, or the place where the power flow fails.
type Violation struct {
	Kind         ViolationKind
	Element      Element
	Value, Limit float64
	// Cause is set with NoConvergence.
	Cause Cause
}

// Cause says why an island has no power flow.
type Cause string

// The causes.
const (
	// Collapse: there is a solution only up to the share Value of the load and generation. The bus is the weakest.
	Collapse Cause = "collapse"
	// SetPointConflict: no impedance parts the source, or the bus's generator, from one that holds another voltage.
	SetPointConflict Cause = "set-points"
	// RatioConflict: the branch closes a loop with no impedance, whose ratios or phase shifts do not cancel.
	RatioConflict Cause = "ratios"
)
