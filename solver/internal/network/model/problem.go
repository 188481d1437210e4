package model

import "gridbalance/solver/internal/answer"

// Objective is what a search optimises.
type Objective uint8

// The objectives, with the paper's names. A source's load is its output over its capacity.
const (
	// MinMaxLoad lowers the highest load: min-M.
	MinMaxLoad Objective = iota
	// Feasible takes any feasible orientation: VALID.
	Feasible
	// MaxMinLoad raises the lowest load: max-m.
	MaxMinLoad
	// MinLoadReserve lowers the highest load less the lowest: min-R.
	MinLoadReserve
)

// Sharing says how a node with several supplies draws on them.
type Sharing uint8

const (
	// SharingEqual is the paper's rule: every supply gives the same flow.
	SharingEqual Sharing = iota
	// SharingNone is radial operation: a sink has one supply, and a switch or
	// source has more only while its total is 0.
	SharingNone
	// SharingFree lets a node's supplies give any flows, as inverters can.
	SharingFree
)

// Rules are the conditions under which an orientation is judged.
type Rules struct {
	Sharing Sharing
	// Utilization, in (0, 1], is the part of their capacity that switches and
	// edges may carry.
	Utilization float64
}

// Problem is a valid network and the question asked of it.
type Problem struct {
	Network *Network
	Rules
	Objective Objective
	// Epsilon is the gap that is good enough: relative for MaxMinLoad and
	// absolute for MinLoadReserve. 0 asks for the exact optimum.
	Epsilon float64
	// Backups lists the sources that give as little as possible, and that the objective leaves out.
	Backups []int32
	// Pins holds at most one pin for each edge.
	Pins []Pin
	// Refine asks for a best answer that is good in the rest too.
	Refine bool
}

// Outcome is what every search method returns.
type Outcome struct {
	Status answer.Status
	// Orientation is feasible, and set when the status is Answered.
	Orientation Orientation
	// Bound is a value that no orientation beats, rounded outward. It is not
	// used when the status is Optimal.
	Bound float64
	// Conflict is set when the status is Infeasible.
	Conflict *Conflict
	// Refined is true if the problem asks for that, and no limit came first.
	Refined bool
}

// Cause classifies a Conflict.
type Cause string

// The causes of infeasibility.
const (
	// CutOff means that some nodes have no path to a source.
	CutOff Cause = "cut-off"
	// SourceCapacity means that larger sources alone would be enough.
	SourceCapacity Cause = "source-capacity"
	// Rating means that a switch or an edge cannot carry what it must.
	Rating Cause = "rating"
	// Structure means that no capacity would help: two sources with no switch
	// between them under SharingNone, or a loop that nothing can open.
	Structure Cause = "structure"
	// FixedEdges means that the fixed edges rule out every answer.
	FixedEdges Cause = "fixed"
)

// Conflict explains why a network is infeasible.
type Conflict struct {
	Cause   Cause
	Message string
	// Nodes holds the limiting nodes first, then the part that cannot be supplied.
	Nodes []int32
	// Limits holds the limiting sources and switches, and the ends of limiting edges.
	Limits []int32
	// Demand is the total demand of Nodes.
	Demand float64
	// RequiredLoad is, for SourceCapacity, the least highest load at which
	// everything could be supplied. It is 0 where that is not known.
	RequiredLoad float64
	// Fixed holds, for FixedEdges, fixed edges that cannot all point as they were told to.
	Fixed []Arc
}
