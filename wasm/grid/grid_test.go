package grid

import (
	"encoding/binary"
	"testing"

	"gridbalance/wasm/wire"
)

func TestDecodeTakesOneLengthOnly(t *testing.T) {
	// One bus, and then only empty lists and default options.
	column, _ := binary.Append(nil, binary.LittleEndian, [100]float64{1, 20})
	for _, call := range []wire.CallName{wire.PowerFlow, wire.Plan} {
		var taken []int
		for length := range column {
			if _, understood := Decode(&wire.Header{Call: call}, column[:length]); understood {
				taken = append(taken, length)
			}
		}
		if len(taken) != 1 {
			t.Errorf("%s took the lengths %v", call, taken)
		}
	}
}
