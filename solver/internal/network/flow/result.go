// Package flow evaluates one orientation: Definitions 1 and 2 of the paper,
// with this project's extensions. Every verdict is exact.
package flow

import "math/big"

// Flows is what an orientation makes every edge and node carry.
type Flows struct {
	MinLoad, MaxLoad, LoadReserve float64
	// Fractions is set only on request.
	Fractions *Fractions
	// Edge holds each edge's flow, along its arc.
	Edge []float64
	// Node holds a source's own output, and the total through any other node.
	Node []float64
	// Load holds each source's load, and 0 for other nodes.
	Load []float64
	// Open is true at each switch that is fed from two or more sides and carries nothing.
	Open []bool
}

// BackupUse is what the backup sources give.
type BackupUse struct {
	// Output is the sum of their outputs, and MaxLoad the highest of their loads.
	Output, MaxLoad float64
}

// Fractions holds the three figures of an orientation exactly.
type Fractions struct {
	MinLoad, MaxLoad, LoadReserve *big.Rat
}

// ViolationKind classifies a Violation.
type ViolationKind string

// The ways to break the rules.
const (
	NotFed      ViolationKind = "not-fed"
	Overloaded  ViolationKind = "overloaded"
	TwoSupplies ViolationKind = "two-supplies"
	Circuit     ViolationKind = "circuit"
)

// Violation is one way in which an orientation breaks the rules.
type Violation struct {
	Kind ViolationKind
	// Nodes holds the node, the tail and head of the arc, or the circuit in order.
	Nodes   []int32
	Message string
}

// Evaluation is the judgement of one orientation.
type Evaluation struct {
	Feasible   bool
	Violations []Violation
	// Flows is nil where they are not defined: with a circuit or an unfed node.
	Flows *Flows
	// Supplies says who supplies whom. It is set only on request, and with Flows.
	Supplies []Supply
}
