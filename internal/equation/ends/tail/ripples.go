package tail

import (
	"math/cmplx"
	"slices"

	"spps/internal/formula/algebra"
	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
	"spps/internal/num"
)

// Terms are compared at these two values of t. Tuned: both are beyond any length of a problem, and any power that is followed
// changes by far more than 2 between them.
const nearEnd, farEnd = 1e20, 1e40

// deviation returns a term less its limit.
func deviation(term *eval.Piece, limit complex128) *eval.Piece {
	return algebra.Sum(term, new(eval.Piece(expr.Constant(-limit).Code)))
}

// Oscillates reports whether a term holds a sine that may keep it from a limit, which two of its values have suggested.
func Oscillates(term *eval.Piece, limit complex128) bool {
	if !slices.ContainsFunc(term.Nodes, func(n expr.Node) bool { return n.Op.Operator().Periodic }) {
		return false
	}
	if !num.Finite(limit) {
		least := 1 / term.BoundOnAxis(0, farEnd, 2*farEnd, true)
		return !(least >= 2*term.BoundOnAxis(0, nearEnd, 2*nearEnd, false))
	}
	rest := deviation(term, limit)
	return !(2*rest.BoundOnAxis(0, farEnd, 2*farEnd, false) <= max(rest.BoundOnAxis(0, nearEnd, 2*nearEnd, false), num.Eps*cmplx.Abs(limit)))
}

// OutgrowsRipples reports whether the terms without a limit are bounded, while every solution grows or decays ever faster at a
// generic λ, as in a trap with a standing wave. The ripples then do not matter far out.
func (e *Equation) OutgrowsRipples(generic complex128) bool {
	if e.Outgoing {
		return false
	}
	for k, term := range e.G.Terms {
		if cmplx.IsNaN(e.Limits[k]) && !(term.BoundOnAxis(0, farEnd, 2*farEnd, false) < 2*term.BoundOnAxis(0, nearEnd, 2*nearEnd, false)) {
			return false
		}
	}
	// Tuned: the rates of a potential that grows as √t rise by this much, and ripples alone do not change them so.
	const growth = 1e4
	a := (&Tail{Equation: *e}).analyst()
	near, far := a.exponentsAt(generic, valuesNear(e.G.Terms, 0, nearEnd), 1), a.exponentsAt(generic, valuesNear(e.G.Terms, 0, farEnd), 1)
	return far.parted() && far.least > growth*near.least
}
