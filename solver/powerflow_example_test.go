package solver_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"

	"gridbalance/solver"
)

func ExamplePowerFlow() {
	feeder := &solver.Grid{
		Buses:    []solver.Bus{{KV: 20}, {KV: 20}},
		Branches: []solver.Branch{{From: 0, To: 1, Impedance: 4 + 3i, MaxKA: [2]float64{0.15, 0.15}}},
		Sources:  []solver.GridSource{{Bus: 0}},
		Loads:    []solver.Load{{Bus: 1, Power: 5 + 2i}},
	}
	flow, err := solver.PowerFlow(context.Background(), feeder, solver.PowerFlowOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f per unit, %.0f kW lost\n", flow.MinVoltage, 1000*flow.Losses)
	for _, violation := range flow.Violations {
		fmt.Printf("%s of branch %d: %.0f%%\n", violation.Kind, violation.Element.Index, 100*violation.Value)
	}
	// Output:
	// 0.9299 per unit, 335 kW lost
	// overload of branch 0: 111%
}

// The second bus is cut off, so its voltage is NaN.
func ExamplePowerFlow_json() {
	feeder := &solver.Grid{
		Buses:    []solver.Bus{{KV: 20}, {KV: 20}},
		Branches: []solver.Branch{{From: 0, To: 1, Impedance: 4 + 3i, Open: solver.BothEnds}},
		Sources:  []solver.GridSource{{Bus: 0}},
		Loads:    []solver.Load{{Bus: 1, Power: 5 + 2i}},
	}
	flow, err := solver.PowerFlow(context.Background(), feeder, solver.PowerFlowOptions{})
	if err != nil {
		log.Fatal(err)
	}
	text, err := json.Marshal(flow)
	if err != nil {
		log.Fatal(err)
	}
	var stored solver.PowerFlowResult
	if err := json.Unmarshal(text, &stored); err != nil {
		log.Fatal(err)
	}
	fmt.Println(stored.Voltage, stored.Violations[0].Kind)
	// Output: [1 NaN] unsupplied
}
