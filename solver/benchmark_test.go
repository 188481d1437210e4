package solver_test

import (
	"fmt"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/network/testkit"
)

// BenchmarkSolve is for profiling, as in
//
//	go test ./solver -run '^$' -bench 'Solve/slack/10000/min-load-reserve' -cpuprofile cpu.prof
func BenchmarkSolve(b *testing.B) {
	objectives := []solver.Objective{solver.MinMaxLoad, solver.MaxMinLoad, solver.MinLoadReserve}
	names := []string{"min-max-load", "max-min-load", "min-load-reserve"}
	for _, family := range []string{"feeder", "bushy", "path", "slack", "community"} {
		for _, size := range []int{1000, 10_000, 100_000} {
			for i, objective := range objectives {
				b.Run(fmt.Sprintf("%s/%d/%s", family, size, names[i]), func(b *testing.B) {
					network := testkit.Families[family](size, 1)
					b.ReportAllocs()
					for b.Loop() {
						solution, err := solver.Solve(b.Context(), network, solver.Options{Objective: objective, Epsilon: solver.DefaultEpsilon})
						if err != nil || solution.Status != solver.Optimal && solution.Status != solver.WithinEpsilon {
							b.Fatal(solution.Status, err)
						}
					}
				})
			}
		}
	}
}

// BenchmarkCommunity times each option of communities beside a plain solve.
func BenchmarkCommunity(b *testing.B) {
	variants := []struct {
		name    string
		options solver.Options
	}{
		{"plain", solver.Options{}},
		{"refine", solver.Options{Refine: true}},
		{"free", solver.Options{Sharing: solver.SharingFree}},
		{"backup", solver.Options{Backup: []int32{0}}},
		{"trace", solver.Options{Trace: &solver.Trace{}}},
	}
	for _, family := range []string{"feeder", "bushy", "path", "slack", "community"} {
		for _, size := range []int{1000, 10_000, 100_000} {
			for _, variant := range variants {
				b.Run(fmt.Sprintf("%s/%d/%s", family, size, variant.name), func(b *testing.B) {
					network := testkit.Families[family](size, 1)
					for b.Loop() {
						solution, err := solver.Solve(b.Context(), network, variant.options)
						if err != nil || solution.Status != solver.Optimal || solution.Refined != variant.options.Refine {
							b.Fatal(solution, err)
						}
					}
				})
			}
		}
	}
}
