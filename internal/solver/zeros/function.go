package zeros

import (
	"math"
	"math/cmplx"

	"spps/internal/num"
)

// Function is an analytic function Φ.
type Function interface {
	// Evaluate sets samples[i] to Φ at points[i]; the slices have equal lengths and must not be kept.
	// It returns how many leading samples it has set: all, or else with the error of the next point.
	Evaluate(points []complex128, samples []Sample) (n int, err error)
}

// Pointwise is a Function that evaluates a batch one point after another.
type Pointwise func(z complex128) (Sample, error)

// Evaluate implements Function.
func (f Pointwise) Evaluate(points []complex128, samples []Sample) (n int, err error) {
	for i, z := range points {
		if samples[i], err = f(z); err != nil {
			return i, err
		}
	}
	return len(points), nil
}

// Sample is Φ at one point. Value, Slope and Noise are all divided by 2^Exp, so that Φ may lie far
// outside the range of a float64.
type Sample struct {
	// Value is Φ, and Slope is Φ'.
	Value, Slope complex128
	// Noise bounds the rounding error of Value.
	Noise float64
	Exp   int
	// Rate bounds |w'| over the terms exp(w(z)) that make up Φ: 1 for sin z, and 0 for a polynomial.
	Rate float64
	// SkipRate is set by the caller, if it has no use for Rate.
	SkipRate bool
}

// clearance is the least ratio of |Φ| to its noise on a contour. Derived: arg Φ is then known to
// asin(1/4), about a quarter of a radian, which is below largestMisfit.
const clearance = 4

// Clear reports whether the sample is finite and far enough above its noise to have a known argument.
func (s *Sample) Clear() bool {
	return num.Abs(s.Value) > clearance*s.Noise && num.Finite(s.Value) && num.Finite(s.Slope)
}

// Log returns the principal logarithm of Φ.
func (s *Sample) Log() complex128 {
	return complex(math.Log(num.Abs(s.Value))+float64(s.Exp)*math.Ln2, cmplx.Phase(s.Value))
}
