package plan

import (
	"slices"

	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/judge"
	"gridbalance/solver/internal/grid/plan/limits"
	"gridbalance/solver/internal/grid/plan/physics"
	"gridbalance/solver/internal/grid/plan/proof"
	"gridbalance/solver/internal/grid/plan/search"
	"gridbalance/solver/internal/grid/powerflow"
)

// part is a piece of the grid that is planned on its own.
type part struct {
	// stored maps it to the whole grid, and graph holds it without what is lost.
	stored  *graph.Part
	graph   *graph.Graph
	physics physics.Model
	// reference is the power flow that a plan must do no harm to: the stored state's, with its loops opened.
	reference *powerflow.Result
	judge     *judge.Judge
	search    *search.Search
	proved    knowledge
	// work is what it may plan on, and spent what it has taken.
	work, spent int64
	// census and workPerState forecast the work of a listing.
	census       *proof.Census
	workPerState float64
}

// knowledge is what the proofs have shown of the states that the judge may not have seen. Only their results are written here.
type knowledge struct {
	// They all take at least these actions, and leave at least this demand dark.
	actions int
	dark    float64
	// Those that leave none dark have at least this value.
	value float64
}

func (p *planner) split() {
	for _, stored := range graph.Split(p.stored) {
		present := graph.Setting{Circuit: stored.Circuit, Stored: stored.StateOf(p.present.Stored), Opens: graph.Pick(p.present.Opens, stored.Branches)}
		each := &part{stored: stored, physics: p.physics.Of(stored), graph: graph.New(present, graph.Pick(p.before.PowerFrom, stored.Branches))}
		each.reference = p.referenceOf(each)
		p.parts = append(p.parts, each)
	}
	p.shareWork()
}

func (p *planner) referenceOf(each *part) *powerflow.Result {
	stored := each.stored
	if !p.outage() {
		if p.before.Radial && p.before.Converged {
			return each.share(p.before)
		}
		return each.physics.Flow(each.graph.FirstState(), p.meter)
	}
	flow := each.physics.Flow(stored.Stored, p.meter)
	if flow.Radial {
		return flow
	}
	return each.physics.Flow(graph.New(stored.Setting, flow.PowerFrom).FirstState(), p.meter)
}

// share returns the part's voltages and loadings in a power flow of the whole grid.
func (each *part) share(whole *powerflow.Result) *powerflow.Result {
	return &powerflow.Result{
		Converged:     whole.Converged,
		Voltage:       graph.Pick(whole.Voltage, each.stored.Buses),
		Loading:       graph.Pick(whole.Loading, each.stored.Branches),
		SourceLoading: graph.Pick(whole.SourceLoading, each.stored.Sources),
	}
}

// inWhole returns an element of the part by its index in the whole grid.
func (each *part) inWhole(element powerflow.Element) powerflow.Element {
	indices := [...][]int32{
		powerflow.BusElement: each.stored.Buses, powerflow.BranchElement: each.stored.Branches, powerflow.SourceElement: each.stored.Sources,
	}
	element.Index = indices[element.Kind][element.Index]
	return element
}

func (each *part) violationInWhole(violation *powerflow.Violation) *powerflow.Violation {
	if violation == nil {
		return nil
	}
	moved := *violation
	moved.Element = each.inWhole(violation.Element)
	return &moved
}

func (each *part) ownLimits() *limits.Limits { return limits.Of(each.graph.Circuit) }

func (each *part) noHarm() *limits.Limits { return each.ownLimits().Admitting(each.reference) }

// standard is a set of limits to plan within.
type standard struct {
	limitsOf func(*part) *limits.Limits
	// whole means that it is not worth leaving any demand dark for.
	whole bool
}

// standards returns the limits to try, the strictest first.
func (p *planner) standards() (list []standard) {
	own, noHarm := (*part).ownLimits, (*part).noHarm
	breaks := func(each *part) bool {
		return !each.reference.Converged || own(each).Check(each.reference).Worst != nil
	}
	if slices.ContainsFunc(p.parts, breaks) {
		list = append(list, standard{limitsOf: own, whole: true})
	}
	list = append(list, standard{limitsOf: noHarm})
	if p.outage() {
		// The outage itself may break a limit that no allowed action mends.
		list = append(list, standard{limitsOf: func(each *part) *limits.Limits {
			return noHarm(each).Admitting(each.physics.Flow(each.graph.FirstState(), p.meter))
		}})
	}
	return list
}
