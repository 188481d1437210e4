package networkjson

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"
)

// decode returns the data as UTF-8, without what editors put around a text.
func decode(data []byte) (text []byte, isUnicode bool, err error) {
	switch width, order := unitOf(data); {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return nil, false, unreadable("This is a workbook or a zip file." + convertFirst)
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return nil, false, unreadable("This file is compressed with gzip. Unpack it first.")
	case width > 1:
		text, isUnicode = fromUnits(data, width, order)
	case utf8.Valid(data) || bytes.HasPrefix(data, []byte("\uFEFF")):
		text, isUnicode = data, utf8.Valid(data)
	default:
		return trimmed(fromWindows1252(data)), false, nil
	}
	if !isUnicode {
		return nil, false, unreadable("The file is not valid Unicode text. It may be cut short or damaged.")
	}
	return trimmed(text), true, nil
}

// trimmed drops byte-order marks, and the Ctrl-Z with which DOS programs end a file.
func trimmed(text []byte) []byte {
	return bytes.TrimSuffix(bytes.TrimLeft(text, "\uFEFF"), []byte("\x1a"))
}

// unitOf tells the size and the order of the code units from the byte-order mark, or from the zero bytes of the first character.
func unitOf(data []byte) (width int, order binary.ByteOrder) {
	isStart := func(unit uint32) bool { return unit == 0xFEFF || 0 < unit && unit < utf8.RuneSelf }
	for _, width := range []int{4, 2} {
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			if len(data) >= width && isStart(unitAt(data, width, order)) {
				return width, order
			}
		}
	}
	return 1, nil
}

func unitAt(data []byte, width int, order binary.ByteOrder) uint32 {
	if width == 4 {
		return order.Uint32(data)
	}
	return uint32(order.Uint16(data))
}

// fromUnits decodes UTF-16 or UTF-32.
func fromUnits(data []byte, width int, order binary.ByteOrder) (text []byte, valid bool) {
	for ; len(data) >= width; data = data[width:] {
		r := rune(unitAt(data, width, order))
		if width == 2 && utf16.IsSurrogate(r) && len(data) >= 4 {
			data = data[2:]
			if r = utf16.DecodeRune(r, rune(order.Uint16(data))); r == utf8.RuneError {
				return nil, false
			}
		}
		if !utf8.ValidRune(r) {
			return nil, false
		}
		text = utf8.AppendRune(text, r)
	}
	return text, len(data) == 0
}

var windows1252From0x80 = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")

func fromWindows1252(data []byte) (text []byte) {
	for _, b := range data {
		r := rune(b)
		if 0x80 <= b && b < 0xa0 {
			r = windows1252From0x80[b-0x80]
		}
		text = utf8.AppendRune(text, r)
	}
	return text
}
