package reduction

import (
	"errors"
	"math/big"

	"gridbalance/solver/internal/network/model"
)

// Gap is the network 𝒦 of Theorem 4, with the two load reserves that it separates.
type Gap struct {
	Network *model.Network
	// Yes is the least load reserve if the subset exists: 1 − 2/L.
	Yes *big.Rat
	// No is (1 + r)·Yes. If no subset exists, no load reserve is below it.
	No *big.Rat
}

// Inapproximability returns the instance of Theorem 4 for the ratio r: solving
// it within that ratio answers the question. The paper takes r = 2^(|T|^c). A
// network's numbers are float64, so here it is an error if they pass 2⁵³, as
// they do when 2ᵐ·r·(n + 1) passes about 20 million.
//
// The paper gives every source but s a sink of demand H, and as much more
// production, and says that this keeps the feasible orientations. It does not:
// a source with an entering arc passes half of H on to that arc. So here no
// such source is needed. Plain sinks replace the gadgets, as large numbers are
// allowed, and tᵢ and rᵢ change places with their sinks pᵢ and qᵢ. Then w still
// chooses between giving half of each sink's demand and none, and the rest of
// the proof stands.
func Inapproximability(question SubsetSum, ratio int64) (*Gap, error) {
	if err := question.check(); err != nil {
		return nil, err
	}
	if ratio < 1 {
		return nil, errors.New("reduction: the ratio must be 1 or more")
	}
	// Every number is multiplied by unit = 2ᵐ·r·(n + 1), so that L = 2 + 1/unit
	// becomes whole. With ξ = 1/(2·unit + 2), H is 10·(2·unit + 1).
	fine := new(big.Int).Mul(big.NewInt(ratio), big.NewInt(int64(len(question.Items)+1)))
	exactUnit := new(big.Int).Lsh(fine, uint(question.bits()))
	if exactUnit.Cmp(big.NewInt(largestUnit)) > 0 {
		return nil, errors.New("reduction: the instance needs numbers above 2^53; use smaller items or a smaller ratio")
	}
	unit := exactUnit.Int64()
	h := 10 * (2*unit + 1) * unit

	network := &model.Network{}
	sink := func(id string, demand int64) int32 { return network.AddSink(id, float64(demand)) }
	loadedSource := func(id string, production int64) int32 {
		source := network.AddSource(id, float64(production+h))
		network.Connect(source, sink(id+".h", h))
		return source
	}
	w := network.AddSwitch("w", model.Unlimited)
	network.Connect(network.AddSource("s", float64(2*unit+1)), w, sink("p", 2*unit+fine.Int64()*question.Target.Int64()))
	var si int32
	for i, item := range question.Items {
		pi := sink(numbered("p", i), 4*unit-2*fine.Int64()*item.Int64())
		network.Connect(loadedSource(numbered("t", i), 4*unit), pi, network.AddSwitch(numbered("w", i), model.Unlimited), w)
		network.Connect(loadedSource(numbered("r", i), 4*unit), sink(numbered("q", i), 4*unit), network.AddSwitch(numbered("v", i), model.Unlimited), w)
		si = loadedSource(numbered("s", i), 2*unit)
		network.Connect(si, w)
	}
	network.Connect(si, network.AddSwitch("wc", model.Unlimited), loadedSource("sc", 10*unit), sink("pc", 10*unit))
	return &Gap{Network: network, Yes: big.NewRat(1, 2*unit+1), No: big.NewRat(1+ratio, 2*unit+1)}, nil
}

// largestUnit keeps the largest production, 20·unit·(unit + 1), below 2⁵³.
const largestUnit = 21_000_000
