package solver

// Scenario changes a network for one call. The network itself stays as it is.
type Scenario struct {
	// Lost lists sources and switches. A lost source gives nothing and counts as
	// a sink with the demand that it had. A lost switch is out of service.
	Lost []int32
	// Set replaces capacities and demands, in order. A node that is also in Lost is lost.
	Set []Change
}

// Change gives one node new values. A nil value stays as it is.
type Change struct {
	Node int32
	// Capacity is for a source, where 0 is the same as lost, or a switch, where Unlimited removes the rating.
	Capacity *float64
	// Demand is for a sink or a source.
	Demand *float64
}

// Trace asks who supplies whom. Its zero value asks for every consumer.
type Trace struct {
	// Sinks, unless nil, lists the only consumers to trace. A source counts as one for its own demand.
	Sinks []int32
}
