package window

import (
	"gridbalance/solver/internal/network/outward"
	"gridbalance/solver/internal/network/sets"
)

// choose leaves in t.best the choice that meets a request best. If none does,
// it reports false, and settles for the nearest flow on the safe side.
func (t *Tester) choose(v int32, asked request) bool {
	if t.pickFor(v, asked) {
		return true
	}
	// Only a hub heeds the need, and looking nearby first spares it most tables.
	t.kept[0] = sets.Set{}
	for _, reach := range [...]float64{1 + 2*t.delta, 1.01, 1.3, 1e200} {
		if t.choices(v, t.needOf(asked, reach), func(c choice) bool { return t.nearestOf(c, asked) }); !t.kept[0].Empty() {
			asked.flows = t.kept[0].Part(0)
			break
		}
	}
	if !t.pickFor(v, asked) {
		// Rounding has lost the way. Any orientation will do, since every plan is checked.
		t.best = pick{choice: choice{node: v}, target: sets.Anything}
	}
	return false
}

func (t *Tester) pickFor(v int32, asked request) bool {
	t.request, t.best, t.kept = asked, pick{}, [2]sets.Set{}
	t.choices(v, t.needOf(asked, 1), t.weigh)
	return t.best.score > 0
}

// needOf returns the request as a need, stretched by a factor toward its safe side.
func (t *Tester) needOf(asked request, reach float64) need {
	low, high := t.sets.Hull(asked.flows)
	flows := outward.Between(low/reach, high*reach)
	if reach > 2 {
		flows = everything
	}
	if asked.supplies {
		return need{draw: nothing, supply: flows}
	}
	return need{draw: flows, supply: nothing}
}

// weigh keeps a choice if it meets the request better than those before it.
func (t *Tester) weigh(c choice) bool {
	var targets sets.Set
	if t.request.supplies {
		targets = t.sets.Difference(t.totals(c), t.request.flows, sets.Unfilled)
	} else if c.mayDraw {
		targets = t.withinRating(t.sets.Times(t.sets.Intersect(c.shares, t.request.flows), c.supplies+1), c.node)
	}
	if score, target := t.sets.Fit(c.loads, targets); score > t.best.score {
		t.best = pick{c, score, target}
		// A hub's choice can be traced only while its cell is the current one.
		return score < sets.FitsWholly && c.origin < guessed
	}
	return true
}

func (t *Tester) nearestOf(c choice, asked request) bool {
	if asked.supplies {
		t.approach(t.totals(c), asked.flows, false, func(part sets.Set) sets.Set { return t.sets.Difference(part, c.loads, sets.Unfilled) })
	} else {
		t.approach(t.withinEdge(t.draws(c), c.node), asked.flows, true, func(part sets.Set) sets.Set { return part })
	}
	return true
}
