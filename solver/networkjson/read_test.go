package networkjson_test

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"gridbalance/solver"
	"gridbalance/solver/networkjson"
)

const sample = `{
"nodes": [
{"id": "Süd €", "type": "source", "capacity": 100, "gridRole": "connection", "label": "South"},
{"id": "a", "type": "switch"},
{"id": "mill", "type": "sink", "demand": 40.5, "x": 1, "owner": [1]},
{"id": "tie", "type": "switch", "capacity": 30, "open": true},
{"id": "roof", "type": "source", "capacity": 2e2},
{"id": "spare", "type": "switch", "outOfService": true}
],
"edges": [
{"from": "Süd €", "to": "a"},
{"from": "a", "to": "mill", "capacity": 50},
{"from": "mill", "to": "tie", "capacity": null},
{"from": "roof", "to": "tie"},
{"from": "spare", "to": "mill", "capacity": 0}
]
}`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func inUTF16(text string, order binary.ByteOrder) []byte {
	return must(binary.Append(nil, order, utf16.Encode([]rune(text))))
}

var savedAs = map[string][]byte{
	"UTF-8":                 []byte(sample),
	"UTF-8 with marks":      []byte("\uFEFF\uFEFF" + sample),
	"DOS":                   []byte(strings.ReplaceAll(sample, "\n", "\r\n") + "\r\n\x1a"),
	"UTF-16LE":              inUTF16("\uFEFF"+strings.Replace(sample, "South", "South 🏠", 1), binary.LittleEndian),
	"UTF-16BE":              inUTF16("\uFEFF"+sample, binary.BigEndian),
	"UTF-16LE with no mark": inUTF16(sample, binary.LittleEndian),
	"UTF-16BE with no mark": inUTF16(sample, binary.BigEndian),
	"UTF-32LE":              must(binary.Append(nil, binary.LittleEndian, []rune("\uFEFF"+sample))),
	"UTF-32BE":              must(binary.Append(nil, binary.BigEndian, []rune("\uFEFF"+sample))),
	"a JSON string":         []byte(strconv.Quote(sample)),
	"Windows-1252":          []byte(strings.NewReplacer("ü", "\xfc", "€", "\x80").Replace(sample)),
}

func codeOf(err error) solver.Code {
	if fault, isOurs := errors.AsType[*solver.Error](err); isOurs {
		return fault.Code
	}
	return ""
}

func TestReadsEveryFieldHoweverTheFileWasSaved(t *testing.T) {
	want := &solver.Network{
		Nodes: []solver.Node{
			{ID: "Süd €", Kind: solver.Source, Capacity: 100, Role: solver.RoleConnection},
			{ID: "a", Kind: solver.Switch, Capacity: solver.Unlimited},
			{ID: "mill", Kind: solver.Sink, Demand: 40.5},
			{ID: "tie", Kind: solver.Switch, Capacity: 30, Open: true},
			{ID: "roof", Kind: solver.Source, Capacity: 200},
			{ID: "spare", Kind: solver.Switch, Capacity: solver.Unlimited, OutOfService: true},
		},
	}
	want.Connect(0, 1)
	want.AddEdge(1, 2, 50)
	want.Connect(2, 3)
	want.Connect(4, 3)
	want.AddEdge(5, 2, 0)
	for name, data := range savedAs {
		got, err := networkjson.Parse(data)
		if !reflect.DeepEqual(got, want) || (codeOf(err) == networkjson.NotUnicode) != (name == "Windows-1252") {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func TestASourceMayHaveADemandAndNoOutput(t *testing.T) {
	network := must(networkjson.Parse([]byte(`{"nodes": [{"id": "house", "type": "source", "capacity": 0, "demand": 2}], "edges": []}`)))
	if want := (solver.Node{ID: "house", Kind: solver.Source, Demand: 2}); network.Nodes[0] != want {
		t.Errorf("%+v", network.Nodes[0])
	}
}

var unreadables = []struct{ text, message string }{
	{"", "The file is empty."},
	{"\uFEFF \n", "The file is empty."},
	{"null", "and has none."},
	{"[{}]", "and has none."},
	{`{"nodes": [], "links": []}`, `has the keys "links", "nodes".`},
	{sample[:len(sample)-4], "Line 15: This is not valid JSON: it ends too early"},
	{strings.Replace(sample, "true}\n]", "true},\n]", 1), `Line 9: This is not valid JSON: remove the comma before "]".`},
	{"// North\n" + sample, "Line 1: This is not valid JSON: it cannot hold comments."},
	{strings.Replace(sample, "50", "NaN", 1), "Line 12: This is not valid JSON: invalid character 'N'"},
	{sample + "\n" + sample, "Line 18: This is not valid JSON"},
	{sample + "\x00", "NUL bytes"},
	{string(savedAs["UTF-16BE"][:101]), "not valid Unicode"},
	{"\xff\xfe{\x00\x00\xd8}\x00", "not valid Unicode"},
	{"\uFEFF" + string(savedAs["Windows-1252"]), "not valid Unicode"},
	{"\x1f\x8b\x08", "gzip"},
	{"PK\x03\x04", "gridbalance convert"},
	{"north,mill\n", `This is not JSON: it starts with "north,mill".`},
	{"```json\n" + sample + "\n```", "it starts with \"```json\""},
}

func TestSaysWhyAFileCannotBeRead(t *testing.T) {
	for _, c := range unreadables {
		if network, err := networkjson.Parse([]byte(c.text)); network != nil || codeOf(err) != networkjson.Unreadable || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%.40q: got %v, want %s", c.text, err, c.message)
		}
	}
	if _, err := networkjson.Parse(nil); codeOf(err) != networkjson.Unreadable {
		t.Errorf("nil: %v", err)
	}
	if _, err := networkjson.ReadFile("../../cases/town.json"); codeOf(err) != networkjson.Unreadable || !strings.Contains(err.Error(), "town.json: This is a grid") {
		t.Errorf("a grid: %v", err)
	}
	if _, err := networkjson.ReadFile("absent.json"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("no file: %v", err)
	}
}
