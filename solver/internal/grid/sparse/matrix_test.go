package sparse

import (
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gridbalance/solver/internal/budget"
)

func randomEdges(r *rand.Rand, size, count int) (edges [][2]int32) {
	for range count {
		edges = append(edges, [2]int32{r.Int32N(int32(size)), r.Int32N(int32(size))})
	}
	return edges
}

// hubEdges joins each of the first nodes to all the others.
func hubEdges(size, hubs int32) (edges [][2]int32) {
	for hub := range hubs {
		for node := hubs; node < size; node++ {
			edges = append(edges, [2]int32{hub, node})
		}
	}
	return edges
}

func TestSolveRecoversAPlantedSolution(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 1))
		pair := func() complex128 { return complex(r.Float64()-0.5, r.Float64()-0.5) }
		size := 1 + r.IntN(120)
		edges := append(randomEdges(r, size, r.IntN(3*size)), hubEdges(int32(size), r.Int32N(4))...)
		m := New(size, edges, budget.New(0))
		want, x := make([]complex128, size), make([]complex128, size)
		for i := range want {
			want[i] = pair()
		}
		add := func(into *Block, row, column int32, block Block) {
			into.Add(block)
			x[row] += block.apply(want[column])
		}
		for node := range int32(size) {
			add(m.Diagonal(node), node, node, Block{1i, 1})
		}
		for _, edge := range edges {
			a, b := edge[0], edge[1]
			ab, ba := m.Edge(a, b)
			add(ab, a, b, Block{pair(), pair()})
			add(ba, b, a, Block{pair(), pair()})
			add(m.Diagonal(a), a, a, Block{2i, 2})
			add(m.Diagonal(b), b, b, Block{2i, 2})
		}
		m.Factor(budget.New(0))
		m.Solve(x)
		for i := range x {
			if !(cmplx.Abs(x[i]-want[i]) < 1e-12) {
				t.Fatalf("seed %d: x[%d] is %v, want %v", seed, i, x[i], want[i])
			}
		}
	}
}

func TestAVanishingPivotGivesNearlyTheSolution(t *testing.T) {
	m := New(2, [][2]int32{{0, 1}}, budget.New(0))
	ab, ba := m.Edge(0, 1)
	*ab, *ba = Scalar(1), Scalar(1)
	m.Factor(budget.New(0))
	x := []complex128{2, 3i}
	m.Solve(x)
	if !(cmplx.Abs(x[0]-3i)+cmplx.Abs(x[1]-2) < 1e-6) {
		t.Errorf("got %v", x)
	}
}

func TestTreesAndHubsTakeLinearWork(t *testing.T) {
	const size = 20_000
	r := rand.New(rand.NewPCG(1, 1))
	var tree [][2]int32
	for node := int32(1); node < size; node++ {
		tree = append(tree, [2]int32{node, r.Int32N(node)})
	}
	for name, edges := range map[string][][2]int32{"tree": tree, "star": hubEdges(size, 1), "three hubs": hubEdges(size, 3)} {
		if m := New(size, edges, budget.New(2*size)); m == nil || len(m.later) > len(edges)+3 {
			t.Errorf("a %s takes too much work or fill", name)
		}
	}
}

func TestADenseGraphIsRefusedEarly(t *testing.T) {
	meter := budget.New(0)
	if New(20_000, randomEdges(rand.New(rand.NewPCG(1, 1)), 20_000, 100_000), meter) != nil {
		t.Fatal("it is accepted")
	}
	if meter.Spent() > MaxWork/16/4 {
		t.Errorf("the refusal took %d steps", meter.Spent())
	}
}
