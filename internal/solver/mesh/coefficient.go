package mesh

import (
	"context"

	"spps/internal/num"
)

// Coefficient is a function of x that is analytic between its break points.
type Coefficient interface {
	// IsReal reports whether every value is real.
	IsReal() bool

	// Breaks lists, in rising order, the points strictly inside (lo, hi) where the coefficient may
	// fail to be analytic. With zeros set it adds the points where the coefficient vanishes, so
	// that a real one keeps its sign between neighbours. Either end may be infinite. More than
	// limit points is an error.
	Breaks(ctx context.Context, lo, hi float64, zeros bool, limit int) ([]float64, error)

	// Piece returns the coefficient on (lo, hi), which must hold none of its break points.
	Piece(lo, hi float64) (Piece, error)
}

// Piece is a coefficient between two break points, with all its branches decided. Points where it
// has no value give NaN or an infinity. Several goroutines may use a Piece at once.
type Piece interface {
	// Constant returns the value of a piece that does not depend on x.
	Constant() (value complex128, ok bool)

	// Regular reports whether its very form keeps it analytic at every finite real x.
	Regular() bool
	// Terms returns the number of its operations, which measures its memory.
	Terms() int

	// Eval writes the values at x to re and im; im may be nil if only the real part is wanted. An
	// absolute error below floor does not matter. It reports whether plain doubles were in doubt.
	Eval(x []float64, floor float64, re, im []float64) (repaired bool)

	// EvalNear is Eval at anchor + offset, with the sum never rounded: 1 - x² at anchor 1 keeps its
	// relative accuracy for offsets down to 1e-300. A sub-expression that is within rounding of 0
	// at the anchor is taken to be exactly 0 there.
	EvalNear(anchor float64, offsets []float64, floor float64, re, im []float64)

	// ValueNear is EvalNear at one offset, with no floor.
	ValueNear(anchor, offset float64) complex128

	// Bound returns an upper bound of the modulus on the complex rectangle over [lo, hi] of
	// half-height (hi - lo)/8, or +Inf if the piece may not be analytic there. A feature inside
	// it that is narrow enough to hide between samples makes it huge.
	Bound(lo, hi float64) float64

	// BoundNear is Bound over anchor + [lo, hi], with the sums never rounded. It is many times slower,
	// and stays near the true size where the terms of a formula cancel or leave the range of float64.
	BoundNear(anchor, lo, hi float64) float64

	// AbruptPart is BoundNear for only that part of the piece which comes from operations that exceed their
	// own real samples by more than factor. The rest holds no narrow feature, however its terms cancel.
	AbruptPart(anchor, lo, hi, factor float64) float64

	// BoundOnAxis bounds the modulus of the piece, or of its reciprocal, for real x in anchor + [lo, hi].
	BoundOnAxis(anchor, lo, hi float64, reciprocal bool) float64

	// BoundAround bounds the piece times t/reach at anchor + t, for 0 < |t| ≤ |reach|, so it looks inside a
	// quotient that is 0/0 at the anchor. A term such as exp(-1/t), which has no bound there, counts as
	// magnification times its size on the real axis.
	BoundAround(anchor, reach, magnification float64) float64

	// Envelope returns a B for which the piece, or its reciprocal, is at most B·|t/reach|^power in modulus
	// at anchor + t, for all t/reach in the sector of radius 1 and the half-angle given. It is +Inf if
	// the piece may be singular in the sector, other than at its tip. It is as slow as BoundNear.
	Envelope(anchor, reach, angle, power float64, reciprocal bool) float64

	// Powers returns the k for which the real part, and that for which the imaginary part, is c·tᵏ to half a rounding at
	// anchor + t, for all t between two offsets of one sign. It is NaN for a part that is not shown to be such a power,
	// and 0 for one that underflows throughout. It is as slow as BoundNear.
	Powers(anchor, from, to float64) (ofRe, ofIm float64)

	// Accurate is EvalNear with a bound of the error, and is right whatever overflows or cancels inside the
	// formula. An absolute error below floor does not matter.
	Accurate(anchor float64, offsets []float64, floor float64, out []num.Estimate)

	// The next seven return simplified formulas, in which common factors have cancelled. Their argument must
	// come from the same source as the piece. LogDerivative is the derivative over the value.
	Plus(Piece) Piece
	Times(Piece) Piece
	Over(Piece) Piece
	Scaled(complex128) Piece
	Derivative() Piece
	LogDerivative() Piece
	// Cancelled returns the same function, rewritten at some cost so that less cancels at anchor + offset.
	// asExponentials writes hyperbolic functions out, which shows some identities and hides others.
	Cancelled(anchor, offset float64, asExponentials bool) Piece
	// Waves writes the piece as a sum of waves whose amplitudes do not oscillate, if it can. endless reports
	// whether the argument of a sine or a cosine counts as a phase.
	Waves(endless func(argument Piece) bool) (waves []Wave, ok bool)

	// Noise estimates the absolute rounding error of Eval at x, that of x itself included.
	Noise(x float64) float64
}

// Wave is Amplitude·exp(i Phase), with a real phase.
type Wave struct{ Amplitude, Phase Piece }

// Term is a coefficient with the part that it plays in an equation.
type Term struct {
	Coefficient
	// Name is its field in the request, for refusals.
	Name string
	// Leading says that the equation is divided by it, so that its reciprocal is what is integrated.
	Leading bool
	// CutAtZeros makes its zeros break points, so that it keeps its sign on each segment.
	CutAtZeros bool
}

// Integrand returns the name of what is integrated.
func (t *Term) Integrand() string {
	if t.Leading {
		return "1/" + t.Name
	}
	return t.Name
}

// ValueNear returns a piece at anchor + offset, with the sum never rounded.
func ValueNear(piece Piece, anchor, offset float64) complex128 {
	if value, ok := piece.Constant(); ok {
		return value
	}
	return piece.ValueNear(anchor, offset)
}
