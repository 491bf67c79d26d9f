package spline

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"spps/internal/formula/expr"
	"spps/internal/formula/interval"
	"spps/internal/num"
)

// ErrUncovered is wrapped by the error of a formula that uses a table beyond its ends.
var ErrUncovered = errors.New("a table is too short")

// Interpolation says what a table is between its rows.
type Interpolation string

// The interpolations. The empty one is Linear.
const (
	Linear Interpolation = "linear"
	Cubic  Interpolation = "cubic" // the not-a-knot spline, begun anew at each jump
	PCHIP  Interpolation = "pchip" // the cubic that is monotone between each two rows, likewise
	Step   Interpolation = "step"  // y[k] from x[k] to x[k+1], whether x rises or falls
)

// Extension says what a table is beyond its rows.
type Extension string

// The extensions. The empty one is NoExtension.
const (
	NoExtension Extension = "none"
	HoldEnds    Extension = "constant" // the first and the last y
)

// RowError is a fault of one entry of a table's x.
type RowError struct {
	Row    int // from 0
	Detail string
}

func (e *RowError) Error() string { return e.Detail }

// New returns the function through the points (x[k], y[k]), which must be finite. x rises or falls,
// and a value given twice is a jump. With NoExtension the formula has no value beyond the ends of x:
// using it there is an error that wraps ErrUncovered and calls the table by name.
//
// A fault of one row is a *RowError.
func New(name string, x []float64, y []complex128, how Interpolation, beyond Extension) (expr.Function, error) {
	if err := checkRows(x, y); err != nil {
		return expr.Function{}, err
	}
	ends := [2]complex128{y[0], y[len(y)-1]}
	if x[0] > x[len(x)-1] {
		slices.Reverse(ends[:])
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
	t := &Table{name: name, Covered: interval.Interval{Lo: x[0], Hi: x[len(x)-1]}, edges: expr.Levels{List: slices.Compact(slices.Clone(x))}}
	t.Scale = scaleFor(t.Covered.Width(), y)
	parts := []func(complex128) float64{func(z complex128) float64 { return real(z) }}
	isComplex := func(z complex128) bool { return imag(z) != 0 }
	if slices.ContainsFunc(y, isComplex) || beyond == HoldEnds && slices.ContainsFunc(ends[:], isComplex) {
		parts = append(parts, func(z complex128) float64 { return imag(z) })
	}
	values := make([]float64, len(y))
	for which, part := range parts {
		for k, z := range y {
			values[k] = part(z)
		}
		t.segments[which] = interpolate(x, values, t.Scale, how)
		if k := slices.IndexFunc(t.segments[which], Segment.overflows); k >= 0 {
			return expr.Function{}, fmt.Errorf("the table is too steep for double precision after x = %v; change the units, or give that x twice for a jump", t.edges.List[k])
		}
		if beyond == HoldEnds {
			t.outer[which] = &[2]Segment{constant(part(ends[0])), constant(part(ends[1]))}
		}
	}
	if beyond == HoldEnds {
		t.Covered = interval.Entire
	} else {
		t.extendEnds()
	}
	return expr.FromLookup(t, len(parts) == 1, nodesPerSegment*len(parts)), nil
}

func checkRows(x []float64, y []complex128) error {
	switch {
	case len(x) != len(y):
		return fmt.Errorf("x has %d entries and y has %d; give one y for each x", len(x), len(y))
	case len(x) < 2 || slices.Min(x) == slices.Max(x):
		return errors.New("the table has fewer than two different x; add rows, or give a number for a constant")
	case !num.Finite(slices.Max(x)-slices.Min(x)) || slices.ContainsFunc(y, cmplx.IsInf) || slices.ContainsFunc(y, cmplx.IsNaN):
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

// scaleFor returns the power of two by which distances are multiplied, so that y/width³ stays within
// range. It is 1, which costs no operation, as long as half the exponents of a float64 are to spare.
func scaleFor(width float64, y []complex128) float64 {
	const halfRange = 512 // derived: half the binary exponents above 1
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

// Table is the Lookup whose pieces are polynomials. Its first and last knots are its ends, and unless
// it is extended it has no value outside them.
type Table struct {
	name     string
	Covered  interval.Interval // the ends as given, or the whole line
	edges    expr.Levels
	Scale    float64        // multiplies distances; see scaleFor
	segments [2][]Segment   // the real and the imaginary part; segment k runs from knot k to knot k+1
	outer    [2]*[2]Segment // the same below the first knot and above the last, or nil

	differentiated sync.Once
	derivative     *Table
}

// Derivative implements Lookup.
func (t *Table) Derivative() expr.Lookup {
	t.differentiated.Do(func() {
		t.derivative = &Table{name: t.name, Covered: t.Covered, edges: t.edges, Scale: t.Scale}
		for part, segments := range t.segments {
			slopes := make([]Segment, len(segments))
			for k, a := range segments {
				slopes[k] = Segment{origin: a.origin, c: [4]float64{a.c[1] * t.Scale, 2 * a.c[2] * t.Scale, 3 * a.c[3] * t.Scale}}
			}
			t.derivative.segments[part] = slopes
			if t.outer[part] != nil {
				t.derivative.outer[part] = new([2]Segment)
			}
		}
	})
	return t.derivative
}

// Knots returns the distinct x of the rows.
func (t *Table) Knots() *expr.Levels { return &t.edges }

// The margin at the ends of a table.
const (
	// MarginUlps is how far a table extends beyond its ends. Derived: the distance within which break
	// points are merged, and as much again for the rounding of an argument.
	MarginUlps = 2 * num.MergeUlps

	// marginFraction limits the extension to this fraction of the outer segment, which matters where rows
	// crowd towards an end near 0. Tuned: the value moves by a millionth of its change over the segment.
	marginFraction = 0x1p-20
)

// extendEnds moves the outer knots outwards by a few roundings of the larger one, so that a table whose
// end was computed as 1 - 0.9 - 0.1 still covers 0.
func (t *Table) extendEnds() {
	knots := t.edges.List
	last := len(knots) - 1
	margin := func(end, inner float64) float64 {
		const ulps = MarginUlps * num.Eps
		return max(ulps*math.Abs(end), min(ulps*t.Covered.Mag(), marginFraction*math.Abs(end-inner)))
	}
	knots[0], knots[last] = knots[0]-margin(knots[0], knots[1]), knots[last]+margin(knots[last], knots[last-1])
}

// Segment returns one part of the table between knot k-1 and knot k, or nil outside the table.
func (t *Table) Segment(k int, part float64) *Segment {
	if 0 < k && k < len(t.edges.List) {
		return &t.segments[int(part)][k-1]
	}
	if outer := t.outer[int(part)]; outer != nil {
		return &outer[min(k, 1)]
	}
	return nil
}

// At implements Lookup. Outside the table it makes NaN, and leaves the reason in the builder.
func (t *Table) At(b *expr.Builder, k int, part float64, u expr.Ref) expr.Ref {
	if a := t.Segment(k, part); a != nil {
		return a.Build(b, u, t.Scale)
	}
	b.LookupErr = t.UncoveredError(fmt.Sprintf("at %v", b.Nodes[u].Value))
	return b.Constant(math.NaN())
}

// UncoveredError returns the error of a use outside the table.
func (t *Table) UncoveredError(where string) error {
	return fmt.Errorf(`%w: %s covers %v to %v, but is used %s; add rows, use it only where it has values, or add "extend": "constant" to it to hold its first and last values`,
		ErrUncovered, t.name, t.Covered.Lo, t.Covered.Hi, where)
}
