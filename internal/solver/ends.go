package solver

import (
	"math"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/mesh"
	"spps/internal/solver/modes"
	"spps/internal/solver/paneltree"
)

// checkEnds classifies the singular ends of a mesh, and checks that each end has a condition that
// means something there.
func checkEnds[T num.Scalar](s *preparedProblem, m *paneltree.Tree[T]) error {
	err := m.Classify()
	for i, condition := range [2]Condition{s.problem.Left, s.problem.Right} {
		side, b := mesh.Side(i), s.boundaries[i]
		principal := s.coupling == nil && b.U.Degree() < 0 && b.V.Degree() == 0 // "dirichlet" or "bounded"
		singular := m.Singularity(side)
		// At an infinite end that is regular, the principal solution is Dirichlet's.
		if singular != nil && !principal && condition.Kind != Like && err == nil && m.MakeRegular(side) {
			continue
		}
		switch {
		case s.coupling != nil && singular != nil:
			return fault.Refuse(fault.IllPosed, "coupling", "an end is singular, so (u, pu') has no value there to be coupled; give left and right, or ends where the coefficients are integrable")
		case s.coupling != nil && m.ScaledEnd:
			return scaledEnd()
		case err != nil:
		case condition.Kind == Like && singular == nil && m.ScaledEnd:
			return scaledEnd()
		case condition.Kind == Like && singular == nil:
			err = s.irregular[side]
		case condition.Kind == Like:
		case singular == nil && condition.Kind == Bounded:
			return fault.Refuse(fault.IllPosed, side.String(), `the %s end is regular, since 1/p, q and r are integrable there: every solution is bounded; give "dirichlet", "neumann" or a Robin condition`, side)
		case singular == nil || principal:
		case b.V.Degree() >= 0 || b.U.Degree() > 0:
			return fault.Refuse(fault.IllPosed, side.String(), `the %s end is singular, so a Robin condition has no meaning there; give "bounded", which selects the principal solution, or {"like": f} for another at a limit circle`, side)
		case !singular.Neumann:
			return fault.Refuse(fault.IllPosed, side.String(), `the %s end is singular, and its principal solution does not satisfy "neumann"; give "bounded"`, side)
		}
	}
	return err
}

// scaledEnd refuses what needs the true (u, pu') at an end where p is out of range.
func scaledEnd() error {
	return fault.Refuse(fault.Unresolved, "p", "p is beyond the range of double precision at an end, so (u, pu') has no value there; multiply the equation by a constant that brings it into range")
}

// plotRange returns the interval, with an infinite end moved to where the eigenfunctions have died out.
func plotRange[T num.Scalar](s *preparedProblem, m *paneltree.Tree[T], levels []modes.Level[T]) (a, b float64) {
	a, b = s.problem.A, s.problem.B
	if len(levels) == 0 {
		levels = []modes.Level[T]{{Value: num.From[T](m.Mean - complex(m.Scale(), 0))}}
	}
	for side, end := range [2]*float64{&a, &b} {
		if !math.IsInf(*end, 0) {
			continue
		}
		outwards := math.Copysign(1, *end)
		*end = -*end // start at the opposite infinity, and move outwards to the furthest extent
		for _, level := range levels {
			*end = outwards * max(outwards**end, outwards*m.Extent(mesh.Side(side), level.Value))
		}
	}
	return a, b
}

// atLimit returns the limit of a function at a singular end, given its value at the cut just before.
func atLimit[T num.Scalar](behaviour endpoint.Behaviour, value T) T {
	switch behaviour {
	case endpoint.Vanishes:
		return 0
	case endpoint.Diverges:
		return num.Make[T](math.NaN(), math.NaN())
	}
	return value
}
