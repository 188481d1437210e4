package wire

import (
	"math"

	"github.com/mailru/easyjson/jlexer"
	"github.com/mailru/easyjson/jwriter"
)

// Number is a figure that may have overflowed. JSON has no word for infinity,
// but JavaScript reads 1e999 as that.
type Number float64

// MarshalEasyJSON writes the number.
func (n Number) MarshalEasyJSON(w *jwriter.Writer) {
	switch value := float64(n); {
	case math.IsInf(value, 1):
		w.RawString("1e999")
	case math.IsInf(value, -1):
		w.RawString("-1e999")
	case math.IsNaN(value):
		w.RawString("null")
	default:
		w.Float64(value)
	}
}

// UnmarshalEasyJSON reads a finite number.
func (n *Number) UnmarshalEasyJSON(l *jlexer.Lexer) { *n = Number(l.Float64()) }
