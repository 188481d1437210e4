package solver_test

import (
	"go/importer"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestGoDocShowsEveryField(t *testing.T) {
	pkg, err := importer.ForCompiler(token.NewFileSet(), "source", nil).Import("gridbalance/solver")
	if err != nil {
		t.Fatal(err)
	}
	page, err := exec.CommandContext(t.Context(), "go", "doc", "-all", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	fields := 0
	for _, name := range pkg.Scope().Names() {
		declared, isType := pkg.Scope().Lookup(name).(*types.TypeName)
		if !isType || !declared.Exported() {
			continue
		}
		structure, isStruct := declared.Type().Underlying().(*types.Struct)
		if !isStruct {
			continue
		}
		_, shown, _ := strings.Cut(string(page), "type "+name+" struct {")
		shown, _, _ = strings.Cut(shown, "}\n\n")
		for field := range structure.Fields() {
			if !field.Exported() {
				continue
			}
			fields++
			if !regexp.MustCompile(`(?m)^\s+(\w+, )*` + field.Name() + `\b`).MatchString(shown) {
				t.Errorf("go doc does not show %s.%s", name, field.Name())
			}
		}
	}
	if fields < 200 {
		t.Errorf("only %d fields were found", fields)
	}
}

func TestTheManualsProgramsPrintWhatTheirCommentsSay(t *testing.T) {
	page, err := os.ReadFile("../docs/go.md")
	programs := regexp.MustCompile("(?s)```go\n(.*?// => ([^\n]*\n).*?)```").FindAllSubmatch(page, -1)
	if err != nil || len(programs) != strings.Count(string(page), "```go") {
		t.Fatalf("%d programs say what they print: %v", len(programs), err)
	}
	for _, program := range programs {
		file := filepath.Join(t.TempDir(), "main.go")
		if err := os.WriteFile(file, program[1], 0o666); err != nil {
			t.Fatal(err)
		}
		if printed, err := exec.CommandContext(t.Context(), "go", "-C", "..", "run", file).CombinedOutput(); err != nil || string(printed) != string(program[2]) {
			t.Errorf("%v: got %s, want %s", err, printed, program[2])
		}
	}
}
