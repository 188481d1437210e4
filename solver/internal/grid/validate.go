package grid

import (
	"cmp"
	"math"
	"strconv"

	"gridbalance/solver/internal/refusal"
)

// MaxElements is the most that each list of a grid may hold.
const MaxElements = 1_000_000

// No number may be larger than largest, and none that divides smaller than
// smallest. Then no per-unit value, nor its square, overflows.
const (
	largest  = 1e20
	smallest = 1e-20
)

// Validate returns the first fault in the grid as a *refusal.Error, or nil. Its
// paths use the keys of the grid's JSON. Loops, islands and negative impedances are no fault.
func Validate(g *Grid) error {
	if g == nil {
		return &refusal.Error{Code: refusal.InvalidNetwork, Message: "The grid is nil."}
	}
	lists := []struct {
		name  string
		count int
		check func(*checker, int)
	}{
		{"buses", len(g.Buses), (*checker).bus},
		{"branches", len(g.Branches), (*checker).branch},
		{"sources", len(g.Sources), (*checker).source},
		{"loads", len(g.Loads), (*checker).load},
		{"generators", len(g.Generators), (*checker).generator},
		{"shunts", len(g.Shunts), (*checker).shunt},
	}
	c := checker{grid: g, setPoints: map[int32]setPoint{}}
	for _, list := range lists {
		if list.count > MaxElements {
			return &refusal.Error{Code: refusal.TooLarge, Path: list.name, Message: "The grid has " + strconv.Itoa(list.count) + " " +
				list.name + ", and the limit is " + strconv.Itoa(MaxElements) + ". Solve its separate parts one by one."}
		}
		for i := range list.count {
			list.check(&c, i)
			if c.fault != "" {
				path := place(list.name, i) + c.field
				return &refusal.Error{Code: refusal.InvalidNetwork, Path: path, Message: path + " " + c.fault + "."}
			}
		}
	}
	if !c.supplied {
		return &refusal.Error{Code: refusal.InvalidNetwork, Path: "sources", Message: "The grid has no grid connection in service. " +
			"Add one to its sources: a generator never carries a grid alone."}
	}
	return nil
}

func place(list string, index int) string { return list + "[" + strconv.Itoa(index) + "]" }

// checker keeps the first fault that it finds.
type checker struct {
	grid         *Grid
	field, fault string
	setPoints    map[int32]setPoint
	supplied     bool
}

// setPoint is the voltage at which an element holds its bus.
type setPoint struct {
	voltage, angle float64
	list           string
	index          int
}

func (c *checker) bus(i int) {
	bus := &c.grid.Buses[i]
	c.positive(".kv", bus.KV)
	c.positive(".minVoltage", bus.MinVoltage)
	c.positive(".maxVoltage", bus.MaxVoltage)
	if bus.MaxVoltage != 0 && bus.MinVoltage > bus.MaxVoltage {
		c.fail(".minVoltage", "is "+refusal.Figure(bus.MinVoltage)+", above the maxVoltage of "+refusal.Figure(bus.MaxVoltage))
	}
}

func (c *checker) branch(i int) {
	b := &c.grid.Branches[i]
	c.index(".from", b.From)
	c.index(".to", b.To)
	if b.From == b.To {
		c.fail(".to", "is the bus that it comes from. Correct an end, or remove the branch")
	}
	c.pair(".r", ".x", b.Impedance)
	c.pair(".rReverse", ".xReverse", b.ReverseImpedance)
	if b.Impedance == 0 && b.ReverseImpedance != 0 {
		c.fail(".rReverse", "needs an impedance in r and x too")
	}
	c.pair(".g", ".b", b.ShuntFrom)
	c.pair(".g", ".b", b.ShuntTo)
	c.positive(".ratio", b.Ratio)
	c.finite(".shift", b.Shift)
	c.positive(".maxKa", b.MaxKA[0])
	c.positive(".maxKa", b.MaxKA[1])
	c.positive(".maxMva", b.MaxMVA)
	if b.Open > BothEnds || b.Opens > BothEnds {
		c.fail(".switches", "must cut the From end, the To end or both")
	}
}

func (c *checker) source(i int) {
	source := &c.grid.Sources[i]
	c.index(".bus", source.Bus)
	c.positive(".voltage", source.Voltage)
	c.finite(".angle", source.Angle)
	c.positive(".maxMw", source.MaxMW)
	if c.fault == "" && !source.OutOfService && !c.grid.Buses[source.Bus].OutOfService {
		c.supplied = true
		c.hold(source.Bus, setPoint{cmp.Or(source.Voltage, 1), source.Angle, "sources", i})
	}
}

func (c *checker) load(i int) {
	load := &c.grid.Loads[i]
	c.index(".bus", load.Bus)
	c.pair(".p", ".q", load.Power)
	c.pair(".p", ".q", load.Current)
	c.pair(".p", ".q", load.Impedance)
}

func (c *checker) generator(i int) {
	generator := &c.grid.Generators[i]
	c.index(".bus", generator.Bus)
	c.pair(".p", ".q", generator.Power)
	c.positive(".voltage", generator.Voltage)
	if c.fault == "" && generator.Voltage != 0 && !c.grid.Buses[generator.Bus].OutOfService {
		c.hold(generator.Bus, setPoint{generator.Voltage, c.setPoints[generator.Bus].angle, "generators", i})
	}
}

func (c *checker) shunt(i int) {
	c.index(".bus", c.grid.Shunts[i].Bus)
	c.pair(".p", ".q", c.grid.Shunts[i].Power)
}

func (c *checker) hold(bus int32, wanted setPoint) {
	first, taken := c.setPoints[bus]
	conflict := func(field string, value, other float64) {
		c.fail(field, "is "+refusal.Figure(value)+", but "+place(first.list, first.index)+" holds the same bus at "+
			refusal.Figure(other)+". Give both the same")
	}
	switch {
	case !taken:
		c.setPoints[bus] = wanted
	case math.Abs(wanted.voltage-first.voltage) > SameVoltage:
		conflict(".voltage", wanted.voltage, first.voltage)
	case math.Abs(math.Remainder(wanted.angle-first.angle, 360)) > SameVoltage:
		conflict(".angle", wanted.angle, first.angle)
	}
}

// SameVoltage is how far two set points of one bus may differ.
const SameVoltage = 1e-9

func (c *checker) fail(field, fault string) {
	if c.fault == "" {
		c.field, c.fault = field, fault
	}
}

func (c *checker) index(field string, bus int32) {
	if uint32(bus) >= uint32(len(c.grid.Buses)) {
		c.fail(field, "is not the index of a bus")
	}
}

func (c *checker) pair(realField, imaginaryField string, z complex128) {
	c.finite(realField, real(z))
	c.finite(imaginaryField, imag(z))
}

// The checks of numbers leave the wording to refuse, so that they are inlined.
func (c *checker) finite(field string, x float64) {
	if !(-largest <= x && x <= largest) {
		c.refuse(field, x)
	}
}

// positive accepts 0, which stands for the default.
func (c *checker) positive(field string, x float64) {
	if x != 0 && !(smallest <= x && x <= largest) {
		c.refuse(field, x)
	}
}

func (c *checker) refuse(field string, x float64) {
	if math.Abs(x) <= largest {
		c.fail(field, "must be above 0 (1e-20 at least), but is "+refusal.Figure(x))
	} else {
		c.fail(field, "must be a finite number of at most 1e+20 in size, but is "+refusal.Figure(x))
	}
}
