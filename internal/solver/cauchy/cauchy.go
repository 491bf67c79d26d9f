// Package cauchy gives the Taylor coefficients of a characteristic function from its values on circles.
//
// The trapezoidal rule for Cauchy's integral on a circle of radius r gives every cₖ rᵏ with the same absolute error. Each
// coefficient is therefore taken from the circle on which that error over rᵏ is least. For an entire function of regular growth
// this loses hardly a digit (Bornemann, "Accuracy and stability of computing high-order derivatives of analytic functions by Cauchy
// integrals", 2011).
package cauchy

import (
	"cmp"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"

	"spps/internal/num"
	"spps/internal/solver/zeros"
)

// Function is analytic on every box for which Fix succeeds, and the same on all of them.
type Function interface {
	zeros.Function
	Fix(box zeros.Rect) error
}

// coefficient is value·2^exp, with the error doubt·2^exp. beside is the size of its greatest neighbour on the same circle.
type coefficient struct {
	value         complex128
	doubt, beside float64
	exp           int
}

func (c *coefficient) logDoubt() float64 { return math.Log2(c.doubt) + float64(c.exp) }

const (
	// mostOctaves caps the doublings of the radius, and its halvings. Tuned: they span any system of units.
	mostOctaves = 400
	// leastGain is the number of bits that a circle must gain for some coefficient, if the next one is to be tried. Tuned.
	leastGain = 0.25
	// underflow is the exponent below which a number is 0.
	underflow = -1080
	// A coefficient is resolved if its error is below mostDoubt of the greatest term within neighbours places. Tuned: it may
	// itself be 0 by symmetry.
	mostDoubt, neighbours = 1e-9, 3
)

// Series returns those of so many coefficients about a centre that are resolved, up to the first that is not. scale is a guess of
// the distance over which the function changes. The error is that of the function if no circle could be sampled.
func Series(f Function, centre complex128, scale float64, terms int) (series []complex128, err error) {
	// Derived: the upper quarter of the transform then lies far beyond the terms, and shows their aliasing.
	s := sampler{f: f, centre: centre, transform: fourier.NewCmplxFFT(max(64, 4<<num.Exponent(float64(terms)))), terms: terms}
	first := num.Exponent(scale)
	for _, step := range [...]int{-1, 1} {
		for k := max(step, 0); k < mostOctaves; k++ {
			gained, errCircle := s.circle(first + step*k)
			if err = cmp.Or(err, errCircle); !gained && (s.best != nil || step > 0) {
				break
			}
		}
	}
	if s.best == nil {
		return nil, err
	}
	for _, c := range s.best {
		if !(c.doubt <= mostDoubt*c.beside || c.logDoubt() < underflow) {
			break
		}
		if num.Abs(c.value) <= c.doubt {
			c.value = 0
		}
		series = append(series, num.Ldexp(c.value, c.exp))
	}
	return series, nil
}

// sampler holds the best coefficients so far.
type sampler struct {
	f         Function
	centre    complex128
	transform *fourier.CmplxFFT
	terms     int
	best      []coefficient
}

// circle samples that of the radius 2^octave, and reports whether it has improved a coefficient.
func (s *sampler) circle(octave int) (gained bool, err error) {
	n, radius := s.transform.Len(), math.Ldexp(1, octave)
	values, samples := make([]complex128, n), make([]zeros.Sample, n)
	for j := range values {
		values[j], samples[j].SkipRate = s.centre+cmplx.Rect(radius, 2*math.Pi*float64(j)/float64(n)), true
	}
	if err := s.f.Fix(zeros.Square(s.centre, radius)); err != nil {
		return false, err
	}
	if _, err := s.f.Evaluate(values, samples); err != nil {
		return false, err
	}
	exp, doubt := math.MinInt, 0.0
	for _, at := range samples {
		exp = max(exp, at.Exp+num.Exponent(num.Size(at.Value)+at.Noise))
	}
	for j, at := range samples {
		// The points are rounded too.
		noise := at.Noise + num.Eps*(num.Size(at.Value)+num.Size(at.Slope)*(num.Size(s.centre)+radius))
		values[j], doubt = num.Ldexp(at.Value/complex(float64(n), 0), at.Exp-exp), doubt+math.Ldexp(noise/float64(n), at.Exp-exp)
	}
	s.transform.Coefficients(values, values)
	if doubt += peak(values[3*n/4:]); !num.Finite(doubt) {
		return false, nil
	}
	first := s.best == nil
	if first {
		s.best = make([]coefficient, s.terms)
	}
	for k := range s.best {
		c := coefficient{values[k], doubt, peak(values[max(0, k-neighbours) : k+neighbours+1]), exp - k*octave}
		if before := s.best[k].logDoubt(); first || c.logDoubt() < before {
			s.best[k], gained = c, gained || first || c.logDoubt() < before-leastGain && before >= underflow
		}
	}
	return gained, nil
}

func peak(values []complex128) (size float64) {
	for _, z := range values {
		size = max(size, num.Size(z))
	}
	return size
}
