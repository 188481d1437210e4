package networkjson_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/networkjson"
)

// answer is what a reader and the solver make of an input, as testdata/sdk.mjs prints it.
type answer struct {
	Code, Path, Message string
	IDs                 []string
	Solutions           []solution
}

type solution struct {
	Status string
	Value  float64
	Flows  []float64
}

func answerOf(t *testing.T, input []byte) (a answer) {
	network, err := networkjson.Parse(input)
	if fault, failed := errors.AsType[*solver.Error](err); failed && network == nil {
		return answer{Code: string(fault.Code), Path: fault.Path, Message: fault.Message}
	} else if failed {
		a.Code = string(fault.Code)
	}
	for _, node := range network.Nodes {
		a.IDs = append(a.IDs, node.ID)
	}
	for _, options := range []solver.Options{{}, {Ties: solver.TiesChoose, Sharing: solver.SharingNone, WorkLimit: 300_000}} {
		var s solution
		if solved, err := solver.Solve(t.Context(), network, options); err == nil {
			s.Status, s.Value = solved.Status.String(), solved.Value
			if solved.Flows != nil {
				s.Flows = solved.Flows.Edge
			}
		}
		a.Solutions = append(a.Solutions, s)
	}
	return a
}

func answersOfSDK(t *testing.T, inputs [][]byte) (answers []answer) {
	// The cache of test results knows only of the files that this process looks at.
	for _, file := range []string{"testdata/sdk.mjs", "../../dist/node.js", "../../dist/formats.js", "../../dist/gridbalance.wasm"} {
		if _, err := os.Stat(file); err != nil {
			t.Skip("the SDK is not built")
		}
	}
	node := exec.CommandContext(t.Context(), "node", "testdata/sdk.mjs")
	node.Stdin, node.Stderr = bytes.NewReader(must(json.Marshal(inputs))), os.Stderr
	if err := json.Unmarshal(must(node.Output()), &answers); err != nil || len(answers) != len(inputs) {
		t.Fatalf("%d answers to %d inputs: %v", len(answers), len(inputs), err)
	}
	return answers
}

// storedNetworks returns the networks in cases/, and the real ones where they are at hand.
func storedNetworks() (inputs [][]byte) {
	for _, pattern := range []string{"../../cases/*.json", "../../cases/proofs/*.json", "../../../shared/networks/native/*.json"} {
		for _, file := range must(filepath.Glob(pattern)) {
			data := must(os.ReadFile(file))
			var top struct{ Nodes, Network json.RawMessage }
			must(0, json.Unmarshal(data, &top))
			if top.Network != nil {
				inputs = append(inputs, top.Network)
			} else if top.Nodes != nil {
				inputs = append(inputs, data)
			}
		}
	}
	return inputs
}

// edits returns the sample with each key in each object, holding each value.
func edits(keys, values string) (inputs [][]byte) {
	for at := range len(sample) {
		for key := range strings.SplitSeq(keys, ",") {
			for value := range strings.SplitSeq(values, ",") {
				if sample[at] == '}' {
					inputs = append(inputs, fmt.Appendf(nil, "%s, %q: %s%s", sample[:at], key, value, sample[at:]))
				}
			}
		}
	}
	return inputs
}

// slips returns the sample with one key at a time misspelt, or gone.
func slips() (inputs [][]byte) {
	for _, key := range strings.Fields("nodes edges id type label capacity demand open outOfService gridRole from to") {
		for _, slip := range []string{
			"note", key[1:], key[:len(key)-1], key[2:], key + "s", key + "_2", key + "_kw", " " + key, strings.ToUpper(key),
			key[1:2] + key[:1] + key[2:], key[:1] + "é" + key[2:], key[:1] + "zz" + key[1:], "z" + key[1:] + "z",
		} {
			inputs = append(inputs, []byte(strings.Replace(sample, `"`+key+`":`, `"`+slip+`":`, 1)))
		}
	}
	return inputs
}

func TestReadsWhatTheSDKReads(t *testing.T) {
	inputs := storedNetworks()
	if len(inputs) < 6 {
		t.Fatalf("only %d stored networks were found", len(inputs))
	}
	inputs = append(inputs, edits("id,type,label,x,capacity,open,outOfService,gridRole,from,to,nodes",
		`null,true,false,0,-1,2.5,1e200,"","7","mill"," Mill","switch","spare",[1],{}`)...)
	inputs = append(inputs, edits("demand", `null,0,2.5,-1,true,"7",1e200`)...)
	inputs = append(inputs, edits("Capacity,capacity2,capacitor,rating,ID,demands,Open,oven,out_of_service,Nodes,", `3`)...)
	for _, demand := range []string{`"demand": 2`, `"demand": "2"`, `"demand": -2`} {
		inputs = append(inputs, []byte(strings.Replace(sample, `"demand": 40.5`, demand, 1)), []byte(strings.Replace(sample, `"open": true`, demand, 1)))
	}
	inputs = append(inputs, slips()...)
	for _, input := range savedAs {
		inputs = append(inputs, input)
	}
	for _, c := range unreadables {
		inputs = append(inputs, []byte(c.text))
	}

	seen := map[string]int{}
	for i, want := range answersOfSDK(t, inputs) {
		got := answerOf(t, inputs[i])
		seen[got.Code]++
		// The SDK reads other formats too, so it words these otherwise.
		if got.Code == string(networkjson.Unreadable) {
			got.Message, got.Path = want.Message, want.Path
		}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%.900s\n got %.300s\nwant %.300s", inputs[i], fmt.Sprint(got), fmt.Sprint(want))
		}
	}
	if t.Log(seen); seen[""] < 500 || seen["invalid-network"] < 500 || seen["unreadable-file"] < 20 || seen["not-unicode"] == 0 {
		t.Errorf("too few inputs of some kind: %v", seen)
	}
}
