package solver

import "gridbalance/solver/internal/grid/jsonfigures"

// MarshalJSON writes NaN as null, and a complex number as a pair.
func (p Plan) MarshalJSON() ([]byte, error) { return jsonfigures.Marshal(&p) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (p *Plan) UnmarshalJSON(data []byte) error { return jsonfigures.Unmarshal(data, p) }
