package reduction

import (
	"errors"
	"math/big"
	"slices"
	"strconv"

	"gridbalance/solver/internal/network/model"
)

// AddGadget adds the path of Figure 2, with m = bits, and joins it to the node
// v. In any feasible orientation the path draws exactly 2 + x/2ᵐ from v, though
// none of its numbers is above 3 (Fact 1). Its nodes are called name.p1,
// name.s1, and so on. It needs m ≥ 3 and 0 ≤ x < 2ᵐ − 2.
func AddGadget(network *model.Network, v int32, name string, x *big.Int, bits int) error {
	if network == nil || x == nil {
		return errors.New("reduction: the network or x is nil")
	}
	digits := new(big.Int).Add(x, big.NewInt(2))
	if bits < 3 || x.Sign() < 0 || digits.BitLen() > bits {
		return errors.New("reduction: a gadget needs at least 3 bits, and an x of 0 or more for which x + 2 fits in them")
	}
	addGadget(network, v, name, x, bits)
	return nil
}

func addGadget(network *model.Network, v int32, name string, x *big.Int, bits int) {
	digits := new(big.Int).Add(x, big.NewInt(2))
	var path []int32
	for j := range bits {
		production := 3.0
		if j == 0 {
			production = 2
		}
		path = append(path,
			network.AddSink(numbered(name+".p", j), float64(2+digits.Bit(j))),
			network.AddSource(numbered(name+".s", j), production))
	}
	network.Connect(append(path, v)...)
}

// Hardness returns the network 𝒥 of Theorem 3 (Figure 3). Its best lowest load
// is 1/3, and its best load reserve 2/3, if the subset exists. Otherwise both
// are strictly worse. Its demands and productions are integers from 1 to 10,
// however long the items are, and its switches have no limit.
func Hardness(question SubsetSum) (*model.Network, error) {
	if err := question.check(); err != nil {
		return nil, err
	}
	// An item of 1 would need the gadget for 2ᵐ − 2, which does not fit in m bits.
	if slices.MinFunc(question.Items, (*big.Int).Cmp).BitLen() == 1 {
		question = question.doubled()
	}
	m := question.bits()
	network := &model.Network{}
	w := network.AddSwitch("w", model.Unlimited)
	network.Connect(network.AddSource("s", 6), w)
	addGadget(network, w, "p", question.Target, m)
	var si int32
	for i, item := range question.Items {
		// With its gadget for 2ᵐ − 2xᵢ, the sink pᵢ draws 4 − 2xᵢ/2ᵐ.
		pi := network.AddSink(numbered("p", i), 1)
		x := new(big.Int).Lsh(big.NewInt(1), uint(m))
		addGadget(network, pi, numbered("p", i), x.Sub(x, item).Sub(x, item), m)
		network.Connect(pi, network.AddSource(numbered("t", i), 4), network.AddSwitch(numbered("w", i), model.Unlimited), w)
		network.Connect(network.AddSink(numbered("q", i), 4), network.AddSource(numbered("r", i), 4), network.AddSwitch(numbered("v", i), model.Unlimited), w)
		si = network.AddSource(numbered("s", i), 2)
		network.Connect(si, w)
	}
	network.Connect(si, network.AddSwitch("wc", model.Unlimited), network.AddSource("sc", 10), network.AddSink("pc", 10))
	return network, nil
}

// numbered counts from 1, as the paper does.
func numbered(name string, index int) string { return name + strconv.Itoa(index+1) }
