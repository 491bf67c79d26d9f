package formula

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// Interpolation says what a table is between its rows.
type Interpolation string

// The interpolations. The empty one is Linear.
const (
	Linear Interpolation = "linear"
	Cubic  Interpolation = "cubic" // the not-a-knot spline, begun anew at each jump
	Step   Interpolation = "step"  // y[k] from x[k] to x[k+1], whether x rises or falls
)

// RowError is a fault of one entry of a table's x.
type RowError struct {
	Row    int // from 0
	Detail string
}

func (e *RowError) Error() string { return e.Detail }

// Table returns the function through the points (x[k], y[k]), which must be finite. x rises or falls,
// and a value given twice is a jump. The formula has no value beyond the ends of x: using it there is
// an error that wraps ErrUncovered and calls the table by name.
//
// A fault of one row is a *RowError.
func Table(name string, x []float64, y []complex128, how Interpolation) (*Formula, error) {
	if err := checkRows(x, y); err != nil {
		return nil, err
	}
	if x[0] > x[len(x)-1] {
		x, y = slices.Clone(x), slices.Clone(y)
		slices.Reverse(x)
		slices.Reverse(y)
		if how == Step {
			y = append(y[1:], y[len(y)-1]) // each value now holds below its x
		}
	}
	if how == Step {
		y = y[:len(y)-1]
	}
	t := &table{name: name, covered: interval{x[0], x[len(x)-1]}, edges: levels{list: slices.Compact(slices.Clone(x))}}
	t.unit = unitFor(t.covered.width(), y)
	parts := []func(complex128) float64{func(z complex128) float64 { return real(z) }}
	if slices.ContainsFunc(y, func(z complex128) bool { return imag(z) != 0 }) {
		parts = append(parts, func(z complex128) float64 { return imag(z) })
	}
	values := make([]float64, len(y))
	for which, part := range parts {
		for k, z := range y {
			values[k] = part(z)
		}
		t.arcs[which] = interpolate(x, values, t.unit, how)
		if k := slices.IndexFunc(t.arcs[which], arc.overflows); k >= 0 {
			return nil, fmt.Errorf("the table is too steep for double precision after x = %v; change the units, or give that x twice for a jump", t.edges.list[k])
		}
	}
	t.addGrace()
	return lookupFormula(t, len(parts) == 1, arcSize*len(parts)), nil
}

func checkRows(x []float64, y []complex128) error {
	switch {
	case len(x) != len(y):
		return fmt.Errorf("x has %d entries and y has %d; give one y for each x", len(x), len(y))
	case len(x) < 2 || slices.Min(x) == slices.Max(x):
		return errors.New("the table has fewer than two different x; add rows, or give a number for a constant")
	case !isFinite(slices.Max(x)-slices.Min(x)) || slices.ContainsFunc(y, cmplx.IsInf) || slices.ContainsFunc(y, cmplx.IsNaN):
		return errors.New("the table is too large for double precision; change the units")
	}
	direction := 0.0
	for k := 1; k < len(x); k++ {
		switch rise := x[k] - x[k-1]; {
		case rise == 0 && k > 1 && x[k] == x[k-2]:
			return &RowError{k, fmt.Sprintf("%v is given three times; give it once, or twice for a jump", x[k])}
		case rise*direction < 0:
			return &RowError{k, fmt.Sprintf("%v is out of order after %v; sort the rows by x, rising or falling", x[k], x[k-1])}
		case rise != 0:
			direction = math.Copysign(1, rise)
		}
	}
	return nil
}

// unitFor returns the power of two by which distances are multiplied, so that y/width³ stays within
// range. It is 1, which costs no operation, as long as half the exponents of a float64 are to spare.
func unitFor(width float64, y []complex128) float64 {
	const halfRange = 512
	var largest float64
	for _, z := range y {
		largest = max(largest, math.Abs(real(z)), math.Abs(imag(z)))
	}
	_, ofWidth := math.Frexp(width)
	_, ofValue := math.Frexp(largest)
	if 3*max(ofWidth, -ofWidth)+max(ofValue, -ofValue) <= halfRange {
		return 1
	}
	return math.Ldexp(1, -ofWidth)
}

// table is the lookup made of polynomials. Its first and last knots are its ends, so the stretches
// outside them have no value.
type table struct {
	name    string
	covered interval // the ends as given
	edges   levels
	unit    float64
	arcs    [2][]arc // the real and the imaginary part; arc k runs from knot k to knot k+1
}

func (t *table) knots() *levels { return &t.edges }

const (
	// graceUlps is how far a table reaches beyond its ends: the distance within which break points
	// are merged, and as much again for the rounding of an argument.
	graceUlps = 2 * mergeUlps

	// graceShare caps that reach by the outer arc's width, where the rows crowd towards an end near 0.
	// The value then moves by no more than a millionth of its change over the arc.
	graceShare = 0x1p-20
)

// addGrace moves the outer knots out by the rounding of the larger one: an x computed as 1 - 0.9 - 0.1
// was meant to be 0.
func (t *table) addGrace() {
	knots := t.edges.list
	last := len(knots) - 1
	grace := func(end, inner float64) float64 {
		const ulps = graceUlps * epsilon
		return max(ulps*math.Abs(end), min(ulps*t.covered.largest(), graceShare*math.Abs(end-inner)))
	}
	knots[0], knots[last] = knots[0]-grace(knots[0], knots[1]), knots[last]+grace(knots[last], knots[last-1])
}

// arc returns one part of the table between knot k-1 and knot k, or nil outside the table.
func (t *table) arc(k int, part float64) *arc {
	if k == 0 || k == len(t.edges.list) {
		return nil
	}
	return &t.arcs[int(part)][k-1]
}

func (t *table) at(b *builder, k int, part float64, u ref) ref {
	if a := t.arc(k, part); a != nil {
		return a.build(b, u, t.unit)
	}
	b.uncovered = t.uncovered(fmt.Sprintf("at %v", b.nodes[u].value))
	return b.constant(math.NaN())
}

// uncovered returns the error of a use outside the table.
func (t *table) uncovered(where string) error {
	return fmt.Errorf("%w: %s covers %v to %v, but is used %s; add rows, or use it only where it has values",
		ErrUncovered, t.name, t.covered.lo, t.covered.hi, where)
}
