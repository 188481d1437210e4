package solver

// Solution is the answer of Solve.
type Solution struct {
	Status Status
	// The optimum lies between Value and Bound. They, Orientation and Flows are
	// set when the status is Answered. For the objective Feasible both are 0.
	// Where a limit came before the backups were settled, Bound says nothing.
	Value, Bound float64
	Orientation  Orientation
	Flows        *Flows
	// Conflict is set when the status is Infeasible.
	Conflict *Conflict
	// Switching is set with TiesChoose, when the status is Answered.
	Switching *Switching
	// Backup is set where Options.Backup lists any source, when the status is Answered.
	Backup *BackupUse
	// Refined is true where Options.Refine was set, and no limit came before its promise was kept.
	Refined bool
	// Supplies answers Options.Trace, by sink and then by source. It has no pair whose amount is 0.
	Supplies []Supply
}

// Switching leads from the stored state of the switches to a solution's.
type Switching struct {
	Actions []Action
	// Before is nil where the stored state leaves a node without supply.
	Before *Before
}

// Action opens or closes one switch.
type Action struct {
	Switch int32
	Open   bool
}

// Before is how the network runs with its ties as stored.
type Before struct {
	// Feasible is false when it is overloaded or has a closed loop.
	Feasible bool
	Flows    *Flows
}
