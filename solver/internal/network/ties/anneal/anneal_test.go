package anneal

import (
	"slices"
	"testing"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
	"gridbalance/solver/internal/network/ties/mesh"
	"gridbalance/solver/internal/random"
)

func TestKeepsTrackOfItsOrientation(t *testing.T) {
	moved, scored := 0, 0
	for seed := range 600 {
		network := testkit.Tangle(seed)
		if seed%10 == 0 {
			network = testkit.Town(40, 3, 8, seed)
		}
		if _, _, cutOff := mesh.InService(network); len(cutOff) > 0 {
			continue
		}
		for _, sharing := range []model.Sharing{model.SharingEqual, model.SharingNone} {
			m, r := mesh.New(network, model.Rules{Sharing: sharing, Utilization: 1}), new(random.Source(seed+1))
			first := m.Outward(m.SpanRadially(m.StoredOpen(), r))
			if m.Judge(first, budget.New(0)) == nil {
				continue
			}
			a := New(m, r)
			a.Reset(first, Energy{WantedHigh: model.Unlimited, Ceiling: model.Unlimited})
			a.Run(Schedule{Objective: model.MinMaxLoad, Steps: 3000, Radial: sharing == model.SharingNone, Enough: -1}, budget.New(0))
			last := a.Orientation()
			if !testkit.CutsEveryLoop(network, last) || !slices.Equal(a.Open(), testkit.OpenIn(network, last)) {
				t.Fatalf("seed %d: a loop is closed, or the open switches are not %v", seed, a.Open())
			}
			if !slices.Equal(first, last) {
				moved++
			}
			figures := testkit.Loads(network, last, m.Rules)
			if figures == nil {
				continue
			}
			scored++
			want, _ := figures.MaxLoad.Float64()
			if got := a.score(model.MinMaxLoad, 0); got > want*leeway || got*leeway < want {
				t.Fatalf("seed %d: highest load %v, but really %v", seed, got, want)
			}
		}
	}
	if moved < 120 || scored < 500 {
		t.Fatalf("only %d runs moved, and %d were scored", moved, scored)
	}
}
