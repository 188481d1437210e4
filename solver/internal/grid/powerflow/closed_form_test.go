package powerflow

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gridbalance/solver/internal/grid"
)

// farVoltage solves v⁴ + (2·Re(z·s̄) − 1)·v² + |z·s|² = 0, for a load s behind an impedance z.
func farVoltage(z, s complex128) float64 {
	half := 0.5 - real(z*cmplx.Conj(s))
	return math.Sqrt(half + math.Sqrt(half*half-grid.AbsSquare(z*s)))
}

func TestOneLine(t *testing.T) {
	for _, c := range []struct{ z, s complex128 }{
		{0.02 + 0.04i, 2 + 1i}, {0.1, 2}, {0.1i, 4}, {0.05 + 0.05i, -6 + 1i}, {-0.1i, 1 + 1i}, {0.1, 2.4999}, {0.01 + 0.1i, -20i},
	} {
		g := drawing(fed(2, line(0, 1, c.z)), 1, c.s)
		g.Branches[0].MaxKA = [2]float64{1, 1}
		r, v := converged(t, g), farVoltage(c.z, c.s)
		expect(t, "the voltage", r.Voltage[1], v, 1e-11)
		expect(t, "the output", r.Output[0], c.s+scaled(c.z, grid.AbsSquare(c.s)/(v*v)), 1e-9)
		expect(t, "the losses", r.Losses, real(c.z)*grid.AbsSquare(c.s)/(v*v), 1e-9)
		expect(t, "the loading", r.Loading[0], cmplx.Abs(c.s)/v/math.Sqrt(3), 1e-9)
	}
}

func TestTransformerRatioAndShift(t *testing.T) {
	const z, s = 0.01 + 0.05i, 2 + 0.5i
	g := drawing(fed(2, grid.Branch{To: 1, Impedance: z, Ratio: 0.95, Shift: 150}), 1, s)
	g.Sources[0] = grid.Source{Voltage: 0.95, Angle: 10}
	r, v := converged(t, g), farVoltage(z, s)
	expect(t, "the voltage", r.Voltage[1], v, 1e-12)
	expect(t, "the angle", r.Angle[1], 10-150-cmplx.Phase(complex(v*v, 0)+z*cmplx.Conj(s))*180/math.Pi, 1e-10)
}

func TestVoltageDependentLoads(t *testing.T) {
	g := fed(3, line(0, 1, 0.1), line(0, 2, 0.1))
	g.Loads = []grid.Load{{Bus: 1, Current: 2}, {Bus: 2, Impedance: 30}}
	r := converged(t, g)
	expect(t, "the voltage of a constant current", r.Voltage[1], 0.8, 1e-12)
	expect(t, "the voltage of a constant impedance", r.Voltage[2], 0.25, 1e-12)
}

func TestAGeneratorHoldsItsVoltageButNoIsland(t *testing.T) {
	g := drawing(fed(2, line(0, 1, 0.1i)), 1, 1)
	g.Generators = []grid.Generator{{Bus: 1, Power: 6.25, Voltage: 1.05}}
	expect(t, "the voltage", phasor(converged(t, g), 1), cmplx.Rect(1.05, math.Pi/6), 1e-12)

	g.Branches[0].Open = grid.ToEnd
	r := converged(t, g)
	if !math.IsNaN(r.Voltage[1]) || r.Source[1] != none || r.Unsupplied != 1 || r.Violations[0].Kind != Unsupplied {
		t.Errorf("the island is not dark: %+v", r)
	}
}

func TestOfTwoSolutionsTheOneReachedFromNoLoadIsGiven(t *testing.T) {
	// The source at bus 2 only makes the start a DC power flow, which overrates the angle of a resistive line.
	const z = 0.1 + 0.04i
	for power := 1.0; power < 32; power++ {
		g := drawing(fed(3, line(0, 1, z), line(0, 2, 1i)), 1, complex(-power, 0))
		g.Sources = append(g.Sources, grid.Source{Bus: 2})
		expect(t, "the voltage", converged(t, g).Voltage[1], farVoltage(z, complex(-power, 0)), 1e-10)
	}
}

func TestTwoSourcesExchangePower(t *testing.T) {
	g := fed(2, line(0, 1, 0.1i))
	g.Sources = append(g.Sources, grid.Source{Bus: 1, Angle: 30, MaxMW: 4})
	r := converged(t, g)
	expect(t, "the loading", r.SourceLoading[1], 1.25, 1e-12)
	if r.Radial {
		t.Error("two joined sources count as radial")
	}
}

func TestSourcesOnOneNodeShareByTheirMaxima(t *testing.T) {
	g := drawing(fed(3, line(0, 1, 0), line(0, 2, 0.01i)), 2, 12)
	g.Sources = []grid.Source{{MaxMW: 10}, {MaxMW: 20}, {Bus: 1, MaxMW: 30}}
	r := converged(t, g)
	for _, loading := range r.SourceLoading {
		expect(t, "a loading", loading, 0.2, 1e-12)
	}
	expect(t, "the coupler's flow", real(r.PowerTo[0]), 6, 1e-12)
}

func TestAnOpenEndLeavesABranchCharged(t *testing.T) {
	open := grid.Branch{To: 1, Impedance: 0.1 + 0.3i, ShuntFrom: 1e5i, ShuntTo: 2e4 + 3e5i, Ratio: 1.1, MaxMVA: 1}
	for _, cut := range []grid.Ends{grid.FromEnd, grid.ToEnd} {
		g := fed(2, open)
		if cut == grid.FromEnd {
			g.Sources[0].Bus = 1
		}
		unloaded := converged(t, g)
		g.Branches[0].Open = cut
		r := converged(t, g)
		expect(t, "the output", r.Output[0], unloaded.Output[0], 1e-12)
		expect(t, "the losses", r.Losses, unloaded.Losses, 1e-12)
		expect(t, "the loading", r.Loading[0], unloaded.Loading[0], 1e-12)
	}
}

func TestAnyTinyImpedanceCarriesTheRightFlow(t *testing.T) {
	const z, s = 0.5 + 0.5i, 0.1 + 0.03i
	for tiny := 1e-9; tiny > 1e-25; tiny /= 3 {
		r := converged(t, drawing(fed(4, line(0, 1, z/2), line(1, 2, complex(tiny, tiny)), line(2, 3, z/2)), 3, s))
		expect(t, "the voltage", r.Voltage[3], farVoltage(z+complex(tiny, tiny), s), 1e-11)
		expect(t, "the flow", r.PowerFrom[1], -r.PowerTo[0], 1e-10)
	}
}

func TestACapacitorThatCancelsItsLine(t *testing.T) {
	for _, branches := range [][]grid.Branch{
		{line(0, 1, 0.01+0.1i), line(1, 2, 0.2i), line(2, 3, -0.2i)},
		{line(0, 1, 0.2i), line(1, 2, -0.2i), line(2, 3, 0.01+0.1i)},
	} {
		r := converged(t, drawing(fed(4, branches...), 3, 1))
		expect(t, "the voltage", r.Voltage[3], farVoltage(0.01+0.1i, 1), 1e-11)
	}
}

func TestARingOfCouplersIsSolvedAndNamed(t *testing.T) {
	r := converged(t, drawing(fed(4, line(0, 1, 0.01), line(1, 2, 0), line(2, 3, 0), line(3, 1, 0)), 2, 3))
	expect(t, "the voltage", r.Voltage[3], farVoltage(0.01, 3), 1e-12)
	expect(t, "the short way", r.PowerFrom[1], 2, 1e-12)
	expect(t, "the long way", r.PowerTo[3], 1, 1e-12)
	if len(r.IdealLoops) != 1 || r.IdealLoops[0] == 0 || r.Radial {
		t.Errorf("the loops are %v", r.IdealLoops)
	}
}

func TestLosslessFlows(t *testing.T) {
	g := drawing(drawing(fed(4, line(0, 1, 0), line(1, 2, 0), line(2, 3, 0)), 1, 9), 2, 3)
	g.Sources = append(g.Sources, grid.Source{Bus: 3, Voltage: 1.05})
	g.Branches[0].MaxKA = [2]float64{2, 4}
	r := converged(t, g)
	expect(t, "the near source", r.Output[0], 7, 1e-12)
	expect(t, "the far source", r.Output[1], 5, 1e-12)
	expect(t, "the loading", r.MaxLoading, 3.5/math.Sqrt(3), 1e-12)
	if !r.Lossless || r.Losses != 0 || !math.IsNaN(r.MinVoltage) || !slices.Equal(r.Source, []int32{0, 0, 1, 1}) {
		t.Errorf("got %+v", r)
	}
}

func TestACollapseNamesItsPlaceAndLeavesNoFigures(t *testing.T) {
	for _, excess := range []float64{1.02, 1.6, 40, 1e4} {
		g := drawing(drawing(fed(6, line(0, 1, 0.05), line(1, 2, 0.05), line(0, 3, 0.01), line(4, 5, 0.1)), 2, complex(2.5*excess, 0)), 5, 0.5)
		g.Sources = append(g.Sources, grid.Source{Bus: 4})
		r := solved(t, g)
		worst := r.Violations[0]
		if r.Converged || worst.Kind != NoConvergence || worst.Cause != Collapse || worst.Element != (Element{BusElement, 2}) {
			t.Fatalf("%v times too much: got %+v", excess, worst)
		}
		expect(t, "the share over the greatest possible", worst.Value*excess, 0.985, 0.015)
		for _, figure := range []float64{r.MinVoltage, r.MaxVoltage, r.Losses, r.Voltage[3], real(r.PowerFrom[0]), real(r.Output[0])} {
			if !math.IsNaN(figure) {
				t.Errorf("the figure %v is left", figure)
			}
		}
		expect(t, "the other island's voltage", r.Voltage[5], farVoltage(0.1, 0.5), 1e-12)
	}
}

func TestContradictionsOnOneNode(t *testing.T) {
	base := func() *grid.Grid { return fed(3, line(0, 1, 0), line(1, 2, 0.1)) }
	sources, generator, ratios := base(), base(), base()
	sources.Sources = append(sources.Sources, grid.Source{Bus: 1, Angle: 1})
	generator.Generators = []grid.Generator{{Bus: 1, Voltage: 1.02}}
	ratios.Branches = append(ratios.Branches, grid.Branch{To: 1, Ratio: 1.05})
	for g, want := range map[*grid.Grid]Violation{
		sources:   {Cause: SetPointConflict, Element: Element{SourceElement, 1}},
		generator: {Cause: SetPointConflict, Element: Element{BusElement, 1}},
		ratios:    {Cause: RatioConflict, Element: Element{BranchElement, 2}},
	} {
		if r := solved(t, g); r.Converged || r.Violations[0].Cause != want.Cause || r.Violations[0].Element != want.Element {
			t.Errorf("got %+v, want %+v", r.Violations, want)
		}
	}
}
