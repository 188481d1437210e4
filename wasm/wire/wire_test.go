package wire

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"
)

func TestLimitsKeepTinyAndHugeOnes(t *testing.T) {
	var header Header
	if !header.Decode([]byte(`{"timeLimit":1e-9,"workLimit":1e300,"memoryLimit":2}`)) || header.Decode([]byte(`{"call":`)) {
		t.Fatal("only the whole header must be read")
	}
	if time, work, ceiling, memory := header.Limits(); time != 1 || work != 1<<60 || ceiling != 0 || memory != 2<<20 {
		t.Errorf("got %d, %d, %d and %d", time, work, ceiling, memory)
	}
}

func TestMakeListRefusesACountThatTheColumnCannotHold(t *testing.T) {
	for _, count := range []float64{-1, 1, 1e18, math.NaN()} {
		var list []int
		in := &Reader{Numbers: []float64{count}}
		if MakeList(in, &list); in.Finished() || list != nil {
			t.Errorf("%v: made %v", count, list)
		}
	}
}

func TestRecordSharesWordsAndColumnsInPlace(t *testing.T) {
	var record Record
	column := []complex128{1, 2i}
	for _, word := range []string{"a", "", "a"} {
		record.Word(word)
	}
	AddColumn(&record, column)
	reply := record.Reply()
	if !slices.Equal(record.numbers, []float64{0, 1, 0, 32}) || !slices.Equal(reply.Words, []string{"a", ""}) {
		t.Errorf("got %v with %q", record.numbers, reply.Words)
	}
	if len(reply.Places) != 2 || reply.Places[0].Length != 32 || reply.Places[1] != placeOf(bytesOf(column)) {
		t.Errorf("got %v", reply.Places)
	}
}

func TestEncodeCarriesOverflow(t *testing.T) {
	encoded := (&Reply{Progress: &Progress{Value: Number(math.Inf(1)), Bound: 0.5}}).Encode(nil)
	const want = `{"done":false,"progress":{"value":1e999,"bound":0.5}}`
	if length := binary.LittleEndian.Uint32(encoded); int(length) != len(want) || string(encoded[4:]) != want {
		t.Errorf("got %s, with the length %d", encoded[4:], length)
	}
}
