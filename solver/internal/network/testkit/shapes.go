package testkit

import "gridbalance/solver/internal/network/model"

// Shapes are networks that stress the solver in ways that the families do not.
var Shapes = map[string]func(size, seed int) *model.Network{
	// Several buses in a row, so that all but one are not the root.
	"towns": func(size, seed int) *model.Network {
		r, n := NewRandom(seed), &model.Network{}
		const towns = 4
		for town, previous := 0, int32(-1); town < towns; town++ {
			members := max(1, size/towns/3)
			bus := n.AddSink("", float64(20*members))
			n.Connect(n.AddSource("", 150), bus)
			for range members {
				demand := r.value(20, 200)
				n.Connect(bus, n.AddSwitch("", 400), n.AddSource("", demand+r.value(25, 250)), n.AddSink("", demand))
			}
			if previous >= 0 {
				n.Connect(previous, n.AddSwitch("", model.Unlimited), bus)
			}
			previous = bus
		}
		return n
	},
	// Sources straight on one bus.
	"star": func(size, seed int) *model.Network {
		r, n := NewRandom(seed), &model.Network{}
		bus := n.AddSink("", float64(10*size))
		for range size / 2 {
			demand := r.value(20, 200)
			n.Connect(bus, n.AddSource("", demand+r.value(25, 250)), n.AddSink("", demand))
		}
		return n
	},
	// Every value alike, so that every comparison is a tie.
	"uniform": func(size, _ int) *model.Network {
		n := &model.Network{}
		for last := n.AddSource("", 10); len(n.Nodes) < size; {
			n.Connect(last, n.AddSink("", 1), n.AddSwitch("", 1), n.AddSink("", 3), n.AddSource("", 10))
			last = int32(len(n.Nodes) - 1)
		}
		return n
	},
	// Three sources with long lines and many customers between them, to 17 digits.
	"rural": func(size, seed int) *model.Network {
		r, n := NewRandom(seed), &model.Network{}
		centre := n.AddSink("", 1)
		for range 3 {
			last := centre
			for range size / 6 {
				next := n.AddSink("", r.Float())
				n.Connect(last, n.AddSwitch("", model.Unlimited), next)
				last = next
			}
			n.Connect(last, n.AddSource("", float64(size)*(0.1+r.Float()/5)))
		}
		return n
	},
	// A complete binary tree with a source at every leaf, and room to spare.
	"binary": func(size, seed int) *model.Network {
		r, n := NewRandom(seed), &model.Network{}
		n.AddSink("", 50)
		for v := 1; v < size/2; v++ {
			parent := int32((v - 1) / 2 * 2)
			link := n.AddSwitch("", model.Unlimited)
			if 2*v+1 < size/2 {
				n.Connect(parent, link, n.AddSink("", r.value(20, 200)))
			} else {
				n.Connect(parent, link, n.AddSource("", r.value(400, 600)))
			}
		}
		return n
	},
}
