package solver_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/network/testkit"
)

var trees = flag.Int("trees", 2000, "the number of seeded trees that each test of communities holds against brute force")

func optionsOf(c testkit.Community) solver.Options {
	return solver.Options{
		Sharing: c.Rules.Sharing, Utilization: c.Rules.Utilization, Backup: c.Backups, Fixed: c.Fixed, Fractions: true, Trace: &solver.Trace{},
	}
}

func TestCommunitiesAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	seen := map[string]int{}
	for seed := 1; seed <= *trees; seed++ {
		c := testkit.SmallCommunity(seed)
		answers := c.Answers()
		for question := range 16 {
			options := optionsOf(c)
			options.Objective, options.Refine = solver.Objective(question%4), question&4 > 0
			if question&8 > 0 {
				options.Epsilon, options.WorkLimit = []float64{0.001, 0.1}[seed%2], int64(seed%3/2*(1+seed*question%3000))
			}
			got, err := solver.Solve(context.Background(), c.Network, options)
			if err == nil {
				err = judgeCommunity(c, answers, options, got)
			}
			if err != nil {
				t.Fatalf("seed %d, %+v: %v", seed, options, err)
			}
			if question == 4 {
				tally(seen, c, got)
			}
		}
	}
	t.Log(seen)
	for _, kind := range []string{"feasible", "tied loads", "several backups", "pins", "conflict of pins"} {
		if seen[kind] < *trees/25 {
			t.Errorf("only %d cases with %s: the family tests too little", seen[kind], kind)
		}
	}
}

func tally(seen map[string]int, c testkit.Community, got *solver.Solution) {
	loads := []float64{}
	if got.Flows != nil {
		loads = slices.DeleteFunc(slices.Sorted(slices.Values(got.Flows.Load)), func(load float64) bool { return load == 0 })
	}
	for kind, holds := range map[string]bool{
		"feasible": got.Flows != nil, "tied loads": len(slices.Compact(slices.Clone(loads))) < len(loads),
		"several backups": got.Flows != nil && len(c.Backups) > 1, "pins": got.Flows != nil && len(c.Fixed) > 0,
		"conflict of pins": got.Conflict != nil && got.Conflict.Cause == solver.FixedEdges,
	} {
		if holds {
			seen[kind]++
		}
	}
}

func keep(answers []testkit.Answer, wanted func(testkit.Answer) bool) []testkit.Answer {
	return slices.DeleteFunc(slices.Clone(answers), func(a testkit.Answer) bool { return !wanted(a) })
}

// least returns the lowest figure of any answer.
func least(answers []testkit.Answer, figure func(testkit.Answer) *big.Rat) *big.Rat {
	return figure(slices.MinFunc(answers, func(a, b testkit.Answer) int { return figure(a).Cmp(figure(b)) }))
}

func float(r *big.Rat) float64 {
	x, _ := r.Float64()
	return x
}

func judgeCommunity(c testkit.Community, answers []testkit.Answer, options solver.Options, got *solver.Solution) error {
	limited := options.WorkLimit > 0
	switch {
	case !limited && (got.Status == solver.Unknown || got.Status == solver.Stopped):
		return fmt.Errorf("%v with no limit", got.Status)
	case got.Status == solver.Unknown:
		return nil
	case (got.Status == solver.Infeasible) != (len(answers) == 0):
		return fmt.Errorf("%v, with %d feasible orientations", got.Status, len(answers))
	case len(answers) == 0:
		return judgeConflict(c, got.Conflict, limited, func(c testkit.Community) bool { return len(c.Answers()) > 0 })
	}
	answer := c.AnswerOf(got.Orientation)
	if answer == nil {
		return errors.New("the orientation is not feasible")
	}
	if err := errors.Join(judgeFigures(c, answer, got), judgeSupplies(c.Network, got.Flows, got.Supplies)); err != nil {
		return err
	}
	if got.Refined && (!options.Refine || got.Status == solver.Stopped) || !limited && got.Refined != options.Refine {
		return fmt.Errorf("refined is %v", got.Refined)
	}
	if got.Status == solver.Stopped && len(c.Backups) > 0 {
		return nil
	}

	backups, others := c.Sources()
	backupLoad := func(a testkit.Answer) *big.Rat { return a.Figures(backups).MaxLoad }
	if want := least(answers, backupLoad); backupLoad(answer).Cmp(want) != 0 {
		return fmt.Errorf("the backups run at %v, and %v is possible", backupLoad(answer), want)
	}
	if options.Refine && !answer.Fair(backups, answers) {
		return fmt.Errorf("the backups are not fair: %v", answer)
	}
	answers = keep(answers, func(a testkit.Answer) bool {
		rises := func(backup int32) bool { return a[backup].Cmp(answer[backup]) > 0 }
		return backupLoad(a).Cmp(backupLoad(answer)) == 0 && !(options.Refine && slices.ContainsFunc(backups, rises))
	})
	return judgeObjective(others, answer, answers, options, got)
}

func judgeObjective(sources []int32, answer testkit.Answer, answers []testkit.Answer, options solver.Options, got *solver.Solution) error {
	sign := 1.0
	if options.Objective == solver.MaxMinLoad {
		sign = -1
	}
	cost := func(a testkit.Answer) *big.Rat {
		return new(big.Rat).Mul(a.Figures(sources).Of(options.Objective), big.NewRat(int64(sign), 1))
	}
	switch best := least(answers, cost); {
	case got.Value != sign*float(cost(answer)):
		return fmt.Errorf("the value is %v, and not %v", cost(answer), got.Value)
	case got.Status == solver.Optimal && cost(answer).Cmp(best) != 0, sign*got.Bound > float(best):
		return fmt.Errorf("%v at %v with the bound %v, but the optimum is %v", got.Status, got.Value, got.Bound, best)
	case got.Status == solver.WithinEpsilon && math.Abs(got.Value-got.Bound) > options.Epsilon:
		return fmt.Errorf("%v is not within epsilon of %v", got.Value, got.Bound)
	case !got.Refined:
		return nil
	case options.Objective <= solver.Feasible && !answer.Fair(sources, answers):
		return fmt.Errorf("the loads are not fair: %v", answer)
	case options.Objective <= solver.Feasible:
		return nil
	}
	highest := func(a testkit.Answer) *big.Rat { return a.Figures(sources).MaxLoad }
	want := least(keep(answers, func(a testkit.Answer) bool { return cost(a).Cmp(cost(answer)) <= 0 }), highest)
	allowed := new(big.Rat).Sub(big.NewRat(1, 1), testkit.Decimal(options.Epsilon))
	if allowed.Mul(allowed, highest(answer)).Cmp(want) > 0 {
		return fmt.Errorf("the highest load is %v, and %v is possible", highest(answer), want)
	}
	return nil
}

func judgeFigures(c testkit.Community, answer testkit.Answer, got *solver.Solution) error {
	backups, others := c.Sources()
	want, fractions := answer.Figures(others), got.Flows.Fractions
	if fractions.MinLoad.Cmp(want.MinLoad) != 0 || fractions.MaxLoad.Cmp(want.MaxLoad) != 0 || fractions.LoadReserve.Cmp(want.LoadReserve) != 0 {
		return fmt.Errorf("the figures are %v, and not %v", want, fractions)
	}
	for v, load := range answer {
		if load != nil && got.Flows.Load[v] != float(load) || load == nil && got.Flows.Load[v] != 0 {
			return fmt.Errorf("the loads are %v, and not %v", answer, got.Flows.Load)
		}
	}
	output := new(big.Rat)
	for _, backup := range backups {
		output.Add(output, new(big.Rat).Mul(answer[backup], testkit.Decimal(c.Network.Nodes[backup].Capacity)))
	}
	use := solver.BackupUse{Output: float(output), MaxLoad: float(answer.Figures(backups).MaxLoad)}
	if (got.Backup != nil) != (len(c.Backups) > 0) || got.Backup != nil && *got.Backup != use {
		return fmt.Errorf("the backups give %v, and not %v", use, got.Backup)
	}
	return nil
}

// judgeConflict checks that pins are blamed when they are the cause, and that none of those named is needless.
func judgeConflict(c testkit.Community, conflict *solver.Conflict, limited bool, feasible func(testkit.Community) bool) error {
	with := func(fixed []solver.Arc) bool {
		c.Fixed = fixed
		return feasible(c)
	}
	if conflict.Message == "" || len(conflict.Nodes) == 0 || !limited && conflict.Cause != solver.CutOff && len(conflict.Limits) == 0 ||
		(conflict.Cause == solver.FixedEdges) != (len(conflict.Fixed) > 0) {
		return fmt.Errorf("the conflict names nothing: %+v", conflict)
	}
	if len(conflict.Fixed) > 0 && with(conflict.Fixed) || len(conflict.Fixed) == 0 && with(nil) {
		return fmt.Errorf("the conflict is none: %+v", conflict)
	}
	for i := range conflict.Fixed {
		if !limited && len(conflict.Fixed) > 1 && !with(slices.Delete(slices.Clone(conflict.Fixed), i, i+1)) {
			return fmt.Errorf("the conflict does not need its pin %d: %+v", i, conflict)
		}
	}
	return nil
}

func addsUp(a, b float64) bool { return math.Abs(a-b) <= 1e-12*max(1, math.Abs(b)) }

func judgeSupplies(network *solver.Network, flows *solver.Flows, supplies []solver.Supply) error {
	given, received := make([]float64, len(network.Nodes)), make([]float64, len(network.Nodes))
	for _, supply := range supplies {
		given[supply.Source] += supply.Amount
		received[supply.Sink] += supply.Amount
	}
	for v, node := range network.Nodes {
		output := 0.0
		if node.Kind == solver.Source && node.Capacity > 0 {
			output = flows.Node[v]
		}
		if !addsUp(received[v], node.Demand) || !addsUp(given[v], output) {
			return fmt.Errorf("node %d receives %v of %v, and gives %v of %v", v, received[v], node.Demand, given[v], output)
		}
	}
	return nil
}

func TestFreeSharingAgreesWithMaximumFlows(t *testing.T) {
	t.Parallel()
	uneven := 0
	for seed := 1; seed <= *trees; seed++ {
		c := testkit.SmallCommunity(seed)
		if seed%8 == 0 {
			c = tightlyRated(seed)
		}
		options := optionsOf(c)
		options.Sharing, options.Objective = solver.SharingFree, solver.Objective(seed%4)
		got, want := mustSolve(t, c.Network, options), c.FreeLoads()
		var err error
		switch {
		case want == nil && got.Status == solver.Infeasible:
			err = judgeConflict(c, got.Conflict, false, func(c testkit.Community) bool { return c.FreeLoads() != nil })
		case want == nil || got.Status != solver.Optimal:
			err = fmt.Errorf("%v, and the loads are %v", got.Status, want)
		default:
			err = errors.Join(judgeFigures(c, want, got), judgeFreeFlows(c, got), judgeSupplies(c.Network, got.Flows, got.Supplies))
			if got.Flows.LoadReserve > 0 {
				uneven++
			}
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if uneven < *trees/25 {
		t.Errorf("a rating or a pin binds in only %d cases: the family tests too little", uneven)
	}
}

// tightlyRated returns a tree of 18 nodes in which many ratings bind, one behind another.
func tightlyRated(seed int) testkit.Community {
	c, r := testkit.CommunityOn(testkit.Roomy(18, seed), seed), testkit.NewRandom(seed)
	c.Fixed = c.Fixed[:min(1, len(c.Fixed))]
	for v := range c.Network.Nodes {
		if node := &c.Network.Nodes[v]; node.Kind == solver.Switch {
			node.Capacity = float64(r.Int(2, 16))
		} else {
			node.Demand = float64(r.Int(0, 2) * r.Int(0, 3))
		}
	}
	for i := range c.Network.Edges {
		c.Network.Edges[i].Capacity = float64(r.Int(1, 20))
	}
	return c
}

// judgeFreeFlows checks that the flows balance at every node, feed it, and keep every rating.
func judgeFreeFlows(c testkit.Community, got *solver.Solution) error {
	network, flows := c.Running(), got.Flows
	in, out, arcs := make([]float64, len(network.Nodes)), make([]float64, len(network.Nodes)), make([]int, len(network.Nodes))
	for i, edge := range network.Edges {
		tail, head := edge.Ends(got.Orientation[i])
		out[tail], in[head], arcs[head] = out[tail]+flows.Edge[i], in[head]+flows.Edge[i], arcs[head]+1
		if flows.Edge[i] < 0 || flows.Edge[i] > edge.Capacity*c.Rules.Utilization || !c.Obeys(got.Orientation) {
			return fmt.Errorf("edge %d carries %v in %v", i, flows.Edge[i], got.Orientation)
		}
	}
	for v, node := range network.Nodes {
		isSwitch, valid := node.Kind == solver.Switch, arcs[v] > 0 && addsUp(in[v], flows.Node[v])
		if node.Kind == solver.Source {
			in[v], valid = in[v]+flows.Node[v], addsUp(flows.Node[v], flows.Load[v]*node.Capacity)
		}
		if !valid || !addsUp(in[v], out[v]+node.Demand) || isSwitch && flows.Node[v] > node.Capacity*c.Rules.Utilization ||
			flows.Open[v] != (isSwitch && arcs[v] > 1 && in[v] == 0) {
			return fmt.Errorf("node %d takes in %v and passes on %v: %+v", v, in[v], out[v], flows)
		}
	}
	return nil
}
