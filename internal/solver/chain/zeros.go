package chain

import (
	"math"

	"spps/internal/solver/transfer"
)

// The direction in which a real solution is carried, by which its flux is multiplied.
const (
	Rightwards = 1.0
	Leftwards  = -1.0
)

// Positive reports whether u is positive at a node or, if it is 0, just after it.
func Positive(s *State[float64], direction float64) bool {
	return s.U > 0 || s.U == 0 && direction*s.V > 0
}

// pastCrest returns 1 if |u| is decreasing in the direction of travel, and else 0. The slope is taken
// as p u' - shear·u, which removes the drift of the WKB amplitude.
func pastCrest(s *State[float64], shear, direction float64) float64 {
	if s.U != 0 && (s.U > 0) != (direction*(s.V-shear*s.U) > 0) {
		return 1
	}
	return 0
}

// Zeros counts the zeros of a solution that was carried rightwards over the steps, leaving out the node that
// it starts from.
func Zeros(steps []transfer.Step[float64], states []State[float64]) (count int) {
	for i := range steps {
		count += zerosOn(&steps[i], &states[i], &states[i+1], Rightwards)
	}
	return count
}

// zerosOn counts the zeros on one step of a solution that is a before it and b after it.
//
// The signs at a step's ends give the parity, and so the count where there can be only one zero.
// On a longer step the phase gives the count to within a half, and the parity settles it.
func zerosOn(step *transfer.Step[float64], a, b *State[float64], direction float64) (count int) {
	if Positive(a, direction) != Positive(b, direction) {
		count = 1
	}
	if step.Turn > 0 {
		estimate := step.Turn/math.Pi + 0.5*direction*(pastCrest(a, step.In, direction)-pastCrest(b, step.Out, direction))
		count += 2 * int(0.5*(estimate-float64(count))+0.5)
	}
	return count
}
