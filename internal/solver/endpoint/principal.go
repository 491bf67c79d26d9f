package endpoint

import (
	"math"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/chain"
	"spps/internal/solver/gauss"
)

// Form says what the state stands for where the panels of a tail end: (u, P u') with P = p there, or, in
// normal form, (w, P w') with the constant P of that stretch.
type Form[T num.Scalar] struct {
	P      T
	Normal bool
}

// Principal returns the principal solution at the end of panels that cover a number of samples, which
// must reach the cut. Panels outside the window are to be left out.
func (t *Tail[T]) Principal(c Cut, samples int, form Form[T], lambda T) (end chain.End[T], w Window, err error) {
	if t.circle != nil {
		end, err = t.likeEnd(c, samples, form, lambda)
		return end, Everything, err
	}
	if c.closure == byDirichlet {
		// The wall need not wait for the end of the panels, unless it serves a box: which panels a window
		// leaves out depends on λ.
		if w = Everything; num.IsReal[T]() {
			w = t.upTo(t.distanceOf(c.samples))
		}
		return chain.End[T]{V: 1, TermsV: 1}, w, nil
	}
	if c.closure == byBessel {
		return t.besselEnd(samples, form, lambda), Everything, nil
	}
	distance := t.distanceOf(samples)
	var s *sample[T]
	if samples > 0 {
		s = &t.samples[samples-1]
	}
	var at slope[T]
	switch c.closure {
	case byExponential:
		at = t.exponentialSlope(lambda, distance)
	case bySlowDrift:
		at = slope[T]{value: (lambda*s.scaledR - s.scaledQ) / s.delta, byLambda: s.scaledR / s.delta, ofU: true}
	case byPowerLaw:
		at = t.powerSlope(samples-1, t.powerLaw.drift[samples-1]+num.Abs(lambda)*t.powerLaw.scaledR[samples-1])
	case byThreshold:
		at = t.thresholdSlope(samples)
	default:
		if at, err = t.wkbSlope(lambda); err != nil {
			return end, Everything, err
		}
	}
	value, terms := t.inForm(at, s, form)
	impedance := num.Scale(float64(2*t.side-1)/distance, form.P)
	size := num.Abs(impedance)
	return chain.End[T]{
		U: 1, V: value * impedance, DV: at.byLambda * impedance, TermsU: 1, TermsV: terms * size, Uncertainty: at.uncertainty * size,
	}, Everything, nil
}

// inForm returns a slope as that of the state at a sample, and the sum of the moduli of its terms. The sample is nil at the
// start of a tail on which p is constant.
func (t *Tail[T]) inForm(at slope[T], s *sample[T], form Form[T]) (value T, terms float64) {
	if at.ofU != form.Normal || s == nil {
		return at.value, num.Abs(at.value)
	}
	// gap is the slope in s of log √p, by which that of w exceeds that of u.
	gap := (num.Make[T](t.growth(), 0) - s.delta) / 2
	if !at.ofU {
		gap = -gap
	}
	return at.value + gap, num.Abs(at.value) + num.Abs(gap)
}

// slope is the logarithmic derivative in s of the principal solution: of u if ofU is set, and else of the
// solution w = u √p of the normal form.
type slope[T num.Scalar] struct {
	value, byLambda T
	uncertainty     float64
	ofU             bool
}

// roundingOf returns the error of a difference of two rounded terms. A state that is bound only just
// lies mostly beyond the cut, where no panel accounts for it.
func roundingOf[T num.Scalar](a, b T) float64 { return num.Eps * (num.Abs(a) + num.Abs(b)) }

func (t *Tail[T]) exponentialSlope(lambda T, distance float64) (at slope[T]) {
	f := t.constant
	if rate := num.Sqrt(f.square(lambda)); rate != 0 && !t.atThreshold(lambda) {
		at.value, at.byLambda = num.Scale(-distance, rate), num.Scale(distance, f.r/(2*rate))
		at.uncertainty = roundingOf(f.q+f.edge*f.r, lambda*f.r)
		if t.continuum != nil {
			at.uncertainty += t.continuum.Uncertainty * num.Abs(f.r)
		}
		at.uncertainty *= distance / num.Abs(2*rate)
	}
	if f.ripple != nil {
		f.ripple.correct(&at)
	}
	return at
}

// powerSlope returns that of the limiting power at sample i, where it misses the Riccati equation by a drift.
func (t *Tail[T]) powerSlope(i int, drift float64) slope[T] {
	s, law := &t.samples[i], t.powerLaw
	// A drift that outlasts the survey fades no faster than a power of the logarithm.
	if i == len(t.samples)-1 {
		drift *= -math.Log(deepestShare)
	}
	at, q := slope[T]{value: law.exponent, ofU: true}, s.scaledQ
	if !law.deltaSettles {
		at, q = slope[T]{value: num.Make[T](t.growth()/2, 0) - law.root}, s.normalQ
	}
	// The levels of a power are all alike, so their roundings add up where a chain adds them in
	// squares. Near the critical case each weighs as much as the cut does.
	at.uncertainty = law.uncertainty + drift + num.Eps*(num.Abs(at.value)+num.Abs(q))*math.Abs(math.Log(s.distance/t.start))
	return at
}

// wkbSlope returns the decaying solution of Liouville and Green at the last sample. Its uncertainty is
// what the rest of the potential could change.
func (t *Tail[T]) wkbSlope(lambda T) (at slope[T], err error) {
	n := len(t.samples)
	if n == 0 {
		return at, t.outOfRange()
	}
	last := t.last()
	var square T
	var change float64
	if c, v := t.continuum, &t.finalPotential; c != nil {
		potential, off := v.end, num.Abs(v.end-num.From[T](c.Edge))+v.noise+c.Uncertainty
		if edge := num.From[T](c.Edge); num.Abs(potential-edge) <= v.noise+ordinaryRounding*num.Abs(edge) {
			potential, off = edge, c.Uncertainty // only its error tells it from the edge
		}
		square, change = (potential-lambda)*last.scaledR, (off+roundingOf(potential, lambda))*num.Abs(last.scaledR)
		at.value = -t.finalGrowth / 4
		if t.atThreshold(lambda) {
			return slope[T]{value: at.value, uncertainty: math.Sqrt(change)}, nil
		}
	} else {
		square = last.discriminant(lambda)
		change = num.Abs(square-t.samples[max(n-gauss.Order, 0)].discriminant(lambda)) + last.noise
		// The next order, -Δ'/4Δ, is left out.
		at.value, at.uncertainty = num.Make[T](t.growth()/2, 0), change/(num.Abs(square)+change)/2
	}
	root := num.Sqrt(square)
	if a := t.approach; a != nil {
		if nearer, doubt := a.root(lambda); doubt < change/math.Sqrt(num.Abs(square)+change) {
			root, change = nearer, 0
			at.uncertainty += doubt
		}
	}
	at.uncertainty += exponentRounding*num.Abs(at.value) + change/math.Sqrt(num.Abs(square)+change)
	at.uncertainty += t.growthError * (1 + num.Abs(root))
	at.value, at.byLambda = at.value-root, last.scaledR/(2*root)
	if !num.Finite(at.byLambda) || !num.Finite(at.uncertainty) {
		return at, t.outOfRange()
	}
	return at, nil
}

func (t *Tail[T]) outOfRange() error {
	return fault.Refuse(fault.Unresolved, t.side.String(), "these eigenfunctions reach further towards the %s end than x = %.3g, beyond which the coefficients overflow or have no digits; ask for lower eigenvalues or nearer points", t.side, t.anchor+t.offset(t.lastDistance()))
}
