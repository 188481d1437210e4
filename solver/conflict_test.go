package solver_test

import (
	"slices"
	"testing"

	"gridbalance/solver"
)

func TestConflictsNameThePartTheLimitAndTheFigures(t *testing.T) {
	for _, c := range []struct {
		name         string
		build        func(n *solver.Network)
		options      solver.Options
		cause        solver.Cause
		limits       []string
		demand, load float64
		message      string
	}{
		{
			name: "an island behind an open tie",
			build: func(n *solver.Network) {
				n.Connect(n.AddSource("s", 9), n.AddSwitch("tie", 9), n.AddSink("a", 0.1), n.AddSink("b", 0.2))
				n.Nodes[1].Open = true
			},
			cause: solver.CutOff, limits: []string{"tie"}, demand: 0.3,
			message: `No source can reach "a" and "b", with a demand of 0.3. Close an open switch beside that part ("tie"), or give it a source.`,
		},
		{
			name: "a weak switch before a branch",
			build: func(n *solver.Network) {
				n.Connect(n.AddSource("s", 99), n.AddSwitch("w", 10), n.AddSink("a", 4), n.AddSink("b", 5))
			},
			options: solver.Options{Utilization: 0.8}, cause: solver.Rating, limits: []string{"w"}, demand: 9,
			message: `Switch "w" is the only way to "a" and "b", so it must carry 9, but its capacity is 10, of which a utilization of 0.8 allows 8. ` +
				`Raise that capacity, or lower the demand behind it.`,
		},
		{
			name: "sources that are too small",
			build: func(n *solver.Network) {
				n.Connect(n.AddSource("s", 10), n.AddSink("a", 30), n.AddSource("t", 12))
			},
			cause: solver.SourceCapacity, limits: []string{"s"}, demand: 30, load: 1.5,
			message: `The sources are too small. At best, source "s" must deliver 15, but its capacity is 10. It feeds "a". ` +
				`Supplying everything would need a peak load of 150%.`,
		},
		{
			name: "a small source whose help a switch holds back",
			build: func(n *solver.Network) {
				n.Connect(n.AddSource("s", 10), n.AddSink("a", 16), n.AddSwitch("w", 5), n.AddSource("t", 99))
			},
			cause: solver.SourceCapacity, limits: []string{"s", "w"}, demand: 16, load: 1.6,
			message: `The sources are too small. At best, source "s" must deliver 16, but its capacity is 10. It feeds "a". ` +
				`Supplying everything would need a peak load of 160%. Higher ratings would also do, first that of switch "w": it would carry 8, but its capacity is 5.`,
		},
		{
			name: "weak edges on both sides",
			build: func(n *solver.Network) {
				n.Connect(n.AddSource("s", 99), n.AddSink("a", 30), n.AddSource("t", 99))
				n.Edges[0].Capacity, n.Edges[1].Capacity = 20, 14
			},
			cause: solver.Rating, limits: []string{"t", "a"}, demand: 30,
			message: `The ratings are too low, however large the sources are. In the orientation that comes closest, the edge from "t" to "a" ` +
				`must carry 15, but its capacity is 14. It feeds "a". Raise that capacity, or lower the demand behind it.`,
		},
		{
			name: "two sources with no switch between them",
			build: func(n *solver.Network) {
				n.Connect(n.AddSource("s", 99), n.AddSink("a", 1), n.AddSink("b", 2), n.AddSource("t", 99))
				n.Connect(0, n.AddSink("c", 1))
				n.Connect(3, n.AddSink("d", 1))
			},
			options: solver.Options{Sharing: solver.SharingNone}, cause: solver.Structure, limits: []string{"s", "t"}, demand: 3,
			message: `Sources "s" and "t" are joined with no switch between them that can be open, so a node would have two supplies. ` +
				`Add a switch on the path through "s", "a", "b" and "t", or set sharing to "equal".`,
		},
	} {
		network := &solver.Network{}
		c.build(network)
		conflict := mustSolve(t, network, c.options).Conflict
		if conflict == nil {
			t.Fatalf("%s: no conflict", c.name)
		}
		var limits []string
		for _, node := range conflict.Limits {
			limits = append(limits, network.Nodes[node].ID)
		}
		if conflict.Cause != c.cause || !slices.Equal(limits, c.limits) || conflict.Demand != c.demand || conflict.RequiredLoad != c.load || conflict.Message != c.message {
			t.Errorf("%s: %+v", c.name, conflict)
		}
	}
}
