package radial

import (
	"slices"
)

// Least is what every solution of a state's equations has at least, if it keeps the limits.
type Least struct {
	// Loss and Peak mean what those of a Summary do.
	Loss, Peak float64
	// Impossible means that there is no such solution.
	Impossible bool
}

// MostNarrowings is the number of calls of Narrow after which more gain little.
const MostNarrowings = 4

// enclosure holds a node's figures in every solution that keeps the limits. Voltages are squared.
type enclosure struct {
	voltage, drop span
	// The node and all below it draw fixed, plus perVoltage times its voltage.
	fixed      power
	perVoltage complex128
}

// feeder is the outcome of narrowing the subtree of a source's child.
type feeder struct {
	Least
	active span
}

// Narrow bounds the state's figures, each time more tightly. The forest must be Exact, and have voltages.
//
// It is a sweep in interval arithmetic. Each voltage starts as all that its limits allow. The branch flow
// equations then give a span for each flow, and those a new span for each voltage. A solution that keeps the
// limits lies within all these spans, whether or not sweeps would converge to it.
func (f *Forest) Narrow() (least Least) {
	f.Summary()
	if f.enclosures == nil {
		f.enclosures, f.feeders = make([]enclosure, len(f.nodes)), make([]feeder, len(f.nodes))
	}
	for source := f.nodes[f.Graph.Root].firstCore; source != none && !least.Impossible; source = f.nodes[source].next {
		if f.nodes[source].held {
			f.narrowSource(source, &least)
		}
		f.work++
	}
	return least
}

func (f *Forest) narrowSource(source int32, least *Least) {
	n := &f.nodes[source]
	f.enclosures[source].voltage = exactly(n.voltage)
	var own Summary
	f.buses[source].describe(&own, n.voltage)
	least.Loss += own.Loss
	active := exactly(own.P)
	for _, head := range [...]int32{n.firstCore, n.firstPendant} {
		for ; head != none && !least.Impossible; head = f.nodes[head].next {
			if f.arcs[f.nodes[head].arc].cut {
				continue
			}
			feeder := f.narrowFeeder(head)
			active = active.plus(feeder.active)
			least.Loss += feeder.Loss
			least.Peak = higher(least.Peak, feeder.Peak)
			least.Impossible = feeder.Impossible
			f.work++
		}
	}
	if supply := &f.arcs[n.arc]; !least.Impossible {
		least.bear(supply, active.squared().low*supply.perPower)
	}
}

func (f *Forest) narrowFeeder(head int32) *feeder {
	top, result := &f.nodes[head], &f.feeders[head]
	if top.narrowed == MostNarrowings || top.narrowed > 0 && result.Impossible {
		return result
	}
	order := f.lit(head)
	for _, at := range order {
		b, e := &f.buses[at], &f.enclosures[at]
		if top.narrowed == 0 {
			e.voltage = span{b.floor, b.ceiling}
		}
		e.fixed, e.perVoltage = power{exactly(real(b.power)), exactly(imag(b.power))}, b.impedance
		if b.current != 0 {
			e.fixed = e.fixed.plus(b.current, e.voltage.root())
		}
	}
	top.narrowed++
	f.work += len(order)

	source := &f.enclosures[top.parent]
	source.fixed, source.perVoltage = power{}, 0
	*result = feeder{}
	for _, at := range slices.Backward(order) {
		f.encloseFlow(at, &result.Least)
	}
	result.active = source.fixed.plus(source.perVoltage, source.voltage).p
	result.Impossible = result.Impossible || !f.encloseVoltages(order)
	return result
}

// encloseFlow is Summary.cross for spans. It adds what a node draws to its parent.
func (f *Forest) encloseFlow(at int32, least *Least) {
	n := &f.nodes[at]
	a, far, near := &f.arcs[n.arc], &f.enclosures[at], &f.enclosures[n.parent]
	received := far.fixed.plus(far.perVoltage+a.far.shunt-a.far.stub, far.voltage)
	square := received.absSquare()
	current := square.over(far.voltage).times(a.far.unscale)
	far.drop = received.p.times(2 * a.r).plus(received.q.times(2 * a.x)).plus(current.times(a.r*a.r + a.x*a.x))
	sent := received.plus(complex(a.r, a.x), current)
	near.fixed = power{near.fixed.p.plus(sent.p), near.fixed.q.plus(sent.q)}
	least.Loss += current.times(a.r).low

	leaving := square.low
	if a.shunted {
		near.perVoltage += a.near.shunt - a.near.stub
		least.Loss += near.voltage.times(real(a.near.shunt - a.near.stub)).low
		leaving = far.fixed.plus(far.perVoltage-a.far.stub, far.voltage).absSquare().low
		sent = sent.plus(a.near.shunt, near.voltage)
	}
	least.Loss += far.voltage.times(f.buses[at].stubLoss + real(a.far.shunt-a.far.stub)).low
	if a.rated {
		entering := sent.absSquare().low
		least.bear(a, leaving*higher(a.perPower, a.far.perCurrent/far.voltage.high))
		least.bear(a, entering*higher(a.perPower, a.near.perCurrent/near.voltage.high))
	}
}

// encloseVoltages reports false if some voltage cannot keep its limits.
func (f *Forest) encloseVoltages(order []int32) bool {
	for _, at := range order {
		n := &f.nodes[at]
		a, b, e := &f.arcs[n.arc], &f.buses[at], &f.enclosures[at]
		voltage := f.enclosures[n.parent].voltage.times(a.near.scale).plus(e.drop.times(-1)).times(a.far.unscale)
		if voltage.high <= b.floor || voltage.low > b.ceiling {
			return false
		}
		if voltage.low > e.voltage.low {
			e.voltage.low = voltage.low
		}
		if voltage.high < e.voltage.high {
			e.voltage.high = voltage.high
		}
	}
	return true
}

func (l *Least) bear(a *arc, loading float64) {
	l.Impossible = l.Impossible || loading > a.limit
	if a.counts && loading > l.Peak {
		l.Peak = loading
	}
}
