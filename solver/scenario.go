package solver

import (
	"slices"
	"strconv"

	"gridbalance/solver/internal/network/model"
)

func entry(list string, index int) string { return list + "[" + strconv.Itoa(index) + "]" }

// checkNode refuses an index, given in an option, that is no node's.
func checkNode(network *Network, path string, node int32) error {
	if node < 0 || int(node) >= len(network.Nodes) {
		return invalidOption(path, "is "+strconv.Itoa(int(node))+", which is not the index of a node")
	}
	return nil
}

// wrongKind refuses a node, given in an option, that the rule leaves out.
func wrongKind(network *Network, path string, node int32, rule string) error {
	return invalidOption(path, "names "+network.Describe(node)+", but "+rule, node)
}

// inScenario checks a network, and returns it as a call sees it: changed by the
// scenario, if any, and with a sink in place of each source that can give nothing.
func inScenario(network *Network, scenario *Scenario) (*Network, error) {
	if err := model.Validate(network); err != nil {
		return nil, err
	}
	isOff := func(node Node) bool { return node.Kind == Source && node.Capacity == 0 }
	if scenario == nil && !slices.ContainsFunc(network.Nodes, isOff) {
		return network, nil
	}
	changed := &Network{Nodes: slices.Clone(network.Nodes), Edges: network.Edges}
	if scenario != nil {
		if err := scenario.apply(changed); err != nil {
			return nil, err
		}
	}
	for i := range changed.Nodes {
		if node := &changed.Nodes[i]; isOff(*node) {
			node.Kind, node.Role = Sink, 0
		}
	}
	return changed, nil
}

func (s *Scenario) apply(network *Network) error {
	for i, change := range s.Set {
		if err := change.apply(network, entry("set", i)); err != nil {
			return err
		}
	}
	for i, lost := range s.Lost {
		if err := checkNode(network, entry("lost", i), lost); err != nil {
			return err
		}
		switch node := &network.Nodes[lost]; node.Kind {
		case Source:
			node.Capacity = 0
		case Switch:
			node.OutOfService = true
		default:
			return wrongKind(network, entry("lost", i), lost, "only sources and switches can be lost. Set its demand to 0")
		}
	}
	return nil
}

func (c Change) apply(network *Network, path string) error {
	if err := checkNode(network, path, c.Node); err != nil {
		return err
	}
	node := &network.Nodes[c.Node]
	if c.Capacity != nil {
		if node.Kind == Sink {
			return wrongKind(network, path+".capacity", c.Node, "only sources and switches have a capacity. Set its demand")
		}
		node.Capacity = *c.Capacity
	}
	if c.Demand != nil {
		if node.Kind == Switch {
			return wrongKind(network, path+".demand", c.Node, "only sinks and sources have a demand. Set its capacity")
		}
		node.Demand = *c.Demand
	}
	if field, fault := model.NodeFault(node); fault != "" {
		return invalidOption(path+field, "("+network.Describe(c.Node)+") "+fault, c.Node)
	}
	return nil
}
