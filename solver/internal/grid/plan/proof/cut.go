package proof

import (
	"math"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/physics"
	"gridbalance/solver/internal/grid/powerflow"
	"gridbalance/solver/internal/mincut"
)

// Both bounds rest on one fact. The active power that a set of buses draws comes over the branches on its
// border and from its own sources, since no branch gives any. Any set gives a bound, and a minimum cut picks a good one.

// mostCuts is the number of times that the set is improved, as in Dinkelbach's method.
const mostCuts = 8

// WithLeastLoading adds the bound of leastLoading.
func (p Proof) WithLeastLoading(j *judge.Judge) Proof {
	return p.withValue(leastLoading(&j.Problem, j.Meter))
}

// WithLeastDark adds the bound of leastDark.
func (p Proof) WithLeastDark(j *judge.Judge) Proof {
	if least := (judge.Shortfall{Dark: leastDark(&j.Problem, j.Meter)}); p.shortfall.Below(least) {
		p.shortfall = least
	}
	return p
}

// setUpWork is what a bound takes for each node and each edge, before its search.
const setUpWork = 10

// envelopeOf charges a bound's set-up in advance, and returns nil if the meter cannot afford it.
func envelopeOf(p *judge.Problem, meter *budget.Meter) *physics.Envelope {
	if !meter.Spend(setUpWork * (p.Graph.Nodes() + len(p.Graph.Edges))) {
		return nil
	}
	return p.Envelope()
}

// leastLoading returns a highest loading that no state beats which keeps the limits and leaves no consumer dark.
func leastLoading(p *judge.Problem, meter *budget.Meter) (bound float64) {
	e := envelopeOf(p, meter)
	if e == nil || !e.Passive {
		return 0
	}
	supply := supplyOf(p, e, func(bus int32) float64 { return real(drawAt(p, e, bus)) })
	for range mostCuts {
		draw, limited, counted := supply.tightest(bound, meter)
		if counted == 0 || !judge.Less(bound, (draw-limited)/counted) {
			break
		}
		bound = (draw - limited) / counted
		if !meter.Spend(len(supply.ways)) {
			break
		}
	}
	return bound * (1 - rounding)
}

// leastDark returns the demand that every state within the limits leaves dark, of that which a source can reach.
func leastDark(p *judge.Problem, meter *budget.Meter) float64 {
	e := envelopeOf(p, meter)
	if e == nil || !e.Passive {
		return 0
	}
	// Leaving a bus dark then relieves the border of no more than its demand.
	supply := supplyOf(p, e, func(bus int32) float64 { return min(real(e.Least[bus]), p.DemandAt(bus)) })
	for i := range supply.ways {
		supply.ways[i].counts = false
	}
	draw, limited, _ := supply.tightest(0, meter)
	return max(0, draw*(1-rounding)-limited)
}

// supply is the ways by which active power can reach the buses.
type supply struct {
	root int32
	draw []float64
	ways []way
}

// way is a branch, or a source as a branch from the root. At a loading of 1 it delivers at most its capacity.
type way struct {
	from, to        int32
	capacity, limit float64
	// counts means that its loading is part of the objective.
	counts bool
}

func supplyOf(p *judge.Problem, e *physics.Envelope, active func(bus int32) float64) *supply {
	g := p.Graph
	s := &supply{root: g.Root, draw: make([]float64, g.Nodes())}
	for bus := range g.Root {
		if g.Reachable[bus] {
			s.draw[bus] = active(bus)
		}
	}
	listed := make([]bool, len(g.Circuit.Sections))
	for _, edges := range [...][]graph.Edge{g.Edges, g.Chords} {
		for _, edge := range edges {
			for _, member := range edge.Members {
				w := way{from: edge.From, to: edge.To, capacity: math.Inf(1), counts: edge.Varies}
				if edge.Kind == graph.Supply {
					w.limit = p.Limits.Source[member]
					if most := g.Circuit.Sources[member].MaxMW; most != 0 {
						w.capacity = most
					}
				} else if !listed[member] {
					listed[member] = true
					section := &g.Circuit.Sections[member]
					w.limit = p.Limits.Branch[member]
					w.capacity = min(section.MaxPower,
						section.MaxCurrent[0]*math.Sqrt(e.Ceiling[section.From]), section.MaxCurrent[1]*math.Sqrt(e.Ceiling[section.To]))
				} else {
					continue
				}
				s.ways = append(s.ways, w)
			}
		}
	}
	return s
}

// tightest picks a set of buses that is short of power at a given loading. It returns what the set draws, what the
// ways that do not count can deliver within their limits, and the capacity of those that do.
func (s *supply) tightest(loading float64, meter *budget.Meter) (draw, limited, counted float64) {
	excess := make([]float64, len(s.draw))
	for bus, own := range s.draw[:s.root] {
		excess[bus] = -own
		excess[s.root] += 2 * math.Abs(own)
	}
	edges := make([]mincut.Edge, len(s.ways))
	for i, w := range s.ways {
		edges[i] = mincut.Edge{From: w.from, To: w.to, Capacity: w.capacity * (w.limit + powerflow.Slack)}
		if w.counts && !math.IsInf(w.capacity, 1) {
			edges[i].Capacity = w.capacity * loading
		}
	}
	inside := mincut.Starved(excess, edges, meter)
	inside[s.root] = false
	for bus, own := range s.draw {
		if inside[bus] {
			draw += own
		}
	}
	for i, w := range s.ways {
		switch {
		case inside[w.from] == inside[w.to]:
		case w.counts:
			counted += w.capacity
		default:
			limited += edges[i].Capacity
		}
	}
	return draw, limited, counted
}

// drawAt returns the least that a bus draws in a state that leaves no consumer dark. A bus that may be dark may draw nothing.
func drawAt(p *judge.Problem, e *physics.Envelope, bus int32) complex128 {
	draw := e.Least[bus]
	if p.Graph.Circuit.Nodes[bus].Consumer || p.Required(bus) {
		return draw
	}
	return complex(min(0, real(draw)), min(0, imag(draw)))
}
