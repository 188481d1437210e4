package free

import "gridbalance/solver/internal/network/exact"

// way is the direction in which a curve is read. Read down, both its prices and
// its flows have the opposite sign, so one rule serves for both of its ends.
type way uint8

const (
	up way = iota
	down
)

func (w way) signed(n exact.Number) exact.Number {
	if w == down {
		return n.Neg()
	}
	return n
}

// knot is a price at which the slope of a curve changes. It is in a skew heap for each way.
type knot struct {
	// price and rise are as read upward. Read down, the slope falls where it rose.
	price, rise exact.Number
	children    [2][2]*knot
	// gone is true once the knot has been taken from either heap.
	gone bool
}

// curve is the net flow out of a subtree, as a function of the price at its top.
// It never falls, and is flat beyond its last knot each way. The zero value is 0 everywhere.
type curve struct {
	// ends holds the last value each way, and knots the heap with the last knot on top.
	ends  [2]exact.Number
	knots [2]*knot
}

func meld(a, b *knot, w way) (top *knot) {
	place := &top
	for a != nil && b != nil {
		if order := a.price.Cmp(b.price); w == up && order < 0 || w == down && order > 0 {
			a, b = b, a
		}
		*place = a
		children := &a.children[w]
		a, children[1], place = children[1], children[0], &children[0]
	}
	if *place = a; a == nil {
		*place = b
	}
	return top
}

// bend adds a knot, given as it is read one way.
func (c *curve) bend(w way, price, rise exact.Number) {
	k := &knot{price: w.signed(price), rise: w.signed(rise)}
	c.knots = [2]*knot{meld(c.knots[up], k, up), meld(c.knots[down], k, down)}
}

// add adds another curve, which must not be used again.
func (c *curve) add(other *curve) {
	for _, w := range [...]way{up, down} {
		c.ends[w], c.knots[w] = c.ends[w].Add(other.ends[w]), meld(c.knots[w], other.knots[w], w)
	}
}

// last returns the last knot one way, or nil.
func (c *curve) last(w way) *knot {
	for top := c.knots[w]; top != nil && top.gone; top = c.knots[w] {
		c.knots[w] = meld(top.children[w][0], top.children[w][1], w)
	}
	return c.knots[w]
}
