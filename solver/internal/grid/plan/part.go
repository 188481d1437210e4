package plan

import (
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/grid/plan/graph"
	"gridbalance/solver/internal/grid/plan/limits"
	"gridbalance/solver/internal/grid/plan/physics"
	"gridbalance/solver/internal/grid/plan/proof"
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
	// first is that of the graph's first tree, which differs only after an outage, and after that of the plan.
	first, after *powerflow.Result
	// work is what it may plan on in this round, and spent what it has taken.
	work, spent int64
	// census and workPerState forecast the work of a listing.
	census       *proof.Census
	workPerState float64
}

// graphWork is what building a part's graph takes for each bus and each branch.
const graphWork = 8

func (p *planner) split(meter *budget.Meter) {
	for _, stored := range graph.Split(p.stored) {
		if !meter.Spend(graphWork * (len(stored.Buses) + len(stored.Branches))) {
			return
		}
		present := graph.Setting{Circuit: stored.Circuit, Stored: stored.StateOf(p.present.Stored), Opens: graph.Pick(p.present.Opens, stored.Branches)}
		each := &part{stored: stored, physics: p.physics.Of(stored), graph: graph.New(present, graph.Pick(p.before.PowerFrom, stored.Branches))}
		each.first = each.physics.Flow(each.graph.FirstState(), meter)
		each.reference = each.first
		if p.outage() {
			each.reference = each.beforeOutage(meter)
		}
		p.parts = append(p.parts, each)
	}
}

func (each *part) beforeOutage(meter *budget.Meter) *powerflow.Result {
	flow := each.physics.Flow(each.stored.Stored, meter)
	if flow.Radial || meter.Stopped() {
		return flow
	}
	return each.physics.Flow(graph.New(each.stored.Setting, flow.PowerFrom).FirstState(), meter)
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
