// Package networkjson reads a [solver.Network] from the JSON that the SDK and the command take:
//
//	{
//	  "nodes": [
//	    {"id": "north", "type": "source", "capacity": 100},
//	    {"id": "a", "type": "switch"},
//	    {"id": "mill", "type": "sink", "demand": 40}
//	  ],
//	  "edges": [{"from": "north", "to": "a"}, {"from": "a", "to": "mill", "capacity": 50}]
//	}
//
// A switch or an edge without a capacity has no limit. Keys of your own are ignored, unless they
// look like a misspelling. For any other format, "gridbalance convert" writes this one.
package networkjson

import (
	"fmt"
	"os"

	"gridbalance/solver"
	"gridbalance/solver/internal/network/model"
)

// The codes that only reading gives. A fault in a node or an edge is solver.InvalidNetwork.
const (
	// Unreadable means that the data is not the JSON of a network.
	Unreadable solver.Code = "unreadable-file"
	// NotUnicode comes with a network, read as Windows-1252. In another code page its IDs are misspelt.
	NotUnicode solver.Code = "not-unicode"
)

// The SDK's limits, beside solver.MaxNodes.
const (
	maxBytes = 256_000_000
	maxEdges = 4_000_000
)

// Parse returns the network in the data, with its nodes and edges in their order. The data may be
// UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. The error is a *[solver.Error].
func Parse(data []byte) (*solver.Network, error) {
	if len(data) > maxBytes {
		return nil, &solver.Error{Code: solver.TooLarge, Message: "The input is larger than the limit of 256 MB a file. Split the network into parts."}
	}
	text, isUnicode, err := decode(data)
	if err != nil {
		return nil, err
	}
	nodes, edges, err := listsOf(text)
	if err != nil {
		return nil, err
	}
	b := &builder{network: &solver.Network{}, index: map[string]int32{}, keys: spelling{}}
	if err := forEach(nodes, "nodes", solver.MaxNodes, b.addNode); err != nil {
		return nil, err
	}
	if err := forEach(edges, "edges", maxEdges, b.addEdge); err != nil {
		return nil, err
	}
	if err := model.Validate(b.network); err != nil {
		return nil, err
	}
	if !isUnicode {
		return b.network, &solver.Error{Code: NotUnicode, Message: "The file is not Unicode, and is read as Windows-1252. Save it as UTF-8."}
	}
	return b.network, nil
}

// ReadFile is [Parse] for a file. Its error names the file, and wraps that of Parse or of [os.ReadFile].
func ReadFile(name string) (*solver.Network, error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	network, err := Parse(data)
	if err != nil {
		err = fmt.Errorf("%s: %w", name, err)
	}
	return network, err
}

func unreadable(message string) error { return &solver.Error{Code: Unreadable, Message: message} }

func invalid(path, message string) error {
	return &solver.Error{Code: solver.InvalidNetwork, Path: path, Message: message}
}
