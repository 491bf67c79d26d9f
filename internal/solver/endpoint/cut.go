package endpoint

import (
	"math"
	"slices"
	"sort"

	"spps/internal/num"
	"spps/internal/solver/gauss"
)

// closure is the way in which the principal solution is started at a cut.
type closure int

const (
	// byDirichlet is u = 0, where the principal solution has decayed too far for its slope to matter.
	byDirichlet closure = iota
	// bySlowDrift is the solution that changes slowly where p dies out fast.
	bySlowDrift
	// byPowerLaw is the limiting power of the distance.
	byPowerLaw
	// byBessel is that power times Frobenius's series of the limiting equation.
	byBessel
	// byExponential is the decaying exponential of a constant tail.
	byExponential
	// byWKB is the local exponential, where the survey ran out before anything else would do.
	byWKB
	// byThreshold is the power of the distance that serves at the edge of the continuum.
	byThreshold
	// byCondition is the condition of a regular end, beyond the integrals of the rest of the tail.
	byCondition
	// byLike is the solution that the condition of a limit circle selects, and byNothing says that λ is beyond its reach.
	byLike
	byNothing
)

// Cut is where a tail is cut off, counted in samples, and how.
type Cut struct {
	samples int
	closure closure
	// decay is the e-folds from the last turning point to the cut, and needed those that were asked for.
	decay, needed float64
	// size is the largest |λ| that a cut at a limit circle serves.
	size float64
}

// requirement says what a cut must serve.
type requirement[T num.Scalar] struct {
	// turning counts the samples up to the last at which solutions may oscillate.
	turning int
	// rate returns the least Re √Δ at a sample, and size is the largest |λ|.
	rate func(*sample[T]) float64
	size float64
	// whole asks for the eigenfunction itself, with relative accuracy out to the distance given.
	whole    bool
	distance float64
}

const (
	// EnoughDecay is the e-folds after which a wrong start has faded to e⁻⁴⁰ < 1e-17, with two to
	// spare for the roughness of the sum. Derived.
	EnoughDecay = 22
	// UnderflowDecay is the e-folds after which an eigenfunction is 0 in double precision. Derived:
	// e⁻⁷⁴⁵ underflows, and the rest allows for its normalisation.
	UnderflowDecay = 780
	// logNegligibleDrift is log₂ of a drift that cannot move an eigenvalue, even if it fades slowly.
	// Tuned: six bits below the rounding.
	logNegligibleDrift = -58
	// logContourDrift is log₂ of the drift that a contour tolerates. Away from an eigenvalue no decay
	// discounts it: it is the relative uncertainty of the characteristic function. Tuned.
	logContourDrift = -20
	// logCountDrift is log₂ of the drift that a count of zeros tolerates. A start that is further off may
	// lie beyond the solution that fades inwards; it then gains a zero, and the cut binds a state of its
	// own, however much decay follows. Tuned: the exponents of the two solutions differ by about 1 or more
	// wherever the decay can make up for such a drift.
	logCountDrift = -1
	// driftMargin covers the roughness of two sums that are subtracted. Tuned.
	driftMargin = 1.1
)

func (m *Surveyor[T]) setOscillatesFrom(t *Tail[T]) {
	t.oscillatesFrom = m.borrowTable(t)
	oscillatesFrom := math.Inf(1)
	for i := len(t.samples) - 1; i >= 0; i-- {
		s := &t.samples[i]
		if here := num.Re(s.discriminant(0)+s.slack()) / num.Abs(s.scaledR); here < oscillatesFrom {
			oscillatesFrom = here
		}
		t.oscillatesFrom[i] = oscillatesFrom
	}
}

// Floor returns the least real λ at which solutions oscillate anywhere in the tail, or +Inf.
func (t *Tail[T]) Floor() float64 {
	if len(t.oscillatesFrom) == 0 {
		return math.Inf(1)
	}
	return t.oscillatesFrom[0]
}

// requirementAt returns the requirement of one λ.
func (t *Tail[T]) requirementAt(lambda T) requirement[T] {
	d := requirement[T]{size: num.Abs(lambda), rate: func(s *sample[T]) float64 { return decayRate(s.discriminant(lambda)) }}
	if num.IsReal[T]() {
		d.turning = sort.SearchFloat64s(t.oscillatesFrom, num.Re(lambda))
	} else {
		d.turning = lastWhere(t.samples, func(s *sample[T]) bool { return oscillatory(s.discriminant(lambda) + s.slack()) })
	}
	return d
}

// lastWhere counts the samples up to the last that satisfies a condition.
func lastWhere[T num.Scalar](samples []sample[T], holds func(*sample[T]) bool) int {
	n := len(samples)
	for n > 0 && !holds(&samples[n-1]) {
		n--
	}
	return n
}

// wallServes reports whether u = 0 will do at the cut, given the rate of decay and |δ| there.
//
// What a wall leaves out is below the rounding of the kinetic energy. Where the decay comes from p
// rather than q, a solution can be constant and have none; the wall then stands twice as deep, below
// the square of the rounding.
func (c *Cut) wallServes(rate, delta float64) bool {
	return c.decay >= c.needed && (c.decay >= c.needed+EnoughDecay || rate > delta)
}

// driftsSlowly reports whether p dies out so fast beyond some samples that the principal solution has about the slope
// (λ scaledR - scaledQ)/δ, for |λ| up to size. That start has an error in proportion to λ r - q, so it serves a
// solution without kinetic energy as deep as any other.
func (t *Tail[T]) driftsSlowly(samples int, size float64) bool {
	// The panels may end up to a level further on. Derived: within this bound that slope is at most δ/4, and the other
	// solution's is above δ/2.
	return samples+gauss.Order <= len(t.samples) && !slices.ContainsFunc(t.samples[samples-1:samples+gauss.Order], func(s sample[T]) bool {
		delta := num.Re(s.delta)
		return s.rapid || !(delta > 0 && num.Size(s.scaledQ)+size*num.Size(s.scaledR) < delta*delta/4)
	})
}

// massRises reports whether r u² still rises from one sample to the next, across which the principal
// solution falls behind by some e-folds. Such a stretch does not count as decay: a state that is bound only
// just has nearly all its weight beyond it, and a wall would move that state by far more than its rounding.
func massRises[T num.Scalar](from, to *sample[T], efolds float64) bool {
	// The square stands for exp(2·efolds), from below. Steps of more than one e-fold always count.
	return efolds < 1 && num.Size(to.scaledR) > (1+efolds)*(1+efolds)*num.Size(from.scaledR)
}

// cutFor walks out from the last turning point until some start of the principal solution will do.
func (t *Tail[T]) cutFor(d *requirement[T]) Cut {
	if t.regular != nil {
		return t.regularCut(d)
	}
	if t.circle != nil {
		return t.likeCut(d.size)
	}
	c, limit := Cut{samples: d.turning, needed: EnoughDecay}, len(t.samples)
	if t.constant != nil {
		limit = t.constant.samples
	}
	exact, hasExact := t.besselCut(d.size)
	// drift is the e-folds by which p lifts u above the solution of the normal form, or else its flux.
	for before, drift := 0.0, 0.0; c.samples < limit; {
		if hasExact && !d.whole && exact.samples <= c.samples {
			return exact
		}
		s := &t.samples[c.samples]
		// The sum starts at the first sample past the turning point, which may be just before it.
		rate := d.rate(s)
		if c.samples > d.turning {
			previous := &t.samples[c.samples-1]
			step := (s.ds + previous.ds) / 2
			if efolds := step * (before + rate) / 2; t.powerLaw != nil || !massRises(previous, s, efolds) {
				c.decay += efolds
			}
			drift += step * num.Re(s.delta+previous.delta) / 4
		}
		c.samples, before = c.samples+1, rate
		covered := !d.whole || !t.beyond(d.distance, s.distance)
		if t.powerLaw != nil {
			miss, by := t.powerLaw.missAt(c.samples-1, d.size)
			if d.whole {
				miss, by = t.powerLaw.drift[c.samples-1]+d.size*t.powerLaw.scaledR[c.samples-1], byPowerLaw
			}
			logDrift := num.RoughLog2(miss)
			tooRough := !d.whole && (logDrift > logCountDrift || !num.IsReal[T]() && logDrift > logContourDrift)
			if !d.whole {
				logDrift -= 2 * c.decay / math.Ln2
			}
			if covered && logDrift <= logNegligibleDrift && !tooRough {
				if by == byBessel {
					c.closure = by
					return c
				}
				break
			}
			if tooRough && (c.decay >= 2*EnoughDecay || num.IsReal[T]() && c.wallServes(rate, num.Abs(s.delta))) {
				return c
			}
			continue
		}
		if !covered && c.decay-math.Abs(drift)*driftMargin < UnderflowDecay {
			c.needed = c.decay + EnoughDecay
			continue
		}
		if c.wallServes(rate, num.Abs(s.delta)) {
			return c
		}
		if !d.whole && c.decay >= c.needed && t.driftsSlowly(c.samples, d.size) {
			c.closure = bySlowDrift
			return c
		}
	}
	switch {
	case t.powerLaw != nil:
		if c.closure = byPowerLaw; d.whole {
			covering := lastWhere(t.samples[:c.samples], func(s *sample[T]) bool { return t.beyond(d.distance, s.distance) })
			c.samples = max(c.samples, min(covering+t.powerLaw.fluxSamples(), t.DirectSamples()))
		}
	case t.constant != nil:
		c.closure, c.samples = byExponential, limit
	default:
		c.closure = byWKB
	}
	return c
}

// Exact reports whether panels should end at the cut, since no window will leave out those beyond it.
func (c Cut) Exact() bool { return c.closure == bySlowDrift }

// WallAt returns the cut with u = 0 after a number of samples.
func WallAt(samples int) Cut { return Cut{samples: samples, closure: byDirichlet} }

// InWall reports whether the cut lies where solutions have decayed, so that panels beyond it are many and of no use.
func (c Cut) InWall() bool { return c.closure == byDirichlet || c.closure == bySlowDrift }

// Deepened returns the cut moved out to a number of samples.
func (c Cut) Deepened(samples int) Cut {
	c.samples = samples
	return c
}

// Samples returns the number of samples that panels must cover to reach the cut.
func (c Cut) Samples() int { return c.samples }

// CutAt returns the cut for one real λ.
func (t *Tail[T]) CutAt(lambda T) Cut {
	if t.circle != nil {
		return t.likeCut(num.Abs(lambda))
	}
	if t.constant == nil && t.threshold > 0 && t.atThreshold(lambda) {
		return t.thresholdCut()
	}
	d := t.requirementAt(lambda)
	return t.cutFor(&d)
}

// CutForRange returns a cut that serves every real λ from lo to hi. The highest reaches furthest.
func (t *Tail[T]) CutForRange(lo, hi T) Cut {
	d := t.requirementAt(hi)
	d.size = max(d.size, num.Abs(lo))
	return t.cutFor(&d)
}

// AddPhase adds to a phase the one that a solution gains in the tail at a real λ, roughly. That is +Inf
// if the solution oscillates to the end of the survey.
func (t *Tail[T]) AddPhase(phase, lambda float64) float64 {
	turning := sort.SearchFloat64s(t.oscillatesFrom, lambda)
	if turning > 0 && turning == len(t.samples) && t.powerLaw == nil {
		return math.Inf(1)
	}
	if turning > 0 && t.powerLaw.exactFrom(0) {
		return phase + t.besselPhase(lambda)
	}
	for i := range turning {
		s := &t.samples[i]
		phase += s.ds * math.Sqrt(max(0, lambda*num.Re(s.scaledR)-num.Re(s.discriminant(0))))
	}
	return phase
}
