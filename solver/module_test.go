package solver_test

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestTheModuleLinksOnlyWhatItNeeds(t *testing.T) {
	list := exec.CommandContext(t.Context(), "go", "list", "-deps", "gridbalance/wasm")
	list.Env = append(os.Environ(), "GOOS=wasip1", "GOARCH=wasm")
	output, err := list.CombinedOutput()
	if err != nil {
		t.Fatalf("go list: %v\n%s", err, output)
	}
	linked := strings.Fields(string(output))
	for name, needed := range map[string]bool{"roundedflow": true, "reduction": false, "networkjson": false} {
		if slices.Contains(linked, "gridbalance/solver/"+name) != needed {
			t.Errorf("the module needs %s: %v, but it links %v", name, needed, linked)
		}
	}
}
