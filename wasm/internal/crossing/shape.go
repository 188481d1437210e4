package main

import (
	"fmt"
	"go/types"
	"log"
	"strings"
)

// shape is how one type crosses. Inward, golang reads what typescript writes; outward, it is the other way round.
// In the code $ stands for the value, and r for the reader or writer.
type shape struct {
	tsType, golang, typescript string
	// width is how many numbers it takes, or 0 if that varies.
	width int
}

var (
	inwardBasics = map[types.BasicInfo]shape{
		types.IsFloat:   {"number", "$ = r.Number()", "r.push($);", 1},
		types.IsInteger: {"number", "wire.SetInt(&$, r.Number())", "r.push($);", 1},
		types.IsBoolean: {"boolean", "$ = r.Number() != 0", "r.push(Number($));", 1},
		types.IsComplex: {"[number, number]", "$ = complex(r.Number(), r.Number())", "r.push($[0]); r.push($[1]);", 2},
	}
	outwardBasics = map[types.BasicInfo]shape{
		types.IsFloat:   {"number", "r.Add($)", "r.number()", 1},
		types.IsInteger: {"number", "r.Add(float64($))", "r.number()", 1},
		types.IsBoolean: {"boolean", "r.Flag($)", "r.number() !== 0", 1},
		types.IsComplex: {"[number, number]", "r.Add(real($))\nr.Add(imag($))", "[r.number(), r.number()]", 2},
		types.IsString:  {"string", "r.Word(string($))", "r.word()", 1},
	}
	// A complex number takes two places in its array.
	typedArrays = map[string]string{
		"float64": "Float64Array", "complex128": "Float64Array", "bool": "Uint8Array", "uint8": "Uint8Array", "int32": "Int32Array",
	}
)

func of(code, value string) string { return strings.ReplaceAll(code, "$", value) }

func (o *output) either(inward, outward shape) shape {
	if o.inward {
		return inward
	}
	return outward
}

func (o *output) shapeOf(t types.Type) shape {
	if t.String() == "math/big.Rat" {
		return shape{"string", "r.Word($.RatString())", "r.word()", 1}
	}
	named, isNamed := types.Unalias(t).(*types.Named)
	switch u := t.Underlying().(type) {
	case *types.Basic:
		kind := u.Info() &^ types.IsUnsigned
		if basic := o.either(inwardBasics[kind], outwardBasics[kind]); basic.tsType != "" && isNamed {
			return o.enum(named, basic)
		} else if basic.tsType != "" {
			return basic
		}
	case *types.Struct:
		return o.structure(named)
	case *types.Pointer:
		item := o.shapeOf(u.Elem())
		ifSet := "\nif v := $; v != nil {\n" + of(item.golang, "(*v)") + "\n}"
		return o.either(
			shape{item.tsType + " | undefined", "wire.MakeOptional(r, &$)" + ifSet, "r.push(Number($ !== undefined)); if ($ !== undefined) { " + item.typescript + " }", 0},
			shape{item.tsType + " | undefined", "r.Flag($ != nil)" + ifSet, "r.number() !== 0 ? " + item.typescript + " : undefined", 0})
	case *types.Array:
		item, n := o.shapeOf(u.Elem()), int(u.Len())
		var golang, typescript []string
		for i := range n {
			golang = append(golang, of(item.golang, fmt.Sprintf("$[%d]", i)))
			typescript = append(typescript, of(item.typescript, fmt.Sprintf("$[%d]", i)))
		}
		tuple := "[" + strings.Repeat(", "+item.tsType, n)[2:] + "]"
		return o.either(
			shape{tuple, strings.Join(golang, "\n"), strings.Join(typescript, " "), n * item.width},
			shape{tuple, strings.Join(golang, "\n"), "[" + strings.Join(typescript, ", ") + "]", n * item.width})
	case *types.Slice:
		// A result's figures are copied whole. Its indices are mostly few, and make a plain list.
		if array := typedArrays[u.Elem().String()]; !o.inward && !o.json && array != "" && array != "Int32Array" {
			return shape{array, "wire.AddColumn(r, $)", "r.next" + array + "()", 0}
		}
		item := o.shapeOf(u.Elem())
		each := "\nfor i := range $ {\nv := &$[i]\n" + of(item.golang, "(*v)") + "\n}"
		return o.either(
			shape{"ReadonlyArray<" + item.tsType + ">", "wire.MakeList(r, &$)" + each, "r.push($.length); $.forEach((item) => { " + of(item.typescript, "item") + " });", 0},
			shape{"Array<" + item.tsType + ">", "r.Add(float64(len($)))" + each, "r.list(() => " + item.typescript + ")", 0})
	}
	log.Fatalf("The type %s cannot cross. Leave its field out with the tag omit, or add it to shapeOf.", t)
	return shape{}
}
