package powerflow

import "gridbalance/solver/internal/grid/jsonfigures"

// MarshalJSON writes NaN as null, and a complex number as a pair.
func (r Result) MarshalJSON() ([]byte, error) { return jsonfigures.Marshal(&r) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (r *Result) UnmarshalJSON(data []byte) error { return jsonfigures.Unmarshal(data, r) }

// MarshalJSON writes NaN as null.
func (v Violation) MarshalJSON() ([]byte, error) { return jsonfigures.Marshal(&v) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (v *Violation) UnmarshalJSON(data []byte) error { return jsonfigures.Unmarshal(data, v) }
