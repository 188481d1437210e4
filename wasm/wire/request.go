package wire

import (
	"errors"
	"math"
	"time"
	"unsafe"

	"github.com/mailru/easyjson/jlexer"
)

// ErrMalformed means that the SDK and the module disagree about the format.
var ErrMalformed = errors.New("the module cannot read the SDK's request: use the gridbalance.wasm of the same release")

// Decode reads a header, and reports whether it could.
func (h *Header) Decode(text []byte) bool {
	lexer := jlexer.Lexer{Data: text}
	h.UnmarshalEasyJSON(&lexer)
	return lexer.Ok()
}

// Limits returns the header's limits in the solver's units.
func (h *Header) Limits() (timeLimit time.Duration, workLimit, workCeiling int64, memoryLimit int) {
	timeLimit = time.Duration(limit(h.TimeLimit * float64(time.Millisecond)))
	return timeLimit, limit(h.WorkLimit), limit(h.WorkCeiling), int(limit(h.MemoryLimit * (1 << 20)))
}

// limit rounds up, so that a tiny limit does not turn into none, and leaves
// room for a huge one to be added to a clock.
func limit(value float64) int64 { return int64(min(math.Ceil(value), 1<<60)) }

// View returns the first n values that the bytes hold, without a copy, and the bytes that follow.
func View[T float64 | int32 | uint8](bytes []byte, n int) (values []T, rest []byte) {
	rest = bytes[n*int(unsafe.Sizeof(values[0])):]
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(bytes))), n), rest
}

// Reader takes numbers off a column. Past the end it gives 0, and notes that.
type Reader struct {
	Numbers []float64
	next    int
}

// Number takes the next number.
func (r *Reader) Number() float64 {
	r.next++
	if r.next > len(r.Numbers) {
		return 0
	}
	return r.Numbers[r.next-1]
}

// Finished reports whether exactly all the numbers were taken.
func (r *Reader) Finished() bool { return r.next == len(r.Numbers) }

// SetInt sets a whole number of any type, even one that has no name outside the solver.
func SetInt[T ~int | ~int32 | ~int64 | ~uint8](to *T, value float64) { *to = T(value) }

// MakeList takes a count, and makes room for so many items.
func MakeList[S ~[]T, T any](r *Reader, list *S) {
	switch count := r.Number(); {
	case !(0 <= count && count <= float64(len(r.Numbers)-r.next)):
		r.next = len(r.Numbers) + 1
	case count > 0:
		*list = make(S, int(count))
	}
}

// MakeOptional takes a flag and, if that is set, makes room for a value.
func MakeOptional[T any](r *Reader, value **T) {
	if r.Number() != 0 {
		*value = new(T)
	}
}
