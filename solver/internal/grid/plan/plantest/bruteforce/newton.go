package bruteforce

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gridbalance/solver/internal/grid"
)

// equations are those of one island, with a dense matrix of admittances. A node has the index of its first bus.
type equations struct {
	y    [][]complex128
	draw [][3]complex128
	// fixed is a source's voltage, held a generator's, and free lists the nodes that have no source.
	fixed, held []float64
	free        []int
	conflict    bool
}

func equationsOf(g *grid.Grid, cut []grid.Ends, inside func(bus int32) bool, node []int) *equations {
	count := len(node)
	e := &equations{draw: make([][3]complex128, count), fixed: make([]float64, count), held: make([]float64, count)}
	e.y = slices.Collect(slices.Chunk(make([]complex128, count*count), count))
	for i, b := range g.Branches {
		y, ends := sectionOf(g, &b).admittances(cut[i]), [...]int32{b.From, b.To}
		for row := range ends {
			for column := range ends {
				e.y[node[ends[row]]][node[ends[column]]] += y[row][column]
			}
		}
	}
	hold := func(at int, voltage float64) {
		e.conflict = e.conflict || e.held[at] != 0 && e.held[at] != voltage
		e.held[at] = voltage
	}
	for _, source := range g.Sources {
		if inside(source.Bus) && !source.OutOfService {
			e.fixed[node[source.Bus]] = cmp.Or(source.Voltage, 1)
			hold(node[source.Bus], cmp.Or(source.Voltage, 1))
		}
	}
	draw, held := drawAt(g)
	for bus, at := range node {
		if !inside(int32(bus)) {
			continue
		}
		for i := range draw[bus] {
			e.draw[at][i] += draw[bus][i]
		}
		if held[bus] != 0 {
			hold(at, held[bus])
		}
		if at == bus && e.fixed[at] == 0 {
			e.free = append(e.free, at)
		}
	}
	return e
}

// solve follows the solution from no load up to the full one, as a grid would. If that ends before, it takes the one that a flat start leads to, or returns nil.
func (e *equations) solve() []complex128 {
	if e.conflict {
		return nil
	}
	voltage := make([]complex128, len(e.y))
	for at := range voltage {
		voltage[at] = complex(cmp.Or(e.held[at], 1), 0)
	}
	direct := e.newton(voltage, 1, 30)
	if direct != nil && !slices.ContainsFunc(direct, func(u complex128) bool { return cmplx.Abs(u-1) > 0.25 }) {
		return direct
	}
	voltage = e.newton(voltage, 0, 30)
	for reached, stride := 0.0, 0.25; voltage != nil && stride > 1e-3; {
		share := min(1, reached+stride)
		switch next := e.newton(voltage, share, 1); {
		case next == nil:
			stride /= 2
		case share == 1:
			return next
		default:
			voltage, reached = next, share
		}
	}
	return direct
}

// newton balances the currents, in rectangular form. After its free iterations, it gives up once a step is no shorter than the one before.
func (e *equations) newton(start []complex128, share float64, free int) []complex128 {
	u, last, rows := slices.Clone(start), math.Inf(1), newRows(2*len(e.free))
	for iteration := range 40 {
		for i, at := range e.free {
			e.linearise(u, at, share, rows[2*i], rows[2*i+1])
		}
		step, ok := eliminate(rows)
		length := 0.0
		for _, change := range step {
			length = max(length, math.Abs(change))
		}
		for i, at := range e.free {
			u[at] -= complex(step[2*i], step[2*i+1]) * complex(min(1, 0.3/length), 0)
		}
		if !ok || iteration > free && !(length < last) {
			return nil
		}
		if length < 1e-11 {
			return u
		}
		last = length
	}
	return nil
}

// linearise writes a node's two equations: its balance of current or, where its voltage is held, of active power and that voltage.
func (e *equations) linearise(u []complex128, at int, share float64, first, second []float64) {
	v, draw, own := complex(cmplx.Abs(u[at]), 0), e.draw[at], u[at]
	power := complex(share, 0)*(draw[0]+v*draw[1]) + v*v*draw[2]
	current := cmplx.Conj(power / own)
	for other, y := range e.y[at] {
		current += y * u[other]
	}
	write := func(column int, ofCurrent, ofOwn complex128) {
		first[column], second[column] = real(ofCurrent), imag(ofCurrent)
		if e.held[at] != 0 {
			first[column] = real(own*cmplx.Conj(ofCurrent) + ofOwn*cmplx.Conj(current))
			second[column] = 2 * real(ofOwn*cmplx.Conj(own))
		}
	}
	for i, other := range e.free {
		for k, change := range [...]complex128{1, 1i} {
			if other != at {
				write(2*i+k, e.y[at][other]*change, 0)
				continue
			}
			ofPower := (complex(share, 0)*draw[1] + 2*v*draw[2]) * complex(real(change*cmplx.Conj(own))/real(v), 0)
			write(2*i+k, e.y[at][at]*change+cmplx.Conj(ofPower/own-power*change/own/own), change)
		}
	}
	write(len(first)-1, current, 0)
	if e.held[at] != 0 {
		second[len(second)-1] = real(v*v) - e.held[at]*e.held[at]
	}
}

// newRows returns a linear system, whose last column is its right side.
func newRows(size int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, size*(size+1)), size+1))
}

// eliminate is Gauss's method. It uses the rows up.
func eliminate(rows [][]float64) (solution []float64, ok bool) {
	size := len(rows)
	solution = make([]float64, size)
	for k := range rows {
		for i := k + 1; i < size; i++ {
			if math.Abs(rows[i][k]) > math.Abs(rows[k][k]) {
				rows[i], rows[k] = rows[k], rows[i]
			}
		}
		if !(math.Abs(rows[k][k]) > 0) {
			return solution, false
		}
		for _, row := range rows[k+1:] {
			factor := row[k] / rows[k][k]
			for c := k; c <= size && factor != 0; c++ {
				row[c] -= factor * rows[k][c]
			}
		}
	}
	for k, row := range slices.Backward(rows) {
		sum := row[size]
		for c := k + 1; c < size; c++ {
			sum -= row[c] * solution[c]
		}
		solution[k] = sum / row[k]
	}
	return solution, true
}
