// Package outcome is what a switching plan tells its caller.
package outcome

import (
	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/grid/powerflow"
)

// Objective is what a plan lowers.
type Objective uint8

// The objectives.
const (
	// MinMaxLoading lowers the highest loading that switching can change.
	MinMaxLoading Objective = iota
	// MinLosses lowers the losses of the branches.
	MinLosses
	// MinActions lowers the number of actions that supply everyone and keep the limits.
	MinActions
)

// Plan is a list of switching actions, with what it gains and what is proved.
// Unless its Status is answered it has no Steps, Value is NaN, and a note says why.
type Plan struct {
	Status answer.Status
	// Value is a loading, MW of losses or a number of actions. No plan beats Bound.
	Value, Bound float64
	// Steps are in the order to carry them out.
	Steps []Step
	// Before is the stored state without what is lost.
	Before, After *powerflow.Result
	// Tradeoff holds the best found with fewer actions, fewest first.
	Tradeoff []Tradeoff
	Notes    []Note
	// Restoration is set where something is lost, or some demand has no supply before the plan.
	Restoration *Restoration
}

// Step opens a branch at its Opens, or closes all its switches.
type Step struct {
	Branch int32
	Open   bool
	// Violation is the limit that the state after this step breaks most, or nil.
	Violation *powerflow.Violation
}

// Tradeoff is the value that some number of actions gives.
type Tradeoff struct {
	Actions int
	Value   float64
	// Supplied is the demand that has supply then.
	Supplied float64
}

// NoteKind classifies a Note.
type NoteKind string

// The kinds of note. Each comment names the fields that it sets.
const (
	// NoHarm: no state found keeps all limits, so the plan makes nothing worse. Violation is the worst that is left.
	NoHarm NoteKind = "no-harm"
	// HeldBack: a state with the better Value was refused for Violation or, where that is nil, for the cap on actions.
	HeldBack NoteKind = "held-back"
	// Bottleneck: Element has the highest loading that counts, Value.
	Bottleneck NoteKind = "bottleneck"
	// LeftOut: Element has the higher loading Value, but feeds the same consumers in every state.
	LeftOut NoteKind = "left-out"
	// NoGain: no action helps, for Reason.
	NoGain NoteKind = "no-gain"
	// ClosedLoop: Element is a branch of a loop, or of a path between two sources, that no switch can open.
	ClosedLoop NoteKind = "closed-loop"
	// Unchecked: the time or the work ran out before every state between the steps had its power flow.
	Unchecked NoteKind = "unchecked"
	// NoPlan: there is no answer, for Reason.
	NoPlan NoteKind = "no-plan"
)

// Reason explains a NoGain, a NoPlan or a NoHarm.
type Reason string

// The reasons.
const (
	// NoTies: no switch that may move lies on a loop or between two sources.
	NoTies Reason = "no-ties"
	// NoRatings: nothing whose loading can change has a rating.
	NoRatings Reason = "no-ratings"
	// NoImpedances: the grid has no losses to lower.
	NoImpedances Reason = "no-impedances"
	// TooFewActions: the cap on actions allows no exchange, or not even a radial state.
	TooFewActions Reason = "too-few-actions"
	// AlreadyBest: no state found is better, by more than epsilon, and within the limits.
	AlreadyBest Reason = "already-best"
	// LimitsBroken: every state found breaks a limit. Violation is the worst of the stored state.
	LimitsBroken Reason = "limits-broken"
	// LoopsOpened: the plan is no worse than the stored state with its loops opened, but Violation is worse than with them closed.
	LoopsOpened Reason = "loops-opened"
	// Collapse: the power flow converges in no state found.
	Collapse Reason = "collapse"
)

// Note is something that the operator should know.
type Note struct {
	Kind      NoteKind
	Reason    Reason
	Element   *powerflow.Element
	Violation *powerflow.Violation
	Value     float64
}

// Restoration says how much demand has supply after the plan, in MW.
type Restoration struct {
	// No plan within the limits supplies more than Bound.
	Supplied, Bound float64
	Proved          bool
	// Dark lists the parts with consumers that stay without supply, the largest first.
	Dark []DarkPart
}

// DarkCause says why a part stays dark.
type DarkCause string

// The causes.
const (
	// CutOff: no switch that may move leads to it.
	CutOff DarkCause = "cut-off"
	// Limit: supplying it too would cause Violation.
	Limit DarkCause = "limit"
	// MaxActions: supplying it too would take more actions, or more search.
	MaxActions DarkCause = "max-actions"
)

// DarkPart is a set of buses without supply that closed branches join.
type DarkPart struct {
	Buses []int32
	// Shed is the part of Demand that had supply before the plan.
	Demand, Shed float64
	Cause        DarkCause
	Violation    *powerflow.Violation
}
