package solver_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// wingOf returns "network" or "grid" for a package in a folder of that name, and "" for one that both use or that joins them.
func wingOf(path string) string {
	for folder := range strings.SplitSeq(path, "/") {
		if strings.HasPrefix(path, "gridbalance/") && (folder == "network" || folder == "grid") {
			return folder
		}
	}
	return ""
}

// The module's wings stand on the public package, which joins the library's. So the search stops there.
func TestNeitherWingImportsTheOther(t *testing.T) {
	const format = `{{.ImportPath}} {{join .Imports " "}} {{join .TestImports " "}} {{join .XTestImports " "}}`
	listing, err := exec.Command("go", "list", "-e", "-f", format, "./internal/...", "../wasm/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	imports, count := map[string][]string{}, map[string]int{}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		imports[paths[0]] = paths[1:]
	}
	for path := range imports {
		wing, reached := wingOf(path), []string{path}
		count[wing]++
		for next := 0; next < len(reached) && wing != ""; next++ {
			for _, imported := range imports[reached[next]] {
				if other := wingOf(imported); other != "" && other != wing {
					t.Errorf("%s reaches %s through %s", path, imported, reached[next])
				} else if !slices.Contains(reached, imported) {
					reached = append(reached, imported)
				}
			}
		}
	}
	if count["network"] == 0 || count["grid"] == 0 {
		t.Errorf("the wings were not found: %v", count)
	}
}
