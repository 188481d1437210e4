package roundedflow_test

import (
	"strconv"
	"testing"

	"gridbalance/solver"
	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/testkit"
	"gridbalance/solver/roundedflow"
)

func BenchmarkSolve(b *testing.B) {
	for _, family := range []string{"feeder", "bushy", "path", "slack", "community"} {
		for _, size := range []int{13, 30} {
			network := testkit.Families[family](size, 1)
			for o, name := range []string{"max-min-load", "min-load-reserve"} {
				b.Run(family+"-"+strconv.Itoa(size)+"/"+name, func(b *testing.B) {
					var steps int64
					for b.Loop() {
						meter := budget.New(0)
						if outcome := must(roundedflow.Solve(problemOf(network, hardObjectives[o], 0.1), meter)); meter.Stopped() || outcome.Status == solver.Infeasible {
							b.Fatalf("it ended with the status %v", outcome.Status)
						}
						steps += meter.Spent()
					}
					b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(steps), "ns/step")
				})
			}
		}
	}
}
