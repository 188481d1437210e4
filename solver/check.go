package solver

import (
	"cmp"

	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/refusal"
)

func invalidOption(name, fault string) error {
	return &Error{Code: InvalidOption, Path: name, Message: "The option " + name + " " + fault + "."}
}

func rulesOf(sharing Sharing, utilization float64) (model.Rules, error) {
	rules := model.Rules{Sharing: sharing, Utilization: cmp.Or(utilization, 1)}
	switch {
	case sharing > SharingNone:
		return rules, invalidOption("sharing", "must be SharingEqual or SharingNone")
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
	return &model.Problem{Network: network, Rules: rules, Objective: options.Objective, Epsilon: options.Epsilon}, model.Validate(network)
}
