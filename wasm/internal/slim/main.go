// Command slim removes the imports that easyjson's generator writes but its
// code does not need. The root package would bring net/http, and with it
// 1.6 MB, into the module.
package main

import (
	"log"
	"os"
	"regexp"
)

var unneeded = regexp.MustCompile(`(?m)^\t(json "encoding/json"|easyjson "github.com/mailru/easyjson"|_ \*json\.RawMessage|_ easyjson\.Marshaler)\n`)

func main() {
	for _, path := range os.Args[1:] {
		code, err := os.ReadFile(path)
		if err == nil {
			err = os.WriteFile(path, unneeded.ReplaceAll(code, nil), 0o644)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}
