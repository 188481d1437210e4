package main

import (
	"cmp"
	"go/ast"
	"go/format"
	"go/types"
	"log"
	"regexp"
	"strings"
)

// definition returns the type as package solver would declare it.
func (a alias) definition() string {
	declared := a.Decl.Specs[0].(*ast.TypeSpec).Type
	spell := func(expression ast.Expr) string {
		text, isPublic := a.spell(expression)
		if !isPublic {
			log.Fatalf("%s.%s holds a %s, which has no public name. Add it to publications.", a.pkg, a.Name, text)
		}
		return text
	}
	structure, isStruct := declared.(*ast.StructType)
	if !isStruct {
		return "type " + a.public + " " + spell(declared) + "\n"
	}
	code := "type " + a.public + " struct {\n"
	for _, field := range structure.Fields.List {
		var names []string
		for _, name := range field.Names {
			names = append(names, name.Name)
		}
		code += indented("// ", field.Doc.Text()) + strings.Join(names, ", ") + " " + spell(field.Type) + lineEnd(field.Comment)
	}
	return string(must(format.Source([]byte(code + "}\n"))))
}

// methods leaves out those that take or give a type with no public name, which serve the searches.
func (a alias) methods() (code string) {
	for _, method := range a.Methods {
		if signature, isPublic := a.spell(method.Decl.Type); isPublic {
			receiver := strings.Replace(method.Recv, a.Name, a.public, 1)
			code += indented("// ", method.Doc) + "func (" + receiver + ") " + method.Name + strings.TrimPrefix(signature, "func") + "\n"
		}
	}
	return code
}

// typeName matches an exported name in a type or a signature, with its package if it has one.
var typeName = regexp.MustCompile(`\b([a-z]+\.)?[A-Z]\w*`)

// spell writes a type with the public names, and reports whether all its parts have one.
func (a alias) spell(expression ast.Expr) (text string, isPublic bool) {
	isPublic = true
	text = typeName.ReplaceAllStringFunc(types.ExprString(expression), func(name string) string {
		public := cmp.Or(publicNames[name], publicNames[a.pkg+"."+name])
		isPublic = isPublic && public != ""
		return cmp.Or(public, name)
	})
	return text, isPublic
}
