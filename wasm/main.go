//go:build wasip1

// Command wasm is the WebAssembly module. The host fills the buffer that
// reserve gives, calls begin, and then step until a reply says that it is done.
// The module never calls back into the host, beyond WASI's clock and stderr.
package main

import (
	"runtime"
	"unsafe"

	"gridbalance/wasm/grid"
	"gridbalance/wasm/job"
	"gridbalance/wasm/network"
	"gridbalance/wasm/wire"
)

// A buffer up to this size is used again by the next call.
const keptBytes = 1 << 20

var (
	input, output []byte
	jobs          = map[uint32]*job.Job{}
	// finished holds the columns of the last reply until the next call.
	finished *wire.Reply
)

var decoders = map[wire.CallName]func(*wire.Header, []byte) (job.Work, bool){
	wire.Solve: network.Decode, wire.Evaluate: network.Decode, wire.PowerFlow: grid.Decode, wire.Plan: grid.Decode,
}

// Only the host calls these, which staticcheck cannot see.
var _ = []any{reserve, begin, step, stop, cancel}

func main() {}

// reserve returns room for a call's columns and, after them, its header.
//
//go:wasmexport gridbalance_reserve
func reserve(size uint32) *byte {
	runtime.KeepAlive(finished)
	finished = nil
	if cap(input) < int(size) {
		input = make([]byte, size)
	}
	input = input[:size]
	return unsafe.SliceData(input)
}

// begin reads the reserved buffer as the call with the given number. It
// returns a reply only if it cannot.
//
//go:wasmexport gridbalance_begin
func begin(id, columnBytes uint32) *byte {
	var header wire.Header
	var work job.Work
	understood := header.Decode(input[columnBytes:]) && decoders[header.Call] != nil
	if understood {
		work, understood = decoders[header.Call](&header, input[:columnBytes])
	}
	if cap(input) > keptBytes {
		input = nil
	}
	if !understood {
		return tell(wire.Failed(wire.ErrMalformed))
	}
	jobs[id] = job.New(work, header.Progress)
	return nil
}

// step runs a call for about a millisecond, and returns a reply if it has news.
//
//go:wasmexport gridbalance_step
func step(id uint32) *byte {
	reply := jobs[id].Step()
	if reply == nil {
		return nil
	}
	if reply.Done {
		finished = reply
		delete(jobs, id)
	}
	return tell(reply)
}

// stop asks a call to end with its best answer, which the next steps give.
//
//go:wasmexport gridbalance_stop
func stop(id uint32) { jobs[id].Stop() }

// cancel ends a call that is not yet done.
//
//go:wasmexport gridbalance_cancel
func cancel(id uint32) {
	jobs[id].Cancel()
	delete(jobs, id)
}

func tell(reply *wire.Reply) *byte {
	if cap(output) > keptBytes {
		output = nil
	}
	output = reply.Encode(output[:0])
	return unsafe.SliceData(output)
}
