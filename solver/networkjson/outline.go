package networkjson

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gridbalance/solver"
)

const convertFirst = ` For a file in another format, "gridbalance convert" writes a network's JSON.`

// listsOf checks that the text is the JSON of a network, and returns its two lists.
// It reads objects into maps, since encoding/json would fill a struct's field from a key in any case.
func listsOf(text []byte) (nodes, edges json.RawMessage, err error) {
	// A program that dumps JSON text as JSON wraps it in one long string.
	var inner string
	if bytes.HasPrefix(bytes.TrimSpace(text), []byte(`"{`)) && json.Unmarshal(text, &inner) == nil {
		text = []byte(inner)
	}
	var top map[string]json.RawMessage
	if fault, isSyntax := errors.AsType[*json.SyntaxError](json.Unmarshal(text, &top)); isSyntax {
		return nil, nil, unreadable(syntaxFault(text, fault))
	}
	isList := func(key string) bool { return bytes.HasPrefix(top[key], []byte("[")) }
	isGrid := top["buses"] != nil || top["bus"] != nil || top["_class"] != nil
	switch {
	case string(top["format"]) == `"gridbalance-grid"` || isGrid && !isList("nodes"):
		return nil, nil, unreadable("This is a grid of buses and branches, and not a network." + convertFirst)
	case !isList("nodes") || !isList("edges"):
		return nil, nil, unreadable(`This JSON is not a network: it needs the lists "nodes" and "edges", and has ` + someKeys(top) + ".")
	}
	keys := object{}
	for key := range top {
		keys[key] = nil
	}
	return top["nodes"], top["edges"], spelling{}.check(keys, networkKeys, "")
}

func someKeys(top map[string]json.RawMessage) string {
	const shown = 6
	if len(top) == 0 {
		return "none"
	}
	var keys []string
	for _, key := range slices.Sorted(maps.Keys(top))[:min(shown, len(top))] {
		keys = append(keys, quote(key))
	}
	if len(top) > shown {
		keys = append(keys, "and more")
	}
	return "the keys " + strings.Join(keys, ", ")
}

// syntaxFault gives the line, and the cure for what people often type.
func syntaxFault(text []byte, fault *json.SyntaxError) string {
	at := max(fault.Offset-1, 0)
	before, cause := bytes.TrimSpace(text[:at]), fault.Error()
	switch {
	case len(bytes.TrimSpace(text)) == 0:
		return "The file is empty."
	case bytes.IndexByte(text, 0) >= 0:
		return "The file holds NUL bytes, so it is binary or damaged."
	case text[at] == '/' || text[at] == '#':
		cause = "it cannot hold comments"
	case !bytes.ContainsAny(before, "{["):
		start, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte("\n"))
		return "This is not JSON: it starts with " + quote(string(start)) + "." + convertFirst
	case bytes.HasSuffix(before, []byte(",")) && (text[at] == ']' || text[at] == '}'):
		cause = "remove the comma before " + quote(string(text[at]))
	case strings.HasPrefix(cause, "unexpected end"):
		cause = "it ends too early, so the file is cut short"
	}
	line := 1 + max(bytes.Count(text[:at], []byte("\n")), bytes.Count(text[:at], []byte("\r")))
	return fmt.Sprintf("Line %d: This is not valid JSON: %s.", line, cause)
}

// forEach decodes the items of a list one at a time, so that a large one is never held whole as maps.
func forEach(list json.RawMessage, name string, most int, add func(path string, item any) error) error {
	decoder := json.NewDecoder(bytes.NewReader(list))
	decoder.UseNumber()
	if _, err := decoder.Token(); err != nil {
		return unreadable(err.Error())
	}
	for i := 0; decoder.More(); i++ {
		if i == most {
			return &solver.Error{Code: solver.TooLarge, Path: name,
				Message: fmt.Sprintf("The network has more than the limit of %d %s. Split it into parts.", most, name)}
		}
		var item any
		if err := decoder.Decode(&item); err != nil {
			return unreadable(err.Error())
		}
		if err := add(fmt.Sprintf("%s[%d]", name, i), item); err != nil {
			return err
		}
	}
	return nil
}
