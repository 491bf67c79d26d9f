package interval

import (
	"math"

	"spps/internal/num"
)

// IsRoundingResidue reports whether value, which has the rounding error noise and was computed from
// terms of size scale, is best taken for an exact 0.
func IsRoundingResidue(value, noise, scale float64) bool {
	return math.Abs(value) <= min(snapRoundings*noise, snapCeiling*scale)
}

const (
	// snapRoundings is how many times its rounding error a value at the anchor may be from 0 and
	// still be taken for 0. Derived: two points that are merged are up to MergeUlps·Eps apart, which
	// is 2·MergeUlps roundings, and the factor is doubled for margin.
	snapRoundings = 4 * num.MergeUlps

	// snapCeiling is the largest value, relative to the terms it came from, that is taken for 0. Tuned:
	// above it the rounding error is too large to tell a zero from a small value.
	snapCeiling = 1e-6
)
