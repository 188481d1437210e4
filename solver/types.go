package solver

import (
	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/refusal"
)

// The network and its parts.
type (
	// Network is a graph of sources, switches and sinks.
	Network = model.Network
	// Node is a source, a switch or a sink.
	Node = model.Node
	// Edge joins two nodes, given by their index.
	Edge = model.Edge
	// Kind says what a node does.
	Kind = model.Kind
	// Role says what a node is in the grid that its network stands for.
	Role = model.Role
	// Orientation is true at each edge that points from its To end to its From end.
	Orientation = model.Orientation
)

// The question and the answer.
type (
	// Objective is what Solve optimises.
	Objective = model.Objective
	// Sharing says how a node with several supplies draws on them.
	Sharing = model.Sharing
	// Status says what Solve has proved.
	Status = answer.Status
	// Conflict explains why a network is infeasible.
	Conflict = model.Conflict
	// Cause classifies a Conflict.
	Cause = model.Cause
	// Flows is what an orientation makes every edge and node carry.
	Flows = flow.Flows
	// Fractions holds the three figures of an orientation exactly.
	Fractions = flow.Fractions
	// Evaluation is the judgement of one orientation.
	Evaluation = flow.Evaluation
	// Violation is one way in which an orientation breaks the rules.
	Violation = flow.Violation
	// ViolationKind classifies a Violation.
	ViolationKind = flow.ViolationKind
	// Error is bad input, with its place and its evidence.
	Error = refusal.Error
	// Code classifies an Error.
	Code = refusal.Code
)

// MaxNodes is the size of the largest network that is accepted.
const MaxNodes = model.MaxNodes

// Unlimited is the capacity of a switch or edge that has no rating.
var Unlimited = model.Unlimited

// The values of Kind.
const (
	Sink   = model.Sink
	Source = model.Source
	Switch = model.Switch
)

// The values of Role.
const (
	RoleConnection = model.Connection
	RoleGenerator  = model.Generator
	RoleSpare      = model.Spare
)

// The values of Objective.
const (
	MinMaxLoad     = model.MinMaxLoad
	Feasible       = model.Feasible
	MaxMinLoad     = model.MaxMinLoad
	MinLoadReserve = model.MinLoadReserve
)

// The values of Sharing.
const (
	SharingEqual = model.SharingEqual
	SharingNone  = model.SharingNone
	SharingFree  = model.SharingFree
)

// The values of Status.
const (
	Unknown       = answer.Unknown
	Optimal       = answer.Optimal
	WithinEpsilon = answer.WithinEpsilon
	Stopped       = answer.Stopped
	Infeasible    = answer.Infeasible
)

// The values of Cause.
const (
	CutOff         = model.CutOff
	SourceCapacity = model.SourceCapacity
	Rating         = model.Rating
	Structure      = model.Structure
	FixedEdges     = model.FixedEdges
)

// The values of ViolationKind.
const (
	NotFed      = flow.NotFed
	Overloaded  = flow.Overloaded
	TwoSupplies = flow.TwoSupplies
	Circuit     = flow.Circuit
)

// The values of Code.
const (
	InvalidNetwork     = refusal.InvalidNetwork
	InvalidOrientation = refusal.InvalidOrientation
	InvalidOption      = refusal.InvalidOption
	TooLarge           = refusal.TooLarge
)
