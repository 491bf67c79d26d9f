package paneltree

import (
	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/chain"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/mesh"
	"spps/internal/solver/transfer"
)

// Transfer fills c with the steps and the end conditions at λ.
func (m *Tree[T]) Transfer(lambda T, c *chain.Chain[T]) error {
	if !num.Finite(lambda) {
		return outOfRange()
	}
	m.prune()
	c.Lambda, c.Steps, c.Marks = lambda, num.Resize(c.Steps, len(m.basePanels))[:0], c.Marks[:0]
	var err error
	if c.Left, err = m.visitEnd(mesh.Left, c); err != nil {
		return err
	}
	if err = m.visit(m.basePanels, endpoint.Everything, c); err != nil {
		return err
	}
	if c.Right, err = m.visitEnd(mesh.Right, c); err != nil {
		return err
	}
	var compliance float64
	for i := range c.Steps {
		compliance += c.Steps[i].Of.L1Norm.P
	}
	c.Stiffness = 1 / compliance
	return m.ctx.Err()
}

func outOfRange() error {
	return fault.Refuse(fault.Unresolved, "", "the search for an eigenvalue left the range of double precision; rescale the problem")
}

// visitEnd appends the steps of the tail at one end, if there is one, and returns its condition.
func (m *Tree[T]) visitEnd(side mesh.Side, c *chain.Chain[T]) (chain.End[T], error) {
	t, at := m.tails[side], m.pinned[side]
	if r := m.remainders[side]; r != nil {
		return r.End(c.Lambda)
	}
	if t == nil {
		return m.boundaries[side].at(c.Lambda), nil
	}
	if num.IsReal[T]() || t.Misses(at, c.Lambda) {
		at = t.CutAt(c.Lambda)
	}
	panels, w, end, err := m.open(t, at, c.Lambda)
	if err != nil {
		return end, err
	}
	return end, m.visit(panels, w, c)
}

func (b *Boundary[T]) at(lambda T) (e chain.End[T]) {
	e.U, e.DU = b.U.At(lambda)
	e.V, e.DV = b.V.At(lambda)
	e.TermsU, e.TermsV = b.U.Terms(lambda), b.V.Terms(lambda)
	return e
}

// prune forgets the parts built for earlier values of λ once they take half the room that the base panels
// leave. They pile up where a turning point moves with λ.
func (m *Tree[T]) prune() {
	if 2*m.Panels <= m.MaxPanels+m.BasePanels {
		return
	}
	forget(m.basePanels)
	m.Panels = m.BasePanels
	for _, t := range m.tails {
		if t != nil {
			t.panels, t.stages = nil, nil
		}
	}
}

func forget[T num.Scalar](nodes []*node[T]) {
	for _, n := range nodes {
		if n.kind == groupPanel {
			forget(n.parts)
		} else {
			n.parts = nil
		}
	}
}

// visit appends the steps of some panels, each in the coarsest form that serves c.Lambda.
func (m *Tree[T]) visit(nodes []*node[T], w endpoint.Window, c *chain.Chain[T]) error {
	for _, n := range nodes {
		if len(c.Steps)%pollInterval == pollInterval-1 && m.ctx.Err() != nil {
			return m.ctx.Err()
		}
		if w.Misses(&n.Span) {
			continue
		}
		if n.kind == markPanel {
			c.Marks = append(c.Marks, len(c.Steps))
			continue
		}
		c.Steps = append(c.Steps, transfer.Step[T]{})
		if step := &c.Steps[len(c.Steps)-1]; m.transfer(n, c.Lambda, step) {
			chain.Measure(step, &n.Summary, c.Lambda)
			continue
		}
		c.Steps = c.Steps[:len(c.Steps)-1]
		parts, err := m.split(n)
		if err != nil {
			return err
		}
		if err := m.visit(parts, w, c); err != nil {
			return err
		}
	}
	return nil
}

// pollInterval is the number of panels between looks at the context: about a millisecond of work.
// Tuned.
const pollInterval = 512

// transfer sets the matrix of one panel, or reports that no form of it serves λ.
func (m *Tree[T]) transfer(n *node[T], lambda T, step *transfer.Step[T]) bool {
	if n.rigid() {
		transfer.Rigid(&n.Summary, lambda, step)
		return true
	}
	switch n.kind {
	case interfacePanel:
		for k, entry := range &n.face.Matrix {
			step.M[k], step.D[k] = entry.At(lambda)
			n.Terms[k] = entry.Terms(lambda)
		}
		if matrix := &n.face.Matrix; len(matrix[1]) > 1 || len(matrix[2]) > 2 {
			n.Noise = transfer.Triple{P: num.Eps * n.Terms[1], Q: num.Eps * n.Terms[2]} // the summary leaves these terms out
		}
		return true
	case uniformPanel, sliverPanel:
		if n.kind == sliverPanel && !n.sliverServes(num.Abs(lambda)) {
			return false
		}
		transfer.Constant(&n.Summary, lambda, step)
		return true
	}
	t := lambda - n.Shift
	distance := num.Abs(t)
	if distance <= n.Reach {
		m.needSeries(n, distance)
		n.series.Transfer(t, step)
		return true
	}
	if !m.wkbServes(n, distance) {
		return false
	}
	n.wkb.Transfer(&n.Summary, t, step)
	return true
}

// wkbServes reports whether the WKB series serves |λ - λ*| = distance, and builds it to find out.
func (m *Tree[T]) wkbServes(n *node[T], distance float64) bool {
	return m.wkbServesFrom(n, distance, 0)
}

// wkbServesFrom is wkbServes for a caller who expects no distance below least, so that the series may stop short.
func (m *Tree[T]) wkbServesFrom(n *node[T], distance, least float64) bool {
	if n.kind != smoothPanel || !(distance >= n.wkbOnset) {
		return false
	}
	if n.wkb == nil || n.wkb.Partial && distance*num.Abs(n.P*n.R) < n.wkb.Least {
		if n.wkb == nil {
			n.wkb = &m.store.expansions.take(1)[0]
		}
		if n.wkb.Build(m.sampleOf(n), &n.Summary, least); !n.wkb.Partial {
			n.wkbOnset = max(n.wkbOnset, n.wkb.Least/num.Abs(n.P*n.R))
		}
	}
	return distance >= n.wkbOnset && num.Finite(n.wkb.Least)
}
