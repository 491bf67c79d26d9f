package spectrum

import (
	"errors"

	"spps/internal/solver/zeros"
)

// Characteristic is a function Φ(λ) whose zeros, with their multiplicities, are the eigenvalues.
type Characteristic interface {
	// Function evaluates Φ, Φ' and the noise of Φ at a batch of λ in the box that was last fixed.
	zeros.Function
	// Fix makes Φ one analytic function on the whole box, by freezing any choice that would otherwise
	// follow λ. Φ may change by a factor without zeros from one call to the next. If the box meets the
	// singular set of Φ (poles, branch cuts, a continuous spectrum), the error is a *SingularError.
	Fix(box zeros.Rect) error
	// Spacing estimates the distance between eigenvalues near λ. It may be called before Fix.
	Spacing(lambda complex128) (float64, error)
	// Traits returns what is known of Φ as a whole.
	Traits() Traits
}

// Traits describes a characteristic function as a whole.
type Traits struct {
	// Scale is the typical size of the lowest eigenvalues.
	Scale float64
	// RoughScale says that Scale may be far too large, as on an infinite interval. It is then used only
	// where a request has no size of its own.
	RoughScale bool
	// Symmetric says that the conjugate of every eigenvalue is an eigenvalue.
	Symmetric bool
	// PolynomialDegree is 0 unless Φ is a polynomial. It is then at least 1, and the highest power of λ
	// that Evaluate forms without a separate exponent.
	PolynomialDegree int
	// Batch is as for a zeros.Finder.
	Batch int
}

// SingularError says that a box meets the singular set of Φ, where zeros cannot be counted.
type SingularError struct {
	// Remedy, if not empty, is a clause that ends the advice of a refusal.
	Remedy string
	// Set names that set for the user, such as "the continuous spectrum".
	Set string
	// OfEquation says that the equation itself is not analytic there, so that no problem could be counted across it.
	OfEquation bool
	// OfWholeBox says that the parts of the box may each be clear.
	OfWholeBox bool
	// Cause, if not nil, becomes that of the refusal.
	Cause error
	// Graded says that those parts must shrink towards a point of the singular set that lies near the box.
	Graded bool
}

func (e *SingularError) Error() string { return "the search would meet " + e.Set }

func isSingular(err error) bool {
	_, ok := errors.AsType[*SingularError](err)
	return ok
}

func isGraded(err error) bool {
	singular, ok := errors.AsType[*SingularError](err)
	return ok && singular.Graded
}
