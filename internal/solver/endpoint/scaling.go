package endpoint

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
)

// Far enough out, most equations are one power of the distance to rounding, and each level of a survey is the level before
// it times a power of two. Where an enclosure shows that for the whole rest of a ray, nothing can hide there, and the samples
// are found by those exact multiplications.

// The enclosure is tried when firstRepeats levels in a row have looked so, and once more after secondRepeats. Tuned: a
// correction in 1/ρ has sunk from the rounding of a sample to that of the enclosure after the first, and one in 1/√ρ after
// the second.
const firstRepeats, secondRepeats = 3, 8

// repeats reports whether the last whole level of a survey looks like the one before it times powers of two.
func (s *survey[T]) repeats() bool {
	n := len(s.levels)
	if n < 2 {
		return false
	}
	a, b := middleOf(s.levels[n-2]), middleOf(s.levels[n-1])
	return b.noise < 1/safeRange && sameDigits(a.normalQ, b.normalQ) && sameDigits(a.scaledR, b.scaledR)
}

// sameDigits reports whether each part of a is that of b times a power of two, but for rounding.
func sameDigits[T num.Scalar](a, b T) bool {
	same := func(x, y float64) bool {
		x, _ = math.Frexp(x)
		y, _ = math.Frexp(y)
		return math.Abs(x-y) <= 2*num.Eps
	}
	return same(num.Re(a), num.Re(b)) && same(imag(num.Complex(a)), imag(num.Complex(b)))
}

// factor multiplies the real and the imaginary part of a number, each by its own power of two.
type factor struct{ re, im float64 }

func scaledBy[T num.Scalar](f factor, x T) T {
	return num.Make[T](f.re*num.Re(x), f.im*imag(num.Complex(x)))
}

// scaling takes a sample to the one a level further on. drift is the factor of ρ p'/p.
type scaling struct {
	distance                         float64
	drift, scaledQ, scaledR, normalQ factor
}

// scalingOf returns that of a ray between two distances, if enclosures show that there is one.
func scalingOf[T num.Scalar](r *ray, from, to float64) (by scaling, ok bool) {
	by.distance, by.drift, ok = math.Pow(mesh.GradingRatio, r.growth()), factor{1, 1}, true
	// factorOf returns that of ρᵐ times a ratio.
	factorOf := func(ratio mesh.Piece, m float64) factor {
		var re, im float64
		if _, constant := ratio.Constant(); ok && !constant {
			re, im = ratio.Powers(r.anchor, r.offset(from), r.offset(to))
		}
		if num.IsReal[T]() {
			im = re
		}
		re, im = (re+m)*math.Log2(by.distance), (im+m)*math.Log2(by.distance)
		if ok = ok && re == math.Trunc(re) && im == math.Trunc(im); !ok {
			return factor{}
		}
		return factor{math.Ldexp(1, int(re)), math.Ldexp(1, int(im))}
	}
	by.normalQ, by.scaledR = factorOf(r.ratios.NormalQ, 2), factorOf(r.ratios.R, 2)
	if by.scaledQ = by.normalQ; !r.ratios.ConstantP {
		by.scaledQ, by.drift = factorOf(r.ratios.Q, 2), factorOf(r.ratios.Drift, 1)
	}
	return by, ok
}

// scaleOn continues a survey that has reached a distance by up to count levels, without evaluating them. It returns how many it
// has dealt with, which is 0 unless the equation is shown to scale.
func (m *Surveyor[T]) scaleOn(r *ray, s *survey[T], from float64, count int) (done int) {
	by, ok := scalingOf[T](r, from, from*math.Pow(mesh.GradingRatio, r.growth()*float64(count)))
	level, growth := s.levels[len(s.levels)-1], num.Make[T](r.growth(), 0)
	// δ holds ρ p'/p beside 1, so a small one has too few digits to be scaled up.
	if drift := num.Complex(growth - level[0].delta); !ok ||
		by.drift.re > 1 && real(drift) != 0 && math.Abs(real(drift)) < 1 || by.drift.im > 1 && imag(drift) != 0 && math.Abs(imag(drift)) < 1 {
		return 0
	}
	longer := *s
	for done < count {
		start := len(longer.samples)
		longer.samples = append(longer.samples, level...)
		level = longer.samples[start:]
		for j := range level {
			here := &level[j]
			here.distance, here.delta = by.distance*here.distance, growth-scaledBy(by.drift, growth-here.delta)
			here.normalQ, here.scaledQ, here.scaledR = scaledBy(by.normalQ, here.normalQ), scaledBy(by.scaledQ, here.scaledQ), scaledBy(by.scaledR, here.scaledR)
		}
		last := &level[gauss.Order-1]
		if !last.evaluable() {
			longer.samples = longer.samples[:start]
			break
		}
		if !last.inRange() {
			// A power that has overflowed does not come back.
			longer.samples, done = longer.samples[:start+lastWhere(level, (*sample[T]).inRange)], count
			break
		}
		longer.levels, done = append(longer.levels, level), done+1
	}
	if len(longer.samples) == len(s.samples) || !m.confirms(r, &longer.samples[len(longer.samples)-1]) {
		return 0
	}
	if visible := lastWhere(longer.samples[len(s.samples):], (*sample[T]).visible); visible > 0 {
		longer.energy = longer.samples[len(s.samples)+visible-1].energy()
	}
	longer.reached = len(longer.samples)
	*s = longer
	return done
}

// evaluable reports whether the ratios at a sample are far from underflow and overflow, both as they are and times ρ².
func (s *sample[T]) evaluable() bool {
	const widest = 1e280 // tuned: formulas are evaluated plainly up to 1e290
	for _, scaled := range [...]T{s.normalQ, s.scaledQ, s.scaledR} {
		size := num.Size(scaled)
		if ratio := size / s.distance / s.distance; size != 0 && !(size > 1/widest && ratio > 1/widest && ratio < widest) {
			return false
		}
	}
	return true
}

// confirms reports whether the formulas give a sample that was found by scaling. They may not, since an enclosure takes
// what is left of terms that cancel to rounding for 0.
func (m *Surveyor[T]) confirms(r *ray, scaled *sample[T]) bool {
	var evaluated [1]sample[T]
	m.sampleAt(r, []float64{r.offset(scaled.distance)}, evaluated[:])
	same := func(a, b T) bool { return num.Size(a-b) <= ordinaryRounding*num.Size(a) }
	s := &evaluated[0]
	return s.noise < math.Sqrt(1/safeRange) && same(s.normalQ, scaled.normalQ) && same(s.scaledQ, scaled.scaledQ) && same(s.scaledR, scaled.scaledR) &&
		num.Size(s.delta-scaled.delta) <= ordinaryRounding*(1+num.Size(s.delta))
}
