package solver_test

import (
	"reflect"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/network/testkit"
)

// meshed is a network with too many ties for a proof.
func meshed() *solver.Network {
	network := testkit.Roomy(200, 1)
	for i := range int32(20) {
		tie := network.AddSwitch("", solver.Unlimited)
		network.Nodes[tie].Open = true
		network.Connect(3*i, tie, 199-2*i)
	}
	return network
}

var narrowing = solver.Options{Objective: solver.MinLoadReserve, Ties: solver.TiesChoose}

func TestStopKeepsTheBestAnswer(t *testing.T) {
	stop, best, options := make(chan struct{}), -1.0, narrowing
	options.WorkLimit, options.Stop = 1e15, stop
	options.OnProgress = func(value, _ float64) {
		if best < 0 {
			close(stop)
		}
		best = value
	}
	if got := mustSolve(t, meshed(), options); got.Status != solver.Stopped || got.Value > best {
		t.Errorf("%v at %v, after progress to %v", got.Status, got.Value, best)
	}
}

func TestACeilingMattersOnlyWhenReached(t *testing.T) {
	high, low := narrowing, narrowing
	high.WorkCeiling, low.WorkCeiling = 1e15, 50_000
	want := mustSolve(t, meshed(), narrowing)
	if got := mustSolve(t, meshed(), high); want.Status != solver.Stopped || !reflect.DeepEqual(got, want) {
		t.Errorf("%v under a high ceiling, and %v (%v) under none", got.Value, want.Value, want.Status)
	}
	if got := mustSolve(t, meshed(), low); got.Status != solver.Stopped || got.Value <= want.Value {
		t.Errorf("%v (%v) under a low ceiling, and %v under none", got.Value, got.Status, want.Value)
	}
}
