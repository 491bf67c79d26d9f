package paneltree

import (
	"slices"

	"spps/internal/num"
	"spps/internal/solver/chain"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/limitcircle"
	"spps/internal/solver/mesh"
	"spps/internal/solver/transfer"
)

// Closed returns a tree without singular ends that has the same eigenfunctions, with relative accuracy
// at the points given, for the eigenvalue λ and all that lie further inside the spectrum with a
// modulus up to size.
func (m *Tree[T]) Closed(lambda T, size float64, points []float64) (*Tree[T], error) {
	closed := m.withBasePanels(m.basePanels)
	closed.tails = [2]*tail[T]{}
	for side, t := range m.tails {
		if t == nil {
			continue
		}
		c, farthest, err := t.CutForModes(lambda, size, points)
		if err != nil {
			return nil, err
		}
		panels, end, err := m.closeTail(t, c, lambda, farthest)
		if err != nil {
			return nil, err
		}
		closed.basePanels = t.outwards(slices.Clip(closed.basePanels), panels)
		if !t.Regular() {
			closed.boundaries[side] = Boundary[T]{U: num.Polynomial[T]{end.U}, V: num.Polynomial[T]{end.V}}
		}
		if t.Like {
			_, reached, err := m.extend(t, c)
			if err != nil {
				return nil, err
			}
			closed.remainders[side] = t.Remainder(c, reached.samples, reached.form)
		}
	}
	closed.BasePanels = max(m.BasePanels, len(closed.basePanels))
	return closed, nil
}

// closeTail returns the panels that stand for a tail in Closed, and the solution that starts where they end.
func (m *Tree[T]) closeTail(t *tail[T], c endpoint.Cut, lambda T, farthest float64) (panels []*node[T], end chain.End[T], err error) {
	panels, w, end, err := m.open(t, c, lambda)
	if err != nil {
		return nil, end, err
	}
	panels = slices.DeleteFunc(slices.Clone(panels), func(n *node[T]) bool { return w.Misses(&n.Span) })
	var last *mesh.Span
	if len(panels) > 0 {
		last = &panels[int(t.Side())*(len(panels)-1)].Span
	}
	at, q, r, ok := t.Continuation(c, last, lambda, farthest)
	if !ok {
		return panels, end, nil
	}
	// The coefficients are constant in the normal form, which is the direct one if p is constant.
	_, reached, err := m.extend(t, c)
	if err != nil {
		return nil, end, err
	}
	stretch, form := reached.stretch, reached.form
	if stretch == nil && !t.ConstantP() {
		var change []*node[T]
		if stretch, change, err = m.enterNormalForm(t, reached); err != nil {
			return nil, end, err
		}
		panels, form = t.outwards(panels, change), m.formAt(t, stretch, reached.samples)
	}
	if stretch != nil {
		at.Segment = &stretch.Segment
	}
	width := num.Make[T](at.Hi-at.Lo, 0)
	constant := &node[T]{kind: uniformPanel, Span: at, Summary: transfer.Uniform(width/form.P, width*form.P*q, width*form.P*r)}
	end, _, err = t.Principal(c, reached.samples, form, lambda)
	return t.outwards(panels, []*node[T]{constant}), end, err
}

// Asymptote returns how the eigenfunctions with |λ| up to size go on towards an end, beyond the reach of
// Closed, or false if they need nothing.
func (m *Tree[T]) Asymptote(side mesh.Side, size float64) (endpoint.Asymptote, bool) {
	if t := m.tails[side]; t != nil && !t.Regular() {
		return t.Asymptote(size)
	}
	return endpoint.Asymptote{}, false
}

// Remainder returns what lies between the panels of a closed tree and a limit circle at one end, or nil.
func (m *Tree[T]) Remainder(side mesh.Side) *endpoint.Remainder[T] { return m.remainders[side] }

// restoreBeyond is Restore for a marked point in a remainder, whose node is that of the cut.
func (m *Tree[T]) restoreBeyond(mark int, at chain.State[T], c *chain.Chain[T], side mesh.Side) (u, flux T) {
	r, end := m.remainders[side], [2]*chain.End[T]{&c.Left, &c.Right}[side]
	multiple, exp := r.Multiple(&at, end), at.Exp
	if m.frames != nil {
		multiple, exp = multiple/m.frames[mark].Root, exp-m.frames[mark].Exp
	}
	value, slope := r.At(m.marks[mark], c.Lambda)
	return num.Ldexp(multiple*num.From[T](value.Value), exp+value.Exp), num.Ldexp(multiple*num.From[T](slope.Value), exp+slope.Exp)
}

// RapidWaves returns those of an end at which the eigenfunctions with |λ| up to size oscillate ever faster, or nil.
func (m *Tree[T]) RapidWaves(side mesh.Side, size float64) *limitcircle.Waves {
	if t := m.tails[side]; t != nil {
		return t.Waves(size)
	}
	return nil
}
