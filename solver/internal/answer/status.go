// Package answer holds what the searches of both levels say of their results.
package answer

// Status says what a search has proved.
type Status uint8

const (
	// Unknown means that a limit was reached before any answer.
	Unknown Status = iota
	// Optimal means that no answer is better.
	Optimal
	// WithinEpsilon means that the gap to the bound is at most epsilon.
	WithinEpsilon
	// Stopped means a feasible answer whose gap was open when a limit was reached.
	Stopped
	// Infeasible means that no answer is feasible.
	Infeasible
)

func (s Status) String() string {
	return [...]string{"unknown", "optimal", "within-epsilon", "stopped", "infeasible"}[s]
}

// Answered reports whether the status comes with a feasible answer.
func (s Status) Answered() bool { return s != Unknown && s != Infeasible }
