package roundedflow_test

import (
	"math/big"
	"slices"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/network/testkit"
	"gridbalance/solver/roundedflow"
)

// The nodes of Figure 1, in the numbering of Example 3.
const (
	s1 int32 = iota
	s2
	w1
	w2
	w3
	p1
	p2
	p3
)

var (
	figure1b = solver.Orientation{false, false, false, false, true, false, false}
	figure1d = make(solver.Orientation, 7)

	example3Rounding = roundedflow.RoundingFor(8, big.NewRat(1, 10))
	unitWindow       = roundedflow.Window{Low: rat(0), High: rat(1)}
)

func rat(n int64) *big.Rat { return big.NewRat(n, 1) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantEqual(t *testing.T, what string, got, want *big.Rat) {
	t.Helper()
	if (got == nil) != (want == nil) || got != nil && got.Cmp(want) != 0 {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func listed(draws []roundedflow.Draw, digits int) (list []string) {
	for _, draw := range draws {
		list = append(list, draw.Rounded.FloatString(digits)+": "+draw.Least.RatString())
	}
	return list
}

func TestExample3(t *testing.T) {
	wantEqual(t, "ε", example3Rounding.Epsilon(), big.NewRat(1, 42250))
	wantEqual(t, "a(10)", example3Rounding.Round(rat(10)), big.NewRat(8*52812, 42250))

	scheme := must(roundedflow.New(testkit.Figure1(), example3Rounding))
	for _, figure := range []struct {
		name        string
		orientation solver.Orientation
		want        []string
	}{
		{"4(a)", figure1b, []string{"59.99943", "19.99981", "49.99953", "0.00000", "19.99981", "49.99953", "19.99981", "9.99991"}},
		{"4(b)", figure1d, []string{"69.99858", "9.99991", "59.99943", "9.99991", "9.99991", "49.99953", "19.99981", "9.99991"}},
	} {
		var got []string
		for _, flow := range must(scheme.Flow(figure.orientation)) {
			got = append(got, flow.FloatString(5))
		}
		// a(50) is 49.999526…, which the paper cuts off at 49.99952.
		if !slices.Equal(got, figure.want) {
			t.Errorf("Figure %s: got %v, want %v", figure.name, got, figure.want)
		}
	}
}

// In Figure 5, u is w2 and v is w1.
func TestExample4(t *testing.T) {
	scheme := must(roundedflow.New(testkit.Figure1(), example3Rounding))
	anyLoads := roundedflow.Window{}
	for _, rounded := range []int64{0, 7, 1000} {
		wantEqual(t, "(a) the most that u can send", must(scheme.O(w2, w1, rat(rounded), anyLoads)), rat(0))
	}
	draws := must(scheme.I(w2, w1, anyLoads))
	if !slices.ContainsFunc(draws, func(draw roundedflow.Draw) bool { return draw.Least.Cmp(rat(55)) == 0 }) {
		t.Errorf("(b) drawing 55 is feasible though u can carry only 20, but i is %v", listed(draws, 5))
	}
	wantEqual(t, "(c) what p1 can send with no entering arc", must(scheme.O(p1, w1, rat(0), anyLoads)), nil)

	// (d) If w3 cannot feed u, then u has no entering arc.
	unfed := testkit.Figure1()
	unfed.Nodes[s2].Capacity = 19
	scheme = must(roundedflow.New(unfed, example3Rounding))
	wantEqual(t, "(d) what u can send with no entering arc", must(scheme.O(w2, w1, rat(0), anyLoads)), nil)
}

func TestExample5(t *testing.T) {
	scheme := must(roundedflow.New(testkit.Figure1(), example3Rounding))
	draws := must(scheme.I(w2, w1, unitWindow))
	// The paper prints 24.9976 and 54.991, each short of a digit.
	if got, want := listed(draws, 5), []string{"24.99976: 25", "54.99910: 55"}; !slices.Equal(got, want) {
		t.Fatalf("i(u, v) = %v, want %v", got, want)
	}
	for _, draw := range draws {
		// The paper's 0 ignores its own window: s2 would have a rounded load above 2.
		wantEqual(t, "o(u, v) with no M̃", must(scheme.O(w2, w1, draw.Rounded, roundedflow.Window{Low: rat(0)})), rat(0))
		wantEqual(t, "o(u, v) with M̃ = 1", must(scheme.O(w2, w1, draw.Rounded, unitWindow)), nil)
	}
}

// star returns the network of Figures 7 and 9, with ε = 1: a switch between a
// source of 20, a sink of 15, and the far end of the edge in question.
func star() (scheme *roundedflow.Scheme, far, centre, source, sink int32) {
	network := &solver.Network{}
	far, centre = network.AddSwitch("far", solver.Unlimited), network.AddSwitch("centre", solver.Unlimited)
	source, sink = network.AddSource("s2", 20), network.AddSink("p2", 15)
	network.Connect(source, centre, sink)
	network.Connect(centre, far)
	return must(roundedflow.New(network, roundedflow.NewRounding(rat(1)))), far, centre, source, sink
}

var starWindow = roundedflow.Window{Low: big.NewRat(1, 5), High: big.NewRat(1, 2)}

func TestExample6(t *testing.T) {
	scheme, v, u, source, sink := star()
	if got, want := listed(must(scheme.I(u, sink, starWindow)), 0), []string{"8: 15"}; !slices.Equal(got, want) {
		t.Errorf("i(u, p2) = %v, want %v", got, want)
	}
	wantEqual(t, "⊕((4, 8), 1)", roundedflow.NewRounding(rat(1)).Sum([]*big.Rat{rat(4), rat(8)}, 1), rat(8))
	wantEqual(t, "o(p2, u, 8)", must(scheme.O(sink, u, rat(8), starWindow)), nil)
	wantEqual(t, "o(s2, u, 8)", must(scheme.O(source, u, rat(8), starWindow)), rat(20))
	wantEqual(t, "o(u, v, 4)", must(scheme.O(u, v, rat(4), starWindow)), rat(5))
}

func TestExample7(t *testing.T) {
	scheme, u, v, source, _ := star()
	if draws := must(scheme.I(v, source, starWindow)); len(draws) != 0 {
		t.Errorf("i(v, s2) = %v, want +∞ everywhere", listed(draws, 0))
	}
	wantEqual(t, "o(s2, v, 4)", must(scheme.O(source, v, rat(4), starWindow)), rat(20))
	if got, want := listed(must(scheme.I(u, v, starWindow)), 0), []string{"4: 15/2"}; !slices.Equal(got, want) {
		t.Errorf("i(u, v) = %v, want %v", got, want)
	}
}

// The remark after Lemma 13 would let two arcs of 7.5 into a switch of capacity 10.
func TestSwitchCapacityBoundsTheTotal(t *testing.T) {
	for capacity, want := range map[float64]int{10: 0, 15: 1} {
		network := &solver.Network{}
		u, v := network.AddSource("u", 20), network.AddSwitch("v", capacity)
		network.Connect(u, v, network.AddSource("s", 20))
		network.Connect(v, network.AddSink("p", 15))
		scheme := must(roundedflow.New(network, roundedflow.NewRounding(rat(1))))
		if draws := must(scheme.I(u, v, starWindow)); len(draws) != want {
			t.Errorf("capacity %v: i = %v, want %d finite values", capacity, listed(draws, 0), want)
		}
	}
}
