package explain

import (
	"slices"
	"sort"
	"strconv"
	"strings"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/forest"
	"gridbalance/solver/internal/network/model"
)

// mostPinsSingledOut ends the search for a smallest conflict, each of whose pins takes a halving.
const mostPinsSingledOut = 16

// WithPins explains an infeasible core. It blames the pins if they are the cause, and else asks
// for the explanation without them. The test reports whether the forest fails as it is then pinned.
func WithPins(f *forest.Forest, pins []model.Pin, meter *budget.Meter, fails func() bool, unpinned func() *model.Conflict) *model.Conflict {
	if len(pins) == 0 {
		return unpinned()
	}
	impossible := func(pins []model.Pin) bool {
		if meter.Stopped() {
			return false
		}
		f.Pin(pins)
		return fails() && !meter.Stopped()
	}
	if !impossible(nil) {
		return blamePins(f.Network, pins, impossible)
	}
	conflict := unpinned()
	conflict.Message += " This is so even without the fixed edges."
	// The pins may add to the load that is needed.
	conflict.RequiredLoad = 0
	return conflict
}

// blamePins explains a network that its pins make infeasible.
// It names a set that is impossible, and from which none can be left out unless
// the set is large. The test reports whether some pins are proved impossible.
func blamePins(network *model.Network, pins []model.Pin, impossible func([]model.Pin) bool) *model.Conflict {
	// Together, the needed pins and the open ones are impossible.
	var needed []model.Pin
	open := pins
	for len(open) > 0 && len(needed) < mostPinsSingledOut {
		count := sort.Search(len(open), func(count int) bool { return impossible(slices.Concat(needed, open[:count])) })
		open = open[:count]
		if count > 0 {
			needed, open = append(needed, open[count-1]), open[:count-1]
		}
	}
	slices.Reverse(needed)
	conflict := pinConflict(network, slices.Concat(open, needed))
	if len(conflict.Fixed) == 1 {
		conflict.Message = "No answer is feasible with the fixed edge " + arcs(network, conflict.Fixed) + ". Free that edge, or turn it round."
	} else {
		conflict.Message = "No answer is feasible with all of the fixed edges " + arcs(network, conflict.Fixed) + ". Free one of them, or turn it round."
	}
	return conflict
}

// impossiblePin explains a pin on an edge that can only point the other way.
func impossiblePin(network *model.Network, pin model.Pin) *model.Conflict {
	conflict := pinConflict(network, []model.Pin{pin})
	tail := conflict.Fixed[0].From
	reason := "no source lies on the side of " + network.Name(tail)
	if network.Nodes[tail].StoredOpen() {
		reason = network.Describe(tail) + " is open"
	}
	conflict.Message = "The fixed edge " + arcs(network, conflict.Fixed) + " cannot point that way, because " + reason + ". Free that edge, or turn it round."
	return conflict
}

func pinConflict(network *model.Network, pins []model.Pin) *model.Conflict {
	var fixed []model.Arc
	var ends []int32
	for _, pin := range pins {
		arc := pin.Arc(network)
		fixed, ends = append(fixed, arc), append(ends, arc.From, arc.To)
	}
	slices.Sort(ends)
	ends = slices.Compact(ends)
	conflict := NewConflict(network, model.FixedEdges, ends, ends)
	conflict.Fixed = fixed
	return conflict
}

func arcs(network *model.Network, fixed []model.Arc) string {
	const shown = 8
	var texts []string
	for _, arc := range fixed[:min(shown, len(fixed))] {
		texts = append(texts, "from "+network.Name(arc.From)+" to "+network.Name(arc.To))
	}
	if len(fixed) > shown {
		texts = append(texts, strconv.Itoa(len(fixed)-shown)+" more")
	}
	last := len(texts) - 1
	if last == 0 {
		return texts[0]
	}
	return strings.Join(texts[:last], ", ") + " and " + texts[last]
}
