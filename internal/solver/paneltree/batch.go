package paneltree

import (
	"math"
	"sync"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/chain"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/mesh"
	"spps/internal/solver/transfer"
)

// Both are tuned.
const (
	// batchesBeforeSeries is the number of batches that use the parts of a panel before its own series is
	// built, which costs about as much as that many evaluations.
	batchesBeforeSeries = 24
	// mostSubstitutes bounds the parts that are used in its place, since each adds its rounding.
	mostSubstitutes = 12
)

// Batch is the chain of a real tree for several values of λ at once.
type Batch struct {
	*chain.Batch
	tree *Tree[float64]
	// panels are those of the steps, and compliance is their ∫|1/p|.
	panels     []*node[float64]
	compliance float64
	// longest is the most panels that there have been since the batch left the pool.
	longest int
	// fixed marks the ends whose condition is set once for all λ.
	fixed [2]bool
	// turn is the largest phase of a step so far, unless all are far below transfer.LargestTurn.
	turn float64
}

// batches holds working storage, which is a tenth of a short solve's cost to allocate.
var batches = sync.Pool{New: func() any {
	b := new(Batch)
	b.Batch = chain.NewBatch(b)
	return b
}}

// BatchOf returns the batch of a tree. It lives until the tree is released.
func BatchOf(m *Tree[float64]) *Batch {
	if m.batch == nil {
		m.batch, _ = batches.Get().(*Batch)
	}
	b := m.batch
	if b.tree != m {
		b.tree, b.fixed = m, [2]bool{}
	}
	return b
}

func (b *Batch) release() {
	used := max(b.longest, len(b.panels))
	clear(b.panels[:used])
	clear(b.Panels[:used])
	b.tree, b.panels, b.longest = nil, b.panels[:0], 0
	batches.Put(b)
}

// Choose finds panels that serve some values of λ, at most simd.Width of them, and sets the end conditions. The
// steps are computed when the chain is swept or loaded. Values far apart may need more panels than any of them alone.
func (b *Batch) Choose(lambdas []float64) error {
	if b.At.Set(lambdas); !num.Finite(b.At.Hi - b.At.Lo) {
		return outOfRange()
	}
	b.tree.prune()
	b.longest = max(b.longest, len(b.panels))
	b.panels, b.Panels, b.compliance, b.turn = b.panels[:0], b.Panels[:0], 0, 0
	if err := b.visitEnd(mesh.Left, &b.Left); err != nil {
		return err
	}
	if err := b.visit(b.tree.basePanels, nil); err != nil {
		return err
	}
	err := b.visitEnd(mesh.Right, &b.Right)
	b.Stiffness = 1 / b.compliance
	return err
}

// Outcome returns the largest phase of a step that may be near transfer.LargestTurn, or the error of the context
// if the steps were left unfinished.
func (b *Batch) Outcome() (turn float64, err error) { return b.turn, b.tree.ctx.Err() }

func (b *Batch) visitEnd(side mesh.Side, ends *[simd.Width]chain.End[float64]) (err error) {
	t, boundary := b.tree.tails[side], &b.tree.boundaries[side]
	if t == nil {
		for lane := 0; lane < simd.Width && !b.fixed[side]; lane++ {
			if lane > 0 && len(boundary.U) <= 1 && len(boundary.V) <= 1 {
				ends[lane] = ends[0]
			} else {
				ends[lane] = boundary.at(b.At.Lambda[lane])
			}
		}
		b.fixed[side] = len(boundary.U) <= 1 && len(boundary.V) <= 1
		return nil
	}
	var at endpoint.Cut
	if b.At.Lo == b.At.Hi {
		at = t.CutAt(b.At.Lo) // which may be the edge of the continuum
	} else {
		at = t.CutForRange(b.At.Lo, b.At.Hi)
	}
	var panels []*node[float64]
	var within endpoint.Window
	for lane, lambda := range &b.At.Lambda {
		if lane >= b.At.Count {
			ends[lane] = ends[lane-1]
		} else if panels, within, ends[lane], err = b.tree.open(t, at, lambda); err != nil {
			return err
		}
	}
	return b.visit(panels, &within)
}

// visit appends some panels, or the coarsest parts of them that serve. A window that is not nil leaves out those beyond it.
func (b *Batch) visit(nodes []*node[float64], within *endpoint.Window) error {
	for _, n := range nodes {
		if len(b.panels)%pollInterval == pollInterval-1 && b.tree.ctx.Err() != nil {
			return b.tree.ctx.Err()
		}
		switch {
		case within != nil && within.Misses(&n.Span) || n.kind == markPanel:
		case b.serves(n):
			b.panels, b.Panels, b.compliance = append(b.panels, n), append(b.Panels, &n.Summary), b.compliance+n.L1Norm.P
		default:
			parts, err := b.split(n, within != nil)
			if err == nil {
				err = b.visit(parts, within)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// split returns the parts of a panel. Those of a tail have not been cut in advance. A long run is better served by halves,
// which take the WKB series at later λ.
func (b *Batch) split(n *node[float64], inTail bool) ([]*node[float64], error) {
	if !inTail || b.tree.Panels > storedPanels {
		return b.tree.split(n)
	}
	_, furthest := n.Distances(b.At.Lo, b.At.Hi)
	return b.tree.splitFor(n, furthest)
}

// serves reports whether a panel is to be a step, which takes some form of it for each λ.
func (b *Batch) serves(n *node[float64]) bool {
	switch {
	case n.kind == uniformPanel || n.kind == interfacePanel || n.rigid():
		return true
	case n.kind == sliverPanel:
		return n.sliverServes(max(-b.At.Lo, b.At.Hi))
	}
	nearest, furthest := n.Distances(b.At.Lo, b.At.Hi)
	if furthest <= n.Reach {
		if n.parts != nil && !n.series.Built() && n.kind == smoothPanel && n.substituted < batchesBeforeSeries && n.leaves() <= mostSubstitutes {
			n.substituted++
			return false
		}
		return true
	}
	if n.kind != smoothPanel || furthest < n.wkbOnset {
		return false
	}
	if b.tree.wkbServes(n, nearest) {
		return true
	}
	for _, value := range b.At.Lambda[:b.At.Count] {
		if distance := math.Abs(value - n.Shift); distance > n.Reach && !b.tree.wkbServes(n, distance) {
			return false
		}
	}
	return true
}

// Fill sets the steps of the chosen panels from first on. It stops early if the context ends.
func (b *Batch) Fill(first int, steps []transfer.Steps) {
	for i, n := range b.panels[first:][:len(steps)] {
		if (first+i)%pollInterval == pollInterval-1 && b.tree.ctx.Err() != nil {
			return
		}
		if steps[i].Describe(&n.Summary); !b.setTogether(n, &steps[i]) {
			b.setEach(n, &steps[i])
		}
	}
}

// setTogether sets the matrices of a panel if they take the same form in all lanes.
func (b *Batch) setTogether(n *node[float64], steps *transfer.Steps) bool {
	switch {
	case n.kind == sliverPanel || n.kind == interfacePanel || n.rigid():
		return false
	case n.kind == uniformPanel:
		return n.Spread == 0 && steps.SetWKB(nil, &n.Summary, &b.At)
	}
	nearest, furthest := n.Distances(b.At.Lo, b.At.Hi)
	if furthest > n.Reach {
		return b.tree.wkbServes(n, nearest) && steps.SetWKB(n.wkb, &n.Summary, &b.At)
	}
	b.tree.needSeries(n, furthest)
	steps.SetSeries(&n.series, &n.Summary, &b.At, furthest)
	return true
}

// setEach sets the lanes one by one. Those that are not in use get numbers too, since others could slow the kernels.
func (b *Batch) setEach(n *node[float64], steps *transfer.Steps) {
	var step transfer.Step[float64]
	for lane, lambda := range &b.At.Lambda {
		if lane < b.At.Count {
			step = transfer.Step[float64]{}
			b.tree.transfer(n, lambda, &step)
			b.turn = max(b.turn, step.Turn)
		}
		steps.Set(lane, &step)
	}
}

// leaves counts the finest parts of a panel, or more than mostSubstitutes of them.
func (n *node[T]) leaves() (count int) {
	for i := 0; i < len(n.parts) && count <= mostSubstitutes; i++ {
		count += n.parts[i].leaves()
	}
	return max(count, 1)
}
