package solver

import (
	"math"
	"math/cmplx"

	"spps/internal/num"
	"spps/internal/solver/mesh"
	"spps/internal/solver/paneltree"
)

// definite returns the orientation in which p > 0 and r ≥ 0, if there is one, given the totals of
// the mesh as given.
func definite(t *paneltree.Totals) (o orientation, ok bool) {
	if t.SignOfP.Positive == t.SignOfP.Negative || t.SignOfR.Positive && t.SignOfR.Negative {
		return o, false
	}
	o = asGiven
	if t.SignOfP.Negative {
		o.flux = -1
	}
	if o.flux > 0 && t.SignOfR.Negative || o.flux < 0 && t.SignOfR.Positive {
		o.lambda = -1
	}
	return o, true
}

// phaseRounding is the imaginary part, relative to the modulus, that dividing by a phase can leave.
// Derived: half a unit in the last place for each of four roundings.
const phaseRounding = 2 * num.Eps

// isReal reports whether a condition is a complex multiple of a real one.
func isReal(b paneltree.Boundary[complex128]) bool {
	turn := cmplx.Conj(leadingPhase(b))
	for _, p := range [2]Polynomial{b.U, b.V} {
		for _, c := range p {
			if math.Abs(imag(turn*c)) > phaseRounding*cmplx.Abs(c) {
				return false
			}
		}
	}
	return true
}

// selfAdjointEnd reports whether a condition is real and either free of λ, or linear in it with the
// sign of a mass: the Prüfer angle of its solution must turn inwards as λ grows.
func selfAdjointEnd(given paneltree.Boundary[complex128], side mesh.Side, o orientation) bool {
	b := orientBoundary[float64](given, o)
	degree := max(b.U.Degree(), b.V.Degree())
	mass := num.Difference(b.V.Term(0)*b.U.Term(1), b.U.Term(0)*b.V.Term(1))
	if side == mesh.Right {
		mass = -mass
	}
	return isReal(given) && (degree <= 0 || degree == 1 && mass > 0)
}

// selfAdjointConditions reports whether the side conditions keep the spectrum of a definite equation real.
func (s *preparedProblem) selfAdjointConditions(o orientation) bool {
	return s.sectorialConditions(o) && (s.coupling == nil || s.coupling.unitGain) &&
		selfAdjointEnd(s.boundaries[mesh.Left], mesh.Left, o) && selfAdjointEnd(s.boundaries[mesh.Right], mesh.Right, o)
}

// sectorialConditions reports whether the conditions keep the numerical range of a definite equation in
// a sector, so that its spectrum has a left edge even if q is complex. Each must be self-adjoint, or a
// separated condition that is free of λ.
func (s *preparedProblem) sectorialConditions(o orientation) bool {
	for side, b := range s.boundaries {
		if max(b.U.Degree(), b.V.Degree()) > 0 && !selfAdjointEnd(b, mesh.Side(side), o) {
			return false
		}
	}
	for _, face := range s.interfaces {
		if selfAdjointInterface(face, o) == nil {
			return false
		}
	}
	return s.coupling == nil || s.coupling.selfAdjoint
}

// isReal reports whether the equation and all its conditions are real.
func (s *preparedProblem) isReal() bool {
	for _, face := range s.interfaces {
		if !isRealInterface(face) {
			return false
		}
	}
	for _, like := range s.likes {
		if like != nil && !like.IsReal() {
			return false
		}
	}
	return s.realCoefficients() && isReal(s.boundaries[mesh.Left]) && isReal(s.boundaries[mesh.Right]) &&
		(s.coupling == nil || s.coupling.isReal())
}

// symmetric reports whether the conjugate of every eigenvalue is one: the problem is real, but for a
// Bloch phase, which enters only through its cosine.
func (s *preparedProblem) symmetric() bool {
	if s.coupling == nil || !s.coupling.selfAdjoint || !s.coupling.unitGain {
		return s.isReal()
	}
	plain := *s
	plain.coupling = nil
	return plain.isReal()
}
