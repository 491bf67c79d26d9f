package paneltree

import (
	"errors"
	"math"
	"slices"
	"sort"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/chain"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
)

// tail is the way from the base panels to a singular end, with the panels that it has needed so far.
type tail[T num.Scalar] struct {
	*endpoint.Tail[T]
	// panels are in rising order of x, and stages says how far each extension took them.
	panels []*node[T]
	stages []stage[T]
	// first is the stretch of the base panel beside it, or nil if that is in the direct form.
	first *normalform.Stretch[T]
}

// stage describes a tail from its start to the end of an extension.
type stage[T num.Scalar] struct {
	samples, panels int
	// stretch is nil while the panels are in the direct form.
	stretch *normalform.Stretch[T]
	form    endpoint.Form[T]
	// withRest holds, at a regular end, the panels together with the one for the rest of the tail.
	withRest []*node[T]
}

// Singular reports whether either end is singular or infinite.
func (m *Tree[T]) Singular() bool { return m.tails != [2]*tail[T]{} }

// Classify finds how the solutions behave at each singular end, and refuses an end without a principal
// solution. It must precede Transfer; a real tree must have p > 0 and r ≥ 0.
func (m *Tree[T]) Classify() error { return endpoint.Classify(&m.ends, &m.Summary) }

// Singularity returns the behaviour at an end, or nil if it is regular.
func (m *Tree[T]) Singularity(side mesh.Side) *endpoint.Singularity {
	if t := m.tails[side]; t == nil || t.Regular() {
		return nil
	}
	return &m.tails[side].Singularity
}

// Extent returns the x out to which the eigenfunction of λ is visible towards an infinite end.
func (m *Tree[T]) Extent(side mesh.Side, lambda T) float64 { return m.tails[side].Extent(lambda) }

// TailPhase estimates the phase that a solution gains in the tails at a real λ. It is +Inf if the
// solution oscillates as far as they are known.
func (m *Tree[T]) TailPhase(lambda float64) (phase float64) {
	for _, t := range m.tails {
		if t != nil {
			phase = t.AddPhase(phase, lambda)
		}
	}
	return phase
}

// Pin fixes the cuts of a complex tree's tails, so that they serve the whole rectangle of λ from lo to
// hi. It returns endpoint.ErrContinuum if none can.
func (m *Tree[T]) Pin(lo, hi complex128) (err error) {
	for side, t := range m.tails {
		if t == nil {
			continue
		}
		if m.pinned[side], err = t.CutForBox(lo, hi); err != nil {
			return err
		}
		// Panels end at a cut in a wall, or at the next end that they have already. They must end there again once pruned.
		if c := &m.pinned[side]; c.InWall() && t.covered() >= c.Samples() && t.stages != nil {
			*c = c.Deepened(t.reaching(c.Samples()).samples)
		}
	}
	return nil
}

// covered returns the number of samples that the panels of a tail cover.
func (t *tail[T]) covered() int {
	if len(t.stages) == 0 {
		return 0
	}
	return t.stages[len(t.stages)-1].samples
}

// reaching returns the first stage that covers a number of samples.
func (t *tail[T]) reaching(samples int) *stage[T] {
	return &t.stages[sort.Search(len(t.stages), func(i int) bool { return t.stages[i].samples >= samples })]
}

// MakeRegular lets an infinite end take its boundary condition, if 1/p, q and r are integrable there, and
// reports whether they are. It must follow Classify.
func (m *Tree[T]) MakeRegular(side mesh.Side) bool {
	t := m.tails[side]
	return t.first == nil && t.MakeRegular()
}

// extend returns the panels of a tail that reach a cut, building any that are missing, and their stage.
func (m *Tree[T]) extend(t *tail[T], to endpoint.Cut) ([]*node[T], *stage[T], error) {
	if len(t.stages) == 0 {
		t.stages = []stage[T]{{stretch: t.first, form: m.formAt(t, t.first, 0)}}
	}
	for t.covered() < to.Samples() {
		if err := m.addStage(t, to); err != nil {
			return nil, nil, err
		}
	}
	reached := t.reaching(to.Samples())
	if t.Side() == mesh.Left {
		return t.panels[len(t.panels)-reached.panels:], reached, nil
	}
	return t.panels[:reached.panels], reached, nil
}

// addStage extends the panels of a tail by one span, in normal form once p is no longer moderate.
func (m *Tree[T]) addStage(t *tail[T], to endpoint.Cut) (err error) {
	next, limit := t.stages[len(t.stages)-1], math.MaxInt
	var panels []*node[T]
	switch {
	case t.Regular():
		// The solution that a condition selects is lost in the normal form, and p may soon overflow.
		limit = to.Samples()
	case next.stretch != nil && (next.samples > 0 || math.Log10(num.Abs(next.stretch.P)) <= t.HighestDecades()):
	case next.stretch == nil && next.samples < t.DirectSamples():
		if limit = t.DirectSamples(); to.Exact() {
			limit = min(limit, to.Samples())
		}
	default:
		if next.stretch, panels, err = m.enterNormalForm(t, &next); err != nil {
			return err
		}
	}
	if !num.IsReal[T]() && to.InWall() {
		limit = min(limit, to.Samples())
	}
	at, covered := t.Next(next.samples, limit)
	if next.stretch != nil {
		at.Segment = &next.stretch.Segment
	}
	resolved, err := m.resolve(nil, at)
	if refusal := (*fault.Refusal)(nil); next.stretch == nil && !t.Regular() && t.Ratios() != nil && errors.As(err, &refusal) && refusal.Value != "" {
		// The ratios have values as far as the survey goes, whatever overflows or cancels in p, q or r alone.
		if next.stretch, panels, err = m.enterNormalForm(t, &next); err == nil {
			at.Segment = &next.stretch.Segment
			resolved, err = m.resolve(nil, at)
		}
	}
	if err != nil {
		return err
	}
	t.panels = t.outwards(t.panels, t.outwards(panels, resolved))
	t.stages = append(t.stages, stage[T]{samples: covered, panels: len(t.panels), stretch: next.stretch, form: m.formAt(t, next.stretch, covered)})
	return nil
}

// outwards returns some panels with others beyond them, in rising order of x.
func (t *tail[T]) outwards(inner, outer []*node[T]) []*node[T] {
	if t.Side() == mesh.Left {
		return slices.Concat(outer, inner)
	}
	return append(inner, outer...)
}

// enterNormalForm returns the stretch that continues a tail beyond a stage, and the panel that leads into it.
func (m *Tree[T]) enterNormalForm(t *tail[T], after *stage[T]) (*normalform.Stretch[T], []*node[T], error) {
	anchor, offset := t.Position(after.samples)
	stretch := normalform.NewStretch[T](t.Ratios(), anchor, offset, min(normalform.Decades(t.Ratios().PAt(anchor, offset)), t.HighestDecades()))
	m.register(stretch)
	var frames [2]normalform.Frame[T]
	frames[1-t.Side()], frames[t.Side()] = after.stretch.Frame(anchor, offset), stretch.Frame(anchor, offset)
	panels, err := appendFrameChange(nil, frames[mesh.Left], frames[mesh.Right], anchor, offset)
	return stretch, panels, err
}

// formAt returns what the state stands for at the point that some samples reach.
func (m *Tree[T]) formAt(t *tail[T], stretch *normalform.Stretch[T], samples int) endpoint.Form[T] {
	if stretch != nil {
		return endpoint.Form[T]{P: stretch.P, Normal: true}
	}
	anchor, offset := t.Position(samples)
	return endpoint.Form[T]{P: num.From[T](m.view[endpoint.P] * mesh.ValueNear(m.Layout.Outer(t.Side()).Pieces[endpoint.P], anchor, offset))}
}

// open returns the panels of a tail up to a cut, and the solution that starts where they end.
func (m *Tree[T]) open(t *tail[T], c endpoint.Cut, lambda T) (panels []*node[T], w endpoint.Window, end chain.End[T], err error) {
	panels, reached, err := m.extend(t, c)
	switch {
	case err != nil:
	case t.Regular():
		if reached.withRest == nil {
			var rest *node[T]
			if rest, err = m.restNode(t.Rest(reached.samples)); err != nil {
				return nil, w, end, err
			}
			reached.withRest = t.outwards(slices.Clone(panels), []*node[T]{rest})
		}
		panels, w, end = reached.withRest, endpoint.Everything, m.boundaries[t.Side()].at(lambda)
	default:
		end, w, err = t.Principal(c, reached.samples, reached.form, lambda)
	}
	return panels, w, end, err
}
