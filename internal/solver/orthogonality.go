package solver

import (
	"math"
	"math/cmplx"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/mesh"
)

// Orthogonality is the form in which the eigenfunctions of different eigenvalues are orthogonal:
//
//	∫ r u₁ u₂/det dx + Σ mass·u₁ u₂ = 0,
//
// where det is the product of the determinants of the interfaces to the left of x. It follows from
// (u₁ p u₂' - p u₁' u₂)' = (λ₁ - λ₂) r u₁ u₂.
type Orthogonality struct {
	// Conjugate says that u₁ must be conjugated, as with a Bloch phase.
	Conjugate bool
	// Steps lists in rising order where 1/det changes, with its value from there on.
	Steps []PointValue
	// Masses come from conditions that hold λ. They are in rising order, and are divided by det already.
	Masses []PointValue
}

// PointValue is a number that belongs to a point.
type PointValue struct {
	X     float64
	Value complex128
}

// Orthogonality returns that of the modes. It refuses a problem whose modes are orthogonal in no weight.
func (m *Modes) Orthogonality() (form Orthogonality, err error) {
	s := m.prepared
	if s == nil {
		return form, fault.Refuse(fault.Unsupported, "", "weight is given only for one equation of second order that is linear in one power of the eigenvalue, with no end outgoing; write the weight out in the integrand, and divide by its integral with the square of the mode")
	}
	sign := complex(1, 0)
	if s.problem.SPPSForm {
		sign = -1
	}
	inverse := complex(1, 0) // 1/det
	addMass := func(x float64, mass complex128) {
		if mass != 0 {
			form.Masses = append(form.Masses, PointValue{x, sign * mass * inverse})
		}
	}
	left, okLeft := s.endMass(mesh.Left)
	right, okRight := s.endMass(mesh.Right)
	if !okLeft || !okRight {
		return form, noWeight("a condition holds the eigenvalue otherwise than as a point mass")
	}
	addMass(s.problem.A, left)
	for _, face := range s.interfaces {
		before, after, ok := interfaceMasses(face.Matrix)
		if !ok || face.Varying {
			return form, noWeight("an interface holds the eigenvalue otherwise than as a point mass")
		}
		addMass(face.X-max(justBefore*math.Abs(face.X), mesh.Tiny), before)
		if face.Gain != 1 {
			inverse /= face.Gain * face.Gain
			form.Steps = append(form.Steps, PointValue{face.X, inverse})
		}
		addMass(face.X, after)
	}
	addMass(s.problem.B, right)
	if c := s.coupling; c != nil && cmplx.Abs(c.sigma*c.sigma-1) > typedAccuracy {
		if form.Conjugate = true; !m.SelfAdjoint {
			return form, noWeight("the ends are coupled in a way that is not symmetric")
		}
	}
	return form, nil
}

// justBefore is the relative distance at which a point counts as to the left of an interface. Derived: it is
// twice that within which the mesh takes two points for one.
const justBefore = 8 * num.Eps

func noWeight(cause string) error {
	return fault.Refuse(fault.Unsupported, "", "the modes are orthogonal in no weight, because %s; write the integrand without weight", cause)
}

// endMass returns m if the condition at an end is ∓p u' = (m λ + c) u, and false if it holds λ in another way.
func (s *preparedProblem) endMass(side mesh.Side) (mass complex128, ok bool) {
	b := s.boundaries[side]
	switch {
	case b.U.Degree() < 0 || b.V.Degree() < 0 || max(b.U.Degree(), b.V.Degree()) == 0:
		return 0, true
	case side == mesh.Left:
		mass = -b.V.Term(1) / b.U.Term(0)
	default:
		mass = b.V.Term(1) / b.U.Term(0)
	}
	return mass, b.U.Degree() == 0 && b.V.Degree() == 1
}

// interfaceMasses writes a matrix of determinant 1 as a constant one with a point mass [1 0; -mλ 1] either
// after it or before it, if that can be done.
func interfaceMasses(matrix [4]Polynomial) (before, after complex128, ok bool) {
	var fixed, slope [4]complex128
	for k, entry := range matrix {
		if entry.Degree() > 1 {
			return 0, 0, false
		}
		fixed[k], slope[k] = entry.Term(0), entry.Term(1)
	}
	// The determinant is free of λ, so a slope with a zero row or column has just the form that is wanted.
	switch {
	case slope[0] == 0 && slope[1] == 0:
		return 0, slope[3]*fixed[2] - slope[2]*fixed[3], true
	case slope[1] == 0 && slope[3] == 0:
		return slope[0]*fixed[2] - slope[2]*fixed[0], 0, true
	}
	return 0, 0, false
}
