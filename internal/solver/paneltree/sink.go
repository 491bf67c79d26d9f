package paneltree

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
	"spps/internal/solver/transfer"
)

// sink is a tree as the mesher sees it. It turns spans into nodes, and appends them to resolved.
type sink[T num.Scalar] Tree[T]

// resolve appends the panels of a span, halved until the coefficients are resolved.
func (m *Tree[T]) resolve(panels []*node[T], at mesh.Span) ([]*node[T], error) {
	outer := m.resolved
	m.resolved = panels
	err := m.Resolve(at)
	panels, m.resolved = m.resolved, outer
	return panels, err
}

// Negligible lets q be unresolved where it is too small to move an eigenvalue.
func (s *sink[T]) Negligible(k int) float64 {
	if k != endpoint.Q {
		return 0
	}
	if compliance := max(s.compliance, s.sample.A.Peak()); compliance != 0 {
		return endpoint.NegligibleQ / compliance
	}
	return 0
}

func (s *sink[T]) Panel(at mesh.Span, noise []float64) error {
	n, err := (*Tree[T])(s).smoothNode(&at)
	if err != nil {
		return err
	}
	if s.watchP && n.tinyP() {
		return errTinyP
	}
	n.Noise = transfer.Triple{P: noise[endpoint.P], Q: noise[endpoint.Q], R: noise[endpoint.R]}
	s.resolved = append(s.resolved, n)
	return nil
}

// Integrable opens the sliver as far as the lowest eigenvalues will, so that a fault in it shows at once.
func (s *sink[T]) Integrable(at mesh.Span, integrals []mesh.Integrals[T]) error {
	n := sliverNode(at, integrals)
	panels, err := (*Tree[T])(s).appendOpened(s.resolved, n, 1/(s.compliance*n.L1Norm.R+mesh.Tiny))
	s.resolved = panels
	return err
}

// SingularEnd does not believe in a divergence that may come from p leaving the range of double precision.
func (s *sink[T]) SingularEnd(at mesh.Span, side mesh.Side) error {
	// nearEnd is a share of the span's width. Tuned: a power of the distance is seldom extreme there.
	const nearEnd = 0x1p-20
	p := mesh.ValueNear(at.Segment.Pieces[endpoint.P], at.Anchor, nearEnd*(at.Lo+at.Hi))
	if s.watchP && !(math.Abs(math.Log10(num.Abs(p))) < normalform.DirectDecades) {
		return errTinyP
	}
	return s.ends.AddFiniteEnd(at, side)
}
