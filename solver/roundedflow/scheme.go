package roundedflow

import (
	"math/big"
	"slices"

	"gridbalance/solver/internal/budget"
	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/refusal"
)

// Scheme is a tree of the paper's model together with a rounding. Its methods
// are the paper's definitions. They take as long as they need, and return an
// error with the code TooLarge where their tables would outgrow 512 MiB.
type Scheme struct {
	instance *instance
	rounding Rounding
}

// New returns the scheme for a network, which must be one tree with no rated
// edge and no open tie, and must not change while the scheme is in use.
func New(network *model.Network, rounding Rounding) (*Scheme, error) {
	if rounding.epsilon == nil {
		return nil, &refusal.Error{Code: refusal.InvalidOption, Message: "The rounding has no ε. Make it with NewRounding or RoundingFor."}
	}
	if err := model.Validate(network); err != nil {
		return nil, err
	}
	in, err := newInstance(network, budget.New(0))
	if err != nil {
		return nil, err
	}
	return &Scheme{in, rounding}, nil
}

// Window holds the limits m̃ and M̃ on the rounded load of every source.
// A nil limit is no limit.
type Window struct {
	Low, High *big.Rat
	// StrictLow and StrictHigh exclude the limit itself.
	StrictLow, StrictHigh bool
}

func (w Window) holds(load *big.Rat) bool {
	return inOrder(w.Low, load, w.StrictLow) && inOrder(load, w.High, w.StrictHigh)
}

func inOrder(a, b *big.Rat, strictly bool) bool {
	if a == nil || b == nil {
		return true
	}
	order := a.Cmp(b)
	return order < 0 || order == 0 && !strictly
}

// Draw is one finite value of the function i.
type Draw struct {
	// Rounded is f̃, and Least is i(u, v, f̃).
	Rounded, Least *big.Rat
}

// I is the function i of Definition 10: the least flow that v's side of the tree
// can draw through the arc (u, v), for each rounded flow on that arc. It lists
// the finite values by rising rounded flow; all others are +∞.
func (s *Scheme) I(u, v int32, window Window) ([]Draw, error) {
	p, err := s.passBelow(u, v, window)
	if err != nil {
		return nil, err
	}
	p.fillDraws(v)
	draws := make([]Draw, len(p.draws[v]))
	for j, drawing := range p.draws[v] {
		draws[j] = Draw{new(big.Rat).Set(drawing.rounded), new(big.Rat).Set(drawing.flow)}
	}
	slices.SortFunc(draws, func(a, b Draw) int { return a.Rounded.Cmp(b.Rounded) })
	return draws, p.overflow()
}

// O is the function o of Definition 11: the greatest flow that u's side of the
// tree can send through the arc (u, v), given the rounded flow on that arc.
// It returns nil for −∞.
func (s *Scheme) O(u, v int32, rounded *big.Rat, window Window) (*big.Rat, error) {
	if rounded == nil || rounded.Sign() < 0 {
		return nil, &refusal.Error{Code: refusal.InvalidOption, Message: "The rounded flow must be 0 or more."}
	}
	p, err := s.passBelow(v, u, window)
	if err != nil {
		return nil, err
	}
	if supplying := p.supply(u, rounded); supplying != nil {
		return new(big.Rat).Set(supplying.flow), nil
	}
	return nil, p.overflow()
}

// Find is Lemma 8. It returns a feasible orientation whose rounded loads all lie
// in the window, or nil if there is none.
func (s *Scheme) Find(window Window) (model.Orientation, error) {
	p := s.newPass(s.instance.rootAt(0, outside), window)
	return p.find(), p.overflow()
}

// passBelow prepares a pass over the node's side of the edge to its neighbour.
func (s *Scheme) passBelow(neighbour, node int32, window Window) (*pass, error) {
	if !s.instance.joins(node, neighbour) {
		return nil, &refusal.Error{Code: refusal.InvalidOption, Message: "The nodes u and v must be the two ends of an edge."}
	}
	p := s.newPass(s.instance.rootAt(node, neighbour), window)
	p.fillDrawsBelowRoot()
	return p, nil
}

func (s *Scheme) newPass(t *tree, window Window) *pass {
	return newPass(t, newGrid(s.rounding, budget.New(0)), window)
}

func (p *pass) overflow() error {
	if p.meter.Stopped() {
		return &refusal.Error{Code: refusal.TooLarge, Message: "The tables of rounded flows outgrew their memory. Use a smaller network or a narrower window."}
	}
	return nil
}
