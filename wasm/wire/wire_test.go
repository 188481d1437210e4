package wire

import (
	"encoding/binary"
	"math"
	"reflect"
	"strings"
	"testing"

	"gridbalance/solver"
)

const header = `{"evaluate":true,"nodes":2,"edges":1,"objective":"max-min-load","sharing":"none",` +
	`"ties":"choose","method":"rounded-flow","timeLimit":1e-9,"workLimit":1e300,"memoryLimit":2}`

func columns() []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, []float64{0.1, 7, 3})
	data, _ = binary.Append(data, binary.LittleEndian, []int32{1, 0})
	return append(data, byte(solver.Sink), byte(solver.Switch)|outOfService, 1)
}

func TestDecode(t *testing.T) {
	request, err := Decode([]byte(header), columns())
	if err != nil {
		t.Fatal(err)
	}
	want := &Request{
		Header: request.Header,
		Network: &solver.Network{
			Nodes: []solver.Node{{Kind: solver.Sink, Demand: 0.1}, {Kind: solver.Switch, Capacity: 7, OutOfService: true}},
			Edges: []solver.Edge{{From: 1, To: 0, Capacity: 3}},
		},
		Orientation: solver.Orientation{true},
		Options: solver.Options{
			Objective: solver.MaxMinLoad, Sharing: solver.SharingNone, Ties: solver.TiesChoose, Method: solver.RoundedFlow,
			TimeLimit: 1, WorkLimit: 1 << 60, MemoryLimit: 2 << 20,
		},
	}
	if !reflect.DeepEqual(request, want) {
		t.Errorf("got %+v, want %+v", request, want)
	}
}

func TestDecodeRefusesAnotherFormat(t *testing.T) {
	for _, bad := range []string{
		"",
		header[:30],
		strings.Replace(header, `"nodes":2`, `"nodes":3`, 1),
		strings.Replace(header, "choose", "guess", 1),
	} {
		if _, err := Decode([]byte(bad), columns()); err != ErrMalformed {
			t.Errorf("%q: got %v", bad, err)
		}
	}
}

func TestSolvedCarriesSwitchingAndOverflow(t *testing.T) {
	encoded := Solved(&solver.Solution{
		Status: solver.Stopped,
		Flows:  &solver.Flows{},
		Switching: &solver.Switching{
			Actions: []solver.Action{{Switch: 4, Open: true}},
			Before:  &solver.Before{Flows: &solver.Flows{MaxLoad: math.Inf(1)}},
		},
	}).Encode(nil)
	text := string(encoded[4:])
	if length := binary.LittleEndian.Uint32(encoded); int(length) != len(text) {
		t.Errorf("the length is given as %d, but is %d", length, len(text))
	}
	for _, part := range []string{`"status":"stopped"`, `"actions":[{"switch":4,"open":true}]`, `"before":{"minLoad":0,"maxLoad":1e999`} {
		if !strings.Contains(text, part) {
			t.Errorf("%s lacks %s", text, part)
		}
	}
}
