package paneltree

import (
	"context"
	"math"
	"slices"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/gauss"
	"spps/internal/solver/limitcircle"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
	"spps/internal/solver/transfer"
)

// Boundary is the solution that a condition selects: (u, pu') at its end, as polynomials in λ.
type Boundary[T num.Scalar] struct{ U, V num.Polynomial[T] }

// Interface is an interface: (u, pu')(X+) = Gain · Matrix (u, pu')(X-), with Matrix stored by rows.
type Interface[T num.Scalar] struct {
	X      float64
	Matrix [4]num.Polynomial[T]
	Gain   T
	// Varying says that the determinant of Matrix depends on λ; if not, it is 1.
	Varying bool
}

// NewLayout cuts (a, b) for the coefficients of an equation, and also at the points extra. The zeros
// of p are singular points, and those of r may change the kind of the problem.
func NewLayout(ctx context.Context, a, b float64, coefficients [3]mesh.Coefficient, extra []float64, maxBreaks int) (*mesh.Layout, error) {
	return mesh.NewLayout(ctx, a, b, []mesh.Term{
		endpoint.P: {Coefficient: coefficients[endpoint.P], Name: "p", Leading: true, CutAtZeros: true},
		endpoint.Q: {Coefficient: coefficients[endpoint.Q], Name: "q"},
		endpoint.R: {Coefficient: coefficients[endpoint.R], Name: "r", CutAtZeros: true},
	}, extra, maxBreaks)
}

// View holds the factors of p, q and r; see mesh.Sampler.
type View [3]complex128

// Plan is what a tree is built from.
type Plan[T num.Scalar] struct {
	// Layout comes from NewLayout.
	Layout     *mesh.Layout
	View       View
	Boundaries [2]Boundary[T]
	// Likes take their place at singular ends, where they are not nil.
	Likes [2]*limitcircle.Like
	// Interfaces are in rising order, at cuts of the Layout.
	Interfaces []Interface[T]
	MaxPanels  int
	// MaxTerms bounds the operations of the stretches in normal form; 0 sets no bound.
	MaxTerms int
	// SeriesOnly leaves out the closed form and the WKB series.
	SeriesOnly bool
}

// Tree yields the transfer matrices of a problem. It serves one goroutine.
type Tree[T num.Scalar] struct {
	boundaries [2]Boundary[T]
	Totals

	basePanels []*node[T]
	// tails lead from the base panels to the singular ends, and pinned holds a complex tree's cuts of them.
	tails  [2]*tail[T]
	pinned [2]endpoint.Cut
	// frames holds that of each marked point, or is nil if all are direct.
	frames []normalform.Frame[T]
	// remainders lie between the panels of a closed tree and its limit circles. marks lists the marked points.
	remainders [2]*endpoint.Remainder[T]
	marks      []float64
	*scratch[T]
}

// scratch is the working storage that the trees derived from one plan share.
type scratch[T num.Scalar] struct {
	mesh.Mesher[T]
	ctx   context.Context
	view  View
	ends  endpoint.Surveyor[T]
	store *store[T]
	// batch is that of a real tree, once it has been asked for.
	batch *Batch
	// sample receives the densities of a span, and densities points to them in the order of the terms.
	sample    transfer.Sample[T]
	densities [3]*gauss.Values[T]
	// resolved collects the panels of the span that is being resolved.
	resolved []*node[T]
	// watchP makes resolving stop where p is too small for the direct form.
	watchP bool
	// seriesOnly is that of the plan.
	seriesOnly bool
	// stretches holds those in normal form, by the segments that their panels lie on.
	stretches map[*mesh.Segment]*normalform.Stretch[T]
	// terms counts their operations.
	terms, maxTerms int
	// compliance is a first estimate of ∫|1/p|, made before there are panels.
	compliance float64
}

// New resolves the coefficients. The context governs all later work on the tree too.
func New[T num.Scalar](ctx context.Context, plan Plan[T]) (*Tree[T], error) {
	store := borrowStore[T]()
	m := &Tree[T]{boundaries: plan.Boundaries, scratch: &store.scratch}
	m.ctx, m.view, m.maxTerms, m.seriesOnly, m.store = ctx, plan.View, plan.MaxTerms, plan.SeriesOnly, store
	m.densities = [3]*gauss.Values[T]{endpoint.P: &m.sample.A, endpoint.Q: &m.sample.C, endpoint.R: &m.sample.B}
	m.Init(ctx, plan.Layout, m.view[:], m.densities[:], plan.MaxPanels, (*sink[T])(m))
	m.ends = endpoint.NewSurveyor(ctx, &m.Sampler)
	m.ends.Likes, m.ends.Length = plan.Likes, plan.conditionLength()

	segments, faces := plan.Layout.Segments, plan.Interfaces
	if !slices.ContainsFunc(segments, func(s mesh.Segment) bool { return !s.Infinite(endpoint.P) }) {
		return nil, fault.RefuseValue(fault.NotFinite, "p", "p is infinite throughout, so u is constant and there is no equation to solve; give p a finite value on some stretch, or look for a division by 0")
	}
	for i := range segments {
		s := &segments[i]
		if part := (s.Hi - s.Lo) / num.Abs(mesh.ValueNear(s.Pieces[endpoint.P], 0.5*s.Lo+0.5*s.Hi, 0)); num.Finite(part) {
			m.compliance += part
		}
	}
	m.basePanels = make([]*node[T], 0, len(segments)+len(faces)+gauss.Order)
	for i := range segments {
		s := &segments[i]
		if err := m.addSegment(s); err != nil {
			return nil, err
		}
		for len(faces) > 0 && (faces[0].X <= s.Hi || num.SamePoint(faces[0].X, s.Hi)) {
			m.basePanels, faces = append(m.basePanels, interfaceNode(&faces[0], s.Hi)), faces[1:]
		}
	}
	for side, t := range m.ends.Tails {
		if t != nil {
			m.tails[side] = &tail[T]{Tail: t}
		}
	}
	m.Totals = total(m.basePanels)
	var err error
	if m.basePanels, err = m.joinForms(m.basePanels); err != nil {
		return nil, err
	}
	for k, norm := range [3]float64{m.L1Norm.P, m.L1Norm.Q, m.L1Norm.R} {
		if term := &plan.Layout.Terms[k]; !num.Finite(norm) {
			return nil, fault.Refuse(fault.Unresolved, term.Name, "the integral of %s is beyond the range of double precision; change the units", term.Integrand())
		}
	}
	m.basePanels = gather(m.basePanels)
	return m, nil
}

// addSegment appends the base panels of a segment, and leaves the way to a singular end to a tail.
func (m *Tree[T]) addSegment(s *mesh.Segment) (err error) {
	if err := m.CheckConstants(s); err != nil {
		return err
	}
	whole := s.Whole()
	if math.IsInf(s.Lo, 0) || math.IsInf(s.Hi, 0) {
		if s.Infinite(endpoint.P) {
			return fault.Refuse(fault.Unsupported, "p", `1/p is 0 out to an infinite end, so u is constant there; end the interval where that stretch begins, with "dirichlet" or with the stretch's q and r in the condition`)
		}
		var compliance float64
		if whole, compliance, err = m.ends.SplitInfinite(s); err != nil {
			return err
		}
		m.compliance += compliance
	}
	if values := [3]T{}; !m.seriesOnly && m.Constants(s, values[:]) {
		n, err := m.uniformNode(whole, values)
		m.basePanels = append(m.basePanels, n)
		return err
	}
	if whole, err = m.splitEnds(whole); err != nil {
		return err
	}
	return m.addSpan(whole)
}

// splitEnds gives the tails their parts of a span that reaches a finite singular end, and returns the rest.
func (m *Tree[T]) splitEnds(at mesh.Span) (mesh.Span, error) {
	pieces := at.Segment.Pieces
	at, err := m.ends.SplitCircles(at)
	if _, constantP := pieces[endpoint.P].Constant(); err != nil || constantP && pieces[endpoint.Q].Regular() {
		return at, err
	}
	if at, err = m.ends.SplitWalls(at); err != nil || m.seriesOnly {
		return at, err
	}
	return m.ends.SplitBessel(at)
}

// interfaceNode summarises an interface as the panel that would act like it: a resistance, a delta
// potential and a point mass.
func interfaceNode[T num.Scalar](face *Interface[T], x float64) *node[T] {
	sum := transfer.Uniform(face.Matrix[1].Term(0), face.Matrix[2].Term(0), -face.Matrix[2].Term(1))
	sum.Gain, sum.Varying, sum.Terms = face.Gain, face.Varying, new([4]float64)
	return &node[T]{kind: interfacePanel, Span: mesh.Span{Lo: x, Hi: x}, face: face, Summary: sum}
}
