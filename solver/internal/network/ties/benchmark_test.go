package ties

import (
	"fmt"
	"testing"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/flow"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/network/testkit"
)

// BenchmarkSolve runs with the default work, and reports the gap that is left.
func BenchmarkSolve(b *testing.B) {
	for _, size := range [][3]int{{30, 3, 5}, {200, 6, 20}, {1000, 20, 300}, {5000, 50, 500}, {50_000, 200, 5000}} {
		network := testkit.Town(size[0], size[1], size[2], 1)
		for sharing, name := range []string{"equal", "none"} {
			b.Run(fmt.Sprintf("nodes=%d/ties=%d/sharing=%s", len(network.Nodes), size[2], name), func(b *testing.B) {
				b.ReportAllocs()
				var result Result
				for b.Loop() {
					result = Solve(problemOf(network, model.Sharing(sharing), model.MinMaxLoad), budget.New(0), Settings{})
				}
				if result.Outcome.Status.Answered() {
					load := flow.Estimate(network, result.Outcome.Orientation).MaxLoad
					b.ReportMetric(loadBefore(network, result), "before")
					b.ReportMetric(load, "load")
					b.ReportMetric(result.Outcome.Bound, "bound")
					b.ReportMetric(float64(len(result.Actions)), "actions")
				}
			})
		}
	}
}
