package ties

import (
	"math/big"
	"reflect"
	"runtime"
	"testing"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
)

func TestKeepsToAWorkLimitAndRepeatsItself(t *testing.T) {
	for _, sharing := range sharings {
		for _, objective := range objectives[1:] {
			problem, meter := problemOf(testkit.Town(400, 8, 120, 2), sharing, objective), budget.New(1.5e6)
			var values, bounds []float64
			meter.Progress = func(value, bound float64) { values, bounds = append(values, value), append(bounds, bound) }
			result := Solve(problem, meter, Settings{})
			if meter.Spent() > 1.55e6 || !reflect.DeepEqual(result, Solve(problem, budget.New(1.5e6), Settings{})) {
				t.Fatalf("spent %d, or a second run differs", meter.Spent())
			}
			value, _ := valueOf(t, problem, result).Float64()
			sign := 1.0
			if objective == model.MaxMinLoad {
				sign = -1
			}
			values, bounds = append(values, value), append(bounds, result.Outcome.Bound)
			for i := 1; i < len(values); i++ {
				if sign*values[i] > sign*values[i-1] || sign*bounds[i] < sign*bounds[i-1] || sign*bounds[i] > sign*values[i] {
					t.Fatalf("progress goes backward: %v, %v", values, bounds)
				}
			}
			if len(values) < 4 || sign*value >= sign*values[0] {
				t.Fatalf("no progress: %v", values)
			}
		}
	}
}

func TestStopsWhenInterrupted(t *testing.T) {
	problem := problemOf(testkit.Town(400, 8, 120, 2), model.SharingNone, model.MinLoadReserve)
	for _, after := range []int64{0, 1e5, 1e6} {
		meter := budget.New(0)
		meter.Interrupted = func() bool { return meter.Spent() >= after }
		if result := Solve(problem, meter, Settings{}); result.Outcome.Status != answer.Unknown && result.Outcome.Status != answer.Stopped || meter.Spent() > after+1e5 {
			t.Fatalf("%v after %d steps, interrupted at %d", result.Outcome.Status, meter.Spent(), after)
		}
	}
}

func TestSearchesSeparatePartsSeparately(t *testing.T) {
	// Together, these have far too many layouts to cover.
	whole, worst := &model.Network{}, 0.0
	for seed := range 30 {
		part, offset := testkit.Town(9, 2, 2, seed), int32(len(whole.Nodes))
		result := solve(part, model.SharingEqual, model.MinMaxLoad)
		if result.Outcome.Status != answer.Optimal {
			continue
		}
		value, _ := valueOf(t, problemOf(part, model.SharingEqual, model.MinMaxLoad), result).Float64()
		worst, whole.Nodes = max(worst, value), append(whole.Nodes, part.Nodes...)
		for _, edge := range part.Edges {
			whole.Connect(edge.From+offset, edge.To+offset)
		}
	}
	if len(whole.Nodes) < 300 {
		t.Fatalf("the parts that were solved have only %d nodes", len(whole.Nodes))
	}
	result := solve(whole, model.SharingEqual, model.MinMaxLoad)
	if value, _ := valueOf(t, problemOf(whole, model.SharingEqual, model.MinMaxLoad), result).Float64(); result.Outcome.Status != answer.Optimal || value != worst {
		t.Fatalf("%v %v, want %v", result.Outcome.Status, value, worst)
	}
}

// chain is a row of sources, whose exact loads take as many bits as there are sources.
func chain(sources int, closed bool) *model.Network {
	network := &model.Network{}
	last := network.AddSource("", 1)
	for range sources {
		next := network.AddSource("", 1)
		network.Connect(last, next, network.AddSink("", 1))
		last = next
	}
	if closed {
		tie := network.AddSwitch("", model.Unlimited)
		network.Nodes[tie].Open = true
		network.Connect(last, tie, 0)
	}
	return network
}

// Long fractions live on the heap, so the bytes allocated show the arithmetic that was done, as no clock would.
func TestLongFractionsKeepToAWorkLimit(t *testing.T) {
	for _, closed := range []bool{false, true} {
		problem := problemOf(chain(20_000, closed), model.SharingEqual, model.MinMaxLoad)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		result := Solve(problem, budget.New(1000), Settings{})
		runtime.ReadMemStats(&after)
		if megabytes := (after.TotalAlloc - before.TotalAlloc) >> 20; megabytes > 60 || result.Outcome.Status == answer.Infeasible {
			t.Errorf("%v after allocating %d MB", result.Outcome.Status, megabytes)
		}
	}
}

func TestProvesWhatNoTieCanMend(t *testing.T) {
	network := testkit.Town(900, 9, 200, 1)
	// However it is joined to the town, this source delivers at least half of its own demand.
	network.Connect(450, network.AddSource("roof", 50), network.AddSink("", 90))
	result := solve(network, model.SharingEqual, model.MinMaxLoad)
	if result.Outcome.Status != answer.Optimal {
		t.Fatalf("%v, with the bound %v", result.Outcome.Status, result.Outcome.Bound)
	}
	checkClaims(t, problemOf(network, model.SharingEqual, model.MinMaxLoad), result, big.NewRat(9, 10))
}

func TestFallsBackOnTheStoredStateOfALargeNetwork(t *testing.T) {
	network, _ := testkit.Planted(4000, 10, 100, 1)
	problem := problemOf(network, model.SharingNone, model.MaxMinLoad)
	result := Solve(problem, budget.New(1), Settings{})
	checkClaims(t, problem, result, big.NewRat(1, 2))
}
