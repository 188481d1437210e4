package radial

import (
	"math"
	"math/cmplx"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/limits"
	"gridbalance/solver/internal/grid/powerflow"
)

// arc is an edge with a direction: its near end is the one toward the source.
// Voltages and loadings are squared throughout, which spares the roots.
type arc struct {
	r, x float64
	// gain is the far voltage over the near one at no load.
	gain      float64
	near, far terminal
	// perPower turns apparent power into loading.
	perPower float64
	// limit is the loading that it may have.
	limit float64
	// shunted means that it has a shunt, and rated that it has a rating.
	shunted, rated bool
	// counts means that its loading is part of the objective.
	counts bool
	// supply means that it is rated by its active power.
	supply bool
	// cut means that it carries nothing, so that all behind it is dark.
	cut bool
}

// terminal is one end of an arc.
type terminal struct {
	// scale turns the bus's voltage into that of the series impedance, and unscale back.
	scale, unscale float64
	// shunt is the power that the end draws per unit of its bus's voltage.
	shunt complex128
	// stub is what the edge draws there while it is open. The bus counts it in every state, so the arc takes it off.
	stub complex128
	// perCurrent turns current into loading.
	perCurrent float64
}

var plainEnd = terminal{scale: 1, unscale: 1}

func (a arc) reversed() arc {
	a.near, a.far, a.gain = a.far, a.near, 1/a.gain
	return a
}

// arcOf returns the arc from an edge's From to its To, and whether it is the exact model of the edge's members.
func arcOf(g *graph.Graph, edge *graph.Edge, allowed *limits.Limits) (a arc, exact bool) {
	a = arc{gain: 1, near: plainEnd, far: plainEnd, counts: edge.Varies, limit: math.Inf(1)}
	switch edge.Kind {
	case graph.Anchor:
		a.cut = true
		return a, true
	case graph.Supply:
		a.rateSources(g.Circuit, edge.Members, allowed)
		return a, true
	}
	c := g.Circuit
	first := &c.Sections[edge.Members[0]]
	impedance := inParallel(c, edge.Members)
	a.r, a.x = real(impedance), imag(impedance)
	if !c.Lossless {
		a.near.unscale = grid.AbsSquare(first.Tap)
		a.near.scale = 1 / a.near.unscale
		a.gain = a.near.scale
	}
	exact = first.Impedance == first.ReverseImpedance
	for _, member := range edge.Members {
		section := &c.Sections[member]
		share := 1 / float64(len(edge.Members))
		if section.Impedance != 0 {
			share = cmplx.Abs(impedance / section.Impedance)
		}
		a.include(section, section.From == edge.From, share, g.AllOpen.Cut[member], c.Lossless)
		a.limit = min(a.limit, grid.Square(allowed.Branch[member]+powerflow.Slack))
		exact = exact && twins(first, section)
	}
	a.rated = a.perPower+a.near.perCurrent+a.far.perCurrent > 0
	return a, exact
}

func (a *arc) rateSources(c *grid.Circuit, sources []int32, allowed *limits.Limits) {
	if !c.Lossless {
		a.gain = grid.Square(c.Sources[sources[0]].Voltage)
		a.near.scale, a.near.unscale = a.gain, 1/a.gain
	}
	capacity := 0.0
	for _, source := range sources {
		if c.Sources[source].MaxMW == 0 {
			return
		}
		capacity += c.Sources[source].MaxMW
		a.limit = min(a.limit, grid.Square(allowed.Source[source]+powerflow.Slack))
	}
	a.rated, a.supply, a.perPower = true, true, 1/grid.Square(capacity)
}

// include adds a branch that carries the given share of the arc's current, and that is open at the given ends when the arc is.
func (a *arc) include(section *grid.Section, forward bool, share float64, opens grid.Ends, lossless bool) {
	from, to := &a.near, &a.far
	if !forward {
		from, to = to, from
	}
	a.perPower = max(a.perPower, grid.Square(share/section.MaxPower))
	from.perCurrent = max(from.perCurrent, grid.Square(share/section.MaxCurrent[0]))
	to.perCurrent = max(to.perCurrent, grid.Square(share/section.MaxCurrent[1]))
	if lossless || section.ShuntFrom == 0 && section.ShuntTo == 0 {
		return
	}
	a.shunted = true
	from.shunt += cmplx.Conj(section.ShuntFrom) / complex(grid.AbsSquare(section.Tap), 0)
	to.shunt += cmplx.Conj(section.ShuntTo)
	from.stub += stubAt(section, grid.FromEnd, opens)
	to.stub += stubAt(section, grid.ToEnd, opens)
}

// stubAt returns the power that a branch draws at one end, at nominal voltage, if only its other end is cut.
func stubAt(section *grid.Section, end, cut grid.Ends) complex128 {
	if cut != grid.BothEnds^end {
		return 0
	}
	return cmplx.Conj(section.Stub(end))
}

func inParallel(c *grid.Circuit, branches []int32) complex128 {
	if len(branches) == 1 {
		return c.Sections[branches[0]].Impedance
	}
	var admittance complex128
	for _, branch := range branches {
		if c.Sections[branch].Impedance == 0 {
			return 0
		}
		admittance += 1 / c.Sections[branch].Impedance
	}
	return 1 / admittance
}

// twins reports whether two parallel branches are alike, so that they carry the same.
func twins(a, b *grid.Section) bool {
	turned := *b
	if b.From != a.From && b.Tap == 1 {
		turned.From, turned.To, turned.ShuntFrom, turned.ShuntTo = b.To, b.From, b.ShuntTo, b.ShuntFrom
		turned.MaxCurrent = [2]float64{b.MaxCurrent[1], b.MaxCurrent[0]}
	}
	return turned == *a
}
