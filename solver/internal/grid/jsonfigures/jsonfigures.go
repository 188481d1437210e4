// Package jsonfigures passes a grid's results through encoding/json, which refuses their NaNs and complex numbers.
// NaN becomes null, an infinity "Infinity" or "-Infinity", and a complex number a pair.
package jsonfigures

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
)

// Marshal is json.Marshal for a struct, and calls no method of it.
func Marshal[T any](value *T) ([]byte, error) { return json.Marshal(viewOf(value)) }

// Unmarshal reads what Marshal wrote.
func Unmarshal[T any](data []byte, value *T) error { return json.Unmarshal(data, viewOf(value)) }

// viewOf returns a pointer to the same memory, whose floats are figures. So a field that a result gains needs no code here.
func viewOf[T any](value *T) any {
	return reflect.NewAt(withFigures(reflect.TypeFor[T]()), reflect.ValueOf(value).UnsafePointer()).Interface()
}

// withFigures returns a type with the same layout. The type must not contain itself.
func withFigures(t reflect.Type) reflect.Type {
	switch t.Kind() {
	case reflect.Float64:
		return reflect.TypeFor[figure]()
	case reflect.Complex128:
		return reflect.TypeFor[[2]figure]()
	case reflect.Pointer:
		return reflect.PointerTo(withFigures(t.Elem()))
	case reflect.Slice:
		return reflect.SliceOf(withFigures(t.Elem()))
	case reflect.Struct:
		fields := slices.Collect(t.Fields())
		for i := range fields {
			fields[i].Type = withFigures(fields[i].Type)
		}
		return reflect.StructOf(fields)
	}
	return t
}

type figure float64

func (f figure) MarshalJSON() ([]byte, error) {
	switch x := float64(f); {
	case math.IsNaN(x):
		return []byte("null"), nil
	case math.IsInf(x, 1):
		return []byte(`"Infinity"`), nil
	case math.IsInf(x, -1):
		return []byte(`"-Infinity"`), nil
	}
	return json.Marshal(float64(f))
}

func (f *figure) UnmarshalJSON(data []byte) error {
	switch string(data) {
	case "null":
		*f = figure(math.NaN())
	case `"Infinity"`:
		*f = figure(math.Inf(1))
	case `"-Infinity"`:
		*f = figure(math.Inf(-1))
	default:
		return json.Unmarshal(data, (*float64)(f))
	}
	return nil
}
