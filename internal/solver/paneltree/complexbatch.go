package paneltree

import (
	"slices"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/chain"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/mesh"
	"spps/internal/solver/transfer"
)

const (
	// mostComplexSteps bounds the steps of a batch, which take 2.4 kB each with their nodes. Tuned: beyond the cache one λ at a
	// time is about as quick.
	mostComplexSteps = 2048
	// widestUnit bounds ∫|1/p| on a panel, and |λ|, and their reciprocals. Derived, with a margin: the kernels square u, p u'
	// and λ with no care for the range.
	widestUnit = 1e50
)

// complexWalk is a walk over the panels for several complex λ at once.
type complexWalk struct {
	*Tree[complex128]
	batch      *chain.ComplexBatch
	compliance float64
}

// TransferComplex fills b with steps that serve all of its λ, and with the end conditions. It reports false if there are no
// vector kernels, or if it meets what they do not serve, or a fault. Transfer then serves each λ.
func TransferComplex(m *Tree[complex128], b *chain.ComplexBatch) bool {
	w := complexWalk{Tree: m, batch: b}
	if _, furthest := b.Distances(0); simd.Active == simd.None || !withinUnits(furthest) {
		return false
	}
	m.prune()
	b.Steps = b.Steps[:0]
	if !w.visitEnd(mesh.Left, b.Left[:b.Count]) || !w.visit(m.basePanels, endpoint.Everything) || !w.visitEnd(mesh.Right, b.Right[:b.Count]) {
		return false
	}
	b.Stiffness = 1 / w.compliance
	return len(b.Steps) > 0 && m.ctx.Err() == nil
}

func withinUnits(size float64) bool { return size > 1/widestUnit && size < widestUnit }

func (w *complexWalk) visitEnd(side mesh.Side, ends []chain.End[complex128]) bool {
	t := w.tails[side]
	var panels []*node[complex128]
	var within endpoint.Window
	for lane := range ends {
		var err error
		if lambda := w.batch.Lambda.At(lane); t == nil {
			ends[lane] = w.boundaries[side].at(lambda)
		} else {
			panels, within, ends[lane], err = w.open(t, w.pinned[side], lambda)
		}
		if err != nil || ends[lane].U == 0 && ends[lane].V == 0 {
			return false
		}
	}
	return w.visit(panels, within)
}

func (w *complexWalk) visit(nodes []*node[complex128], within endpoint.Window) bool {
	b := w.batch
	for _, n := range nodes {
		if n.kind == markPanel || within.Misses(&n.Span) {
			continue
		}
		last := len(b.Steps)
		if n.kind == interfacePanel || !withinUnits(n.L1Norm.P) || !(num.Size(n.Shift) < widestUnit*widestUnit) || last == mostComplexSteps {
			return false
		}
		if b.Steps = slices.Grow(b.Steps, 1)[:last+1]; w.transferLanes(n, &b.Steps[last]) {
			w.compliance += n.L1Norm.P
			continue
		}
		b.Steps = b.Steps[:last]
		_, furthest := b.Distances(n.Shift)
		if parts, err := w.splitFor(n, furthest); err != nil || !w.visit(parts, within) {
			return false
		}
	}
	return true
}

// transferLanes sets the matrices of one panel, or reports that its parts must serve instead.
func (w *complexWalk) transferLanes(n *node[complex128], steps *transfer.ComplexSteps) bool {
	at := &w.batch.ComplexLambdas
	nearest, furthest := at.Distances(n.Shift)
	steps.Describe(&n.Summary)
	switch {
	case n.kind == sliverPanel:
	case n.kind == uniformPanel:
		if n.Spread == 0 && steps.SetWKB(nil, &n.Summary, at, nearest, furthest) {
			return true
		}
	case furthest <= n.Reach:
		w.needSeries(n, furthest)
		steps.SetSeries(&n.series, &n.Summary, at, furthest)
		return true
	case !w.wkbServes(n, furthest):
		return false
	case w.wkbServes(n, nearest):
		if steps.SetWKB(n.wkb, &n.Summary, at, nearest, furthest) {
			return true
		}
	case nearest > n.Reach:
		return false
	}
	// The lanes take different forms.
	var step transfer.Step[complex128]
	for lane := range simd.Width {
		if lane < at.Count {
			if step = (transfer.Step[complex128]{}); !w.transfer(n, at.Lambda.At(lane), &step) {
				return false
			}
		}
		steps.Set(lane, &step)
	}
	return true
}
