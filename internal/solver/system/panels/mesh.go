// Package panels gives the transfer matrices of y' = A(x, λ) y as power series in λ.
//
// A [Mesh] holds the panels on which the terms of A are resolved. For a disc of λ it cuts, projects and merges them into a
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

	"spps/internal/num"
	"spps/internal/simd"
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
	// kept holds the densities at the nodes, as Mesh.values does, unless there was no room for them.
	kept []simd.Block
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
	terms  termSampler
	// values holds the densities that were sampled last. Each takes termParts Blocks: its real and any imaginary part.
	values    []simd.Block
	termParts int
	// fixedBalancer is for A₀ alone.
	balancer, fixedBalancer *balance.Balancer
	// afterJump holds the number of panels before each jump.
	afterJump []int
	realTerms bool
	// peakSums is room for bound.
	peakSums []float64

	chains    []*Chain
	focus     Disc
	focused   *Chain
	expander  *expander
	projector *projector
	waves     *waves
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
	if m.Layout = layout; slices.ContainsFunc(problem.Terms, func(t mesh.Term) bool { return !t.IsReal() }) {
		m.terms = newResolver[complex128](m)
	} else {
		m.terms = newResolver[float64](m)
	}
	for k := range layout.Segments {
		segment := &layout.Segments[k]
		for len(m.afterJump) < len(points) && k > 0 && (points[len(m.afterJump)] <= segment.Lo || num.SamePoint(points[len(m.afterJump)], segment.Lo)) {
			m.afterJump = append(m.afterJump, len(m.Panels))
		}
		if err := m.terms.addSegment(segment); err != nil {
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
