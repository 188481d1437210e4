// Package refusal is how both levels turn down bad input.
package refusal

import "strconv"

// Code classifies an Error.
type Code string

// The kinds of bad input.
const (
	InvalidNetwork     Code = "invalid-network"
	InvalidOrientation Code = "invalid-orientation"
	InvalidOption      Code = "invalid-option"
	TooLarge           Code = "too-large"
)

// Error is bad input, with its place and its evidence.
type Error struct {
	Code Code
	// Message names the place, the cause and the cure.
	Message string
	// Path is the place in the input, such as nodes[3].demand, or empty.
	Path string
	// Nodes are the nodes concerned: for a loop, its nodes in order.
	Nodes []int32
}

func (e *Error) Error() string { return e.Message }

// Figure prints a number for a message, in full.
func Figure(x float64) string {
	if x != 0 && (x < 1e-6 && x > -1e-6 || x >= 1e15 || x <= -1e15) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
