package fair

import (
	"maps"
	"testing"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/peak"
	"gridbalance/solver/internal/network/testkit"
)

// tunings force the whole passes that small networks would not otherwise take.
var tunings = []tuning{defaultTuning, {}, {patience: 1}}

// anyCandidate returns a feasible candidate that is not yet balanced, or nil.
func anyCandidate(problem *model.Problem) *forest.Candidate {
	f, obstacle, _ := forest.Build(problem.Network, problem.Rules)
	if obstacle != nil || len(f.Pin(problem.Pins)) > 0 {
		return nil
	}
	return peak.New(f, budget.New(0)).Try(exact.Closed(exact.Int(1)))
}

func TestEveryTuningIsFairByBruteForce(t *testing.T) {
	t.Parallel()
	for seed := 1; seed <= 2000; seed++ {
		c := testkit.SmallCommunity(seed)
		c.Backups = nil
		candidate := anyCandidate(c.Problem())
		if candidate == nil {
			continue
		}
		_, sources := c.Sources()
		answers := c.Answers()
		for _, tuning := range tunings {
			if answer := c.AnswerOf(level(candidate, budget.New(0), tuning).Orientation()); answer == nil || !answer.Fair(sources, answers) {
				t.Fatalf("seed %d, %+v: %v", seed, tuning, answer)
			}
		}
	}
}

// relievable puts the promise to package peak, with one whole pass for each source.
func relievable(candidate *forest.Candidate) (source int32, found bool) {
	f, loads := candidate.Clone(), map[int32]exact.Number{}
	_, sources := f.Sources(nil)
	candidate.ExactLoads(sources, budget.New(0), func(v int32, load exact.Number) { loads[v] = load })
	for _, source := range sources {
		if loads[source].Sign() == 0 {
			continue
		}
		for _, other := range sources {
			f.Hold(exact.Max(exact.Closed(loads[other]), exact.Below(loads[source])), other)
		}
		f.Hold(exact.Below(loads[source]), source)
		if peak.New(f, budget.New(0)).Try(exact.End{}) != nil {
			return source, true
		}
	}
	return 0, false
}

func TestNoSourceOfALargerNetworkCanBeRelieved(t *testing.T) {
	t.Parallel()
	generators := maps.Clone(testkit.Families)
	maps.Copy(generators, testkit.Shapes)
	generators["roomy"] = testkit.Roomy
	for name, generate := range generators {
		for seed := 1; seed <= 24; seed++ {
			network, rules := generate(30+seed*7, seed), model.Rules{Sharing: model.Sharing(seed % 4 / 3), Utilization: 1}
			candidate := anyCandidate(&model.Problem{Network: network, Rules: rules})
			if candidate == nil {
				continue
			}
			candidate = level(candidate, budget.New(0), tunings[seed%3])
			if source, found := relievable(candidate); found || testkit.Judge(network, candidate.Orientation(), rules) == nil {
				t.Fatalf("%s, seed %d: the candidate is infeasible, or source %d can be relieved", name, seed, source)
			}
		}
	}
}
