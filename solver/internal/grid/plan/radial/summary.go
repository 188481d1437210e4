package radial

import "math"

// Summary is all that the rest of the grid needs to know of a subtree. At the root it describes the state.
type Summary struct {
	// P and Q are the power that it draws, and Loss what its branches lose.
	P, Q, Loss float64
	// Its top must have a squared voltage between need and room, for all its buses to keep their limits.
	need, room float64
	// Peak is the square of its highest loading that counts. Stress is a smooth stand-in for Peak⁸:
	// the highest along each path, and the sum where paths part.
	Peak, Stress float64
	// Excess grows with the limits that it breaks, and is 0 if it keeps them all.
	Excess float64
	// Dark is the worth of its buses that have no supply, and worth that of all its buses.
	Dark, worth float64
}

var nothing = Summary{room: math.Inf(1)}

// Excess counts loading one to one, and voltage ten to one, since its band is a tenth as wide. Both come squared, which doubles them.
const (
	loadingWeight = 0.5
	voltageWeight = 5
)

// runaway is the squared voltage at whose need a subtree has surely collapsed. Beyond it, losses would feed on themselves and overflow.
const runaway = 9

// gather adds a node and its subtrees, but for the two given, to a summary.
func (f *Forest) gather(s *Summary, at *node, skip, skipToo int32) {
	part, child := &at.base, at.firstCore
	for {
		s.add(part)
		f.work++
		for child != none && (child == skip || child == skipToo) {
			child = f.nodes[child].next
		}
		if child == none {
			return
		}
		part, child = &f.nodes[child].up, f.nodes[child].next
	}
}

// set copies field by field. A copy of the whole would leave WebAssembly for a call into the host, which takes longer than cross.
func (s *Summary) set(other *Summary) {
	s.P, s.Q, s.Loss, s.need, s.room = other.P, other.Q, other.Loss, other.need, other.room
	s.Peak, s.Stress, s.Excess, s.Dark, s.worth = other.Peak, other.Stress, other.Excess, other.Dark, other.worth
}

// add joins a subtree that hangs at the same node. It spells out min and max, which are calls in WebAssembly.
func (s *Summary) add(part *Summary) {
	s.P += part.P
	s.Q += part.Q
	s.Loss += part.Loss
	s.Stress += part.Stress
	s.Excess += part.Excess
	s.Dark += part.Dark
	s.worth += part.worth
	if part.need > s.need {
		s.need = part.need
	}
	if part.room < s.room {
		s.room = part.room
	}
	if part.Peak > s.Peak {
		s.Peak = part.Peak
	}
}

// cross takes a summary from the far end of an arc to its near end, by the branch flow equations of
// Baran and Wu at the ends' present voltages. It returns the drop in squared voltage, and the squared loading.
func (s *Summary) cross(a *arc, far, near *node) (drop, loading float64) {
	if a.cut {
		*s = Summary{room: nothing.room, Dark: s.worth, worth: s.worth}
		return 0, 0
	}
	p, q := s.P, s.Q
	if a.shunted {
		p -= real(a.far.stub) * far.voltage
		q -= imag(a.far.stub) * far.voltage
	}
	leaving := p*p + q*q
	if a.shunted {
		p += real(a.far.shunt) * far.voltage
		q += imag(a.far.shunt) * far.voltage
	}
	current := (p*p + q*q) * far.perVoltage * a.far.unscale
	if s.need > runaway {
		current = 0
	}
	drop = 2*(a.r*p+a.x*q) + (a.r*a.r+a.x*a.x)*current
	p += a.r * current
	q += a.x * current
	if a.shunted {
		p += real(a.near.shunt) * near.voltage
		q += imag(a.near.shunt) * near.voltage
	}
	if a.rated {
		loading = a.loading(leaving, p, q, far, near)
		s.bear(a, loading)
	}
	if a.shunted {
		p -= real(a.near.stub) * near.voltage
		q -= imag(a.near.stub) * near.voltage
	}
	s.Loss += p - s.P
	s.P, s.Q = p, q
	s.need = (s.need*a.far.scale + drop) * a.near.unscale
	s.room = (s.room*a.far.scale + drop) * a.near.unscale
	if near.held {
		s.meet(near.voltage)
	}
	return drop, loading
}

// loading is the higher of the two ends', given the squared power that leaves the arc and the power that enters it.
func (a *arc) loading(leaving, p, q float64, far, near *node) float64 {
	if a.supply {
		return p * p * a.perPower
	}
	return higher(leaving*higher(a.perPower, a.far.perCurrent*far.perVoltage), (p*p+q*q)*higher(a.perPower, a.near.perCurrent*near.perVoltage))
}

func higher(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// bear takes the loading of the arc above the subtree into account.
func (s *Summary) bear(a *arc, loading float64) {
	if loading > a.limit {
		s.Excess += loadingWeight * (loading - a.limit)
	}
	if a.counts && loading > s.Peak {
		s.Peak = loading
		fourth := loading * loading * loading * loading
		s.Stress = higher(s.Stress, fourth*fourth)
	}
}

// meet settles a subtree's claims on a voltage that does not change.
func (s *Summary) meet(voltage float64) {
	s.Excess += voltageWeight * (higher(0, s.need-voltage) + higher(0, voltage-s.room))
	s.need, s.room = nothing.need, nothing.room
}
