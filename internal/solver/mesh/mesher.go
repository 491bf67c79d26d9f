package mesh

import (
	"context"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/gauss"
)

// Sink receives the parts of a span from left to right, and supplies what depends on the equation. Its
// methods may call the mesher again.
type Sink[T num.Scalar] interface {
	// Negligible returns the error in the integral of term k, over the span that was sampled last, that
	// cannot matter however small the term is there. It is also asked while a span is being sampled, when
	// only the terms before k are ready.
	Negligible(k int) float64

	// Panel takes a span whose densities are resolved, and are still in the mesher's storage. noise holds
	// the uncertainty of each one's integral until the mesher is next called.
	Panel(at Span, noise []float64) error

	// Integrable takes a graded span that ends at an integrable singularity, with the integrals of each
	// term near it.
	Integrable(at Span, integrals []Integrals[T]) error

	// SingularEnd takes a graded span that reaches an end of the interval at which some term is not
	// integrable.
	SingularEnd(at Span, side Side) error
}

// Mesher resolves the terms of a layout on spans. It serves one goroutine.
type Mesher[T num.Scalar] struct {
	Sampler[T]
	Budget

	ctx       context.Context
	densities []*gauss.Values[T]
	noise     []float64
	// knownNoise holds the relative tail of each term that was last found to be noise.
	knownNoise []float64
	// stack holds the state of every term at each level of the halving that is under way.
	stack    []termState
	progress progress
	job      job

	// usualNoise and usualStack spare the allocation of noise, knownNoise and stack in the usual case.
	usualNoise [2 * usualTerms]float64
	usualStack [usualDepth * usualTerms]termState
}

// Room is made at first for usualDepth halvings of usualTerms terms. Tuned; only speed depends on them.
const usualDepth, usualTerms = 8, 3

// New returns a mesher that samples into densities, which has an entry for each term, as factors has.
func New[T num.Scalar](ctx context.Context, layout *Layout, factors []complex128, densities []*gauss.Values[T], maxPanels int, sink Sink[T]) *Mesher[T] {
	m := new(Mesher[T])
	m.Init(ctx, layout, factors, densities, maxPanels, sink)
	return m
}

// Init is New for the zero value of a mesher.
func (m *Mesher[T]) Init(ctx context.Context, layout *Layout, factors []complex128, densities []*gauss.Values[T], maxPanels int, sink Sink[T]) {
	m.Layout, m.Factors, m.sink, m.MaxPanels, m.ctx, m.densities = layout, factors, sink, maxPanels, ctx, densities
	noises := append(m.usualNoise[:0], make([]float64, 2*len(densities))...)
	m.noise, m.knownNoise, m.stack = noises[:len(densities)], noises[len(densities):], m.usualStack[:0]
}

// All four are tuned.
const (
	// From gradingDepth halvings on, a panel that fails at an end of its segment has that end examined
	// for a singularity, on a sliver of probeShare of its width.
	gradingDepth = 3
	probeShare   = 0x1p-10
	// From removableDepth halvings on, a formula that is singular at such an end, but has smooth samples
	// as sin(x)/x does, is bounded all round that end. If that still fails after essentialDepth halvings,
	// as it does for erf(1/x), the end is graded like a singular one.
	removableDepth, essentialDepth = 10, 14
)

// refinement is what a panel inherits from the one that it is half of.
type refinement struct {
	depth int
	// terms is not changed by the halves, which work on copies.
	terms []termState
	// smoothEnd marks the ends of the segment that were examined and found not to be singular.
	smoothEnd [2]bool
}

func (r *refinement) boundOptions(at *Span) boundOptions {
	for side, touching := range at.touches() {
		if touching && r.smoothEnd[side] && r.depth >= removableDepth {
			return boundOptions{overhang: overhang, removable: true, side: Side(side)}
		}
	}
	return boundOptions{overhang: overhang}
}

// Resolve halves a finite span until every term is resolved, and gives the parts to the sink.
func (m *Mesher[T]) Resolve(at Span) error {
	if len(m.stack) == 0 {
		m.job = job{span: at, allowance: m.MaxPanels - m.Panels}
	}
	culprit := m.culprit
	err := m.resolve(at, refinement{})
	m.culprit = culprit
	return err
}

// push returns a copy of some term states on the stack, or fresh ones. pop releases them.
func (m *Mesher[T]) push(inherited []termState) []termState {
	top := len(m.stack)
	m.stack = append(m.stack, make([]termState, len(m.densities))...)
	copy(m.stack[top:], inherited)
	return m.stack[top:]
}

func (m *Mesher[T]) pop() { m.stack = m.stack[:len(m.stack)-len(m.densities)] }

// resolve ends, because each level halves the span and one that is not Divisible is never halved.
func (m *Mesher[T]) resolve(at Span, known refinement) error {
	if err := m.ctx.Err(); err != nil {
		return err
	}
	known.terms = m.push(known.terms)
	defer m.pop()
	m.Sample(&at, m.densities)
	options := known.boundOptions(&at)
	outcome := m.examine(&at, known.terms, options)
	if outcome.unresolved >= 0 && !outcome.infinite && !at.Divisible() {
		if err := m.acceptIndivisible(&at, known.terms); err != nil {
			return err
		}
		outcome.unresolved = -1
	}
	if outcome.unresolved < 0 {
		if err := m.sink.Panel(at, m.noise); err != nil {
			return err
		}
		return m.checkProgress(&at)
	}
	m.culprit = m.Layout.Terms[outcome.unresolved].Name
	if err := m.countHalving(); err != nil {
		return err
	}
	if sliver := at.Towards(options.side); outcome.hidden && options.removable && known.depth >= essentialDepth && singularAt(at.Segment.Pieces[outcome.unresolved], sliver.Anchor) {
		return m.resolveSingular(sliver, options.side)
	}
	touches := at.touches()
	for side, touching := range touches {
		if !touching || known.depth < gradingDepth || known.smoothEnd[side] {
			continue
		}
		if !m.smoothAt(at, Side(side)) {
			return m.resolveSingular(at.Towards(Side(side)), Side(side))
		}
		known.smoothEnd[side] = true
	}
	// An infinite value is excused only while a singular point at an end of the segment may explain it.
	if excused := touches[Left] && !known.smoothEnd[Left] || touches[Right] && !known.smoothEnd[Right]; outcome.infinite && !excused {
		return m.noValue(&at, outcome.unresolved)
	}
	known.depth++
	first, second := at.Cut(at.Middle())
	if err := m.resolve(first, known); err != nil {
		return err
	}
	return m.resolve(second, known)
}

// smoothAt reports whether the terms are resolved on a sliver at one end of the span.
func (m *Mesher[T]) smoothAt(at Span, side Side) bool {
	if width := probeShare * (at.Hi - at.Lo); side == Left {
		at.Hi = at.Lo + width
	} else {
		at.Lo = at.Hi - width
	}
	known := m.push(nil)
	defer m.pop()
	for k := range known {
		known[k].analytic = true
	}
	m.Sample(&at, m.densities)
	return m.examine(&at, known, boundOptions{}).unresolved < 0
}

// CheckConstants refuses a segment on which a term that does not depend on x has no usable value.
func (m *Mesher[T]) CheckConstants(on *Segment) error {
	for k := range on.Pieces {
		if m.Layout.Terms[k].Leading && on.Infinite(k) {
			continue
		}
		if value, ok := m.Constant(on, k); ok && !m.usable(k, num.Complex(value)) {
			return m.noValueAt(on, k, max(min(0, on.Hi), on.Lo))
		}
	}
	return nil
}

func (m *Mesher[T]) usable(k int, value complex128) bool {
	return num.Finite(value) && (value != 0 || !m.Layout.Terms[k].Leading)
}

// noValue names the first node of the span at which term k has no usable value.
func (m *Mesher[T]) noValue(at *Span, k int) error {
	m.Place(at)
	for _, point := range &m.Points {
		if !m.usable(k, ValueNear(at.Segment.Pieces[k], at.Anchor, point)) {
			return m.noValueAt(at.Segment, k, at.Anchor+point)
		}
	}
	return m.noValueAt(at.Segment, k, at.Anchor+at.Middle())
}

func (m *Mesher[T]) noValueAt(on *Segment, k int, x float64) error {
	term := &m.Layout.Terms[k]
	if term.Leading && ValueNear(on.Pieces[k], x, 0) == 0 {
		return fault.RefuseValue(fault.Zero, term.Name, "%[1]s is 0 at x = %.6[2]g and around it, so 1/%[1]s is not integrable; give %[1]s a non-zero value there, or end the interval before it", term.Name, x)
	}
	return fault.RefuseValue(fault.NotFinite, term.Name, "%s has no finite value at x = %.6g; look for 0/0, an overflow, or a root or logarithm of a negative number (write i*sqrt(-a) for a complex root)", term.Name, x)
}
