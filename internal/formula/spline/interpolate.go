package spline

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/lapack/gonum"
)

// interpolate returns a segment for each two neighbours that differ in x, which must not fall. Step does
// not read the last row's y.
func interpolate(x, y []float64, scale float64, how Interpolation) []Segment {
	segments := make([]Segment, 0, len(x)-1)
	for first, end := 0, 1; first < len(x); first, end = end, end+1 {
		for end < len(x) && x[end] != x[end-1] {
			end++
		}
		var slopes []float64
		switch {
		case end-first <= 2:
		case how == Cubic:
			slopes = notAKnot(x[first:end], y[first:end], scale)
		case how == PCHIP:
			slopes = monotone(x[first:end], y[first:end], scale)
		}
		for k := first; k < end-1; k++ {
			if how == Step {
				segments = append(segments, Segment{c: [4]float64{y[k]}})
				continue
			}
			var e0, e1 float64
			if slopes != nil {
				chord := chordSlope(x, y, k, scale)
				e0, e1 = slopes[k-first]-chord, slopes[k+1-first]-chord
			}
			segments = append(segments, newSegment(x[k], x[k+1], y[k], y[k+1], e0, e1, scale))
		}
	}
	return segments
}

func chordSlope(x, y []float64, k int, scale float64) float64 {
	return (y[k+1] - y[k]) / ((x[k+1] - x[k]) * scale)
}

// around returns the shares of the two steps beside knot k in their sum, and the slopes of their chords.
func around(x, y []float64, k int, scale float64) (w0, w1, d0, d1 float64) {
	both := x[k+1] - x[k-1]
	return (x[k] - x[k-1]) / both, (x[k+1] - x[k]) / both, chordSlope(x, y, k-1, scale), chordSlope(x, y, k, scale)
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
func notAKnot(x, y []float64, scale float64) []float64 {
	n := len(x)
	w0, w1, d0, d1 := around(x, y, 1, scale)
	if n == 3 {
		bend := d1 - d0
		return []float64{d0 - w0*bend, d0 + w0*bend, d1 + w1*bend}
	}
	below, diagonal, above, s := make([]float64, n-1), make([]float64, n), make([]float64, n-1), make([]float64, n)
	diagonal[0], above[0], s[0] = w1, 1, (2+w0)*w1*d0+w0*w0*d1
	for k := 1; k < n-1; k++ {
		w0, w1, d0, d1 = around(x, y, k, scale)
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

// monotone returns the slopes at three or more rising x of the cubic of Fritsch and Butland, with the
// ends of SciPy's PchipInterpolator.
//
// With d₀, d₁, w₀ and w₁ as for notAKnot, the slope is 0 at an extremum of the rows, and elsewhere the
// harmonic mean of d₀ and d₁ with the weights 1 + w₁ and 1 + w₀. That is at most three times either,
// which keeps the cubic monotone.
func monotone(x, y []float64, scale float64) []float64 {
	n := len(x)
	s := make([]float64, n)
	for k := 1; k < n-1; k++ {
		w0, w1, d0, d1 := around(x, y, k, scale)
		if sign(d0)*sign(d1) > 0 {
			s[k] = 3 / ((1+w1)/d0 + (1+w0)/d1)
		}
		if k == 1 {
			s[0] = endSlope(w0, d0, d1)
		}
		if k == n-2 {
			s[n-1] = endSlope(w1, d1, d0)
		}
	}
	return s
}

// endSlope is that of the parabola through the three outer rows, kept between 0 and three times the
// outer chord's slope. w is the outer step's share.
func endSlope(w, outer, inner float64) float64 {
	slope := outer + w*(outer-inner)
	switch {
	case sign(slope) != sign(outer):
		return 0
	case math.Abs(slope) > 3*math.Abs(outer):
		return 3 * outer
	}
	return slope
}

func sign(x float64) int { return cmp.Compare(x, 0) }
