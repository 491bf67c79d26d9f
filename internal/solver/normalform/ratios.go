// Package normalform writes -(p u')' + q u = λ r u without p, so that a weight cannot leave the range
// of double precision.
//
// With w = u √p the equation is -w″ + Q w = λ R w, where R = r/p and Q = q/p + (√p)″/√p. Only ratios
// enter, and they are simplified as formulas: for p = r = exp(-x²) they are Q = x² - 1 and R = 1 at any
// x. [Ratios] holds them. Singular ends are always judged by them. The solver itself stays with
// (u, pu'), in which an exponentially small eigenvalue keeps its digits, and changes to a [Stretch] in
// normal form only where p is too large or too small for that.
package normalform

import (
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/solver/mesh"
)

// The places of the coefficients among the terms of a layout.
const (
	P = iota
	Q
	R
)

// Ratios holds the formulas that describe the equation on one segment. They include the factors of a
// mesh.Sampler; for a real one, their real parts are meant.
type Ratios struct {
	segment *mesh.Segment
	factors []complex128
	// Q is q/p, R is r/p, Drift is p'/p, and NormalQ is Q + Drift²/4 + Drift'/2.
	Q, R, Drift, NormalQ mesh.Piece
	// ConstantP says that Drift is 0.
	ConstantP bool
	// cancel rewrites a formula that is derived from these. It is nil unless they come from Cancelled.
	cancel func(mesh.Piece) mesh.Piece
}

// Of returns the ratios of a segment whose terms are multiplied by factors.
func Of(segment *mesh.Segment, factors []complex128) *Ratios {
	p := segment.Pieces[P]
	r := &Ratios{segment: segment, factors: factors, Drift: p.LogDerivative()}
	r.Q = segment.Pieces[Q].Over(p).Scaled(factors[Q] / factors[P])
	r.R = segment.Pieces[R].Over(p).Scaled(factors[R] / factors[P])
	r.NormalQ = r.Q
	if _, r.ConstantP = p.Constant(); !r.ConstantP {
		r.WithDrift(r.Drift)
	}
	return r
}

// WithDrift sets p'/p, which need not be that of the segment's p, and returns r.
func (r *Ratios) WithDrift(drift mesh.Piece) *Ratios {
	r.Drift, r.ConstantP = drift, false
	r.NormalQ = r.Q.Plus(drift.Times(drift).Scaled(0.25)).Plus(drift.Derivative().Scaled(0.5))
	return r
}

// Cancelled returns the same ratios for use where these have lost their digits, at anchor + offset. Terms
// that cancel only once products are multiplied out, as in q/p and the square of p'/p, are then gone.
func (r *Ratios) Cancelled(anchor, offset float64, asExponentials bool) *Ratios {
	cancel := func(piece mesh.Piece) mesh.Piece { return piece.Cancelled(anchor, offset, asExponentials) }
	plain := mesh.Segment{Pieces: slices.Clone(r.segment.Pieces)}
	plain.Pieces[P], plain.Pieces[R] = cancel(plain.Pieces[P]), cancel(plain.Pieces[R])
	c := Of(&plain, r.factors)
	c.segment, c.ConstantP, c.cancel = r.segment, r.ConstantP, cancel
	c.Q, c.R, c.NormalQ = cancel(c.Q), cancel(c.R), cancel(c.NormalQ)
	return c
}

// Liouville returns the potential of Liouville's normal form, in which the weight is 1 too, and R'/R.
// The potential is (NormalQ + G'/4 - G²/16)/R, with G = R'/R.
func (r *Ratios) Liouville() (potential, growth mesh.Piece) {
	growth = r.R.LogDerivative()
	potential = r.NormalQ.Plus(growth.Derivative().Scaled(0.25)).Plus(growth.Times(growth).Scaled(-1.0 / 16))
	if r.cancel != nil {
		potential = r.cancel(potential)
	}
	return potential.Over(r.R), growth
}

// Segment returns the segment in normal form, with the constant p given in place of 1.
func (r *Ratios) Segment(p complex128) mesh.Segment {
	one := r.segment.Pieces[P].Over(r.segment.Pieces[P])
	return mesh.Segment{Lo: r.segment.Lo, Hi: r.segment.Hi, Pieces: []mesh.Piece{
		P: one.Scaled(p / r.factors[P]), Q: r.NormalQ.Scaled(p / r.factors[Q]), R: r.R.Scaled(p / r.factors[R]),
	}}
}

// PAt returns p, with its factor, at anchor + offset.
func (r *Ratios) PAt(anchor, offset float64) num.Estimate {
	p := At(r.segment.Pieces[P], anchor, offset)
	p.Value *= r.factors[P]
	return p
}

// At returns a formula at anchor + offset.
func At(piece mesh.Piece, anchor, offset float64) num.Estimate {
	if value, ok := piece.Constant(); ok {
		return num.Estimate{Value: value}
	}
	var out [1]num.Estimate
	piece.Accurate(anchor, []float64{offset}, 0, out[:])
	return out[0]
}

// Decades returns log₁₀ of the modulus of an estimate.
func Decades(e num.Estimate) float64 {
	return math.Log10(num.Abs(e.Value)) + float64(e.Exp)*(math.Ln2/math.Ln10)
}
