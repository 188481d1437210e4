package window

import (
	"maps"
	"math"
	"slices"
	"testing"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/exact"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/sets"
	"gridbalance/solver/internal/network/testkit"
)

// roughen adds what the generators leave out: rated edges, demands of 0, and branches folded into switches.
func roughen(network *model.Network, r *testkit.Random) {
	for i := range network.Edges {
		if r.Float() < 0.1 {
			network.Edges[i].Capacity = float64(r.Int(150, 900))
		}
	}
	for v := range int32(len(network.Nodes)) {
		switch node := &network.Nodes[v]; {
		case r.Float() > 0.15:
		case node.Kind == model.Sink:
			node.Demand = 0
		case node.Kind == model.Switch:
			node.Capacity = min(node.Capacity, float64(r.Int(150, 900)))
			network.Connect(v, network.AddSink("", float64(r.Int(0, 20))))
		}
	}
}

// restrict pins about two edges of the core, and holds about two of its sources.
func restrict(f *forest.Forest, r *testkit.Random) {
	for range 2 {
		node := &f.Nodes[r.Int(0, len(f.Nodes)-1)]
		node.MustFeed = node.Parent >= 0 && r.Float() < 0.5
		node.MustDraw = node.Parent >= 0 && !node.MustFeed
	}
	for range 6 {
		if v := int32(r.Int(0, len(f.Nodes)-1)); f.Nodes[v].Kind == model.Source {
			f.Hold(exact.Closed(exact.FromFloat(0.3+0.7*r.Float())), v)
		}
	}
}

func endsOf(tester *Tester, s sets.Set) (ends []float64) {
	for i := range s.Len() {
		low, high := tester.sets.Hull(s.Part(i))
		ends = append(ends, low, high)
	}
	return ends
}

// firstDifference returns a node about which two testers know different things, or −1.
func firstDifference(a, b *Tester) int {
	for v, x := range a.subtrees {
		y := b.subtrees[v]
		sameSets := slices.Equal(endsOf(a, x.draw), endsOf(b, y.draw)) && slices.Equal(endsOf(a, x.supply), endsOf(b, y.supply))
		if !sameSets || x.width != y.width || x.crowded != y.crowded || x.slipped != y.slipped {
			return v
		}
	}
	return -1
}

func TestShortcutsChangeNoSetAndNoPlan(t *testing.T) {
	generators := maps.Clone(testkit.Families)
	maps.Copy(generators, testkit.Shapes)
	generators["roomy"], generators["tiny"] = testkit.Roomy, testkit.Tiny
	plans, refusals := 0, 0
	for _, name := range slices.Sorted(maps.Keys(generators)) {
		for seed := 1; seed <= 150; seed++ {
			r := testkit.NewRandom(seed)
			network := generators[name](r.Int(5, []int{15, 60, 200}[seed%3]), seed)
			if seed%2 == 0 {
				roughen(network, r)
			}
			f, obstacle, _ := forest.Build(network, model.Rules{Sharing: model.Sharing(seed % 5 / 4), Utilization: 1})
			if obstacle != nil {
				continue
			}
			if seed%7 < 2 {
				restrict(f, r)
			}
			tuning := Tuning{Width: r.Int(1, 3), HubFrom: r.Int(1, 6), ShortcutsAfter: math.MaxInt64}
			plain := New(f, budget.New(0), tuning)
			tuning.ShortcutsAfter = 1
			quick := New(f, budget.New(0), tuning)
			// Each plan narrows the window, so that most windows are close to the edge of what is possible.
			for try, low, high := 0, 0.0, 1.0; try < 14; try++ {
				from, to := low+r.Float()*r.Float()*(high-low)/4, high-r.Float()*r.Float()*(high-low)/4
				w := Window{Low: exact.Closed(exact.FromFloat(from)), Enough: exact.Closed(exact.FromFloat(from * 0.999)), High: exact.Closed(exact.FromFloat(to))}
				if try == 0 {
					w = Window{High: exact.Closed(exact.Int(1))}
				}
				want, got := plain.Try(w), quick.Try(w)
				if (want == nil) != (got == nil) {
					t.Fatalf("%s, seed %d, window %d: refused is %v with shortcuts", name, seed, try, got == nil)
				}
				if want == nil {
					refusals++
					continue
				}
				plans++
				if v := firstDifference(plain, quick); v >= 0 || !slices.Equal(want.FeedsParent, got.FeedsParent) {
					t.Fatalf("%s, seed %d, window %d: the plans differ, or the sets at node %d", name, seed, try, v)
				}
				low, high = want.MinLoad, want.MaxLoad
			}
		}
	}
	if plans < 2000 || refusals < 2000 {
		t.Errorf("only %d plans and %d refusals", plans, refusals)
	}
}
