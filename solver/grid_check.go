package solver

import (
	"math"
	"strconv"

	"gridbalance/solver/internal/grid"
	"gridbalance/solver/internal/refusal"
)

// checkGrid checks what every call on a grid takes.
func checkGrid(g *Grid, limits Limits, lostBranches, lostSources []int32) error {
	for _, limit := range []struct {
		name  string
		value float64
	}{{"minVoltage", limits.MinVoltage}, {"maxVoltage", limits.MaxVoltage}, {"utilization", limits.Utilization}} {
		if !(0 <= limit.value && limit.value <= math.MaxFloat64) {
			return invalidOption(limit.name, "must be a finite number above 0, but is "+refusal.Figure(limit.value))
		}
	}
	if limits.MaxVoltage != 0 && limits.MinVoltage > limits.MaxVoltage {
		return invalidOption("minVoltage", "must not be above maxVoltage")
	}
	if err := grid.Validate(g); err != nil {
		return err
	}
	if err := checkIndices("lost", lostBranches, len(g.Branches), "branch"); err != nil {
		return err
	}
	return checkIndices("lost", lostSources, len(g.Sources), "source")
}

func checkIndices(option string, indices []int32, count int, noun string) error {
	for _, index := range indices {
		if uint32(index) >= uint32(count) {
			return invalidOption(option, "holds "+strconv.Itoa(int(index))+", which is not the index of a "+noun)
		}
	}
	return nil
}

// errTooMeshed is the error for a power flow whose TooMeshed is set.
var errTooMeshed = &Error{Code: TooLarge, Path: "branches", Message: "The grid is too densely meshed: its equations would take " +
	"more than 130 MB, or about a minute, to solve. Check the ends of its branches, or solve its parts one by one."}
