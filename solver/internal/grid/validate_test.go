package grid

import (
	"math"
	"testing"

	"gridbalance/solver/internal/refusal"
)

func valid() *Grid {
	return &Grid{
		Buses:      []Bus{{KV: 20}, {KV: 20}},
		Branches:   []Branch{{To: 1, Impedance: -1 - 2i}},
		Sources:    []Source{{Angle: -180}, {Voltage: 1, Angle: 180}, {Voltage: 2, OutOfService: true}},
		Loads:      []Load{{Bus: 1, Power: -3}},
		Generators: []Generator{{Voltage: 1}},
		Shunts:     []Shunt{{Bus: 1}},
	}
}

func TestValidateNamesThePlace(t *testing.T) {
	if err := Validate(valid()); err != nil {
		t.Fatal(err)
	}
	nan := math.NaN()
	for path, spoil := range map[string]func(*Grid){
		"buses[1].kv":           func(g *Grid) { g.Buses[1].KV = -20 },
		"buses[0].maxVoltage":   func(g *Grid) { g.Buses[0].MaxVoltage = nan },
		"branches[0].from":      func(g *Grid) { g.Branches[0].From = -1 },
		"branches[0].to":        func(g *Grid) { g.Branches[0].To = 0 },
		"branches[0].x":         func(g *Grid) { g.Branches[0].Impedance = complex(1, nan) },
		"branches[0].rReverse":  func(g *Grid) { g.Branches[0] = Branch{To: 1, ReverseImpedance: 1} },
		"branches[0].b":         func(g *Grid) { g.Branches[0].ShuntTo = complex(0, math.Inf(1)) },
		"branches[0].ratio":     func(g *Grid) { g.Branches[0].Ratio = 1e-300 },
		"branches[0].maxKa":     func(g *Grid) { g.Branches[0].MaxKA[1] = -1 },
		"branches[0].switches":  func(g *Grid) { g.Branches[0].Opens = 4 },
		"sources":               func(g *Grid) { g.Buses[0].OutOfService = true },
		"sources[0].bus":        func(g *Grid) { g.Sources[0].Bus = 2 },
		"sources[1].angle":      func(g *Grid) { g.Sources[1].Angle = 0 },
		"sources[2].voltage":    func(g *Grid) { g.Sources[2].OutOfService = false },
		"loads[0].p":            func(g *Grid) { g.Loads[0].Current = complex(nan, 0) },
		"generators[0].voltage": func(g *Grid) { g.Generators[0].Voltage = 1.01 },
		"shunts[0].bus":         func(g *Grid) { g.Shunts[0].Bus = 7 },
		"shunts":                func(g *Grid) { g.Shunts = make([]Shunt, MaxElements+1) },
	} {
		g := valid()
		spoil(g)
		if err, ok := Validate(g).(*refusal.Error); !ok || err.Path != path {
			t.Errorf("%s: got %v", path, err)
		}
	}
}
