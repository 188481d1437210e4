package networkjson

import (
	"encoding/json"
	"fmt"
	"strconv"

	"gridbalance/solver/internal/refusal"
)

// object is a JSON object. A key that holds null counts as absent.
type object map[string]any

// number reads as JavaScript does: one too large for a float is an infinity.
func (o object) number(key string) (value float64, isNumber bool) {
	digits, isNumber := o[key].(json.Number)
	value, _ = digits.Float64()
	return value, isNumber
}

// describe completes "it is …" for the value of a key.
func (o object) describe(key string) string {
	if _, present := o[key]; !present {
		return "missing"
	}
	return describe(o[key])
}

func describe(value any) string {
	switch value := value.(type) {
	case nil:
		return "null"
	case string:
		return "the text " + quote(value)
	case []any:
		return "an array"
	case map[string]any:
		return "an object"
	case json.Number:
		number, _ := value.Float64()
		return refusal.Figure(number)
	}
	return fmt.Sprint(value)
}

func mustBe(subject, expected, found string) string {
	return subject + " must be " + expected + ", but it is " + found + "."
}

// quote shows text so that it can neither flood nor steer a terminal.
func quote(text string) string {
	if head := fmt.Sprintf("%.80s", text); head != text {
		text = head + "…"
	}
	return strconv.Quote(text)
}
