package network

import (
	"encoding/binary"
	"reflect"
	"testing"

	"gridbalance/solver"
	"gridbalance/wasm/wire"
)

func twoNodes() []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, []float64{0, 7, 0.1, 0, 3})
	data, _ = binary.Append(data, binary.LittleEndian, []int32{1, 0})
	return append(data, byte(Sink)|byte(solver.RoleSpare)<<RoleShift, byte(Switch)|OutOfService, 1)
}

func TestColumnsHoldANetwork(t *testing.T) {
	columns, _ := viewColumns(twoNodes(), 2, 1)
	want := &solver.Network{
		Nodes: []solver.Node{{Kind: Sink, Demand: 0.1, Role: solver.RoleSpare}, {Kind: Switch, Capacity: 7, OutOfService: true}},
		Edges: []solver.Edge{{From: 1, To: 0, Capacity: 3}},
	}
	if got := columns.network(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestDecodeTakesOneLayoutOnly(t *testing.T) {
	var taken []wire.Header
	for nodes := -1; nodes < 4; nodes++ {
		for options := range 100 {
			header := wire.Header{Call: wire.Evaluate, Nodes: nodes, Edges: 1, Options: make([]float64, options)}
			if _, understood := Decode(&header, twoNodes()); understood {
				taken = append(taken, header)
			}
		}
	}
	if len(taken) != 1 || taken[0].Nodes != 2 {
		t.Errorf("took %+v", taken)
	}
}
