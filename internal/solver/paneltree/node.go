package paneltree

import (
	"math"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
	"spps/internal/solver/transfer"
)

type kind uint8

const (
	// smoothPanel has coefficients resolved on its nodes.
	smoothPanel kind = iota
	// uniformPanel has constant coefficients, and a closed form at every λ.
	uniformPanel
	// sliverPanel ends at an integrable singularity.
	sliverPanel
	// groupPanel is several adjacent panels taken together.
	groupPanel
	// interfacePanel is an interface, and markPanel a point whose node is wanted; both have no width.
	interfacePanel
	markPanel
)

// node is a panel, with the forms of its matrix and the parts that have been needed so far.
type node[T num.Scalar] struct {
	transfer.Summary[T]
	mesh.Span
	kind kind
	// substituted counts the batches for which its parts served, so that its own series was not built.
	substituted uint8
	// wkbOnset is the least |λ - λ*| that the WKB series of a smooth panel serves; until that is built in full,
	// the least at which it has a chance.
	wkbOnset float64

	// kept holds the densities, if there was room to keep them.
	kept   *transfer.Sample[T]
	series transfer.Series[T]
	wkb    *transfer.WKB[T]
	parts  []*node[T]
	// inner[k] summarises what a sliver holds within its width over mesh.GradingRatioᵏ.
	inner []transfer.Summary[T]
	face  *Interface[T]
}

// rigid reports whether 1/p is 0 on the panel, so that u is constant there.
func (n *node[T]) rigid() bool { return n.L1Norm.P == 0 && n.kind != interfacePanel }

// keptSamples is the number of panels that keep their samples. Later ones are sampled again when a
// form is built, which costs a third more time and halves the memory of a large mesh. Tuned.
const keptSamples = 4096

// newNode charges a panel to the budget. The caller sets its summary.
func (m *Tree[T]) newNode(k kind, at *mesh.Span) (*node[T], error) {
	if err := m.Charge(); err != nil {
		return nil, err
	}
	n := &m.store.nodes.take(1)[0]
	n.kind, n.Span = k, *at
	return n, nil
}

// smoothNode returns the panel of the span that was sampled last.
func (m *Tree[T]) smoothNode(at *mesh.Span) (*node[T], error) {
	n, err := m.newNode(smoothPanel, at)
	if err != nil {
		return nil, err
	}
	n.Summary = m.sample.Summarize()
	n.wkbOnset = n.WKBOnset()
	if m.seriesOnly {
		n.wkbOnset = math.Inf(1)
	}
	if m.Panels <= keptSamples {
		n.kept = &m.store.samples.take(1)[0]
		*n.kept = m.sample
	}
	return n, nil
}

// partNode returns the panel of a span on which the coefficients are known to be resolved.
func (m *Tree[T]) partNode(at *mesh.Span) (*node[T], error) {
	m.SamplePart(at, m.densities[:])
	n, err := m.smoothNode(at)
	if err == nil {
		n.Noise = transfer.Triple{P: mesh.Noise(&m.sample.A), Q: mesh.Noise(&m.sample.C), R: mesh.Noise(&m.sample.B)}
	}
	return n, err
}

// uniformNode returns the panel of an even span with constant coefficients.
func (m *Tree[T]) uniformNode(at mesh.Span, values [3]T) (*node[T], error) {
	width := num.Make[T](at.Hi-at.Lo, 0)
	var compliance T
	if !at.Segment.Infinite(endpoint.P) {
		compliance = width / values[endpoint.P]
	}
	return m.nodeOfIntegrals(&at, compliance, width*values[endpoint.Q], width*values[endpoint.R])
}

// nodeOfIntegrals returns the uniform panel with the given ∫1/p, ∫q and ∫r.
func (m *Tree[T]) nodeOfIntegrals(at *mesh.Span, p, q, r T) (*node[T], error) {
	n, err := m.newNode(uniformPanel, at)
	if err == nil {
		n.Summary = transfer.Uniform(p, q, r)
	}
	return n, err
}

// sampleOf returns the densities of a panel, valid until the next call. A sliver counts as uniform.
func (m *Tree[T]) sampleOf(n *node[T]) *transfer.Sample[T] {
	switch {
	case n.kept != nil:
		return n.kept
	case n.kind == smoothPanel:
		m.Sample(&n.Span, m.densities[:])
	default:
		for j := range gauss.Order {
			m.sample.A[j], m.sample.B[j], m.sample.C[j] = n.P, n.R, n.Q
		}
	}
	return &m.sample
}

// split returns the parts of a panel, making them on the first call.
func (m *Tree[T]) split(n *node[T]) (parts []*node[T], err error) {
	switch {
	case n.parts != nil:
		return n.parts, nil
	case m.ctx.Err() != nil:
		return nil, m.ctx.Err()
	case n.kind == sliverPanel:
		parts, err = m.splitSliver(n)
	case !n.Divisible():
		err = fault.Refuse(fault.Unresolved, "", "near x = %.15g the solution changes faster than double precision can place x; if q is as good as a wall there, end the interval before it; if not, move the origin closer to that point, or ask for lower eigenvalues", n.Anchor+n.Lo)
	default:
		parts, err = m.cutAt(n, n.Middle())
	}
	if err != nil {
		return nil, err
	}
	n.parts = parts
	return parts, nil
}

// splitFor is split for |λ - λ*| up to a distance. Where only the power series can serve, halving would build a panel in vain
// for each that is used, and leave those a third too short on average. A few parts of the right length are cut at once then.
func (m *Tree[T]) splitFor(n *node[T], distance float64) ([]*node[T], error) {
	if n.parts == nil && n.kind == smoothPanel && !n.Graded && n.Divisible() {
		if count := n.SeriesPartsFor(distance); count > 2 && count <= mostParts && m.ctx.Err() == nil {
			n.parts, _ = m.cutEvenly(n, int(count)) // a fault shows again in split
		}
	}
	return m.split(n)
}

// cutEvenly returns the equal parts of an even span's panel.
func (m *Tree[T]) cutEvenly(n *node[T], count int) ([]*node[T], error) {
	points := make([]float64, 0, mostParts)
	for k := 1; k < count; k++ {
		points = append(points, n.Lo+(n.Hi-n.Lo)*(float64(k)/float64(count)))
	}
	return m.cutAt(n, points...)
}

// cutAt returns the parts of a smooth or uniform panel between some rising points.
func (m *Tree[T]) cutAt(n *node[T], points ...float64) ([]*node[T], error) {
	parts, rest := m.store.parts.take(len(points)+1), n.Span
	for i := range parts {
		at := rest
		if i < len(points) {
			at, rest = rest.Cut(points[i])
		}
		var err error
		if n.kind == uniformPanel {
			share := (at.Hi - at.Lo) / (n.Hi - n.Lo)
			parts[i], err = m.nodeOfIntegrals(&at, num.Scale(share, n.P), num.Scale(share, n.Q), num.Scale(share, n.R))
		} else {
			parts[i], err = m.partNode(&at)
		}
		if err != nil {
			return nil, err
		}
	}
	return parts, nil
}
