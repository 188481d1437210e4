package flow

// MaxSupplies is the most pairs that Trace gives.
const MaxSupplies = 1_000_000

// Supply is the part of one consumer's demand that one source gives.
type Supply struct {
	Source, Sink int32
	Amount       float64
}
