package wire

import (
	"encoding/binary"
	"slices"
	"unsafe"

	"github.com/mailru/easyjson/jwriter"

	"gridbalance/solver"
)

// Encode appends the reply's JSON to buffer, after its length as a uint32.
func (r *Reply) Encode(buffer []byte) []byte {
	var w jwriter.Writer
	r.MarshalEasyJSON(&w)
	buffer = binary.LittleEndian.AppendUint32(buffer, uint32(w.Size()))
	return append(buffer, w.Buffer.BuildBytes()...)
}

// Failed is the last reply of a call that ended in an error.
func Failed(err error) *Reply {
	failure := &Failure{Code: "internal", Message: err.Error()}
	if bad, ok := err.(*solver.Error); ok {
		failure.Code, failure.Path, failure.Nodes = string(bad.Code), bad.Path, bad.Nodes
	}
	return &Reply{Done: true, Error: failure}
}

// Record is a result as numbers, words, and columns that stay where the solver left them.
type Record struct {
	numbers []float64
	columns [][]byte
	words   []string
}

// Add writes a number.
func (r *Record) Add(number float64) { r.numbers = append(r.numbers, number) }

// Flag writes 1 or 0.
func (r *Record) Flag(set bool) {
	if set {
		r.Add(1)
	} else {
		r.Add(0)
	}
}

// Word writes a text as its index among the words. Those that recur, such as kinds, are few and come early.
func (r *Record) Word(word string) {
	index := slices.Index(r.words[:min(len(r.words), 8)], word)
	if index < 0 {
		index, r.words = len(r.words), append(r.words, word)
	}
	r.Add(float64(index))
}

// AddColumn writes the size of a column, and keeps the column.
func AddColumn[T float64 | complex128 | bool](r *Record, values []T) {
	r.columns = append(r.columns, bytesOf(values))
	r.Add(float64(len(bytesOf(values))))
}

// Reply is the last reply of the call. It must be kept until its places are read.
func (r *Record) Reply() *Reply {
	places := append(make([]Place, 0, 1+len(r.columns)), placeOf(bytesOf(r.numbers)))
	for _, column := range r.columns {
		places = append(places, placeOf(column))
	}
	return &Reply{Done: true, Places: places, Words: r.words, record: r}
}

func bytesOf[T any](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(values[0])))
}

func placeOf(bytes []byte) Place {
	return Place{Address: uint64(uintptr(unsafe.Pointer(unsafe.SliceData(bytes)))), Length: len(bytes)}
}
