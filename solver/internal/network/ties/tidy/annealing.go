package tidy

import (
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/ties/anneal"
	"gridbalance/solver/internal/random"
)

const (
	seed = 0x2545f4914f6cdd1d
	// A run gets this many steps for each action, and more for each node of the core.
	stepsPerAction, stepsPerActionAndNode = 300, 20
	// The first temperature is at most hottest actions, and lower where there are more than
	// about a dozen, so that a run does not wander further than it can come back.
	hottest, heatOfAllActions = 0.7, 8
	cooling                   = 0.94
)

// faultCosts holds, for each run, what it costs in actions to leave the good loads. The first
// and the last never do. The others do at a price, which lets one transfer make up for another.
var faultCosts = [...]float64{1e6, 1, 2, 0.5, 1e6}

// anneal seeks fewer actions by the annealer's cheap moves. It leaves half of the meter's work to the sweeps.
func (t *tidier) anneal(mostSteps int64) {
	m := t.mesh
	stepsPerRun := min(t.meter.Left()/2, mostSteps) / int64(len(faultCosts))
	demand := 0.0
	for _, node := range m.Core {
		demand += m.Demand[node]
	}
	// Missing a limit by four times a node's mean demand costs one action.
	perExcess := float64(len(m.Core)) / (4*demand + model.SmallestValue)

	generator := random.Source(seed)
	annealer := anneal.New(m, &generator)
	for _, perFault := range faultCosts {
		actions := len(t.actions)
		steps := min(int64(actions)*int64(stepsPerAction+stepsPerActionAndNode*len(m.Core)), stepsPerRun)
		if steps == 0 || t.meter.Stopped() {
			return
		}
		low, high := t.goodLoads()
		annealer.Reset(t.best.Orientation, anneal.Energy{
			WantedHigh: model.Unlimited,
			Floor:      low.Float(), Ceiling: high.Float(),
			PerFault: perFault, PerExcess: perExcess, PerAction: 1,
		})
		found := annealer.Run(anneal.Schedule{
			Enough:  -float64(actions),
			Steps:   steps,
			Heat:    min(hottest, heatOfAllActions/float64(actions)),
			Cooling: cooling,
			Radial:  m.Rules.Sharing == model.SharingNone,
			Homing:  true,
		}, t.meter)
		if found != nil {
			t.offer(found)
		}
	}
}
