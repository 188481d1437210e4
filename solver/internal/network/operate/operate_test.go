package operate

import (
	"slices"
	"testing"

	"gridbalance/solver/internal/network/model"
)

// feeder is west – near – middle – far – busbar – east, with every arc pointing east.
func feeder(onBusbar float64) (network *model.Network, orientation model.Orientation, far, east int32) {
	network = &model.Network{}
	far, east = network.AddSwitch("far", model.Unlimited), network.AddSource("east", 10)
	network.Connect(network.AddSource("west", 10), network.AddSwitch("near", model.Unlimited),
		network.AddSink("middle", 4), far, network.AddSink("busbar", onBusbar), east)
	return network, make(model.Orientation, len(network.Edges)), far, east
}

func TestPartsSourcesWhereNothingFlows(t *testing.T) {
	network, orientation, far, _ := feeder(0)
	state := New(network, orientation, nil)
	joined := state.Part()
	turned := model.Orientation{false, false, false, true, true}
	if len(joined) > 0 || !slices.Equal(state.Actions(), []int32{far}) || !slices.Equal(state.Orientation, turned) {
		t.Fatalf("joined %v, actions %v, orientation %v", joined, state.Actions(), state.Orientation)
	}
}

func TestReportsSourcesThatAFlowJoins(t *testing.T) {
	network, orientation, _, east := feeder(1)
	state := New(network, orientation, nil)
	if joined := state.Part(); !slices.Equal(joined, []int32{east}) || len(state.Actions()) > 0 {
		t.Fatalf("joined %v, actions %v", joined, state.Actions())
	}
}

func TestLeavesAGeneratorJoined(t *testing.T) {
	network, orientation, far, east := feeder(1)
	network.Nodes[east].Role = model.Generator
	if joined := New(network, orientation, nil).Part(); len(joined) > 0 {
		t.Fatalf("joined %v", joined)
	}
	orientation[3], orientation[4] = true, true
	if actions := New(network, orientation, []int32{far}).Actions(); len(actions) > 0 {
		t.Fatalf("the island is cut off by %v", actions)
	}
	network.Nodes[far].Open = true
	if actions := New(network, orientation, nil).Actions(); !slices.Equal(actions, []int32{far}) {
		t.Fatalf("the island is joined by %v", actions)
	}
}

func TestApartIsExactOnlyWithOneConnectionToEachSource(t *testing.T) {
	network, _, _, east := feeder(1)
	network.Nodes[east].Role = model.Connection
	if apart, exact := Apart(network); exact || len(apart.Nodes) != len(network.Nodes)+1 {
		t.Fatalf("exact %v with %d nodes", exact, len(apart.Nodes))
	}
	network.Nodes[east+1].Role = model.Connection
	if apart, exact := Apart(network); !exact || apart.Nodes[east].Capacity <= 10 {
		t.Fatalf("exact %v with a capacity of %v", exact, apart.Nodes[east].Capacity)
	}
}
