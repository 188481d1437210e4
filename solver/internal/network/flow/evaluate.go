package flow

import (
	"strconv"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/twofold"
)

// Evaluate judges an orientation of a valid network, loops included, and lists
// every violation. It takes linear time, plus exact arithmetic downstream of
// any flow that comes within 2⁻⁶⁸ of its limit. Only that is charged to the
// meter, and the result is nil if the meter stops.
//
// A switch's capacity bounds its total, as Definition 1 says, and not each
// arc's flow, as the paper's remark after Lemma 13 has it.
func Evaluate(network *model.Network, orientation model.Orientation, rules model.Rules, fractions bool, meter *budget.Meter) *Evaluation {
	s := propagate(network, orientation)
	violations := s.circuits()
	defined := !s.hasCircuit
	for node := range int32(s.Len()) {
		switch supplies := s.nodes[node].supplies(); {
		case supplies == 0:
			defined = false
			violations = append(violations, Violation{NotFed, []int32{node},
				model.Sentence(network.Describe(node) + " is not fed: no arc enters it")})
		case supplies > 1 && rules.Sharing == model.SharingNone && (network.Nodes[node].Kind == model.Sink || s.nodes[node].carries):
			violations = append(violations, Violation{TwoSupplies, []int32{node},
				model.Sentence(network.Describe(node) + " has " + strconv.Itoa(supplies) + ` supplies, and sharing "none" allows it one`)})
		}
	}
	violations = append(violations, s.overloads(rules, meter)...)
	evaluation := &Evaluation{Feasible: len(violations) == 0, Violations: violations}
	if defined {
		evaluation.Flows = s.flows(fractions, meter)
	}
	if meter.Stopped() {
		return nil
	}
	return evaluation
}

// ThroughLost returns a violation for each of the lost switches that feeds anything but another open one.
func ThroughLost(network *model.Network, orientation model.Orientation, lost []int32) (violations []Violation) {
	unreported := make([]bool, len(network.Nodes))
	for _, node := range lost {
		unreported[node] = network.Nodes[node].Kind == model.Switch
	}
	for i, edge := range network.Edges {
		if tail, head := edge.Ends(orientation[i]); unreported[tail] && !network.Nodes[head].StoredOpen() {
			unreported[tail] = false
			violations = append(violations, Violation{Overloaded, []int32{tail},
				model.Sentence(network.Describe(tail) + " is lost, so it can carry nothing, but it feeds " + network.Name(head))})
		}
	}
	return violations
}

// check compares what a node takes in with one capacity.
type check struct {
	node     int32
	edge     int32 // the entering edge whose capacity it is, or −1 for the node's own
	capacity float64
	exceeded bool
}

func (s *state) overloads(rules model.Rules, meter *budget.Meter) []Violation {
	var suspects []check
	var wanted []int32
	undecided := map[int32][]int{}
	utilization := twofold.FromDecimal(rules.Utilization)
	examine := func(c check) {
		if c.capacity == model.Unlimited || s.nodes[c.node].waiting > 0 || !s.nodes[c.node].carries {
			return
		}
		carried, limit := s.carried(c), twofold.FromDecimal(c.capacity)
		if s.rated(c) {
			limit = limit.Mul(utilization)
		}
		if c.capacity > 0 && twofold.Close(carried, limit) {
			undecided[c.node] = append(undecided[c.node], len(suspects))
			suspects, wanted = append(suspects, c), append(wanted, c.node)
		} else if c.exceeded = c.capacity == 0 || limit.Less(carried); c.exceeded {
			suspects = append(suspects, c)
		}
	}
	for i := range s.network.Nodes {
		if node := &s.network.Nodes[i]; node.Kind != model.Sink {
			examine(check{node: int32(i), edge: -1, capacity: node.Capacity})
		}
	}
	for i, edge := range s.network.Edges {
		_, head := edge.Ends(s.orientation[i])
		examine(check{node: head, edge: int32(i), capacity: edge.Capacity})
	}
	exact.Shares(s, wanted, meter, func(node int32, share exact.Number) {
		for _, i := range undecided[node] {
			suspects[i].exceeded = s.exceedsExactly(suspects[i], share, rules)
		}
	})
	var violations []Violation
	for _, c := range suspects {
		if c.exceeded {
			violations = append(violations, s.overload(c, rules))
		}
	}
	return violations
}

// rated reports whether utilization applies, as it does to all but a source's output.
func (s *state) rated(c check) bool { return c.edge >= 0 || s.boundsTotal(c) }

func (s *state) boundsTotal(c check) bool {
	return c.edge < 0 && s.network.Nodes[c.node].Kind == model.Switch
}

func (s *state) carried(c check) twofold.Number {
	if s.boundsTotal(c) {
		return s.nodes[c.node].total
	}
	return s.nodes[c.node].share()
}

func (s *state) exceedsExactly(c check, share exact.Number, rules model.Rules) bool {
	limit := exact.FromDecimal(c.capacity)
	if s.rated(c) {
		limit = limit.Mul(exact.FromDecimal(rules.Utilization))
	}
	if s.boundsTotal(c) {
		share = share.Mul(exact.Int(max(1, s.Supplies(c.node))))
	}
	return share.Cmp(limit) > 0
}

func (s *state) overload(c check, rules model.Rules) Violation {
	nodes, subject, verb := []int32{c.node}, s.network.Describe(c.node), "carries"
	if c.edge >= 0 {
		tail, head := s.ends(c.edge)
		nodes, subject = []int32{tail, head}, s.network.DescribeEdge(tail, head)
	}
	if !s.rated(c) {
		verb, rules.Utilization = "delivers", 1
	}
	return Violation{Overloaded, nodes, model.Sentence(subject + " is overloaded: it " + verb + " " +
		model.Excess(s.carried(c).Hi, c.capacity*rules.Utilization) + ", but " + rules.Rating(c.capacity))}
}
