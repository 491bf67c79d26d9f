package solver

import (
	"context"
	"math"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/mesh"
	"spps/internal/solver/paneltree"
)

// preparedProblem is a problem made ready for meshing: cut into segments, with its conditions written in
// terms of (u, pu').
type preparedProblem struct {
	ctx     context.Context
	problem *Problem
	limits  Limits
	layout  *mesh.Layout

	boundaries [2]paneltree.Boundary[complex128]
	// likes holds the conditions of that kind. The boundary of one serves if its end is regular, unless irregular
	// holds the refusal for that case.
	likes      [2]*LikeFunction
	irregular  [2]error
	interfaces []paneltree.Interface[complex128]
	// coupling, if not nil, takes the place of the boundaries.
	coupling *coupledEnds
	// meshes are those that newMesh has made.
	meshes []interface{ Release() }
}

// prepare checks the conditions of a problem and normalises them. The caller must release the result.
func prepare(ctx context.Context, problem *Problem, limits Limits) (*preparedProblem, error) {
	s := &preparedProblem{ctx: ctx, problem: problem, limits: limits.OrDefault()}
	var cuts []float64
	for _, face := range problem.Interfaces {
		cuts = append(cuts, face.X)
	}
	var err error
	s.layout, err = paneltree.NewLayout(ctx, problem.A, problem.B, [3]Coefficient{problem.P, problem.Q, problem.R}, cuts, s.limits.Breaks)
	if err != nil {
		return nil, err
	}
	if s.interfaces, err = normalizeInterfaces(problem.Interfaces); err != nil {
		return nil, err
	}
	if problem.Coupling != nil {
		s.coupling, err = newCoupledEnds(problem.Coupling, s.gain())
		return s, err
	}
	for side, condition := range [2]Condition{problem.Left, problem.Right} {
		if s.boundaries[side], err = s.boundary(mesh.Side(side), condition); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// boundary returns (-B, A), the solution of the condition A u + B pu' = 0.
func (s *preparedProblem) boundary(side mesh.Side, c Condition) (b paneltree.Boundary[complex128], err error) {
	switch c.Kind {
	case Dirichlet, Bounded:
		b.V = Polynomial{1}
		return b, nil
	case Neumann:
		b.U = Polynomial{-1}
		return b, nil
	case Like:
		s.likes[side], b.V = c.Like, Polynomial{1}
		if !math.IsInf(s.layout.End(side), 0) {
			var u, flux complex128
			if u, flux, s.irregular[side] = c.Like.AtRegularEnd(s.ctx, s.layout, side); s.irregular[side] == nil {
				b.U, b.V = Polynomial{u}, Polynomial{flux}
			}
		}
		return b, s.ctx.Err()
	}
	b.U, b.V = c.PDU.Scaled(-1), c.U
	if c.DU.Degree() >= 0 {
		p, _ := paneltree.PAtEnd(s.layout, side)
		if p == 0 || !num.Finite(p) {
			if b.U.Degree() >= 0 || b.V.Degree() >= 0 {
				return b, fault.Refuse(fault.IllPosed, side.String(), `p has no finite non-zero value at the %s end, so a Robin condition on u' has no meaning there; give "bounded" if the end is singular, or else write the condition with pdu`, side)
			}
			p = 1 // u' = 0 alone can only mean that there is no flux
		}
		b.U = b.U.Plus(-1/p, c.DU)
	}
	if b.U.Degree() < 0 && b.V.Degree() < 0 {
		return b, fault.Refuse(fault.IllPosed, side.String(), "the %s condition reads 0 = 0; give u, du or pdu a non-zero factor", side)
	}
	if u, v := b.U.Terms(1), b.V.Terms(1); u > 0 && math.IsInf(v/u, 0) {
		return b, fault.Refuse(fault.Unresolved, side.String(), `the factors of the %s condition differ by more than the range of double precision; give "dirichlet", or change the units`, side)
	}
	return b, nil
}

// conditionDegree returns the highest power of λ in a boundary or interface condition.
func (s *preparedProblem) conditionDegree() (degree int) {
	for _, b := range s.boundaries {
		degree = max(degree, b.U.Degree(), b.V.Degree())
	}
	for _, face := range s.interfaces {
		for _, entry := range face.Matrix {
			degree = max(degree, entry.Degree())
		}
	}
	return degree
}

// realCoefficients reports whether p, q and r are real.
func (s *preparedProblem) realCoefficients() bool {
	return s.problem.P.IsReal() && s.problem.Q.IsReal() && s.problem.R.IsReal()
}

// meshPlan returns the plan of the problem's mesh in an orientation.
func meshPlan[T num.Scalar](s *preparedProblem, o orientation) paneltree.Plan[T] {
	plan := paneltree.Plan[T]{Layout: s.layout, View: s.view(o), Likes: s.likes, MaxPanels: s.limits.Panels, MaxTerms: s.limits.Terms}
	plan.SeriesOnly = s.problem.SeriesOnly
	plan.Interfaces = orientInterfaces[T](s.interfaces, o)
	for side, b := range s.boundaries {
		plan.Boundaries[side] = orientBoundary[T](b, o)
	}
	return plan
}

// newMesh builds the mesh of a problem in an orientation. It lives until the problem is released.
func newMesh[T num.Scalar](s *preparedProblem, o orientation) (*paneltree.Tree[T], error) {
	m, err := paneltree.New(s.ctx, meshPlan[T](s, o))
	if err == nil {
		s.meshes = append(s.meshes, m)
	}
	return m, err
}

// release ends the use of the meshes.
func (s *preparedProblem) release() {
	for _, m := range s.meshes {
		m.Release()
	}
}
