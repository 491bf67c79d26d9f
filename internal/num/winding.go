package num

import (
	"math"
	"math/cmplx"
)

// mostTurn bounds that of a function between two samples, and mostTurnHalvings the halvings of a side. Tuned.
const mostTurn, mostTurnHalvings = 1.5, 12

// HasNoZeros reports whether an analytic function that varies slowly is seen to wind no times round 0 along a closed polygon.
func HasNoZeros(f func(complex128) complex128, polygon []complex128) bool {
	values, winding := make([]complex128, len(polygon)), 0.0
	for k, corner := range polygon {
		values[k] = f(corner)
	}
	for k, corner := range polygon {
		next := (k + 1) % len(polygon)
		winding += turn(f, corner, polygon[next], values[k], values[next], 0)
	}
	return math.Abs(winding) < math.Pi
}

// turn returns that of f between two points at which it is first and last, or NaN if it cannot be followed.
func turn(f func(complex128) complex128, from, to, first, last complex128, halvings int) float64 {
	if angle := cmplx.Phase(last / first); math.Abs(angle) <= mostTurn {
		return angle
	}
	if halvings == mostTurnHalvings {
		return math.NaN()
	}
	middle := from/2 + to/2
	between := f(middle)
	angle := turn(f, from, middle, first, between, halvings+1)
	if math.IsNaN(angle) {
		return angle
	}
	return angle + turn(f, middle, to, between, last, halvings+1)
}
