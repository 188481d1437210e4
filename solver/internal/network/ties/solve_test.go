package ties

import (
	"flag"
	"fmt"
	"math/big"
	"testing"

	"gridbalance/solver/internal/answer"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
	"gridbalance/solver/internal/network/ties/goal"
)

var (
	seeds     = flag.Int("seeds", 600, "the number of small networks to compare with brute force")
	firstSeed = flag.Int("first", 0, "the seed of the first one")
)

// Each seed is 16 solves: every sharing and objective, with no limit and with a small one.
func TestAgreesWithBruteForce(t *testing.T) {
	statuses := map[answer.Status]int{}
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		network, r := testkit.Tangle(seed), testkit.NewRandom(seed)
		for _, sharing := range sharings {
			rules := model.Rules{Sharing: sharing, Utilization: []float64{1, 1, 0.8, 0.5}[r.Int(0, 3)]}
			truth := testkit.ChooseTies(network, rules)
			for _, objective := range objectives {
				problem := &model.Problem{Network: network, Rules: rules, Objective: objective, Epsilon: []float64{0, 0, 0.001, 0.2}[r.Int(0, 3)]}
				workLimit := int64(r.Int(1, 10<<r.Int(0, 12)))
				t.Run(fmt.Sprint(seed, sharing, objective), func(t *testing.T) {
					status := solveAndCheck(t, problem, 0, truth)
					if status == answer.Stopped || status == answer.Unknown || status == answer.WithinEpsilon && goal.Of(problem).Epsilon == 0 {
						t.Fatalf("no proof: %v", status)
					}
					statuses[status]++
					statuses[solveAndCheck(t, problem, workLimit, truth)]++
				})
			}
		}
	}
	t.Log(statuses)
	for status := range answer.Infeasible + 1 {
		if statuses[status] < *seeds/100 {
			t.Errorf("only %d solves ended as %v", statuses[status], status)
		}
	}
}

// These are beyond brute force, and large enough for every bound to get a turn.
func TestNoBoundBeatsAPlantedState(t *testing.T) {
	half := big.NewRat(1, 2)
	truth := testkit.Truth{Optima: &testkit.Figures{MinLoad: half, MaxLoad: half, LoadReserve: new(big.Rat)}}
	for seed := range *seeds / 30 {
		network, _ := testkit.Planted(20+seed%50, 2+seed%4, 4+seed%11, seed)
		// With every switch closed as stored, nothing points to the planted state.
		for i := range network.Nodes {
			network.Nodes[i].Open = false
		}
		for _, objective := range objectives[1:] {
			t.Run(fmt.Sprint(seed, objective), func(t *testing.T) {
				solveAndCheck(t, problemOf(network, model.SharingNone, objective), 300_000, truth)
			})
		}
	}
}
