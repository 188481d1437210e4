package main

import (
	"cmp"
	"fmt"
	"go/constant"
	"go/types"
	"log"
	"reflect"
	"regexp"
	"slices"
	"strings"
)

var (
	// A type with constants is a set of words to the SDK, but these are sets of bits.
	bitSets = []string{"grid.Ends"}
	// These words may also be empty.
	optionalWords = []string{"powerflow.Cause", "outcome.Reason"}
	// These pointers are never nil.
	alwaysSet = []string{"Plan.Before", "Plan.After", "Fractions.MinLoad", "Fractions.MaxLoad", "Fractions.LoadReserve"}
)

// enum gives a type its constants as words: a text's own, and for a number its name, so that TiesKeep is "keep".
func (o *output) enum(t *types.Named, basic shape) shape {
	name, fullName := t.Obj().Name(), types.TypeString(t, (*types.Package).Name)
	constants := slices.DeleteFunc(constantsIn(t.Obj().Pkg()), func(c *types.Const) bool { return !types.Identical(c.Type(), t) })
	if len(constants) == 0 || slices.Contains(bitSets, fullName) {
		return basic
	}
	slices.SortStableFunc(constants, func(a, b *types.Const) int { return cmp.Compare(numberOf(a), numberOf(b)) })
	first, words := numberOf(constants[0]), make([]string, len(constants))
	for i, c := range constants {
		switch {
		case basic.tsType == "string":
			words[i] = c.Val().ExactString()
		case numberOf(c) == first+i:
			words[i] = `"` + strings.ToLower(split(strings.TrimPrefix(c.Name(), name), "-")) + `"`
		default:
			log.Fatalf("The constants of %s do not count up. Add it to bitSets.", fullName)
		}
	}
	if slices.Contains(optionalWords, fullName) {
		words = append(words, `""`)
	}
	o.declare("export type %s = %s;", name, strings.Join(words, " | "))
	if basic.tsType == "string" {
		return shape{name, basic.golang, basic.typescript + " as " + name, 1}
	}
	list := upperSnake(name) + "_WORDS"
	o.declare("export const %s: readonly %s[] = [%s];", list, name, strings.Join(words, ", "))
	write, read := fmt.Sprintf("r.push(%d + %s.indexOf($));", first, list), fmt.Sprintf("%s[r.number() - %d]", list, first)
	return o.either(shape{name, basic.golang, write, 1}, shape{name, basic.golang, read, 1})
}

// structure declares a struct's interface, and the function that writes or reads its fields in order.
func (o *output) structure(t *types.Named) shape {
	name, omitted := t.Obj().Name(), o.omitted
	o.omitted = nil
	var members, golang, typescript, places, itemWidths []string
	width, isFixed := 0, true
	for _, f := range fieldsOf(t) {
		if slices.Contains(omitted, f.Name()) {
			continue
		}
		fieldType := f.Type()
		if slices.Contains(alwaysSet, name+"."+f.Name()) {
			fieldType = fieldType.(*types.Pointer).Elem()
		}
		member, key := o.shapeOf(fieldType), f.key()
		golang = append(golang, of(member.golang, "$."+f.Name()))
		if o.inward {
			typescript = append(typescript, of(member.typescript, "v."+key))
		} else {
			typescript = append(typescript, "  "+key+": "+member.typescript+",")
		}
		places = append(places, fmt.Sprint(key, ": ", width))
		width, isFixed = width+member.width, isFixed && member.width > 0
		if list, isList := fieldType.Underlying().(*types.Slice); isList && o.inward && o.shapeOf(list.Elem()).width > 0 {
			itemWidths = append(itemWidths, fmt.Sprint(key, ": ", o.shapeOf(list.Elem()).width))
		}
		if strings.HasSuffix(f.tag.Get("json"), ",omitempty") {
			key += "?"
		}
		members = append(members, key+": "+member.tsType+";")
	}

	o.declare("export interface %s {\n  %s\n}", name, strings.Join(members, "\n  "))
	body := strings.Join(typescript, "\n  ")
	if o.inward {
		o.declare("export function write%s(r: NumberSink, v: %[1]s): void {\n  %s\n}", name, body)
	} else if !o.json {
		o.declare("export function read%s(r: RecordReader): %[1]s {\n  return {\n  %s\n  };\n}", name, body)
	}
	// With these two the SDK writes a grid item by item, and changes a branch in place.
	if len(itemWidths) == len(members) {
		o.declare("export const %s_WIDTHS = { %s };", upperSnake(name), strings.Join(itemWidths, ", "))
	}
	if !isFixed {
		width = 0
	} else if o.inward {
		o.declare("export const %s_PLACES = { %s };", upperSnake(name), strings.Join(places, ", "))
	}
	code := strings.Join(golang, "\n")
	return o.either(shape{name, code, "write" + name + "(r, $);", width}, shape{name, code, "read" + name + "(r)", width})
}

type field struct {
	*types.Var
	tag reflect.StructTag
}

// key is the field's name in TypeScript.
func (f field) key() string {
	first, _, _ := strings.Cut(split(f.Name(), " "), " ")
	return strings.ToLower(first) + f.Name()[len(first):]
}

// fieldsOf lists a struct's exported fields, without the functions and channels.
func fieldsOf(t types.Type) (fields []field) {
	structure := t.Underlying().(*types.Struct)
	for i := range structure.NumFields() {
		switch f := structure.Field(i); f.Type().Underlying().(type) {
		case *types.Signature, *types.Chan:
		default:
			fields = append(fields, field{f, reflect.StructTag(structure.Tag(i))})
		}
	}
	return slices.DeleteFunc(fields, func(f field) bool { return !f.Exported() })
}

func constantsIn(pkg *types.Package) (constants []*types.Const) {
	for _, name := range pkg.Scope().Names() {
		if c, ok := pkg.Scope().Lookup(name).(*types.Const); ok && c.Exported() {
			constants = append(constants, c)
		}
	}
	return constants
}

// numberOf is 0 for a text.
func numberOf(c *types.Const) int {
	number, _ := constant.Int64Val(constant.ToInt(c.Val()))
	return int(number)
}

var wordStart = regexp.MustCompile(`([a-z])([A-Z])`)

func split(name, separator string) string {
	return wordStart.ReplaceAllString(name, "${1}"+separator+"${2}")
}

func upperSnake(name string) string { return strings.ToUpper(split(name, "_")) }
