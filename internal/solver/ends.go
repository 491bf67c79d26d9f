package solver

import (
	"math"

	"spps/internal/solver/mesh"
	"spps/internal/solver/num"
)

// openEnds classifies the singular ends of a mesh, and checks that each end has a condition that
// means something there.
func openEnds[T num.Scalar](s *setting, m *mesh.Mesh[T]) error {
	if s.ring != nil && m.Singular() {
		return mesh.Refuse(mesh.IllPosed, "coupling", "an end is singular, so (u, pu') has no value there to be coupled; give left and right, or ends where the coefficients are integrable")
	}
	if err := m.Classify(); err != nil {
		return err
	}
	for i, condition := range [2]Condition{s.problem.Left, s.problem.Right} {
		side, b := mesh.Side(i), s.boundaries[i]
		singular := m.Singularity(side)
		switch {
		case singular == nil && condition.Kind == Bounded:
			return mesh.Refuse(mesh.IllPosed, side.String(), `the %s end is regular, since 1/p, q and r are integrable there: every solution is bounded; give "dirichlet", "neumann" or a Robin condition`, side)
		case singular == nil || b.U.Degree() < 0 && b.V.Degree() == 0:
		case b.V.Degree() >= 0 || b.U.Degree() > 0:
			return mesh.Refuse(mesh.IllPosed, side.String(), `the %s end is singular, so a Robin condition has no meaning there; give "bounded", which selects the principal solution`, side)
		case singular.Flux != mesh.Vanishes:
			return mesh.Refuse(mesh.IllPosed, side.String(), `the %s end is singular, and its principal solution does not satisfy "neumann"; give "bounded"`, side)
		}
	}
	return nil
}

// plotRange returns the interval, with an infinite end moved to where the eigenfunctions have died out.
func plotRange[T num.Scalar](s *setting, m *mesh.Mesh[T], eigenvalues []T) (a, b float64) {
	a, b = s.problem.A, s.problem.B
	if len(eigenvalues) == 0 {
		eigenvalues = []T{num.From[T](m.Mean - complex(m.Scale(), 0))}
	}
	for side, end := range [2]*float64{&a, &b} {
		if !math.IsInf(*end, 0) {
			continue
		}
		outwards := math.Copysign(1, *end)
		*end = -*end
		for _, lambda := range eigenvalues {
			*end = outwards * max(outwards**end, outwards*m.Extent(mesh.Side(side), lambda))
		}
	}
	return a, b
}

// atLimit returns the limit of a function at a singular end, given its value at the cut just before.
func atLimit[T num.Scalar](behaviour mesh.Behaviour, value T) T {
	switch behaviour {
	case mesh.Vanishes:
		return 0
	case mesh.Diverges:
		return num.Make[T](math.NaN(), math.NaN())
	}
	return value
}
