package endpoint

import (
	"math"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/mesh"
)

// Behaviour is the limit of u or of p u' at a singular end.
type Behaviour int

// The limits.
const (
	Vanishes Behaviour = iota
	Finite
	Diverges
)

// Singularity describes the principal solution at a singular end.
type Singularity struct {
	U, Flux Behaviour
	// Neumann says that it is the solution which p u' = 0, imposed ever nearer to the end, selects.
	Neumann bool
	// Like says that it is not the principal solution, but the one that a limit-circle condition selects.
	Like bool
}

const (
	// negligibleExponent is the size below which Δ is never taken for oscillation, nor an exponent for
	// that of a growing power. Tuned: across the whole survey it changes a solution by a part in 1e7.
	negligibleExponent = 1e-9
	// fading is the ratio between levels below which a weight or a potential is taken to tend to 0,
	// and above which steps are taken not to shrink: that of the power -0.01. Tuned.
	fading = 0.986
	// leastFinalLevels is the fewest levels from which an end is classified. Derived: a limit is judged
	// from three, and the first may not be typical.
	leastFinalLevels = 4
)

// Summary is what the ends add to the description of a problem.
type Summary struct {
	// LiouvilleLength is ∫ sqrt|r/p|: the phase of a solution is about that times sqrt(λ).
	LiouvilleLength float64
	// Unbounded says that the true integral is infinite; LiouvilleLength then leaves out those tails.
	Unbounded bool
	// Continuum is nil if the spectrum is discrete.
	Continuum *Continuum
	// LimitCircle says that a singular end has a condition of its own. Edgeless says that it is oscillatory too, so
	// that a real spectrum has no lowest eigenvalue.
	LimitCircle, Edgeless bool
}

// Scale returns the unit in which small eigenvalues are measured, or 0 if r vanishes throughout.
func (s *Summary) Scale() float64 {
	if s.LiouvilleLength == 0 {
		return 0
	}
	return math.Pi / s.LiouvilleLength * (math.Pi / s.LiouvilleLength)
}

// Classify finds how the solutions behave at each singular end, adds that to the summary of the rest
// of the interval, and refuses an end without a principal solution. It must precede any cut. A real
// problem must have p > 0 and r ≥ 0.
func Classify[T num.Scalar](m *Surveyor[T], sum *Summary) error {
	for _, t := range m.Tails {
		if t == nil {
			continue
		}
		m.findMinima(&t.ray, t.samples)
		if like := m.Likes[t.side]; like != nil {
			if err := m.imposeLike(t, like, sum); err != nil {
				return err
			}
			continue
		}
		if err := m.classify(t, sum); err != nil {
			if t.lostDigits && m.ctx.Err() == nil {
				return t.cancels() // what the survey saw last need not be how the end behaves
			}
			return err
		}
		m.setOscillatesFrom(t)
		t.setSingularity()
		if t.continuum != nil {
			sum.Continuum = sum.Continuum.joined(t.continuum)
		}
	}
	return nil
}

func (m *Surveyor[T]) classify(t *Tail[T], sum *Summary) error {
	if values, uniform := m.constants(t.segment); uniform {
		return t.classifyConstant(values, sum)
	}
	n := len(t.levels)
	if n < leastFinalLevels && len(t.samples) > 0 && num.Abs(t.last().scaledR) > math.Sqrt(safeRange) {
		// It is r/p that overflows so soon. Its growth makes the normal form look like a wall.
		sum.Unbounded = true
		return m.classifyByPotential(t, sum.Scale())
	}
	if n < leastFinalLevels || len(t.samples) == 0 {
		// Only a wall overflows so soon.
		if last := len(t.samples) - 1; last >= 0 && decayRate(t.samples[last].discriminant(0)) > EnoughDecay {
			return nil
		}
		return fault.Refuse(fault.Unresolved, t.side.String(), "a coefficient overflows, or has no value or no digits, before its behaviour at the %s end shows; write it so that it stays finite, or end the interval sooner", t.side)
	}
	long, err := t.infinitelyLong()
	if err != nil {
		return err
	}
	if long {
		sum.Unbounded = true
		return m.classifyByPotential(t, sum.Scale())
	}
	sum.LiouvilleLength += t.length()
	return m.classifyByExponent(t)
}

// oscillatory reports whether Δ is negative, to within the rounding of its imaginary part.
func oscillatory[T num.Scalar](discriminant T) bool {
	z := num.Complex(discriminant)
	return real(z) < 0 && math.Abs(imag(z)) <= -negligibleExponent*real(z)
}

// decayRate returns Re √Δ.
func decayRate[T num.Scalar](discriminant T) float64 {
	return math.Sqrt(0.5 * (num.Abs(discriminant) + num.Re(discriminant)))
}

// setSingularity finds the limits of u and of p u', from their exponents in s.
func (t *Tail[T]) setSingularity() {
	t.Singularity = Singularity{Neumann: true}
	if len(t.samples) == 0 || t.infinite && t.powerLaw == nil {
		return
	}
	last := t.last()
	var exponent T
	switch root := num.Sqrt(last.scaledQ + last.delta*last.delta/4); {
	case t.powerLaw != nil:
		exponent = t.powerLaw.exponentAt(last)
	case num.Re(last.delta) > 0:
		exponent = -last.scaledQ / (last.delta/2 + root)
	default:
		// The flux has the exponent δ less than u, which must not be formed as a difference.
		t.Flux = behaviour(last.scaledQ / (last.delta/2 - root))
		return
	}
	t.U, t.Flux = behaviour(exponent), behaviour(exponent-last.delta)
	if t.U == Finite {
		t.Flux = Vanishes
	}
	t.Neumann = t.powerLaw == nil || !t.powerLaw.deltaSettles || t.Flux == Vanishes
}

// behaviour returns the limit of a function that has an exponent in s.
func behaviour[T num.Scalar](exponent T) Behaviour {
	switch {
	case num.Abs(exponent) <= negligibleExponent:
		return Finite
	case num.Re(exponent) > -negligibleExponent:
		return Diverges
	}
	return Vanishes
}

// infinitelyLong reports whether ∫ sqrt|r/p| diverges: ρ² r/p does not fade as a power of ρ, nor faster
// than 1/s². It refuses an end that is too near to that border to tell.
func (t *Tail[T]) infinitelyLong() (bool, error) {
	// If ρ² r/p goes as (s + c)⁻ᵐ, the reciprocal of its rate of decay rises by 1/m for each unit of s.
	// The end is long up to m = longUpTo, and short from shortFrom. Tuned: 2, with room for the next orders in 1/s.
	const longUpTo, shortFrom = 2.1, 2.9
	n, step := len(t.levels), math.Log(mesh.GradingRatio)
	ratio := func(level int) float64 {
		return num.Abs(middleOf(t.levels[level]).scaledR) / num.Abs(middleOf(t.levels[level-1]).scaledR)
	}
	late, early := -step/math.Log(ratio(n-1)), -step/math.Log(ratio(n-3))
	switch rise := (late - early) / (2 * step); {
	case num.Abs(t.last().scaledR) < significant*num.Abs(middleOf(t.levels[n-1]).scaledR):
		return false, nil // it falls so steeply that the survey ended within a level
	case ratio(n-1) > fading || early > 1 && rise > 1/longUpTo:
		return true, nil
	case early > 1 && rise > 1/shortFrom:
		return false, fault.Refuse(fault.Unresolved, t.side.String(), "r/p is so near to 1/(x log x)² at the %s end that the survey cannot tell whether there is a continuum; take log x as the variable", t.side)
	}
	return false, nil
}
