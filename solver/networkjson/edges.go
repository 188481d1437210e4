package networkjson

import (
	"strings"

	"gridbalance/solver"
)

func (b *builder) addEdge(path string, item any) error {
	fields, isObject := item.(map[string]any)
	if !isObject {
		return invalid(path, mustBe(path, "an object with from and to", describe(item)))
	}
	edge := object(fields)
	if err := b.keys.check(edge, edgeKeys, path); err != nil {
		return err
	}
	// Marks on an edge would be ignored, and the network solved as if it were closed.
	for _, key := range []string{"open", "outOfService"} {
		if marked, _ := edge[key].(bool); marked {
			return invalid(path+"."+key, path+"."+key+" cannot be set on an edge. Put a switch between its ends, and mark that.")
		}
	}
	from, err := b.endOf(edge, path, "from")
	if err != nil {
		return err
	}
	to, err := b.endOf(edge, path, "to")
	if err != nil {
		return err
	}
	capacity, isNumber := edge.number("capacity")
	if edge["capacity"] == nil {
		capacity = solver.Unlimited
	} else if !isNumber {
		return invalid(path+".capacity", mustBe(path+".capacity", "a number", edge.describe("capacity")))
	}
	b.network.AddEdge(from, to, capacity)
	return nil
}

func (b *builder) endOf(edge object, path, key string) (int32, error) {
	id, isText := edge[key].(string)
	if node, known := b.index[id]; known {
		return node, nil
	}
	path += "." + key
	if !isText {
		return 0, invalid(path, mustBe(path, "a node's id, as text", edge.describe(key)))
	}
	cure := "Add that node, or correct the id."
	for _, node := range b.network.Nodes {
		if strings.EqualFold(strings.TrimSpace(node.ID), strings.TrimSpace(id)) {
			cure = "Did you mean " + quote(node.ID) + "?"
			break
		}
	}
	return 0, invalid(path, path+" is "+quote(id)+", but no node has that id. "+cure)
}
