package endpoint

import (
	"errors"
	"math"
	"math/cmplx"

	"spps/internal/num"
)

// ErrContinuum says that a rectangle of λ meets the continuous spectrum, or is too close to it.
var ErrContinuum = errors.New("the rectangle meets the continuum")

// CutForBox returns a cut that serves the whole rectangle of λ from lo to hi. With a cut that followed
// λ, the characteristic function would not be analytic.
func (t *Tail[T]) CutForBox(lo, hi complex128) (Cut, error) {
	corners := [4]complex128{lo, complex(real(hi), imag(lo)), hi, complex(real(lo), imag(hi))}
	// image returns the corners of the set of Δ.
	image := func(q, r T) (image [4]complex128) {
		for k, lambda := range corners {
			image[k] = num.Complex(q) - lambda*num.Complex(r)
		}
		return image
	}
	d := requirement[T]{
		rate: func(s *sample[T]) float64 { return leastDecay(image(s.discriminant(0), s.scaledR)) },
	}
	for _, lambda := range corners {
		d.size = max(d.size, cmplx.Abs(lambda))
	}
	d.turning = lastWhere(t.samples, func(s *sample[T]) bool {
		q := s.discriminant(0) + s.slack()
		return !(num.Re(q) > d.size*num.Size(s.scaledR)) && meetsCut(image(q, s.scaledR))
	})
	c := t.cutFor(&d)
	if f := t.constant; t.continuum != nil && f != nil && meetsCut(image(f.square(0), f.r)) {
		return c, ErrContinuum
	}
	if c.closure == byWKB && !t.wkbServes(corners) {
		return c, ErrContinuum
	}
	return c, nil
}

// wkbServes reports whether the decaying solution of Liouville and Green is analytic on a quadrilateral of λ,
// and is near enough to the principal one for a count of zeros. The argument of r/p must have settled, and
// the potential must stay far nearer to the edge than any λ is to the continuum.
func (t *Tail[T]) wkbServes(corners [4]complex128) bool {
	// Tuned: the slope at the cut is then right to half a percent, and the rest of its error is in the noise.
	const clearance = 100
	c, v := t.continuum, &t.finalPotential
	if c == nil || math.Abs(imag(num.Complex(t.finalGrowth))) > negligibleExponent || !(t.growthError*clearance < 1) {
		return false
	}
	reach := clearance * (num.Abs(v.end-num.From[T](c.Edge)) + v.noise + c.Margin)
	// Turned by the argument of r/p, edge - λ is negative on the continuum.
	weight := num.Complex(t.last().scaledR)
	for k, lambda := range corners {
		corners[k] = (c.Edge - lambda) * (weight / complex(cmplx.Abs(weight), 0))
	}
	// (Re √z)² = (|z| + Re z)/2 is at most the distance of z from the negative numbers.
	decay := leastDecay(corners)
	return !meetsCut(corners) && decay*decay > reach
}

// meetsCut reports whether a quadrilateral meets the real numbers up to 0.
func meetsCut(corners [4]complex128) bool {
	for k, a := range corners {
		b := corners[(k+1)%len(corners)]
		if imag(a) == 0 && real(a) <= 0 || (imag(a) < 0) != (imag(b) < 0) && real(a)+real(b-a)*(imag(a)/imag(a-b)) <= 0 {
			return true
		}
	}
	return false
}

// leastDecay returns the least Re √Δ on a quadrilateral. That is harmonic, so it is least on an edge.
//
// Its square is (|Δ| + Re Δ)/2, which is convex. On the line Δ = (x + ih) u, with |u| = 1, the slope of that in x vanishes
// at x = -|h| Re u/|Im u|.
func leastDecay(corners [4]complex128) float64 {
	least := math.Inf(1)
	for k, a := range corners {
		least = min(least, decayRate(a))
		edge := corners[(k+1)%len(corners)] - a
		length := num.Abs(edge)
		u := num.Scale(1/length, edge)
		start := a * cmplx.Conj(u)
		if way := -math.Abs(imag(start))*real(u)/math.Abs(imag(u)) - real(start); way > 0 && way < length {
			least = min(least, decayRate(a+num.Scale(way, u)))
		}
	}
	return least
}
