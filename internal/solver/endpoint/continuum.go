package endpoint

import (
	"math"
	"math/cmplx"
	"strconv"

	"spps/internal/num"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
)

// Continuum describes where the continuous spectrum starts.
type Continuum struct {
	Edge complex128
	// Margin is the distance from the edge within which an eigenvalue cannot be told from it.
	Margin float64
	// Endless says that the eigenvalues accumulate at the edge.
	Endless bool
	// Unsettled says that the far part of a tail is known only roughly, so that a state whose error
	// reaches the edge may be bound by much more than rounding.
	Unsettled bool
	// Normalisable says that the principal solution at the edge itself dies out quickly.
	Normalisable bool
	// leftwards says that the real part of the spectrum falls from the edge.
	leftwards bool
	// Uncertainty is that of the edge beyond its rounding.
	Uncertainty float64
}

// joined returns the continuum of two ends together: the one that starts first, in the direction in which
// they run, or both if their edges agree within their margins.
func (c *Continuum) joined(other *Continuum) *Continuum {
	if c == nil {
		return other
	}
	later := real(other.Edge - c.Edge)
	if c.leftwards && other.leftwards {
		later = -later
	}
	switch {
	case later < -other.Margin:
		return other
	case later > other.Margin:
		return c
	}
	return &Continuum{
		Edge: c.Edge, Margin: max(c.Margin, other.Margin) + cmplx.Abs(other.Edge-c.Edge),
		Endless: c.Endless || other.Endless, Unsettled: c.Unsettled || other.Unsettled,
		Normalisable: c.Normalisable && other.Normalisable, leftwards: c.leftwards, Uncertainty: max(c.Uncertainty, other.Uncertainty),
	}
}

// All are tuned.
const (
	// edgeUlps is the distance from the edge, in its last places, that q - λ r still resolves.
	edgeUlps = 64
	// uncertainties is how many times its uncertainty an edge is kept clear of.
	uncertainties = 4
	// An edge at 0 can be approached much further: to nearestIfConstant times the scale where the tail has
	// a closed form. Otherwise a state must decay by surveyDecay e-folds within the survey, unless it is
	// bound by nearestOtherwise times the scale: a rate of decay of a few roundings.
	nearestIfConstant, nearestOtherwise = 1e-100, 1e-30
	surveyDecay                         = 4 * EnoughDecay
	// tellsOscillation is the rounding of Δ at the edge up to which its sign is believed.
	tellsOscillation = 1e-3
)

// newContinuum returns the continuum of a tail on which r/p ends with the value given.
func newContinuum[T num.Scalar](scale float64, edge, ratioR T, uncertainty float64) *Continuum {
	rounding := edgeUlps*num.Eps*num.Abs(edge) + uncertainties*uncertainty
	return &Continuum{Edge: num.Complex(edge) + 0, Margin: max(rounding, nearestIfConstant*scale), leftwards: num.Re(ratioR) < 0, Uncertainty: uncertainty}
}

// setContinuum records the continuum of a surveyed tail, and how near to its edge eigenvalues can be told.
func (m *Surveyor[T]) setContinuum(t *Tail[T], scale float64, edge T, uncertainty float64) {
	ratioR, uncertainty := t.finalR(), max(uncertainty, m.residue(t, scale))
	c, last := newContinuum(scale, edge, ratioR, uncertainty), t.last()
	t.continuum, c.Unsettled = c, t.logarithmic || uncertainty > significant*max(t.energy, scale)
	if t.infinite {
		m.findConstant(t, constantTail[T]{edge: edge, r: ratioR}, scale)
	}
	if t.constant != nil && t.constant.ripple != nil {
		return
	}
	rounding := edgeUlps*num.Eps*num.Abs(edge) + uncertainties*uncertainty
	// Solutions still oscillate at the end of the survey for any λ above the potential there.
	depth := num.Re(edge-t.finalPotential.end) * math.Copysign(1, num.Re(ratioR))
	if t.constant == nil {
		c.Margin = max(c.Margin, min(surveyDecay*surveyDecay/num.Abs(last.scaledR), nearestOtherwise*scale), 2*depth)
	}
	if t.logarithmic {
		// Hardy's criterion, in Liouville's variable.
		c.Endless = depth*t.length()*t.length() > hardy
		return
	}
	t.threshold = lastWhere(t.samples, func(s *sample[T]) bool { return rounding*num.Abs(s.scaledR)+s.noise < tellsOscillation })
	if t.threshold > 0 {
		s := &t.samples[t.threshold-1]
		c.Endless = num.Re(s.discriminant(edge)+s.slack()) < -rounding*num.Abs(s.scaledR)
		if c.Endless && t.slowPhase() && (math.Abs(depth)+t.finalPotential.noise+rounding)*t.length()*t.length() < tellsOscillation {
			// Where the phase is a power of s, Δ is as low as -1/(4s²) with no potential at all. Liouville's
			// variable tells, and the WKB closure serves at the edge.
			c.Endless, t.threshold = false, 0
			return
		}
		c.Normalisable = t.constant == nil && t.thresholdCut().closure == byDirichlet
	}
}

// residue returns the part of q/r that the panels of a tail see and the survey does not: what rounded
// constants leave of terms that should cancel. Far out it would bind states of its own. A difference that
// is too large for that is noise, which the panels account for themselves.
func (m *Surveyor[T]) residue(t *Tail[T], scale float64) float64 {
	anchor, offset := t.Position(t.DirectSamples())
	ratio := func(q, r mesh.Piece) complex128 {
		a, b := normalform.At(q, anchor, offset), normalform.At(r, anchor, offset)
		return num.Estimate{Value: a.Value / b.Value, Exp: a.Exp - b.Exp}.Rounded()
	}
	simplified := ratio(t.ratios.Q, t.ratios.R)
	off := cmplx.Abs(ratio(t.segment.Pieces[Q], t.segment.Pieces[R])*m.Factors[Q]/m.Factors[R] - simplified)
	if off > ordinaryRounding*cmplx.Abs(simplified) && off < significant*max(scale, math.Abs(t.samples[0].potential())) {
		return off
	}
	return 0
}

// shortestDecimal returns the number with the fewest decimal digits within a distance of x.
func shortestDecimal(x, distance float64) float64 {
	const mostDigits = 16 // derived: with more, every float64 is its own decimal
	if math.Abs(x) <= distance {
		return 0
	}
	for digits := 1; distance > 0 && digits < mostDigits; digits++ {
		if short, err := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64); err == nil && math.Abs(short-x) <= distance {
			return short
		}
	}
	return x
}
