// Package released holds the public packages to every release in testdata.
// RECORD_RELEASE=NAME adds today's packages as one.
package released

import (
	"cmp"
	"go/types"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func forEachRelease(t *testing.T, test func(t *testing.T, folder string)) {
	releases, err := os.ReadDir("testdata")
	check(t, err)
	for _, release := range releases {
		t.Run(release.Name(), func(t *testing.T) { test(t, filepath.Join("testdata", release.Name())) })
	}
}

// replaced holds the lines of one release that cannot be true together with
// another's, and what must be true in their place. docs/upgrading.md explains each.
var replaced = map[string]string{
	"solver.EvaluateOptions.Yield: field func() ()": `solver.EvaluateOptions.Yield: field any json:"-"`,
}

func TestNothingReleasedIsGoneOrChanged(t *testing.T) {
	objects, err := publicObjects()
	check(t, err)
	if name := os.Getenv("RECORD_RELEASE"); name != "" {
		folder := filepath.Join("testdata", name)
		check(t, os.MkdirAll(folder, 0o777))
		check(t, os.WriteFile(filepath.Join(folder, "surface.txt"), []byte(strings.Join(list(objects), "\n")+"\n"), 0o666))
	}
	forEachRelease(t, func(t *testing.T, folder string) {
		text, err := os.ReadFile(filepath.Join(folder, "surface.txt"))
		check(t, err)
		// A type that has gained a public name since must be spelled as it was then.
		today := list(slices.DeleteFunc(slices.Clone(objects), func(object types.Object) bool {
			return !strings.Contains("\n"+string(text), "\n"+nameOf(object)+": ")
		}))
		for line := range strings.Lines(string(text)) {
			line = strings.TrimSpace(line)
			if !slices.Contains(today, cmp.Or(replaced[line], line)) {
				t.Errorf("no longer true: %s", line)
			}
		}
	})
}

func TestReleasedProgramsPrintWhatTheirCommentsSay(t *testing.T) {
	// The cache of test results knows only of the files that this process looks at.
	check(t, filepath.WalkDir("..", func(_ string, _ fs.DirEntry, err error) error { return err }))
	forEachRelease(t, func(t *testing.T, folder string) {
		programs, _ := filepath.Glob(filepath.Join(folder, "*.go"))
		if len(programs) == 0 {
			t.Errorf("write programs against the release, in %s", folder)
		}
		for _, program := range programs {
			source, err := os.ReadFile(program)
			check(t, err)
			promised := ""
			for _, match := range regexp.MustCompile(`// => ([^\r\n]*)`).FindAllStringSubmatch(string(source), -1) {
				promised += match[1] + "\n"
			}
			if printed, err := exec.Command("go", "run", program).CombinedOutput(); err != nil || string(printed) != promised {
				t.Errorf("%s: %v\n%s\nwant:\n%s", program, err, printed, promised)
			}
		}
	})
}
