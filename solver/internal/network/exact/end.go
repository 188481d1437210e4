package exact

import "cmp"

// Tilt moves a value by less than any positive amount.
type Tilt int8

// An open upper end is JustBelow its value, and an open lower end JustAbove.
const (
	JustBelow Tilt = -1
	JustAbove Tilt = 1
)

// End is the end of a range of numbers, open or closed.
type End struct {
	Value Number
	Tilt  Tilt
}

// Closed returns the end that includes n.
func Closed(n Number) End { return End{Value: n} }

// Below returns the upper end of the numbers less than n.
func Below(n Number) End { return End{n, JustBelow} }

// Above returns the lower end of the numbers greater than n.
func Above(n Number) End { return End{n, JustAbove} }

// Cmp orders ends along the number line.
func (e End) Cmp(other End) int {
	if c := e.Value.Cmp(other.Value); c != 0 {
		return c
	}
	return cmp.Compare(e.Tilt, other.Tilt)
}

// Mul scales the end by a positive factor.
func (e End) Mul(factor Number) End { return End{e.Value.Mul(factor), e.Tilt} }

// Times scales the end by a positive count.
func (e End) Times(count int) End {
	if count == 1 {
		return e
	}
	return e.Mul(Int(count))
}

// Add returns the sum of two lower ends, or of two upper ends.
func (e End) Add(other End) End { return End{e.Value.Add(other.Value), cmp.Or(e.Tilt, other.Tilt)} }

// Sub returns a lower end less an upper one, or an upper end less a lower one.
func (e End) Sub(other End) End { return End{e.Value.Sub(other.Value), cmp.Or(e.Tilt, -other.Tilt)} }

// Min returns the lower of two ends.
func Min(a, b End) End {
	if b.Cmp(a) < 0 {
		return b
	}
	return a
}

// Max returns the higher of two ends.
func Max(a, b End) End {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}

// Lesser returns the lower of two numbers.
func Lesser(a, b Number) Number { return Min(Closed(a), Closed(b)).Value }

// Greater returns the higher of two numbers.
func Greater(a, b Number) Number { return Max(Closed(a), Closed(b)).Value }
