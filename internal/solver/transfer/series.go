package transfer

import (
	"unsafe"

	"spps/internal/num"
	"spps/internal/solver/gauss"
)

// Series is the transfer matrix of a panel as a polynomial in t = λ - λ*:
//
//	u₁ = f Σ tᵏ X̃²ᵏ       pu₁' = pf' Σ tᵏ X̃²ᵏ   + (1/f) Σ tᵏ X̃²ᵏ⁻¹
//	u₂ = f Σ tᵏ X²ᵏ⁺¹     pu₂' = pf' Σ tᵏ X²ᵏ⁺¹ + (1/f) Σ tᵏ X²ᵏ
//
// Here f solves the equation at λ* from (f, pf') = (1, 0), and the formal powers have the weights
// -r f² and 1/(p f²).
type Series[T num.Scalar] struct {
	// terms[k] multiplies (t·unit)ᵏ. The unit is a power of two near ∫|1/p| ∫|r|, which keeps the
	// terms in range in any units. The first leaves out the identity, so that a thin panel's matrix
	// keeps the digits by which it differs from that.
	terms [][4]T
	unit  float64
	// Radius is the largest |t| that the terms suffice for.
	Radius float64
}

// NewSeries builds the series for |λ - λ*| ≤ radius, which must be within the panel's Reach. It
// takes the memory for its terms from allocate.
func NewSeries[T num.Scalar](s *Sample[T], sum *Summary[T], radius float64, allocate func(int) [][4]T) Series[T] {
	series := newSeries(s, sum, allocate(sum.termsWithin(radius)), false)
	series.Radius = radius
	return series
}

// termsWithin returns the number of terms that count for |λ - λ*| ≤ radius.
func (s *Summary[T]) termsWithin(radius float64) int {
	radius *= 1 + 2*s.L1Norm.P*s.Spread // the weights f² and 1/f² raise the bounds by at most this factor
	return termsFor(radius*s.L1Norm.P*s.L1Norm.R, radius*s.steepness)
}

// NewFullSeries builds all the terms that the rule integrates exactly on a uniform panel.
func NewFullSeries[T num.Scalar](s *Sample[T], sum *Summary[T]) *Series[T] {
	series := newSeries(s, sum, make([][4]T, gauss.Order), true)
	return &series
}

func newSeries[T num.Scalar](s *Sample[T], sum *Summary[T], terms [][4]T, singly bool) Series[T] {
	count := len(terms)
	if sum.L1Norm.R == 0 {
		count = 1
	}
	var p powers[T]
	// The particular solution at the right end is f = 1 + rise, with p f' = flux.
	rise, flux := p.solve(s, sum, sum.Shift)
	f := 1 + rise

	exponent := unitExponent(sum)
	var w, a gauss.Values[T]
	square := &p.even
	square.Mul(square, square)
	w.Scale(-num.Pow2(-exponent), &s.B)
	w.Mul(&w, square)
	a.Div(&s.A, square)
	series := Series[T]{terms: terms[:count], unit: num.Pow2(exponent)}
	if singly {
		p.computeSingly(&w, &a, series.terms)
	} else {
		p.compute(&w, &a, series.terms)
	}

	inverse, length := num.Inv(f), series.terms[0][1]
	series.terms[0] = [4]T{rise, f * length, flux, flux*length - rise*inverse}
	for k := 1; k < count; k++ {
		x := &series.terms[k]
		x[0], x[1], x[2], x[3] = f*x[0], f*x[1], flux*x[0]+inverse*x[2], flux*x[1]+inverse*x[3]
	}
	return series
}

// unitExponent returns log₂ of the unit of a panel's Series.
func unitExponent[T num.Scalar](sum *Summary[T]) int {
	const smallest = -1000 // derived, with a margin: the reciprocal of a unit must be finite
	if sum.L1Norm.P == 0 {
		return max(num.Exponent(sum.L1Norm.R), smallest) // a rigid panel has only the first power
	}
	return max(num.Exponent(sum.L1Norm.P*sum.L1Norm.R), smallest)
}

// Built reports whether the series has terms.
func (s *Series[T]) Built() bool { return s.terms != nil }

// Transfer sets the matrix of step for t = λ - λ*.
func (s *Series[T]) Transfer(t T, step *Step[T]) {
	both := unsafe.Pointer(&step.M) // D follows M
	if num.IsReal[T]() {
		realHorner(*(*[][4]float64)(unsafe.Pointer(&s.terms)), num.Re(t), s.unit, (*[8]float64)(both))
	} else {
		complexHorner(*(*[][4]complex128)(unsafe.Pointer(&s.terms)), num.Complex(t), s.unit, (*[8]complex128)(both))
	}
	step.M[0], step.M[3], step.Summed = step.M[0]+1, step.M[3]+1, true
}

// About returns the entries of the matrix as polynomials in s, for t = centre + unit·s.
func (s *Series[T]) About(centre, unit T) (matrix [4]num.Polynomial[T]) {
	for i := range matrix {
		entry := make(num.Polynomial[T], len(s.terms))
		for k := range entry {
			entry[k] = s.terms[k][i]
		}
		matrix[i] = entry.About(num.Scale(s.unit, centre), num.Scale(s.unit, unit))
	}
	matrix[0][0]++
	matrix[3][0]++
	return matrix
}
