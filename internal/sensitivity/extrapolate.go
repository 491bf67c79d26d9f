package sensitivity

import (
	"math"
	"math/cmplx"

	"spps/internal/num"
)

// stencil says which sides of its steps an estimate is made from.
type stencil uint8

const (
	// The first two are the places of the sides in a stepSamples.
	rightOnly stencil = iota
	leftOnly
	// central takes the function to be smooth through the centre, and eachSide only up to it from either side.
	central
	eachSide
)

// estimate is a derivative from the secants at some steps.
type estimate struct {
	value complex128
	// error includes noise, which is the part that the errors of the eigenvalues cause.
	error, noise float64
	// flat says that the row did not move beyond its errors.
	flat    bool
	stencil stencil
	// steps run from the coarsest to the finest.
	steps []rowAtStep
}

// none is worse than any estimate.
var none = estimate{error: math.Inf(1)}

func better(a, b estimate) estimate {
	if b.error < a.error {
		return b
	}
	return a
}

// point is a value to be interpolated, with its error.
type point struct {
	x     float64
	y     complex128
	error float64
}

// interpolate returns the polynomial through the points at x, and the error that theirs cause in it.
func interpolate(points []point, x float64) (y complex128, noise float64) {
	for j, p := range points {
		weight := 1.0
		for k, other := range points {
			if k != j {
				weight *= (x - other.x) / (p.x - other.x)
			}
		}
		y, noise = y+num.Scale(weight, p.y), noise+math.Abs(weight)*p.error
	}
	return y, noise
}

// toZero extrapolates points whose x falls to x = 0. The truncation is the change that the last point makes. That
// is about the error without it, so it errs on the safe side even if the function is not smooth.
func toZero(points []point) (y complex128, truncation, noise float64) {
	y, noise = interpolate(points, 0)
	before, _ := interpolate(points[:len(points)-1], 0)
	return y, cmplx.Abs(y - before), noise
}

// extrapolate returns the estimate from at least two steps, in which the row must be seen on the sides that are used.
func extrapolate(steps []rowAtStep, stencil stencil, centreError float64) estimate {
	e := estimate{stencil: stencil, steps: steps}
	var buffers [2][mostOrder]point
	switch stencil {
	case central:
		// With s(h) the secant, s(h) + s(-h) and (s(h) - s(-h))/h are series in h². A kink of size J adds J/h to
		// the second, which changes its extrapolation by more than J/(2h) at the finest step.
		odd, even, finest := buffers[0][:0], buffers[1][:0], steps[len(steps)-1].step
		for _, v := range steps {
			right, left, x := v.secant(0), v.secant(1), v.step*v.step
			odd = append(odd, point{x, num.Scale(0.5, right+left), v.error() / v.step})
			even = append(even, point{x, num.Scale(finest/v.step, right-left), 0})
		}
		var truncation float64
		e.value, truncation, e.noise = toZero(odd)
		_, kink, _ := toZero(even)
		e.error = truncation + kink + e.noise
	case eachSide:
		right, left := extrapolate(steps, rightOnly, centreError), extrapolate(steps, leftOnly, centreError)
		e.value, e.noise = num.Scale(0.5, right.value+left.value), max(right.noise, left.noise)
		e.error = max(right.error, left.error) + cmplx.Abs(right.value-left.value)
	default:
		var truncation float64
		e.value, truncation, e.noise = toZero(appendSecants(buffers[0][:0], steps, int(stencil), centreError))
		e.error = truncation + e.noise
	}
	return e
}

func appendSecants(points []point, steps []rowAtStep, side int, centreError float64) []point {
	for _, v := range steps {
		points = append(points, point{signs[side] * v.step, v.secant(side), (v.sides[side].error + centreError) / v.step})
	}
	return points
}

// predict returns the change of the row that an estimate implies at a small step to one side.
func (e estimate) predict(side int, step float64) complex128 {
	if e.flat {
		return 0
	}
	var buffer [2 * mostOrder]point
	points := buffer[:0]
	for from := range signs {
		if e.stencil == central || e.stencil == stencil(from) || e.stencil == eachSide && from == side {
			points = appendSecants(points, e.steps, from, 0)
		}
	}
	secant, _ := interpolate(points, signs[side]*step)
	return num.Scale(signs[side]*step, secant)
}
