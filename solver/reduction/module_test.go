package reduction_test

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestStaysOutOfTheWebAssemblyModule(t *testing.T) {
	list := exec.CommandContext(t.Context(), "go", "list", "-deps", "gridbalance/wasm")
	list.Env = append(os.Environ(), "GOOS=wasip1", "GOARCH=wasm")
	output, err := list.CombinedOutput()
	if err != nil {
		t.Fatalf("go list: %v\n%s", err, output)
	}
	linked := strings.Fields(string(output))
	if !slices.Contains(linked, "gridbalance/solver/roundedflow") || slices.Contains(linked, "gridbalance/solver/reduction") {
		t.Errorf("the module must link roundedflow and not reduction, but it links %v", linked)
	}
}
