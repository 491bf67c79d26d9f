// Package panels gives the transfer matrices of y' = A(x, λ) y as power series in λ.
//
// A [Mesh] holds the panels on which the terms of A are resolved. For a disc of λ it cuts and merges them into a
// [Chain] of steps, across each of which a solution grows or turns by only a few units. On a panel let
// A = Σ tʲ Aⱼ, with t = λ - centre, and let F' = A₀ F with F = I at its left end. The formal powers
//
//	X₀ = I,   Xₖ = ∫ F⁻¹ Σⱼ Aⱼ F Xₖ₋ⱼ   (j ≥ 1)
//
// give the transfer matrix F Σ tᵏ Xₖ. If A is a polynomial in λ, the centre is 0, and one chain serves all λ up to
// its radius. If not, each λ is the centre of its own chain, and the series ends with the derivative.
package panels

import (
	"context"
	"slices"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system"
	"spps/internal/solver/system/balance"
)

// Limits bounds the work of a mesh.
type Limits struct {
	// Breaks bounds the break points of one term, and Panels the panels of the mesh and the steps of a chain.
	Breaks, Panels int
}

// Panel is a span on which every term is resolved.
type Panel struct {
	mesh.Span
	// terms describes the density of each term, which is the term times dx/ds for s in [0, 1].
	terms []density
	// constant says that each density is its mean: the terms are constant, or the span is a sliver at a singular point.
	constant bool
	// kept holds the densities at the nodes, unless there was no room for them.
	kept []system.Nodes
}

// density summarises that of a term. noise is the uncertainty of its mean.
type density struct {
	mean        complex128
	peak, noise float64
}

// Mesh is the interval of a problem, cut into panels. It serves one goroutine.
type Mesh struct {
	*system.Problem
	Layout *mesh.Layout
	Panels []Panel
	// Degree is that of the Entries in λ.
	Degree int
	// Conjugates, if set, makes new chains scale the components so that a symmetric coupling stays symmetric. A weak one
	// would otherwise be made strong one way, and the roundings of a frame would swamp the other.
	Conjugates []Conjugate
	// Store may be set before the first chain is built. It serves those, and the sweeps across them.
	Store *simd.Store

	ctx    context.Context
	limits Limits
	mesher *mesh.Mesher[complex128]
	// sampled points to each of values.
	values  []system.Nodes
	sampled []*gauss.Values[complex128]
	// fixedBalancer is for A₀ alone.
	balancer, fixedBalancer *balance.Balancer
	// afterJump holds the number of panels before each jump.
	afterJump []int
	realTerms bool

	chains   []*Chain
	focus    Disc
	focused  *Chain
	expander *expander
	waves    *waves
}

// New resolves the terms of a problem.
func New(ctx context.Context, problem *system.Problem, limits Limits) (*Mesh, error) {
	m := &Mesh{Problem: problem, ctx: ctx, limits: limits, balancer: balance.New(problem.Order), fixedBalancer: balance.New(problem.Order), realTerms: problem.General == nil}
	for _, e := range problem.Entries {
		m.Degree = max(m.Degree, e.Power)
		m.realTerms = m.realTerms && imag(e.Factor) == 0 && problem.Terms[e.Term].IsReal()
	}
	points := make([]float64, len(problem.Jumps))
	for k, jump := range problem.Jumps {
		points[k] = jump.X
	}
	layout, err := mesh.NewLayout(ctx, problem.Lo, problem.Hi, problem.Terms, points, limits.Breaks)
	if err != nil {
		return nil, err
	}
	m.Layout = layout
	m.values = make([]system.Nodes, len(problem.Terms))
	for k := range m.values {
		m.sampled = append(m.sampled, &m.values[k])
	}
	m.mesher = mesh.New(ctx, layout, slices.Repeat([]complex128{1}, len(m.values)), m.sampled, limits.Panels, (*sink)(m))
	for k := range layout.Segments {
		segment := &layout.Segments[k]
		for len(m.afterJump) < len(points) && k > 0 && (points[len(m.afterJump)] <= segment.Lo || mesh.SamePoint(points[len(m.afterJump)], segment.Lo)) {
			m.afterJump = append(m.afterJump, len(m.Panels))
		}
		if err := m.addSegment(segment); err != nil {
			return nil, err
		}
	}
	for len(m.afterJump) < len(points) {
		m.afterJump = append(m.afterJump, len(m.Panels))
	}
	return m, nil
}

// Context returns that of the mesh.
func (m *Mesh) Context() context.Context { return m.ctx }

func (m *Mesh) addSegment(segment *mesh.Segment) error {
	if err := m.mesher.CheckConstants(segment); err != nil {
		return err
	}
	panel := Panel{Span: segment.Whole(), terms: make([]density, len(m.Terms)), constant: true}
	for k := range panel.terms {
		value, constant := m.mesher.Constant(segment, k)
		if !constant {
			return m.mesher.Resolve(panel.Span)
		}
		value = num.Scale(segment.Hi-segment.Lo, value)
		panel.terms[k] = density{mean: value, peak: num.Abs(value)}
	}
	return m.add(panel)
}

func (m *Mesh) add(panel Panel) error {
	m.Panels = append(m.Panels, panel)
	if err := m.ctx.Err(); err != nil {
		return err
	}
	if len(m.Panels)*len(m.Terms) > mostDensities {
		return fault.Refuse(fault.LimitExceeded, "equation", "the panels times the different coefficients pass the limit of %d; give tables fewer rows", mostDensities)
	}
	return m.mesher.Charge()
}

// mostDensities bounds the summaries of a mesh. Derived: they then take 128 MiB.
const mostDensities = 1 << 22

// mostKept bounds the densities whose values are kept. Tuned: beyond the cache it is as quick to sample them again.
const mostKept = 2048

// sink is the Mesh as a mesh.Sink.
type sink Mesh

func (*sink) Negligible(int) float64 { return 0 }

func (s *sink) Panel(at mesh.Span, noise []float64) error {
	panel := Panel{Span: at, terms: make([]density, len(noise))}
	for k, values := range s.sampled {
		panel.terms[k] = density{values.Integral(), values.Peak(), noise[k]}
	}
	if len(s.Panels)*len(s.Terms) < mostKept {
		panel.kept = slices.Clone(s.values)
	}
	return (*Mesh)(s).add(panel)
}

// sliverShare is the share of each term's integral that is left to the sliver at a singular point, which enters
// by its means alone. Derived: that is wrong by the product of two such shares.
const sliverShare = 1e-11

func (s *sink) Integrable(at mesh.Span, integrals []mesh.Integrals[complex128]) error {
	var levels []mesh.Span
	for len(levels)+1 < len(integrals[0].Value) && slices.ContainsFunc(integrals, func(of mesh.Integrals[complex128]) bool {
		return of.L1Norm[len(levels)] > sliverShare*of.L1Norm[0]
	}) {
		var level mesh.Span
		level, at = at.Peel()
		levels = append(levels, level)
	}
	sliver := Panel{Span: at, terms: make([]density, len(integrals)), constant: true}
	for k, of := range integrals {
		sliver.terms[k] = density{of.Value[len(levels)], of.L1Norm[len(levels)], of.Uncertainty + of.Noise[len(levels)]}
	}
	if at.Lo == 0 {
		if err := (*Mesh)(s).add(sliver); err != nil {
			return err
		}
		slices.Reverse(levels)
	}
	for _, level := range levels {
		if err := s.mesher.Resolve(level); err != nil {
			return err
		}
	}
	if at.Lo == 0 {
		return nil
	}
	return (*Mesh)(s).add(sliver)
}

func (s *sink) SingularEnd(_ mesh.Span, side mesh.Side) error {
	return fault.Refuse(fault.Unsupported, "equation", "the %s end is singular, since a coefficient over the leading one is not integrable there, and only an equation in Sturm–Liouville form may have such an end; end the interval a little sooner", side)
}
