package solver_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/network/testkit"
)

func readJSON(t *testing.T, path string, into any) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, into)
	}
	if err != nil {
		t.Fatal(err)
	}
}

// sharedNetwork reads a file in the SDK's format from beside the checkout.
func sharedNetwork(t *testing.T, path string) *solver.Network {
	if _, err := os.Stat("../../shared/networks"); errors.Is(err, fs.ErrNotExist) {
		t.Skip("../shared/networks is absent")
	}
	return networkAt(t, "../../shared/"+path)
}

// networkAt reads a file in the SDK's format.
func networkAt(t *testing.T, path string) *solver.Network {
	var file struct {
		Nodes []struct {
			ID, Type string
			Capacity *float64
			Demand   float64
			Open     bool
		}
		Edges []struct {
			From, To string
			Capacity *float64
		}
	}
	readJSON(t, path, &file)
	rating := func(capacity *float64) float64 {
		if capacity == nil {
			return solver.Unlimited
		}
		return *capacity
	}
	network, index := &solver.Network{}, map[string]int32{}
	for _, node := range file.Nodes {
		switch node.Type {
		case "source":
			index[node.ID] = network.AddSource(node.ID, *node.Capacity)
		case "sink":
			index[node.ID] = network.AddSink(node.ID, node.Demand)
		default:
			index[node.ID] = network.AddSwitch(node.ID, rating(node.Capacity))
			network.Nodes[index[node.ID]].Open = node.Open
		}
	}
	for _, edge := range file.Edges {
		network.Edges = append(network.Edges, solver.Edge{From: index[edge.From], To: index[edge.To], Capacity: rating(edge.Capacity)})
	}
	return network
}

func TestCasesHaveTheirKnownOptima(t *testing.T) {
	var expected struct {
		Cases []struct {
			File, Family, Sharing string
			Size, Seed            int
			MinMax                [2]float64 `json:"min-max-load"`
			MaxMin                [2]float64 `json:"max-min-load"`
			Reserve               [2]float64 `json:"min-load-reserve"`
		}
	}
	readJSON(t, "../cases/expected.json", &expected)
	if len(expected.Cases) == 0 {
		t.Fatal("there are no cases")
	}
	sharings := map[string]solver.Sharing{"equal": solver.SharingEqual, "none": solver.SharingNone}
	for i, c := range expected.Cases {
		t.Run(fmt.Sprint(i, " ", c.File, c.Family), func(t *testing.T) {
			var network *solver.Network
			if c.File != "" {
				network = sharedNetwork(t, c.File)
			} else {
				network = testkit.Families[c.Family](c.Size, c.Seed)
			}
			for objective, known := range map[solver.Objective][2]float64{solver.MinMaxLoad: c.MinMax, solver.MaxMinLoad: c.MaxMin, solver.MinLoadReserve: c.Reserve} {
				got := mustSolve(t, network, solver.Options{Objective: objective, Sharing: sharings[c.Sharing]})
				if got.Status != solver.Optimal || got.Value < known[0] || got.Value > known[1] {
					t.Errorf("objective %d: %v %v, want %v", objective, got.Status, got.Value, known)
				}
			}
		})
	}
}
