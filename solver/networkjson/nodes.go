package networkjson

import (
	"cmp"
	"fmt"
	"math"

	"gridbalance/solver"
)

var (
	kinds = map[string]solver.Kind{"source": solver.Source, "switch": solver.Switch, "sink": solver.Sink}
	roles = map[string]solver.Role{"connection": solver.RoleConnection, "generator": solver.RoleGenerator, "spare": solver.RoleSpare}
)

// builder checks the shape of each node and edge as it adds it. Ranges are for model.Validate.
type builder struct {
	network *solver.Network
	index   map[string]int32
	keys    spelling
}

func (b *builder) addNode(path string, item any) error {
	fields, isObject := item.(map[string]any)
	if !isObject {
		return invalid(path, mustBe(path, "an object", describe(item)))
	}
	if err := b.keys.check(fields, nodeKeys, path); err != nil {
		return err
	}
	n := &nodeReader{object: fields, path: path}
	if n.ID, _ = fields["id"].(string); n.ID == "" {
		return invalid(path+".id", mustBe(path+".id", "text that is not empty", n.describe("id")))
	}
	if err := n.read(); err != nil {
		return err
	}
	if first, repeated := b.index[n.ID]; repeated {
		return invalid(path+".id", fmt.Sprintf("%s.id repeats the id %s of nodes[%d]. Give each node its own.", path, quote(n.ID), first))
	}
	b.index[n.ID] = int32(len(b.network.Nodes))
	b.network.Nodes = append(b.network.Nodes, n.Node)
	return nil
}

// nodeReader fills a node from its object, and keeps the first fault.
type nodeReader struct {
	solver.Node
	object
	path  string
	fault error
}

func (n *nodeReader) read() error {
	if _, isText := n.object["label"].(string); n.has("label") && !isText {
		n.wrong("label", "text")
	}
	for _, key := range []string{"x", "y"} {
		if value, isNumber := n.number(key); n.has(key) && (!isNumber || math.IsInf(value, 0)) {
			n.wrong(key, "a finite number")
		}
	}
	n.Kind = wordAt(n, "type", kinds, `"source", "switch" or "sink"`)
	n.readValues()
	n.Open = n.mark("open")
	n.OutOfService = n.mark("outOfService")
	if n.has("gridRole") {
		n.Role = wordAt(n, "gridRole", roles, `"connection", "generator" or "spare"`)
	}
	return n.fault
}

func (n *nodeReader) readValues() {
	switch n.Kind {
	case solver.Sink:
		if n.has("capacity") {
			n.misplaced("capacity", "A sink has a demand; a rating goes on its edges.")
		}
		n.Demand = n.required("demand")
	case solver.Source:
		n.Demand = n.optional("demand", 0)
		n.Capacity = n.required("capacity")
	case solver.Switch:
		if demand, isNumber := n.number("demand"); n.has("demand") && (!isNumber || demand != 0) {
			n.misplaced("demand", "Put the demand on a sink joined to it.")
		}
		n.Capacity = n.optional("capacity", solver.Unlimited)
	}
}

func (n *nodeReader) has(key string) bool { return n.object[key] != nil }

func (n *nodeReader) required(key string) float64 {
	value, isNumber := n.number(key)
	if !isNumber {
		n.wrong(key, "a number")
	}
	return value
}

func (n *nodeReader) optional(key string, otherwise float64) float64 {
	if !n.has(key) {
		return otherwise
	}
	return n.required(key)
}

func (n *nodeReader) mark(key string) bool {
	marked, isBoolean := n.object[key].(bool)
	if n.has(key) && !isBoolean {
		n.wrong(key, "true or false")
	}
	if marked && n.Kind != solver.Switch {
		n.misplaced(key, "Only a switch can be marked so.")
	}
	return marked
}

func wordAt[T any](n *nodeReader, key string, words map[string]T, expected string) T {
	text, _ := n.object[key].(string)
	value, known := words[text]
	if !known {
		n.wrong(key, expected)
	}
	return value
}

func (n *nodeReader) wrong(key, expected string) {
	path := n.path + "." + key
	n.fault = cmp.Or(n.fault, invalid(path, mustBe(path+" (of "+quote(n.ID)+")", expected, n.describe(key))))
}

func (n *nodeReader) misplaced(key, cure string) {
	path := n.path + "." + key
	n.fault = cmp.Or(n.fault, invalid(path, path+" is set, but "+quote(n.ID)+" is a "+n.Kind.String()+". "+cure))
}
