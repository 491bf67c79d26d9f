package endpoint

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
)

// constantTail is an infinite end whose normal form has constant coefficients, to rounding, beyond some
// samples: w″ = (q + (edge - λ) r) w. q is 0 unless r is.
type constantTail[T num.Scalar] struct {
	q, edge, r T
	samples    int
	// tolerance is the uncertainty of edge·r.
	tolerance float64
	// ripple, if not nil, stands for an endless oscillation beyond them.
	ripple *ripple[T]
}

// square returns the square of the rate at which the principal solution decays.
func (f *constantTail[T]) square(lambda T) T { return f.q + (f.edge-lambda)*f.r }

// constantRounding is the relative difference within which a coefficient has reached its limit.
// Derived: each of the two values may be rounded a few times.
const constantRounding = 6 * num.Eps

// excess returns how far q is from its limit at a sample: 0 within its error, and +Inf if r differs.
func (f *constantTail[T]) excess(s *sample[T]) float64 {
	square := s.distance * s.distance
	r := num.Scale(square, f.r)
	off := num.Abs(s.normalQ - f.edge*r)
	switch {
	case num.Abs(s.scaledR-r) > constantRounding*num.Abs(r):
		return math.Inf(1)
	case off <= constantRounding*num.Abs(f.edge*r)+NegligibleQ*NegligibleQ+s.noise+f.tolerance*square:
		return 0
	}
	return off / square
}

// findConstant sets t.constant if at least the last level's worth of samples has the coefficients of f, or
// has them but for an endless oscillation.
func (m *Surveyor[T]) findConstant(t *Tail[T], f constantTail[T], scale float64) {
	c := t.continuum
	f.tolerance = c.Uncertainty * num.Abs(f.r)
	f.samples = lastWhere(t.samples, func(s *sample[T]) bool { return f.excess(s) > 0 }) + 1
	if followed := m.followed(t, &f); followed > 0 {
		distance := t.distanceOf(followed)
		r, worsens := m.findRipple(t, f.edge*f.r, distance)
		if r == nil {
			return
		}
		f.samples, f.ripple = followed, r
		// Where the averaged potential binds, a state must have decayed by X.
		if c.Endless = worsens || num.Re(r.square) < -r.squareError; c.Endless || num.Re(r.square) < r.squareError {
			c.Margin = max(c.Margin, (surveyDecay*surveyDecay+surveyDecay*num.Abs(r.square))/num.Abs(f.r)/distance/distance)
		}
		// A state whose κX is below the uncertainty of the slope at the edge cannot be told from it.
		var edge slope[T]
		r.correct(&edge)
		c.Unsettled = c.Unsettled || max(c.Margin, edge.uncertainty*edge.uncertainty/num.Abs(f.r)/distance/distance) > significant*max(t.energy, scale)
	}
	if f.samples+gauss.Order <= len(t.samples) || f.ripple != nil {
		t.constant = &f
	}
}

// classifyConstant handles a segment on which p, q and r themselves are constant.
func (t *Tail[T]) classifyConstant(values [3]T, sum *Summary) error {
	p, q, r := values[P], values[Q], values[R]
	if r == 0 {
		if t.constant = (&constantTail[T]{q: q / p}); oscillatory(q / p) {
			return t.oscillates()
		}
		return nil
	}
	t.constant, sum.Unbounded = &constantTail[T]{edge: q / r, r: r / p}, true
	t.continuum = newContinuum(sum.Scale(), q/r, r/p, 0)
	return nil
}

// Continuation returns the span that continues a constant tail past a cut, until the eigenfunction of λ
// has decayed beyond a distance, and q/p and r/p of the normal form on it. last is the span of the last
// panel, or nil if there is none. It reports false if the cut needs no such span.
func (t *Tail[T]) Continuation(c Cut, last *mesh.Span, lambda T, distance float64) (at mesh.Span, q, r T, ok bool) {
	if c.closure != byExponential {
		return at, 0, 0, false
	}
	f, from := t.constant, t.start
	if last != nil {
		shift := last.Anchor - t.anchor
		from = max(from, math.Abs(last.Lo+shift), math.Abs(last.Hi+shift))
	}
	width := max(distance-from, 0)
	if length := 1 / decayRate(f.square(lambda)); num.Finite(length) {
		if t.ConstantP() { // otherwise u need not vanish where the solution of the normal form does
			width = min(width, UnderflowDecay*length)
		}
		width += EnoughDecay * length
	}
	at = t.between(from, from+width)
	at.Graded = false
	return at, f.q + f.edge*f.r, f.r, width != 0
}
