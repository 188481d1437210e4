package bound

import (
	"flag"
	"fmt"
	"testing"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
	"gridbalance/solver/internal/network/ties/goal"
	"gridbalance/solver/internal/network/ties/mesh"
	"gridbalance/solver/internal/random"
)

// In a search, the cover settles a small network before the other bounds get a turn. These tests run each alone.

var seeds = flag.Int("seeds", 1000, "the number of small networks to compare with brute force")

const ample = 1e7

var objectives = []model.Objective{model.MinMaxLoad, model.MaxMinLoad, model.MinLoadReserve}

type bound func(m *mesh.Mesh, known Proof, best *goal.Incumbent, meter *budget.Meter) Proof

func radially(prove func(*Partitions, Proof, *goal.Incumbent, *budget.Meter) Proof) bound {
	return func(m *mesh.Mesh, known Proof, best *goal.Incumbent, meter *budget.Meter) Proof {
		p := NewPartitions(m, meter)
		if p == nil {
			return known
		}
		return prove(p, known, best, meter)
	}
}

var bounds = map[string]bound{
	"branches": func(m *mesh.Mesh, known Proof, _ *goal.Incumbent, _ *budget.Meter) Proof {
		return Branches(m, known)
	},
	"districts": func(m *mesh.Mesh, known Proof, _ *goal.Incumbent, meter *budget.Meter) Proof {
		return Districts(m, known, meter)
	},
	"loosening": func(m *mesh.Mesh, known Proof, _ *goal.Incumbent, meter *budget.Meter) Proof {
		return Loosening(m, known, new(random.Source(1+len(m.Edges))), meter)
	},
	"cover": func(m *mesh.Mesh, known Proof, best *goal.Incumbent, meter *budget.Meter) Proof {
		return NewCover(m).Continue(known, best, 1e12, meter)
	},
	"peak": radially(func(p *Partitions, known Proof, best *goal.Incumbent, meter *budget.Meter) Proof {
		return p.Peak(known, best, ample, meter)
	}),
	"trough": radially(func(p *Partitions, known Proof, best *goal.Incumbent, meter *budget.Meter) Proof {
		return p.Trough(known, best, ample, meter)
	}),
	"exhaust": radially(func(p *Partitions, known Proof, best *goal.Incumbent, meter *budget.Meter) Proof {
		return p.Exhaust(known, best, ample, meter)
	}),
}

// checkProof fails if a proof rules out something that is true.
func checkProof(t *testing.T, label string, proof Proof, truth testkit.Truth) {
	t.Helper()
	optimum := truth.LeastPeak
	if proof.goal.Objective != model.MinMaxLoad {
		optimum = nil
		if truth.Optima != nil {
			optimum = truth.Optima.Of(proof.goal.Objective)
		}
	}
	if optimum == nil {
		return
	}
	score := exact.FromRat(optimum)
	if proof.goal.Objective == model.MaxMinLoad {
		score = score.Neg()
	}
	switch {
	case proof.impossible:
		t.Fatalf("%s: a state scores %v, but none is said to exist", label, score.Float())
	case proof.score.Cmp(score) > 0:
		t.Fatalf("%s: a state scores %v, under the bound %v", label, score.Float(), proof.score.Float())
	case proof.peak.Cmp(exact.FromRat(truth.LeastPeak)) > 0:
		t.Fatalf("%s: a state has the highest load %v, under the peak %v", label, truth.LeastPeak, proof.peak.Float())
	case truth.Optima != nil && proof.trough.Cmp(exact.FromRat(truth.Optima.MinLoad)) < 0:
		t.Fatalf("%s: a state has the lowest load %v, over the trough %v", label, truth.Optima.MinLoad, proof.trough.Float())
	}
}

// checkEach runs every bound from the given start, and counts those that prove more than the averages.
func checkEach(t *testing.T, seed int, m *mesh.Mesh, start *mesh.State, workLimit int64, truth testkit.Truth, gains map[string]int) {
	t.Helper()
	for _, objective := range objectives {
		g := goal.Goal{Objective: objective}
		if objective != model.MinMaxLoad && seed%3 == 0 {
			g.Epsilon = 0.05
		}
		known := Averages(m, g)
		checkProof(t, fmt.Sprint("averages, seed ", seed), known, truth)
		for name, prove := range bounds {
			proof := prove(m, known, goal.NewIncumbent(m, g, start), budget.New(workLimit))
			checkProof(t, fmt.Sprint(name, ", seed ", seed, ", objective ", objective), proof, truth)
			if proof.impossible || proof.score.Cmp(known.score) > 0 {
				gains[name]++
			}
		}
	}
}

func TestEachBoundHoldsAgainstBruteForce(t *testing.T) {
	gains := map[string]int{}
	for seed := range *seeds {
		network, r := testkit.Tangle(seed), testkit.NewRandom(seed)
		if _, _, cutOff := mesh.InService(network); len(cutOff) > 0 {
			continue
		}
		for _, sharing := range []model.Sharing{model.SharingEqual, model.SharingNone} {
			m := mesh.New(network, model.Rules{Sharing: sharing, Utilization: []float64{1, 0.8}[seed%2]})
			truth := testkit.ChooseTies(network, m.Rules)
			if FixedLoop(m) != nil {
				gains["fixed loop"]++
				if truth.LeastPeak != nil {
					t.Fatalf("seed %d: a loop is said to be fixed, but there is a state", seed)
				}
				continue
			}
			var start *mesh.State
			if len(truth.Some) > 0 && r.Float() < 0.8 {
				start = m.Judge(truth.Some[r.Int(0, len(truth.Some)-1)], budget.New(0))
			}
			checkEach(t, seed, m, start, 0, truth, gains)
			checkEach(t, seed, m, start, int64(r.Int(1, 2000)), truth, gains)
		}
	}
	for name := range bounds {
		if gains[name] < *seeds/50 {
			t.Errorf("%s proved something only %d times", name, gains[name])
		}
	}
	if gains["fixed loop"] == 0 {
		t.Error("no loop was fixed")
	}
}

func TestEachBoundHoldsAgainstAPlantedState(t *testing.T) {
	for seed := range *seeds / 20 {
		network, planted := testkit.Planted(12+seed%20, 2+seed%4, 3+seed%6, seed)
		testkit.Scale(network, []int{0, -1, -140}[seed%3], []int{0, -1, 140}[seed%3])
		m := mesh.New(network, model.Rules{Sharing: model.SharingNone, Utilization: 1})
		figures := testkit.Judge(network, planted, m.Rules)
		if figures == nil || figures.LoadReserve.Sign() != 0 {
			t.Fatalf("seed %d: the planted state has %+v", seed, figures)
		}
		other := m.Judge(m.Outward(m.SpanRadially(m.NoneOpen(), new(random.Source(seed+1)))), budget.New(0))
		checkEach(t, seed, m, other, 100_000, testkit.Truth{Optima: figures, LeastPeak: figures.MaxLoad}, map[string]int{})
	}
}

// ratedTown has ratings that bind on about a third of its switches, and on some seeds demands of 17 digits.
func ratedTown(seed int) *mesh.Mesh {
	network, r := testkit.Town(14, 2+seed%3, 3, seed), testkit.NewRandom(seed)
	for i := range network.Nodes {
		if node := &network.Nodes[i]; node.Kind == model.Switch && r.Float() < 0.35 {
			node.Capacity = float64(r.Int(100, 700))
		} else if seed%5 == 0 {
			node.Demand /= 1.1
		}
	}
	return mesh.New(network, model.Rules{Sharing: model.SharingNone, Utilization: 1})
}

func TestPartitionsReachTheOptimumOfTheCover(t *testing.T) {
	compared := 0
	for seed := range *seeds / 20 {
		m := ratedTown(seed)
		for _, objective := range objectives {
			g := goal.Goal{Objective: objective}
			covered, exhausted := goal.NewIncumbent(m, g, nil), goal.NewIncumbent(m, g, nil)
			bounds["cover"](m, Averages(m, g), covered, budget.New(0))
			if !covered.State().Feasible() {
				continue
			}
			compared++
			proof := bounds["exhaust"](m, Averages(m, g), exhausted, budget.New(0))
			if proof.score.Cmp(covered.Score()) != 0 || exhausted.Score().Cmp(covered.Score()) != 0 {
				t.Fatalf("seed %d, objective %d: %v with the bound %v, and the optimum is %v",
					seed, objective, exhausted.Score().Float(), proof.score.Float(), covered.Score().Float())
			}
		}
	}
	if compared < *seeds/20 {
		t.Fatalf("only %d were feasible", compared)
	}
}
