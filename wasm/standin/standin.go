// Package standin takes the place of net and encoding/json in the copy of
// easyjson that is linked into the module (see scripts/module.mjs). Easyjson
// uses three small things of them, but importing them costs 50 KB gzipped.
package standin

import "io"

// Buffers stands for net.Buffers.
type Buffers [][]byte

// WriteTo writes the buffers in order.
func (b Buffers) WriteTo(w io.Writer) (total int64, err error) {
	for _, buffer := range b {
		n, err := w.Write(buffer)
		total += int64(n)
		if err != nil {
			return total, err
		}
	}
	return total, nil
}

// Number stands for json.Number.
type Number string

// Valid stands for json.Valid. Easyjson asks it only about an array or object
// under an unknown key. The SDK sends none, so all are refused.
func Valid([]byte) bool { return false }
