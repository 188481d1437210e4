package search

import "gridbalance/solver/internal/random"

// tuning holds the numbers that steer the search. None can change what is proved.
// Energies are parts of the objective's value at the start.
var tuning = struct {
	seed random.Source

	// A unit of Excess costs penalty at the start of a run, and then moves between the bounds by a factor each stage.
	penalty, leastPenalty, mostPenalty, penaltyStep float64
	// passingPenalty is low enough for Grow and Trim to pass through a state that breaks a limit a little.
	passingPenalty float64
	// Estimates blur a limit by nearlyWithin, and gains under leastGain are rounding.
	nearlyWithin, leastGain float64
	// darkWeight is what all demand weighs. Where only actions count, a MW of losses weighs guideWeight of one that is dark.
	darkWeight, guideWeight float64
	// What an action costs, by objective. Near the cap it costs capPrice times the heat, so that idle ones give way.
	actionPrice, loadingPrice, lossPrice, capPrice float64
	capInSight                                     int

	// A run starts at about heat, and ends at cooling times that. For losses it is lossHeat
	// over the number of ties, and for shedding at least shedHeat times a typical load.
	heat, lossHeat, shedHeat, cooling float64
	movesPerChoice                    int
	// Of the exchanges, nearPercent move an open point a few switches on, and homePercent undo an action.
	nearPercent, homePercent int
	// Sweeps take one part of the work for workPerSweep parts of moves.
	workPerSweep int64

	// A region has leastRegion ties, doubled again and again with a chance of growPercent.
	// focusPercent of them lie around the bus in most trouble.
	leastRegion, mostRegion, growPercent, focusPercent int
	// Shedding counts as shedChoices more ties. Every wholeEvery-th round does without it.
	shedChoices, wholeEvery int
	// One move in cutEvery is a cut, and one in idleCutEvery where no consumer is dark.
	cutEvery, idleCutEvery int
	// The search has stalled after stallMoves for each choice with no gain. With an energy above farOutside and no state within
	// the limits, it has after hopelessMoves for each, unless the energy falls to headway of what it was.
	stallMoves, hopelessMoves int
	farOutside, headway       float64

	// A descent looks patience worse exchanges along a loop, and makes at most mostSlides passes on estimates.
	patience, mostSlides int
	// Trim undoes one in trimBatch of the actions for each look at all, and lets mendRegion ties adjust to each.
	trimBatch, mendRegion int
}{
	seed:    0x9e3779b97f4a7c15,
	penalty: 1, leastPenalty: 0.1, mostPenalty: 100, penaltyStep: 1.3, passingPenalty: 3,
	nearlyWithin: 1e-4, leastGain: 1e-9,
	darkWeight: 3, guideWeight: 0.1,
	actionPrice: 0.003, loadingPrice: 1e-5, lossPrice: 1e-9, capPrice: 0.5, capInSight: 4,
	heat: 0.008, lossHeat: 0.2, shedHeat: 1.5, cooling: 0.05, movesPerChoice: 180,
	nearPercent: 60, homePercent: 10, workPerSweep: 8,
	leastRegion: 8, mostRegion: 64, growPercent: 60, focusPercent: 90,
	shedChoices: 12, wholeEvery: 3, cutEvery: 2, idleCutEvery: 16,
	stallMoves: 1500, hopelessMoves: 200, farOutside: 10, headway: 0.8,
	patience: 2, mostSlides: 20,
	trimBatch: 10, mendRegion: 12,
}
