package transfer

import (
	"math"

	"spps/internal/num"
	"spps/internal/simd"
)

// ComplexLanes holds a complex number for each lane of the vector kernels.
type ComplexLanes struct{ Re, Im simd.Lanes }

// At returns that of one lane.
func (c *ComplexLanes) At(lane int) complex128 { return complex(c.Re[lane], c.Im[lane]) }

// Set sets that of one lane.
func (c *ComplexLanes) Set(lane int, z complex128) { c.Re[lane], c.Im[lane] = real(z), imag(z) }

// ComplexLambdas is a batch of λ, one in each of the first Count lanes. The other lanes repeat the last.
type ComplexLambdas struct {
	// work is for the kernels, which know its size.
	work   [80]simd.Lanes
	Lambda ComplexLanes
	Count  int
}

// Set takes from one to simd.Width values.
func (l *ComplexLambdas) Set(values []complex128) {
	for lane := range simd.Width {
		l.Lambda.Set(lane, values[min(lane, len(values)-1)])
	}
	l.Count = len(values)
}

// Distances returns the least and the greatest |λ - centre|, whose squares must be in range.
func (l *ComplexLambdas) Distances(centre complex128) (nearest, furthest float64) {
	nearest = math.Inf(1)
	for lane := range simd.Width {
		re, im := l.Lambda.Re[lane]-real(centre), l.Lambda.Im[lane]-imag(centre)
		square := re*re + im*im
		if square < nearest {
			nearest = square
		}
		if square > furthest || math.IsNaN(square) {
			furthest = square
		}
	}
	return math.Sqrt(nearest), math.Sqrt(furthest)
}

// ComplexSteps is a panel's Step at a batch of complex λ. The generator in simd/asm mirrors its layout, which is padded to
// whole cache lines. It serves only where there are vector kernels: their twins are the functions of one Step.
type ComplexSteps struct {
	M, D               [4]ComplexLanes
	In, Out, DIn, DOut ComplexLanes
	Exp, Summed        simd.Lanes

	norm, noise Triple
	shift       complex128
	spread      float64
	// allSeries is 1 if every lane is a power series. The rows from In to Summed are then not set.
	allSeries uint64
	_         [6]float64
}

// Describe records the panel that the steps are of. It comes before the lanes are set.
func (s *ComplexSteps) Describe(sum *Summary[complex128]) {
	s.norm, s.noise, s.shift, s.spread, s.allSeries = sum.L1Norm, sum.Noise, sum.Shift, sum.Spread, 0
}

// SetSeries sets all the lanes from a series, for |λ - λ*| up to furthest.
func (s *ComplexSteps) SetSeries(series *Series[complex128], sum *Summary[complex128], at *ComplexLambdas, furthest float64) {
	s.allSeries = 1
	complexSeriesLanes(series.terms[:min(len(series.terms), sum.termsWithin(furthest))], series.unit, at, s)
}

var uniformComplexWKB = []wkbTerm[complex128]{{phase: 1, evenLeft: 1, evenRight: 1}}

// SetWKB sets all the lanes from a WKB series, or from the closed form if that is nil, given the least and the greatest
// |λ - λ*|. It reports false if the panel is too short or too long for the kernel in any lane.
func (s *ComplexSteps) SetWKB(wkb *WKB[complex128], sum *Summary[complex128], at *ComplexLambdas, nearest, furthest float64) bool {
	const longest = ThickestBarrier * ThickestBarrier / 4 // derived: the kernel does not clamp z, so keep it below half the limit
	factors := [2]complex128{sum.P, -sum.P * sum.R}
	size := num.Abs(factors[1])
	if !(nearest*size > taylorLimit && furthest*size < longest) {
		return false
	}
	terms := uniformComplexWKB
	if wkb != nil {
		terms = wkb.terms[:wkb.termsAt(nearest*size)]
	}
	complexWKBLanes(terms, &factors, at, s)
	return true
}

// Set sets one lane.
func (s *ComplexSteps) Set(lane int, step *Step[complex128]) {
	for k := range s.M {
		s.M[k].Set(lane, step.M[k])
		s.D[k].Set(lane, step.D[k])
	}
	s.In.Set(lane, step.In)
	s.Out.Set(lane, step.Out)
	s.DIn.Set(lane, step.DIn)
	s.DOut.Set(lane, step.DOut)
	if s.Exp[lane], s.Summed[lane] = float64(step.Exp), 0; step.Summed {
		s.Summed[lane] = 1
	}
}
