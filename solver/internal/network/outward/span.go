package outward

// Span is the closed interval from Low to High. It is empty if Low is the greater.
type Span struct{ Low, High float64 }

// Between returns the span with the given ends.
func Between(low, high float64) Span { return Span{low, high} }

// Around returns a span that holds the value that x is up to six roundings from.
func Around(x float64) Span { return Span{Down(x), Up(x)} }

// Empty reports whether the span has no member.
func (x Span) Empty() bool { return x.Low > x.High }

// Meet returns what two spans have in common.
func (x Span) Meet(y Span) Span { return Span{Max(x.Low, y.Low), Min(x.High, y.High)} }

// Meets reports whether two spans have a member in common.
func (x Span) Meets(y Span) bool { return Max(x.Low, y.Low) <= Min(x.High, y.High) }

// UpTo returns the members that are at most a limit.
func (x Span) UpTo(limit float64) Span { return Span{x.Low, Min(x.High, limit)} }

// Plus returns all sums.
func (x Span) Plus(y Span) Span { return Span{Down(x.Low + y.Low), Up(x.High + y.High)} }

// Minus returns all differences that are not negative.
func (x Span) Minus(y Span) Span { return Span{Max(0, Down(x.Low-y.High)), Up(x.High - y.Low)} }

// Times returns all products with a positive factor.
func (x Span) Times(factor float64) Span {
	return Span{TimesDown(x.Low, factor), TimesUp(x.High, factor)}
}
