package window

import (
	"testing"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
)

// A candidate's own lowest and highest load make a window with no room at all, in
// which supply intervals touch at single points and every end is a tie.
func TestTheTightestWindowOfACandidateIsNeverRefused(t *testing.T) {
	tried := 0
	for seed := 1; seed <= 600; seed++ {
		r, rules := testkit.NewRandom(seed), model.Rules{Sharing: model.Sharing(seed % 4 / 3), Utilization: 1}
		network := []func(size, seed int) *model.Network{testkit.Roomy, testkit.Shapes["star"], testkit.Families["slack"]}[seed%3](6+seed%11, seed)
		f, obstacle, _ := forest.Build(network, rules)
		for attempt := 0; attempt < 10 && obstacle == nil; attempt++ {
			feedsParent := make([]bool, len(f.Nodes))
			for v := 1; v < len(feedsParent); v++ {
				feedsParent[v] = r.Float() < 0.6
			}
			figures := testkit.Judge(network, f.Orientation(feedsParent), rules)
			if figures == nil {
				continue
			}
			tried++
			low := exact.Closed(exact.FromRat(figures.MinLoad))
			w := Window{Low: low, Enough: low, High: exact.Closed(exact.FromRat(figures.MaxLoad))}
			for _, tuning := range []Tuning{{}, {Width: 1, HubFrom: 1}, {Width: 1, HubFrom: 1, ExactOnly: true}} {
				candidate := New(f, budget.New(0), tuning).Try(w)
				if candidate == nil {
					t.Fatalf("seed %d, %+v: the window from %v to %v was refused", seed, tuning, figures.MinLoad, figures.MaxLoad)
				}
				if got := testkit.Judge(network, candidate.Orientation(), rules); got == nil || got.MinLoad.Cmp(figures.MinLoad) < 0 || got.MaxLoad.Cmp(figures.MaxLoad) > 0 {
					t.Fatalf("seed %d, %+v: %v lies outside the window of %v", seed, tuning, got, figures)
				}
			}
		}
	}
	if tried < 1000 {
		t.Errorf("only %d candidates were feasible", tried)
	}
}
