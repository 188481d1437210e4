package ties

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
)

func conflictOf(t *testing.T, network *model.Network, cause model.Cause, words string) *model.Conflict {
	t.Helper()
	conflict := solve(network, model.SharingNone, model.MinMaxLoad).Outcome.Conflict
	if conflict == nil || conflict.Cause != cause || !strings.Contains(conflict.Message, words) {
		t.Fatalf("got %+v, want %s with %q", conflict, cause, words)
	}
	return conflict
}

// ring feeds a sink from both sides of a source, after a part of its own that shifts every index.
func ring(capacity, rating float64) (network *model.Network, source, sink int32) {
	network = &model.Network{}
	network.Connect(network.AddSource("other", 5), network.AddSink("apart", 1))
	source, sink = network.AddSource("s", capacity), network.AddSink("p", 8)
	network.Connect(source, network.AddSwitch("left", rating), sink, network.AddSwitch("right", rating), source)
	return network, source, sink
}

func TestExplainsALoopWithNoSwitch(t *testing.T) {
	network, _, sink := ring(10, 10)
	a, b := network.AddSink("a", 0), network.AddSink("b", 1)
	network.Connect(sink, a, b, sink)
	conflict := conflictOf(t, network, model.Structure, "has no switch.")
	if slices.Sort(conflict.Nodes); !slices.Equal(conflict.Nodes, []int32{sink, a, b}) {
		t.Fatalf("the loop is %v", conflict.Nodes)
	}
}

func TestExplainsASourceThatIsTooSmall(t *testing.T) {
	network, source, _ := ring(5, 10)
	conflict := conflictOf(t, network, model.SourceCapacity, `source "s" must deliver 8, but its capacity is 5`)
	if conflict.RequiredLoad != 1.6 || conflict.Demand != 8 || !slices.Equal(conflict.Limits, []int32{source}) {
		t.Fatalf("%+v", conflict)
	}
}

func TestExplainsRatings(t *testing.T) {
	network, _, _ := ring(10, 3)
	conflictOf(t, network, model.Rating, `The demand of "p" is 8, but at most 6 can come through "left" and "right"`)
	network, _, _ = ring(10, 5)
	conflictOf(t, network, model.Rating, "must carry 8, but its capacity is 5")
	network, _, sink := ring(20, 20)
	network.Connect(sink, network.AddSwitch("fuse", 1), network.AddSink("q", 2))
	conflictOf(t, network, model.Rating, `Switch "fuse" is the only way to "q"`)
}

func TestExplainsWhatIsCutOff(t *testing.T) {
	network, _, _ := ring(10, 10)
	network.Nodes[4].OutOfService, network.Nodes[5].OutOfService = true, true
	conflictOf(t, network, model.CutOff, `No source can reach "p"`)
}

func TestExplainsALoopThatOnlyItsOwnSwitchCouldFeed(t *testing.T) {
	network := &model.Network{}
	source, junction := network.AddSource("s", 10), network.AddSwitch("junction", model.Unlimited)
	network.Connect(source, junction, network.AddSwitch("other", model.Unlimited), source)
	network.Connect(junction, network.AddSink("a", 0), network.AddSink("b", 0), junction)
	conflictOf(t, network, model.Structure, "leaves nodes without supply")
}

func TestProvesLargeNetworksInfeasible(t *testing.T) {
	network := testkit.Town(900, 9, 200, 1)
	for i := range network.Nodes {
		if network.Nodes[i].Kind == model.Switch {
			network.Nodes[i].Capacity = 1500
		}
	}
	conflictOf(t, network, model.Rating, "The ratings are too low")

	network = testkit.Town(900, 9, 200, 1)
	for _, id := range []string{"roof", "barn"} {
		network.Connect(450, network.AddSource(id, 500), network.AddSink("", 1))
	}
	if conflict := conflictOf(t, network, model.Structure, "no switch between them"); len(conflict.Limits) != 2 || len(conflict.Nodes) != 3 {
		t.Fatalf("%+v", conflict)
	}
}

// The SDK sends no ids, and puts them in place of the numbers in a message.
func TestUnnamedNodesAreNumberedAsInTheCallersNetwork(t *testing.T) {
	number, conflicts := regexp.MustCompile(`#\d+`), 0
	for seed := 1; seed <= 1500; seed++ {
		unnamed, named := testkit.Tangle(seed), testkit.Tangle(seed)
		for node := range named.Nodes {
			unnamed.Nodes[node].ID, named.Nodes[node].ID = "", "#"+strconv.Itoa(node)
		}
		if got := solve(unnamed, model.SharingNone, model.MinMaxLoad).Outcome.Conflict; got != nil {
			conflicts++
			if want := solve(named, model.SharingNone, model.MinMaxLoad).Outcome.Conflict; number.ReplaceAllString(got.Message, `"$0"`) != want.Message {
				t.Fatalf("seed %d: %s\nwant %s", seed, got.Message, want.Message)
			}
		}
	}
	if conflicts < 100 {
		t.Fatalf("only %d networks were infeasible", conflicts)
	}
}
