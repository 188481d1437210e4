package wire

import (
	"encoding/binary"
	"unsafe"

	"github.com/mailru/easyjson/jwriter"

	"gridbalance/solver"
)

// Encode appends the reply's JSON to buffer, after its length as a uint32.
func (r *Reply) Encode(buffer []byte) []byte {
	var w jwriter.Writer
	r.MarshalEasyJSON(&w)
	buffer = binary.LittleEndian.AppendUint32(buffer, uint32(w.Size()))
	return append(buffer, w.Buffer.BuildBytes()...)
}

// Failed is the last reply of a call that ended in an error.
func Failed(err error) *Reply {
	failure := &Error{Code: "internal", Message: err.Error()}
	if bad, ok := err.(*solver.Error); ok {
		failure.Code, failure.Path, failure.Nodes = string(bad.Code), bad.Path, bad.Nodes
	}
	return &Reply{Done: true, Error: failure}
}

// Solved is the last reply of a solve. Its columns point into the solution,
// which must be kept until they are read.
func Solved(s *solver.Solution) *Reply {
	reply := &Reply{Done: true, Status: s.Status.String()}
	if c := s.Conflict; c != nil {
		reply.Conflict = &Conflict{
			Cause: string(c.Cause), Message: c.Message, Nodes: c.Nodes, Limits: c.Limits,
			Demand: Number(c.Demand), RequiredLoad: Number(c.RequiredLoad),
		}
	}
	if s.Status.Answered() {
		reversed := columnOf(s.Orientation)
		reply.Value, reply.Bound, reply.Reversed = Number(s.Value), Number(s.Bound), &reversed
		reply.Flows, reply.Switching = flowsOf(s.Flows), switchingOf(s.Switching)
	}
	return reply
}

// Evaluated is the reply of an evaluation, which must be kept likewise.
func Evaluated(e *solver.Evaluation) *Reply {
	reply := &Reply{Done: true, Feasible: e.Feasible, Flows: flowsOf(e.Flows), Violations: make([]Violation, len(e.Violations))}
	for i, v := range e.Violations {
		reply.Violations[i] = Violation{Kind: string(v.Kind), Nodes: v.Nodes, Message: v.Message}
	}
	return reply
}

func flowsOf(f *solver.Flows) *Flows {
	if f == nil {
		return nil
	}
	flows := &Flows{
		MinLoad: Number(f.MinLoad), MaxLoad: Number(f.MaxLoad), LoadReserve: Number(f.LoadReserve),
		Edge: columnOf(f.Edge), Node: columnOf(f.Node), Load: columnOf(f.Load), Open: columnOf(f.Open),
	}
	if exact := f.Fractions; exact != nil {
		flows.Fractions = &Fractions{
			MinLoad: exact.MinLoad.RatString(), MaxLoad: exact.MaxLoad.RatString(), LoadReserve: exact.LoadReserve.RatString(),
		}
	}
	return flows
}

func switchingOf(s *solver.Switching) *Switching {
	if s == nil {
		return nil
	}
	switching := &Switching{}
	for _, action := range s.Actions {
		switching.Actions = append(switching.Actions, Action{Switch: action.Switch, Open: action.Open})
	}
	if s.Before != nil {
		switching.Before, switching.FeasibleBefore = flowsOf(s.Before.Flows), s.Before.Feasible
	}
	return switching
}

func columnOf[T float64 | bool](values []T) Column {
	return Column{Address: uint64(uintptr(unsafe.Pointer(unsafe.SliceData(values)))), Length: len(values)}
}
