package formula

import (
	"math"

	"gonum.org/v1/gonum/lapack/gonum"
)

// arc is a table between two rows: the polynomial Σ c[j] tʲ in t = (x - origin)·unit. The origin is
// the end with the smaller value, so that a value near 0 there keeps its relative accuracy.
type arc struct {
	origin float64
	c      [4]float64
	// positive says that the arc is above 0 by far more than rounding, so no zero need be sought.
	positive bool
}

// arcSize is the number of nodes that an arc adds to a formula.
const arcSize = 14

// clearShare is the least ratio of an arc's smallest to its largest control point at which it counts
// as positive: a thousand times what the grace at a table's end can change.
const clearShare = 1024 * graceShare

// newArc returns the cubic from (x0, y0) to (x1, y1) whose slopes in t at the two ends exceed that of
// the chord by e0 and e1.
func newArc(x0, x1, y0, y1, e0, e1, unit float64) arc {
	h := (x1 - x0) * unit
	chord, third := (y1-y0)/h, (e0+e1)/h/h
	a := arc{origin: x0, c: [4]float64{y0, chord + e0, -(2*e0 + e1) / h, third}}
	if math.Abs(y1) < math.Abs(y0) {
		a = arc{origin: x1, c: [4]float64{y1, chord + e1, (e0 + 2*e1) / h, third}}
	}
	// A cubic lies within the range of its Bézier control points.
	inner0, inner1 := y0+h*(chord+e0)/3, y1-h*(chord+e1)/3
	a.positive = min(y0, inner0, inner1, y1) > clearShare*max(y0, inner0, inner1, y1)
	return a
}

func (a arc) overflows() bool { return !isFinite(a.c[1]) || !isFinite(a.c[2]) || !isFinite(a.c[3]) }

// build makes the arc at u by Horner's rule.
func (a *arc) build(b *builder, u ref, unit float64) ref {
	degree := len(a.c) - 1
	for degree > 0 && a.c[degree] == 0 {
		degree--
	}
	sum := b.constant(a.c[degree])
	if degree == 0 {
		return sum
	}
	t := b.sub(u, b.constant(a.origin))
	if unit != 1 {
		t = b.scale(unit, t)
	}
	for j := degree - 1; j >= 0; j-- {
		sum = b.add(b.constant(a.c[j]), b.mul(sum, t))
	}
	return sum
}

// interpolate returns an arc for each two neighbours that differ in x, which must not fall. Step does
// not read the last row's y.
func interpolate(x, y []float64, unit float64, how Interpolation) []arc {
	arcs := make([]arc, 0, len(x)-1)
	for first, end := 0, 1; first < len(x); first, end = end, end+1 {
		for end < len(x) && x[end] != x[end-1] {
			end++
		}
		var slopes []float64
		if how == Cubic && end-first > 2 {
			slopes = notAKnot(x[first:end], y[first:end], unit)
		}
		for k := first; k < end-1; k++ {
			if how == Step {
				arcs = append(arcs, arc{c: [4]float64{y[k]}})
				continue
			}
			var e0, e1 float64
			if slopes != nil {
				chord := chordSlope(x, y, k, unit)
				e0, e1 = slopes[k-first]-chord, slopes[k+1-first]-chord
			}
			arcs = append(arcs, newArc(x[k], x[k+1], y[k], y[k+1], e0, e1, unit))
		}
	}
	return arcs
}

func chordSlope(x, y []float64, k int, unit float64) float64 {
	return (y[k+1] - y[k]) / ((x[k+1] - x[k]) * unit)
}

// notAKnot returns the slopes s at three or more rising x of the cubic spline whose third derivative
// is continuous at the second and the last but one; through three points that is the parabola. They
// are NaN if the spacing is too uneven for double precision.
//
// With chord slopes d₀, d₁ on either side of a knot, and w₀, w₁ the shares of the two steps in their
// sum, the second derivative is continuous there if
//
//	w₁ s₀ + 2 s₁ + w₀ s₂ = 3 (w₁ d₀ + w₀ d₁),
//
// and the third as well if w₁ s₀ + s₁ = (2 + w₀) w₁ d₀ + w₀² d₁. The matrix is tridiagonal and free of units.
func notAKnot(x, y []float64, unit float64) []float64 {
	n := len(x)
	around := func(k int) (w0, w1, d0, d1 float64) {
		both := x[k+1] - x[k-1]
		return (x[k] - x[k-1]) / both, (x[k+1] - x[k]) / both, chordSlope(x, y, k-1, unit), chordSlope(x, y, k, unit)
	}
	w0, w1, d0, d1 := around(1)
	if n == 3 {
		bend := d1 - d0
		return []float64{d0 - w0*bend, d0 + w0*bend, d1 + w1*bend}
	}
	below, diagonal, above, s := make([]float64, n-1), make([]float64, n), make([]float64, n-1), make([]float64, n)
	diagonal[0], above[0], s[0] = w1, 1, (2+w0)*w1*d0+w0*w0*d1
	for k := 1; k < n-1; k++ {
		w0, w1, d0, d1 = around(k)
		below[k-1], diagonal[k], above[k], s[k] = w1, 2, w0, 3*(w1*d0+w0*d1)
	}
	below[n-2], diagonal[n-1], s[n-1] = 1, w0, (2+w1)*w0*d1+w1*w1*d0
	if !(gonum.Implementation{}).Dgtsv(n, 1, below, diagonal, above, s, 1) {
		for k := range s {
			s[k] = math.NaN()
		}
	}
	return s
}
