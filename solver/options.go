package solver

import (
	"reflect"
	"time"
)

// DefaultEpsilon is the gap that the SDK and the command ask for by default.
const DefaultEpsilon = 0.001

// Ties says whether the open points of a network may move.
type Ties uint8

const (
	// TiesKeep leaves open ties open. The rest must be a forest.
	TiesKeep Ties = iota
	// TiesChoose lets any switch in service open or close.
	TiesChoose
)

// Method is the algorithm for the two NP-hard objectives.
type Method uint8

const (
	// Intervals is the fast method.
	Intervals Method = iota
	// RoundedFlow is the paper's own scheme, for small networks.
	RoundedFlow
)

// Options configures Solve. The zero value asks for the exact least highest
// load under the paper's rules, with no limits.
type Options struct {
	Objective Objective
	// Epsilon, in [0, 0.5), is the gap that is good enough: relative for
	// MaxMinLoad, absolute for MinLoadReserve. 0 is exact.
	Epsilon float64
	Sharing Sharing
	// Utilization, in (0, 1], is the part of their capacity that switches and
	// edges may carry. 0 stands for 1.
	Utilization float64
	Ties        Ties
	Method      Method
	// Fractions asks for the three figures as exact fractions too.
	Fractions bool

	// Backup lists sources that give as little as possible. Their highest load is
	// made least first. The objective, and the figures of Flows, are about the others.
	Backup []int32
	// Refine picks, among the best answers, one that is good in the rest. For
	// MinMaxLoad and Feasible it is min-max fair. For the other two objectives it
	// has the least highest load, to within Epsilon.
	Refine bool
	// Fixed lists edges that must point this way.
	//
	// TiesChoose and RoundedFlow refuse Backup, Refine, Fixed and SharingFree.
	Fixed []Arc
	// Scenario, if set, loses nodes and sets values for this call.
	Scenario *Scenario
	// Trace, if set, asks for Solution.Supplies.
	Trace *Trace

	// TimeLimit stops the search after this long. 0 is no limit.
	TimeLimit time.Duration
	// WorkLimit stops it after this many steps, which are counted the same on
	// every machine. 0 is no limit.
	WorkLimit int64
	// WorkCeiling is a host's cap on the steps. Unlike WorkLimit, it does not
	// replace the default budget of TiesChoose. 0 is no ceiling.
	WorkCeiling int64
	// Stop, once closed, ends the search as a limit does: with its best answer
	// so far. With TiesChoose, needless actions are then briefly undone.
	Stop <-chan struct{}
	// MemoryLimit stops it before its tables outgrow this many bytes. 0 stands
	// for 512 MiB.
	MemoryLimit int
	// OnProgress hears of each better value or bound.
	OnProgress func(value, bound float64)
	// Yield is called about once per millisecond of work, so that a host with
	// one thread can do something else.
	Yield func()
}

// choosesTies reports whether the search of package ties will run.
func (o *Options) choosesTies() bool { return o.Ties == TiesChoose && o.Method == Intervals }

// steps returns the work that the search may plan on, or 0 for its default.
func (o *Options) steps() int64 {
	if o.WorkLimit == 0 && !o.choosesTies() || 0 < o.WorkCeiling && o.WorkCeiling < o.WorkLimit {
		return o.WorkCeiling
	}
	return o.WorkLimit
}

func (o *Options) stopRequested() bool {
	select {
	case <-o.Stop:
		return true
	default:
		return false
	}
}

// EvaluateOptions configures Evaluate. Its fields mean what those of Options do.
type EvaluateOptions struct {
	// Sharing cannot be SharingFree, under which an orientation fixes no flows.
	Sharing     Sharing
	Utilization float64
	Fractions   bool
	// Yield holds a func(), or nil. A field of that type would keep these options from being compared with ==.
	Yield any `json:"-"`
	// Scenario and Trace are as in [Options].
	Scenario *Scenario `json:",omitempty"`
	Trace    *Trace    `json:",omitempty"`
}

func (o EvaluateOptions) yield() (func(), error) {
	if o.Yield == nil {
		return nil, nil
	}
	// A type assertion would refuse a named type, such as context.CancelFunc.
	var yield func()
	given, target := reflect.ValueOf(o.Yield), reflect.ValueOf(&yield).Elem()
	if !given.Type().AssignableTo(target.Type()) {
		return nil, invalidOption("yield", "must be a func()")
	}
	target.Set(given)
	return yield, nil
}
