package ties

import (
	"math"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/ties/mesh"
)

// The default work, in steps, is about 0.3 s of a search in WebAssembly. It grows with
// the core, where the choices are, and with the nodes, which every pass must visit.
const (
	baseWork, workPerCoreNode, mostCoreWork = 6_000_000, 20_000, 40_000_000
	workPerNode                             = 500
	// timeLimitFactor multiplies it when there is a time limit.
	timeLimitFactor = 8
)

// The parts of the work that some stages get: one in so many.
const (
	// TidyPart of a limit, of work or of time, is kept for undoing actions.
	TidyPart          = 6
	briefPart         = 3
	tidyAnnealingPart = 4
)

// shares is the work of each stage, in steps. 0 stands for all that the meter has left.
type shares struct {
	search, tidy int64
	// brief is the work after which a search ends if it has little left to gain.
	brief int64
	// tidyAnnealing is the most of tidy that goes to annealing.
	tidyAnnealing int64
}

func shareWork(m *mesh.Mesh, meter *budget.Meter, timed bool) shares {
	standard := min(baseWork+workPerCoreNode*int64(len(m.Core)), mostCoreWork) + workPerNode*int64(len(m.Nodes))
	s := shares{tidy: standard, brief: standard / briefPart, tidyAnnealing: standard / tidyAnnealingPart}
	work := standard
	switch {
	case meter.Limited():
		work = meter.Left()
		s.tidy, s.brief = 0, math.MaxInt64
	case !m.HasLoop:
		// The tree solver has no default limit.
		return s
	case timed:
		work *= timeLimitFactor
	}
	s.search = max(1, work-work/TidyPart)
	return s
}
