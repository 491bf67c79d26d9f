package endpoint

import (
	"math"
	"slices"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
)

// powerLaw is an end at which Δ has a limit and scaledR fades, so that the principal solution is a power
// of the distance whatever λ is: a Bessel end, or an infinite one with little weight.
type powerLaw[T num.Scalar] struct {
	// The solution is exp(∫ exponent ds). If δ has no limit, that is δ/2 - root, with root² the limit of Δ.
	exponent, root T
	deltaSettles   bool
	uncertainty    float64
	// From sample i on, the exponent misses the Riccati equation by at most drift[i] + |λ|·scaledR[i].
	drift, scaledR []float64
	// bessel is not nil if scaledR tends to a power of the distance too.
	bessel *bessel[T]
}

// exponentAt returns u'/u in s at a sample.
func (p *powerLaw[T]) exponentAt(s *sample[T]) T {
	if p.deltaSettles {
		return p.exponent
	}
	return s.delta/2 - p.root
}

const (
	// baseline is the number of levels between the samples that are compared for a limit. Tuned: a
	// correction in ρ^0.1 changes by a factor of 4 across it.
	baseline = 10
	// exponentRounding is the relative rounding of δ, scaledQ and Δ at a sample. Tuned.
	exponentRounding = 4 * num.Eps
	// roughestCritical is the error of Δ up to which it counts as rounding, so that an end within it of the
	// critical case is that case. Tuned.
	roughestCritical = 1e-13
)

// settling describes a quantity along the last levels of a survey.
type settling[T num.Scalar] struct {
	// rest is how far limit may be from the true one: +Inf if there is none. noise is its error from cancellation.
	limit       T
	rest, noise float64
}

// roundingAt returns the relative rounding of a power of the distance, whose exponent is rounded too.
func roundingAt(distance float64) float64 {
	return ordinaryRounding + exponentRounding*math.Abs(math.Log(distance))
}

// settle follows a quantity, whose rounding is relative to itself plus the size given. It takes the steps
// between levels to shrink geometrically.
func (t *Tail[T]) settle(of func(*sample[T]) T, size float64) settling[T] {
	n := len(t.levels)
	k := min(baseline, (n-1)/2)
	// The mean of a level averages the rounding out. Near the critical case an eigenvalue magnifies what is left.
	mean := func(level []sample[T]) T {
		var excess T
		for i := range level {
			excess += of(&level[i]) - of(&level[0])
		}
		return of(&level[0]) + num.Scale(1/float64(len(level)), excess)
	}
	early, last := middleOf(t.levels[n-1-2*k]), middleOf(t.levels[n-1])
	a, b, c := mean(t.levels[n-1-2*k]), mean(t.levels[n-1-k]), mean(t.levels[n-1])
	first, second, scale := num.Abs(b-a), num.Abs(c-b), num.Abs(c)+size
	switch run := math.Log(last.distance / early.distance); {
	case second > exponentRounding/4*scale && second > first/2 && first+second <= exponentRounding*math.Abs(run)*scale:
		// Exponents that should cancel leave a power of the size of their rounding, which is 1 at ρ = 1.
		return settling[T]{limit: c - num.Scale(math.Log(last.distance)/run, c-a), noise: last.noise}
	case second <= ordinaryRounding*scale+2*last.noise:
		return settling[T]{limit: c, noise: last.noise}
	case second >= first:
		return settling[T]{limit: c, rest: math.Inf(1)}
	}
	return settling[T]{limit: c, rest: second * (second / (first - second)), noise: last.noise}
}

// classifyByExponent handles an end whose weight fades, which λ therefore does not affect.
func (m *Surveyor[T]) classifyByExponent(t *Tail[T]) error {
	q := t.settle(func(s *sample[T]) T { return s.scaledQ }, 0)
	delta := t.settle(func(s *sample[T]) T { return s.delta }, 1)
	law := &powerLaw[T]{deltaSettles: !math.IsInf(q.rest+delta.rest, 1)}
	if !law.deltaSettles {
		// Judge the normal form, in which δ is ±1.
		q, delta = t.settle(func(s *sample[T]) T { return s.normalQ }, hardy), settling[T]{limit: 1}
	}
	final := t.levels[len(t.levels)-1]
	if math.IsInf(q.rest, 1) {
		late := middleOf(t.levels[max(len(t.levels)-1-baseline, 0)])
		if slices.ContainsFunc(final, func(s sample[T]) bool { return oscillatory(s.discriminant(0) + s.slack()) }) && oscillatory(t.last().discriminant(0)) ||
			oscillatory(middleOf(final).normalQ-late.normalQ) && oscillatory(t.last().normalQ-middleOf(final).normalQ) {
			return t.oscillates()
		}
		return nil // a wall
	}
	if num.Abs(delta.limit) <= exponentRounding+2*delta.rest && delta.rest < negligibleExponent {
		delta = settling[T]{} // it is 1 less the power of p, and has the rounding of that
	}
	if num.Abs(q.limit) <= 2*(q.rest+q.noise) {
		q = settling[T]{}
	}
	rounding := exponentRounding * (num.Abs(q.limit) + num.Abs(delta.limit*delta.limit)/4)
	if q.noise < roughestCritical {
		rounding += q.noise
	} else {
		q.rest += q.noise
	}
	unsettled := 2*q.rest + delta.rest*num.Abs(delta.limit)
	discriminant := q.limit + delta.limit*delta.limit/4
	switch {
	case num.Abs(discriminant) <= rounding*(ordinaryRounding/exponentRounding):
		discriminant, rounding = 0, 0 // within rounding of the critical case is the critical case
	case oscillatory(discriminant) && num.Abs(discriminant) <= unsettled:
		discriminant = 0
	case oscillatory(discriminant):
		return t.oscillates()
	}
	if last := middleOf(final); oscillatory(last.discriminant(0) + last.slack()) {
		return fault.Refuse(fault.Unresolved, t.side.String(), "the %s end is oscillatory, or so nearly that solutions still oscillate at a distance of %.0e: q stays below -p/(4x²) that far; weaken q, or end the interval sooner", t.side, last.distance)
	}
	law.root = num.Sqrt(discriminant)
	law.exponent = delta.limit/2 - law.root
	if num.Re(delta.limit) > 0 && law.root != 0 {
		law.exponent = -q.limit / (delta.limit/2 + law.root)
	}
	if uncertainty := unsettled + rounding/2; uncertainty > 0 {
		law.uncertainty = uncertainty / (num.Abs(law.root) + math.Sqrt(num.Abs(discriminant)+uncertainty))
	}
	t.powerLaw = law
	m.setDrift(t, q.limit, delta.limit)
	m.findBessel(t)
	return nil
}

// setDrift measures how far the equation is from its limit at each sample and beyond.
func (m *Surveyor[T]) setDrift(t *Tail[T], q, delta T) {
	p, deltaDrift := t.powerLaw, m.borrowTable(t)
	p.drift, p.scaledR = m.borrowTable(t), m.borrowTable(t)
	var ofQ, ofDelta, scaledR float64
	for i := len(t.samples) - 1; i >= 0; i-- {
		s := &t.samples[i]
		here := s.normalQ
		if p.deltaSettles {
			here = s.scaledQ
			if off := num.Abs(s.delta - delta); off > ordinaryRounding*(1+num.Abs(delta)) {
				ofDelta = max(ofDelta, off*num.Abs(p.exponent))
			}
		}
		// The logarithm in roundingAt is taken only if it can decide.
		if off := num.Abs(here - q); off > ofQ && off > ordinaryRounding*num.Abs(q) && (q == 0 && off > s.noise || off > roundingAt(s.distance)*num.Abs(q)+s.noise) {
			ofQ = off
		}
		if weight := num.Abs(s.scaledR); weight > scaledR {
			scaledR = weight
		}
		p.drift[i], deltaDrift[i], p.scaledR[i] = ofQ, ofDelta, scaledR
	}
	t.fadeOn(p.drift)
	if ofDelta > 0 {
		t.fadeOn(deltaDrift)
		for i, drift := range deltaDrift {
			p.drift[i] = max(p.drift[i], drift)
		}
	}
}

// fadeOn continues a falling drift from where it has sunk below its rounding, and is 0. It is taken to go on fading as √ρ.
func (t *Tail[T]) fadeOn(drift []float64) {
	for i := slices.Index(drift, 0); i > 0 && i < len(drift); i++ {
		drift[i] = drift[i-1] * (1 / (1 + 0.5*t.samples[i].ds)) // exp(-ds/2), from above
	}
}

// fluxSamples returns the number of samples across which a flux that starts as 0 at a cut gains its
// relative accuracy. It falls as exp(-(2 root + g) s) towards the end, with g = 2 for a moderate weight.
func (p *powerLaw[T]) fluxSamples() int {
	if !p.deltaSettles || num.Abs(p.exponent) > negligibleExponent {
		return 0
	}
	return gauss.Order * int(math.Ceil(EnoughDecay/(num.Re(p.root)+1)/math.Log(mesh.GradingRatio)))
}
