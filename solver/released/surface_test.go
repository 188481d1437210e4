package released

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"sync"
)

// publicObjects type-checks the public packages from their source, and returns what they export.
var publicObjects = sync.OnceValues(func() (objects []types.Object, err error) {
	source := importer.ForCompiler(token.NewFileSet(), "source", nil)
	for _, path := range []string{"gridbalance/solver", "gridbalance/solver/roundedflow", "gridbalance/solver/reduction", "gridbalance/solver/networkjson"} {
		pkg, err := source.Import(path)
		if err != nil {
			return nil, err
		}
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				objects = append(objects, pkg.Scope().Lookup(name))
			}
		}
	}
	return objects, nil
})

// listing has a line for each thing that a program may rely on. A type goes by
// its public name, so the lines do not tell where it is declared, or whether
// that name is an alias. A type without one goes by the way that leads to it.
type listing struct {
	names map[types.Type]string
	// open holds the types whose members are being listed, since one may contain itself.
	open  []types.Type
	lines []string
}

func nameOf(object types.Object) string { return object.Pkg().Name() + "." + object.Name() }

// list describes the objects, and uses no other public names than theirs.
func list(objects []types.Object) []string {
	l := &listing{names: map[types.Type]string{}}
	for _, object := range slices.Backward(objects) {
		if _, isType := object.(*types.TypeName); isType {
			l.names[types.Unalias(object.Type())] = nameOf(object)
		}
	}
	for _, object := range objects {
		switch name := nameOf(object); object := object.(type) {
		case *types.TypeName:
			l.add(name, "type "+l.spell(name, object.Type().Underlying()))
			l.members(name, types.Unalias(object.Type()))
		case *types.Const:
			l.add(name, "const "+l.spell(name, object.Type())+" = "+object.Val().ExactString())
		case *types.Var:
			l.add(name, "var "+l.spell(name, object.Type()))
		default:
			l.add(name, l.spell(name, object.Type()))
		}
	}
	slices.Sort(l.lines)
	return slices.Compact(l.lines)
}

func (l *listing) add(path, fact string) { l.lines = append(l.lines, path+": "+fact) }

func (l *listing) members(path string, t types.Type) {
	if slices.Contains(l.open, t) {
		return
	}
	l.open = append(l.open, t)
	defer func() { l.open = l.open[:len(l.open)-1] }()
	if fields, ok := t.Underlying().(*types.Struct); ok {
		if types.Comparable(t) {
			l.add(path, "comparable")
		}
		for i := range fields.NumFields() {
			if field := fields.Field(i); field.Exported() {
				place := path + "." + field.Name()
				l.add(place, strings.TrimSpace("field "+l.spell(place, field.Type())+" "+fields.Tag(i)))
			}
		}
	}
	for receiver, of := range map[string]types.Type{"value": t, "pointer": types.NewPointer(t)} {
		for method := range types.NewMethodSet(of).Methods() {
			if place := path + "." + method.Obj().Name(); method.Obj().Exported() {
				l.add(place, "method of a "+receiver+", "+l.spell(place, method.Type()))
			}
		}
	}
}

// spell writes a type out, and lists the members of the nameless types in it
// under path. It leaves those of a parameter out: no program can make one.
func (l *listing) spell(path string, t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if name, ok := l.names[t]; ok {
			return name
		}
		if pkg := t.Obj().Pkg(); pkg == nil || !strings.HasPrefix(pkg.Path(), "gridbalance/") {
			return t.String()
		}
		if path != "" {
			l.members(path, t)
		}
		return "nameless " + l.spell(path, t.Underlying())
	case *types.Struct:
		return "struct"
	case *types.Pointer:
		return "*" + l.spell(path, t.Elem())
	case *types.Slice:
		return "[]" + l.spell(path, t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), l.spell(path, t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", l.spell(path, t.Key()), l.spell(path, t.Elem()))
	case *types.Signature:
		var parameters, results []string
		for parameter := range t.Params().Variables() {
			parameters = append(parameters, l.spell("", parameter.Type()))
		}
		if t.Variadic() {
			parameters[len(parameters)-1] += "..."
		}
		for result := range t.Results().Variables() {
			results = append(results, l.spell(path, result.Type()))
		}
		return fmt.Sprintf("func(%s) (%s)", strings.Join(parameters, ", "), strings.Join(results, ", "))
	default:
		return t.String()
	}
}
