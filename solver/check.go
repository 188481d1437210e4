package solver

import (
	"cmp"
	"slices"

	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/refusal"
)

func invalidOption(name, fault string, nodes ...int32) error {
	return &Error{Code: InvalidOption, Path: name, Message: "The option " + name + " " + fault + ".", Nodes: nodes}
}

func errNoContext() error {
	return &Error{Code: InvalidOption, Path: "ctx", Message: "The context is nil. Pass context.Background() if there is no other."}
}

func rulesOf(sharing Sharing, utilization float64) (model.Rules, error) {
	rules := model.Rules{Sharing: sharing, Utilization: cmp.Or(utilization, 1)}
	switch {
	case sharing > SharingFree:
		return rules, invalidOption("sharing", "must be SharingEqual, SharingNone or SharingFree")
	case !(model.SmallestValue <= rules.Utilization && rules.Utilization <= 1):
		return rules, invalidOption("utilization", "must be above 0 (1e-150 at least) and at most 1, but is "+refusal.Figure(utilization))
	}
	return rules, nil
}

// problemOf checks the options and the network.
func problemOf(network *Network, options *Options) (*model.Problem, error) {
	rules, err := rulesOf(options.Sharing, options.Utilization)
	switch {
	case err != nil:
		return nil, err
	case options.Objective > MinLoadReserve:
		return nil, invalidOption("objective", "is not one of the four objectives")
	case !(0 <= options.Epsilon && options.Epsilon < 0.5):
		return nil, invalidOption("epsilon", "must be at least 0 and below 0.5, but is "+refusal.Figure(options.Epsilon))
	case options.Ties > TiesChoose:
		return nil, invalidOption("ties", "must be TiesKeep or TiesChoose")
	case options.Method > RoundedFlow:
		return nil, invalidOption("method", "must be Intervals or RoundedFlow")
	case options.TimeLimit < 0:
		return nil, invalidOption("timeLimit", "must not be negative")
	case options.WorkLimit < 0:
		return nil, invalidOption("workLimit", "must not be negative")
	case options.WorkCeiling < 0:
		return nil, invalidOption("workCeiling", "must not be negative")
	case options.MemoryLimit < 0:
		return nil, invalidOption("memoryLimit", "must not be negative")
	}
	problem := &model.Problem{Rules: rules, Objective: options.Objective, Epsilon: options.Epsilon, Refine: options.Refine}
	problem.Network, err = inScenario(network, options.Scenario)
	if err != nil {
		return nil, err
	}
	problem.Backups, err = backupsOf(network, problem.Network, options.Backup)
	if err != nil {
		return nil, err
	}
	problem.Pins, err = pinsOf(network, options.Fixed)
	if err != nil {
		return nil, err
	}
	return problem, cmp.Or(options.Trace.check(network), options.checkHonoured())
}

// checkHonoured refuses the options that only the interval method with the ties kept can honour.
func (o *Options) checkHonoured() error {
	fault := ""
	switch {
	case o.Method == RoundedFlow:
		fault = `cannot be used with the method "rounded-flow". Leave it out, or use the method "intervals"`
	case o.Ties == TiesChoose:
		fault = `cannot be used with ties "choose". Leave it out, or keep the ties`
	default:
		return nil
	}
	switch {
	case len(o.Backup) > 0:
		return invalidOption("backup", fault)
	case o.Refine:
		return invalidOption("refine", fault)
	case len(o.Fixed) > 0:
		return invalidOption("fixed", fault)
	case o.Sharing == SharingFree:
		return invalidOption("sharing", `is "free", which `+fault)
	}
	return nil
}

// backupsOf returns, once each, the listed sources that are still sources in the changed network.
func backupsOf(network, changed *Network, listed []int32) (backups []int32, err error) {
	for i, node := range listed {
		if err := checkNode(network, entry("backup", i), node); err != nil {
			return nil, err
		}
		if network.Nodes[node].Kind != Source {
			return nil, wrongKind(network, entry("backup", i), node, "only a source can be a backup")
		}
		if changed.Nodes[node].Kind == Source {
			backups = append(backups, node)
		}
	}
	slices.Sort(backups)
	return slices.Compact(backups), nil
}

// pinsOf finds the edge of each arc, and drops the arcs that are given twice.
func pinsOf(network *Network, fixed []Arc) (pins []model.Pin, err error) {
	if len(fixed) == 0 {
		return nil, nil
	}
	edges := make(map[Arc]model.Pin, len(fixed))
	for _, arc := range fixed {
		edges[arc] = model.Pin{Edge: -1}
	}
	for edge := range int32(len(network.Edges)) {
		for _, pin := range [...]model.Pin{{Edge: edge}, {Edge: edge, Reversed: true}} {
			if _, isFixed := edges[pin.Arc(network)]; isFixed {
				edges[pin.Arc(network)] = pin
			}
		}
	}
	firstOn := map[int32]int{}
	for i, arc := range fixed {
		path := entry("fixed", i)
		if err := cmp.Or(checkNode(network, path+".from", arc.From), checkNode(network, path+".to", arc.To)); err != nil {
			return nil, err
		}
		pin := edges[arc]
		points := "points from " + network.Name(arc.From) + " to " + network.Name(arc.To)
		switch first, isPinned := firstOn[pin.Edge]; {
		case pin.Edge < 0:
			return nil, invalidOption(path, points+", but no edge joins them", arc.From, arc.To)
		case !isPinned:
			firstOn[pin.Edge], pins = i, append(pins, pin)
		case fixed[first] != arc:
			return nil, invalidOption(path, points+", but "+entry("fixed", first)+" points the other way. Remove one of them", arc.From, arc.To)
		}
	}
	return pins, nil
}
