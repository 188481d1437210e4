// Package wire is the format in which calls enter and leave the module: a
// small JSON message each way, and columns of numbers for all that grows with
// the input. Elements are indices, so no text of the user's ever crosses.
package wire

//go:generate go tool easyjson -all -no_std_marshalers -output_filename messages_easyjson.go messages.go
//go:generate go run ../internal/crossing ../../sdk/src/core

// CallName says what the module is asked to do.
type CallName string

// The calls on a network, and those on a grid.
const (
	Solve     CallName = "solve"
	Evaluate  CallName = "evaluate"
	PowerFlow CallName = "powerFlow"
	Plan      CallName = "plan"
)

// Header describes a call and the columns that come with it.
type Header struct {
	Call CallName `json:"call"`
	// Progress asks for replies while the search runs.
	Progress bool `json:"progress"`
	// The limits are in milliseconds, steps and megabytes. 0 is no limit.
	TimeLimit   float64 `json:"timeLimit"`
	WorkLimit   float64 `json:"workLimit"`
	MemoryLimit float64 `json:"memoryLimit"`
	// WorkCeiling is the host's cap on the steps.
	WorkCeiling float64 `json:"workCeiling"`
	// A network's sizes and options stand here, since all scenarios of a batch share them.
	Nodes   int       `json:"nodes,omitempty"`
	Edges   int       `json:"edges,omitempty"`
	Options []float64 `json:"options,omitempty"`
}

// Reply is what a step of a call has to tell.
type Reply struct {
	Done     bool      `json:"done"`
	Progress *Progress `json:"progress,omitempty"`
	Error    *Failure  `json:"error,omitempty"`
	// Places and Words hold a Record: its numbers are at the first place, and its columns at the others.
	Places []Place  `json:"places,omitempty"`
	Words  []string `json:"words,omitempty"`
	// record keeps the places alive as long as the reply.
	record *Record
}

// Place is a run of bytes in the module's memory. It holds until the next step.
type Place struct {
	Address uint64 `json:"address"`
	Length  int    `json:"length"`
}

// Progress is the best value so far, and its bound.
type Progress struct {
	Value Number `json:"value"`
	Bound Number `json:"bound"`
}

// Failure is an error. Its message calls node 7 #7.
type Failure struct {
	Code    string  `json:"code"`
	Message string  `json:"message"`
	Path    string  `json:"path,omitempty"`
	Nodes   []int32 `json:"nodes,omitempty"`
}
