package spline

import (
	"math"
	"slices"

	"spps/internal/formula/expr"
	"spps/internal/formula/interval"
	"spps/internal/num"
)

// Segment is the interpolant between two rows: Σ c[j] tʲ, with t = (x - origin)·scale. The origin is
// the end with the smaller value, so that a value near 0 there keeps its relative accuracy.
type Segment struct {
	origin float64
	c      [4]float64
	// Positive says that the segment is above 0 by far more than rounding, so no zero need be sought.
	Positive bool
}

// nodesPerSegment is what a segment counts for in the length of a formula. Derived: a cubic takes four
// coefficients and six operations, and the shift and scale of its argument two constants and two
// operations.
const nodesPerSegment = 14

// positiveRatio is the least ratio of a segment's smallest to its largest Bézier control point at which
// it counts as positive. Tuned: a thousand times what extending the table's ends can change.
const positiveRatio = 1024 * marginFraction

// newSegment returns the cubic from (x0, y0) to (x1, y1) whose slopes in t at the two ends exceed that of
// the chord by e0 and e1.
func newSegment(x0, x1, y0, y1, e0, e1, scale float64) Segment {
	h := (x1 - x0) * scale
	chord, third := (y1-y0)/h, (e0+e1)/h/h
	a := Segment{origin: x0, c: [4]float64{y0, chord + e0, -(2*e0 + e1) / h, third}}
	if math.Abs(y1) < math.Abs(y0) {
		a = Segment{origin: x1, c: [4]float64{y1, chord + e1, (e0 + 2*e1) / h, third}}
	}
	// A cubic lies within the range of its Bézier control points.
	inner0, inner1 := y0+h*(chord+e0)/3, y1-h*(chord+e1)/3
	a.Positive = min(y0, inner0, inner1, y1) > positiveRatio*max(y0, inner0, inner1, y1)
	return a
}

func constant(y float64) Segment { return Segment{c: [4]float64{y}, Positive: y > 0} }

func (a Segment) overflows() bool {
	return !num.Finite(a.c[1]) || !num.Finite(a.c[2]) || !num.Finite(a.c[3])
}

// Build makes the segment at u by Horner's rule.
func (a *Segment) Build(b *expr.Builder, u expr.Ref, scale float64) expr.Ref {
	degree := len(a.c) - 1
	for degree > 0 && a.c[degree] == 0 {
		degree--
	}
	sum := b.Constant(a.c[degree])
	if degree == 0 {
		return sum
	}
	t := b.Sub(u, b.Constant(a.origin))
	if scale != 1 {
		t = b.Scale(scale, t)
	}
	for j := degree - 1; j >= 0; j-- {
		sum = b.Add(b.Constant(a.c[j]), b.Mul(sum, t))
	}
	return sum
}

// Range encloses the segment on u, for a table of the given scale.
func (a *Segment) Range(u interval.Interval, scale float64) interval.Interval {
	if a.c == [4]float64{a.c[0]} {
		return interval.Point(a.c[0]).Widened(num.Eps) // u may be infinite
	}
	t := u.Sub(interval.Point(a.origin)).Mul(interval.Point(scale))
	var sum interval.Interval
	for _, c := range slices.Backward(a.c[:]) {
		sum = sum.Mul(t).Widened(2 * num.Eps).Add(interval.Point(c))
	}
	return sum.Widened(num.Eps)
}
