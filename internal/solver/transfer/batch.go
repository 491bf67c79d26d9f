package transfer

import (
	"math"

	"spps/internal/num"
	"spps/internal/simd"
)

// Lambdas is a batch of real λ, one in each of the first Count lanes of the vector kernels.
type Lambdas struct {
	// Lambda has the last value again in the other lanes, whose results mean nothing.
	Lambda simd.Lanes
	Count  int
	// Lo and Hi are the least and the greatest value; Hi is NaN if any is.
	Lo, Hi float64
}

// Set takes from one to simd.Width values.
func (l *Lambdas) Set(values []float64) {
	lo, hi := values[0], values[0]
	for lane := range l.Lambda {
		value := values[min(lane, len(values)-1)]
		if l.Lambda[lane] = value; value < lo {
			lo = value
		} else if value > hi || math.IsNaN(value) {
			hi = value
		}
	}
	l.Count, l.Lo, l.Hi = len(values), lo, hi
}

// Distances returns the least and the greatest |λ - λ*| for λ from lo to hi, on a real panel.
func (s *Summary[T]) Distances(lo, hi float64) (nearest, furthest float64) {
	below, above := num.Re(s.Shift)-lo, hi-num.Re(s.Shift)
	if above < below {
		above, below = below, above
	}
	if below < 0 {
		nearest = -below
	}
	return nearest, above
}

// Steps is a real panel's Step at a batch of λ. The generator in simd/asm mirrors its layout, which is
// padded to whole cache lines.
type Steps struct {
	M, D                          [4]simd.Lanes
	In, Out, DIn, DOut, Exp, Turn simd.Lanes
	Summed                        simd.Lanes
	// Z and Impedance are set by package chain.
	Z, Impedance simd.Lanes

	// Describe copies these from the panel's summary, for the kernels of package chain. waveWeight is ∫r/2 but
	// for an interface, and scoreOffset is -Inf where the sweeps must not be matched.
	norm, noise              Triple
	shift, spread, overNormP float64
	waveWeight, scoreOffset  float64
	isInterface              uint64
	// allSeries is 1 if every lane is a power series.
	allSeries uint64
	_         [3]float64
}

// AllSeries reports whether every lane is a power series. Then M leaves out the identity, and the rows from
// In to Summed are not set.
func (s *Steps) AllSeries() bool { return s.allSeries != 0 }

// Describe records the panel that the steps are of.
func (s *Steps) Describe(sum *Summary[float64]) {
	s.norm, s.noise, s.shift, s.spread, s.overNormP = sum.L1Norm, sum.Noise, sum.Shift, sum.Spread, 1/sum.L1Norm.P
	if sum.L1Norm.P == 0 {
		s.overNormP = 0 // a rigid panel has no impedance of its own
	}
	s.waveWeight, s.scoreOffset, s.isInterface = 0.5*sum.L1Norm.R, 0, 0
	if sum.Gain != 0 {
		s.waveWeight, s.isInterface = 0, 1
	}
	if sum.ChangesFrame {
		s.scoreOffset = math.Inf(-1)
	}
}

// SetSeries sets all the lanes from a series, for |λ - λ*| up to furthest.
func (s *Steps) SetSeries(series *Series[float64], sum *Summary[float64], at *Lambdas, furthest float64) {
	s.allSeries = 1
	seriesLanes(series.terms[:min(len(series.terms), sum.termsWithin(furthest))], series.unit, sum.Shift, at, s)
}

// uniformWKB is the WKB series of constant coefficients, which is exact.
var uniformWKB = WKB[float64]{terms: []wkbTerm[float64]{{phase: 1, evenLeft: 1, evenRight: 1}}}

// SetWKB sets all the lanes from a WKB series, or from the closed form if that is nil. It reports false unless
// the solution turns in every lane, or grows in every lane.
func (s *Steps) SetWKB(wkb *WKB[float64], sum *Summary[float64], at *Lambdas) bool {
	const longest = ThickestBarrier * ThickestBarrier / 4 // derived: the kernel does not clamp z, so keep it below half the limit
	grows, least, most := 0, (at.Lo-sum.Shift)*sum.P*sum.R, (at.Hi-sum.Shift)*sum.P*sum.R
	shortest := taylorLimit
	if most < 0 {
		grows, least, most, shortest = 1, -most, -least, barrierLimit*barrierLimit
	}
	if !(least > shortest && most < longest) {
		return false
	}
	terms := uniformWKB.terms
	if wkb != nil {
		terms = wkb.terms[:wkb.termsAt(least)]
	}
	s.allSeries = 0
	wkbLanes(terms, sum, grows, at, s)
	return true
}

// Set sets one lane.
func (s *Steps) Set(lane int, step *Step[float64]) {
	for k := range s.M {
		s.M[k][lane], s.D[k][lane] = step.M[k], step.D[k]
	}
	s.In[lane], s.Out[lane], s.DIn[lane], s.DOut[lane] = step.In, step.Out, step.DIn, step.DOut
	s.Exp[lane], s.Turn[lane], s.Summed[lane], s.allSeries = float64(step.Exp), step.Turn, 0, 0
	if step.Summed {
		s.Summed[lane] = 1
	}
}

// Get is the inverse of Set. It leaves Z and Of as they are.
func (s *Steps) Get(lane int, step *Step[float64]) {
	m, d := &s.M, &s.D
	step.M[0], step.M[1], step.M[2], step.M[3] = m[0][lane], m[1][lane], m[2][lane], m[3][lane]
	step.D[0], step.D[1], step.D[2], step.D[3] = d[0][lane], d[1][lane], d[2][lane], d[3][lane]
	if s.AllSeries() {
		step.M[0], step.M[3] = step.M[0]+1, step.M[3]+1
		step.In, step.Out, step.DIn, step.DOut, step.Exp, step.Turn, step.Summed = 0, 0, 0, 0, 0, 0, true
		return
	}
	step.In, step.Out, step.DIn, step.DOut = s.In[lane], s.Out[lane], s.DIn[lane], s.DOut[lane]
	step.Exp, step.Turn, step.Summed = int(s.Exp[lane]), s.Turn[lane], s.Summed[lane] != 0
}
