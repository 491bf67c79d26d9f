package mesh

import (
	"spps/internal/solver/num"
	"spps/internal/solver/panel"
)

type kind uint8

const (
	// smoothPanel has coefficients resolved on its nodes.
	smoothPanel kind = iota
	// uniformPanel has constant coefficients, and a closed form at every λ.
	uniformPanel
	// tipPanel ends at an integrable singularity.
	tipPanel
	// groupPanel is several adjacent panels taken together.
	groupPanel
	// jointPanel is an interface, and markPanel a point whose node is wanted; both have no width.
	jointPanel
	markPanel
)

// node is a panel, with the forms of its matrix and the parts that have been needed so far.
type node[T num.Scalar] struct {
	panel.Summary[T]
	span
	kind kind
	// turning is ∫ sqrt|r/p|.
	turning float64

	kept   *panel.Sample[T]
	series panel.Series[T]
	phase  *panel.Phase[T]
	parts  []*node[T]
	tip    tip[T]
	joint  *Joint[T]
}

// keptSamples is the number of panels that keep their samples. Later ones are sampled again when a
// form is built, which costs a third more time and halves the memory of a large mesh.
const keptSamples = 4096

// newNode charges a panel to the budget.
func (m *Mesh[T]) newNode(k kind, at span, sum panel.Summary[T]) (*node[T], error) {
	if m.panels++; m.panels > m.maxPanels {
		return nil, m.tooManyPanels()
	}
	return &node[T]{kind: k, span: at, Summary: sum, turning: num.Sqrt(sum.Mass.P) * num.Sqrt(sum.Mass.R)}, nil
}

func (m *Mesh[T]) smoothNode(at span, sample *panel.Sample[T]) (*node[T], error) {
	n, err := m.newNode(smoothPanel, at, sample.Summarize())
	if err != nil {
		return nil, err
	}
	n.turning = 0
	for j, w := range &panel.Weights {
		n.turning += w * num.Sqrt(num.Abs(sample.A[j]*sample.B[j]))
	}
	if m.panels <= keptSamples {
		n.kept = new(panel.Sample[T])
		*n.kept = *sample
	}
	return n, nil
}

// uniformNode returns the panel of an even span with constant coefficients.
func (m *Mesh[T]) uniformNode(at span, values [3]T) (*node[T], error) {
	width := num.Make[T](at.hi-at.lo, 0)
	return m.newNode(uniformPanel, at, panel.Uniform(width/values[ofP], width*values[ofQ], width*values[ofR]))
}

// sampleOf returns the densities of a panel, valid until the next call. A tip counts as uniform.
func (m *Mesh[T]) sampleOf(n *node[T]) *panel.Sample[T] {
	switch {
	case n.kept != nil:
		return n.kept
	case n.kind == smoothPanel:
		m.sample(&n.span, &m.scratch)
	default:
		for j := range panel.Order {
			m.scratch.A[j], m.scratch.B[j], m.scratch.C[j] = n.P, n.R, n.Q
		}
	}
	return &m.scratch
}

// split returns the parts of a panel, making them on the first call.
func (m *Mesh[T]) split(n *node[T]) (parts []*node[T], err error) {
	switch {
	case n.parts != nil:
		return n.parts, nil
	case m.ctx.Err() != nil:
		return nil, m.ctx.Err()
	case n.kind == tipPanel:
		parts, err = m.splitTip(n)
	case !n.divisible():
		err = Refuse(Unresolved, "", "near x = %.15g the solution changes faster than double precision can place x; move the origin closer to that point, or ask for lower eigenvalues", n.anchor+n.lo)
	default:
		parts, err = m.cutAt(n, n.middle())
	}
	if err != nil {
		return nil, err
	}
	n.parts = parts
	return parts, nil
}

// cutAt returns the parts of a smooth or uniform panel on either side of a point.
func (m *Mesh[T]) cutAt(n *node[T], point float64) ([]*node[T], error) {
	first, second := n.cut(point)
	parts := make([]*node[T], 2)
	for i, at := range [2]span{first, second} {
		var err error
		if n.kind == uniformPanel {
			share := (at.hi - at.lo) / (n.hi - n.lo)
			parts[i], err = m.newNode(uniformPanel, at, panel.Uniform(num.Scale(share, n.P), num.Scale(share, n.Q), num.Scale(share, n.R)))
		} else {
			m.sample(&at, &m.scratch)
			if parts[i], err = m.smoothNode(at, &m.scratch); err == nil {
				parts[i].Noise = noiseIn(&m.scratch)
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return parts, nil
}
