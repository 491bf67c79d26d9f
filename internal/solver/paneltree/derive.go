package paneltree

import (
	"math"
	"slices"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/chain"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
)

// withBasePanels returns a tree of the same problem on other panels.
func (m *Tree[T]) withBasePanels(basePanels []*node[T]) *Tree[T] {
	derived := *m
	derived.basePanels, derived.BasePanels = basePanels, max(m.BasePanels, len(basePanels))
	return &derived
}

// panelsPerMark is what each marked point adds to the limit on panels, since the limit on samples bounds
// those points. Derived: a cut makes two panels, and each may be halved.
const panelsPerMark = 4

// Marked returns the tree cut at the given points, which must rise and lie in the interval. Its
// chains list the node of each point in Marks; at an interface it is the one on the right.
func (m *Tree[T]) Marked(points []float64) (*Tree[T], error) {
	mark, all := &node[T]{kind: markPanel}, points
	basePanels := make([]*node[T], 0, len(m.basePanels)+2*len(points))
	pending := slices.Clone(m.basePanels)
	slices.Reverse(pending)
	m.MaxPanels += panelsPerMark * len(points)
	var frames []normalform.Frame[T]
	addFrame := func(n *node[T], side mesh.Side) {
		if m.stretches != nil {
			frames = append(frames, m.frameAt(n, side))
		}
	}
	for len(pending) > 0 && len(points) > 0 {
		n := pending[len(pending)-1]
		offset := points[0] - n.Anchor
		if n.kind != interfacePanel && offset <= n.Lo {
			basePanels, points = append(basePanels, mark), points[1:]
			addFrame(n, mesh.Left)
			continue
		}
		pending = pending[:len(pending)-1]
		divisible := n.kind != interfacePanel && offset < n.Hi
		if divisible && n.kind == sliverPanel && len(n.inner) == 1 {
			var err error
			if n, divisible, err = m.deepen(n); err != nil {
				return nil, err
			}
		}
		if !divisible {
			basePanels = append(basePanels, n)
			continue
		}
		parts, err := m.partsAround(n, offset)
		if err != nil {
			return nil, err
		}
		for _, part := range slices.Backward(parts) {
			pending = append(pending, part)
		}
	}
	for _, n := range slices.Backward(pending) {
		basePanels = append(basePanels, n)
	}
	// The points that are left lie at the right end, before any change of frame there.
	end := len(basePanels)
	for end > 1 && basePanels[end-1].ChangesFrame {
		end--
	}
	for range points {
		addFrame(basePanels[end-1], mesh.Right)
	}
	if i := slices.IndexFunc(frames, func(f normalform.Frame[T]) bool { return f.Rough }); i >= 0 {
		return nil, fault.Refuse(fault.Unresolved, "eigenfunctions", "at x = %.6g, p is so far beyond the range of double precision that u has no digits; ask for points at which p is nearer to 1", all[i])
	}
	marked := m.withBasePanels(slices.Insert(basePanels, end, slices.Repeat([]*node[T]{mark}, len(points))...))
	marked.frames, marked.marks = frames, all
	return marked, nil
}

// Restore returns (u, pu') at a marked point, from the state of a chain there. With apart set, it leaves out the
// shift: the power of two by which the normal form makes u smaller and p u' larger.
func (m *Tree[T]) Restore(mark int, at chain.State[T], c *chain.Chain[T], apart bool) (u, flux T, shift int) {
	for side, r := range m.remainders {
		if r != nil && r.Covers(m.marks[mark]) {
			u, flux = m.restoreBeyond(mark, at, c, mesh.Side(side))
			return u, flux, 0
		}
	}
	if m.frames == nil {
		return num.Ldexp(at.U, at.Exp), num.Ldexp(at.V, at.Exp), 0
	}
	frame := m.frames[mark]
	if apart {
		shift, frame.Exp = frame.Exp, 0
		// Where u is constant, the flux is what rounding leaves of two terms. No quadrature can follow that.
		const residue = 64 * num.Eps // tuned
		if sheared := frame.Shear * at.U; num.Abs(at.V-sheared) <= residue*num.Abs(sheared) {
			at.V, frame.Shear = 0, 0
		}
	}
	u, flux = frame.Restore(at.U, at.V, at.Exp)
	return u, flux, shift
}

// Magnification returns the most bits by which u at a marked point exceeds the state there.
func (m *Tree[T]) Magnification() (bits int) {
	for _, f := range m.frames {
		bits = max(bits, -f.Exp)
	}
	return bits
}

// InNormalForm reports whether any panel so far is, so that its state is not (u, pu').
func (m *Tree[T]) InNormalForm() bool { return m.stretches != nil }

// partsAround cuts a panel at a point inside it; a sliver or a group is only opened.
func (m *Tree[T]) partsAround(n *node[T], offset float64) ([]*node[T], error) {
	if n.kind == sliverPanel || n.kind == groupPanel {
		return m.split(n)
	}
	if err := m.ctx.Err(); err != nil {
		return nil, err
	}
	return m.cutAt(n, offset)
}

// Fine is a tree whose panels all take the power series throughout a disc of λ. Its chains there
// share their nodes, and a solution is resolved on the Gauss nodes of each step.
type Fine[T num.Scalar] struct {
	*Tree[T]
	steps []*node[T]
}

// Refined returns the fine tree for |λ - centre| ≤ radius.
func (m *Tree[T]) Refined(centre T, radius float64) (*Fine[T], error) {
	m.prune()
	basePanels, err := m.refine(nil, m.basePanels, centre, radius)
	if err != nil {
		return nil, err
	}
	steps := slices.DeleteFunc(slices.Clone(basePanels), func(n *node[T]) bool { return n.kind == markPanel })
	return &Fine[T]{m.withBasePanels(basePanels), steps}, nil
}

// reachMargin keeps a λ of the disc within reach when its distance is rounded differently. Tuned.
const reachMargin = 1 + 8*num.Eps

func (m *Tree[T]) refine(fine, nodes []*node[T], centre T, radius float64) ([]*node[T], error) {
	for _, n := range nodes {
		serves := true
		switch n.kind {
		case smoothPanel, uniformPanel:
			serves = num.Abs(centre-n.Shift)*reachMargin+radius <= n.Reach
		case groupPanel:
			serves = false
		case sliverPanel:
			serves = n.sliverServes(num.Abs(centre) + radius)
		}
		if serves {
			fine = append(fine, n)
			continue
		}
		parts, err := m.split(n)
		if err != nil {
			return nil, err
		}
		if fine, err = m.refine(fine, parts, centre, radius); err != nil {
			return nil, err
		}
	}
	return fine, nil
}

// Quadrature returns, on the Gauss nodes of step i, the solutions that start as (1, 0) and (0, 1),
// and the weights for ∫ · |r| dx, or for ∫ · dx if r vanishes throughout. An interface has none.
func (f *Fine[T]) Quadrature(i int, lambda T) (solutions [2]gauss.Values[T], weights [gauss.Order]float64) {
	n := f.steps[i]
	if n.kind == interfacePanel {
		return solutions, weights
	}
	sample := f.sampleOf(n)
	for j, w := range &gauss.Weights {
		switch {
		case f.L1Norm.R > 0:
			weights[j] = w * num.Abs(sample.B[j])
		case n.Graded && n.kind != sliverPanel:
			rate := math.Log(n.Hi / n.Lo)
			weights[j] = w * rate * n.Lo * math.Exp(rate*gauss.Nodes[j])
		default:
			weights[j] = w * (n.Hi - n.Lo)
		}
	}
	return sample.Solutions(&n.Summary, lambda), weights
}
