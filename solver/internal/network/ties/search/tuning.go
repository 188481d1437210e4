package search

// The figures that shape the search. None of them can change what is proved.
const (
	seed = 0x9e3779b97f4a7c15

	// A round gives each method this many steps, and twice as many after every second
	// round. Easy networks thus end soon, and hard ones get long, slow cooling.
	leastRoundSteps, roundStepsPerNode = 2000, 100
	mostDoublings                      = 20

	// cooling takes the temperature to a hundredth over the annealer's stages.
	cooling = 0.86
	// radialEvery is how often a round makes only branch exchanges although sources may share, since those take few actions.
	radialEvery = 4
	// startAttempts is the number of random spanning forests tried for a first orientation.
	startAttempts = 4

	// smallMesh is the number of nodes that can be set up for a search in a few milliseconds.
	smallMesh = 5000

	// narrowGap is a gap between loads that is worth only brief work.
	narrowGap = 0.001
)

// The part of a round's steps that each method gets: one in so many.
const (
	polishPart  = 8
	limitPart   = 4
	exhaustPart = 2
)

// The part of all the work that is left that may go to one round, to the bounds that are
// computed only once, and to the stored state: one in so many.
const (
	roundPart  = 4
	oneOffPart = 8
	storedPart = 3
)

// The rounds cycle through these. The cycles have no common factor, so every combination comes up.
var (
	// heats are first temperatures. A cool run refines the incumbent, and a hot one leaves its valley.
	heats = [...]float64{0.05, 0.15, 0.6}
	// reaches say how far from the incumbent's loads toward the bound the annealer aims.
	// A loose bound makes a poor target, so some rounds aim at a small gain.
	reaches = [...]float64{1, 1, 0.5, 1, 0.1}
)
