package powerflow

import (
	"math"

	"gridbalance/solver/internal/grid"
)

// These stand in for complex division and cmplx.Abs, whose care about overflow
// costs most of a power flow. The ranges of a valid grid make it needless.

func magnitude(z complex128) float64 { return math.Sqrt(grid.AbsSquare(z)) }

func scaled(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

func reciprocal(z complex128) complex128 {
	return scaled(complex(real(z), -imag(z)), 1/grid.AbsSquare(z))
}

func timesJ(z complex128) complex128 { return complex(-imag(z), real(z)) }
