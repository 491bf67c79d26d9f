package eval

import (
	"math"

	"spps/internal/formula/ball"
	"spps/internal/formula/expr"
)

// keptAccuracy is the relative error up to which a node may keep its value from evalWide. Tuned: with three
// digits it is never the reason why a product has none.
const keptAccuracy = 1e-3

// chooseRaised marks the nodes that need raised precision, given their values from evalWide: those that
// cancel, what they are made from, and what is made from them. In w·(a - b) that spares the weight w.
func (l *escalation) chooseRaised(wide []ball.Ball) {
	nodes := l.piece.Nodes
	inherits := Resize(&l.work.inherits, len(nodes))
	for i := range nodes {
		n := &nodes[i]
		l.raised[i] = l.raiseAll || !math.IsNaN(l.snaps[i]) || losesDigits(n, wide, i)
		inherits[i] = l.raised[i] || n.Op != expr.OpConstant && n.Op != expr.OpX && (inherits[n.Args[0]] || inherits[n.Args[1]])
	}
	for i := len(nodes) - 1; i >= 0; i-- {
		if n := &nodes[i]; l.raised[i] {
			l.raised[n.Args[0]], l.raised[n.Args[1]] = true, true
		}
	}
	for i := range nodes {
		l.raised[i] = l.raised[i] || inherits[i]
	}
}

// evaluateRaised is evaluate for the nodes that are marked. The others keep their values from wide.
func (l *escalation) evaluateRaised(s *setup, offset float64, wide []ball.Ball) (re, im ball.Ball) {
	balls := l.work.balls
	for i := range balls {
		if balls[i] = wide[i]; l.raised[i] {
			balls[i] = l.snapped(s, i, offset)
		}
	}
	return balls[l.piece.Re], balls[l.piece.Im]
}

// losesDigits reports whether node i, which is n, cancels or is known only roughly.
func losesDigits(n *expr.Node, wide []ball.Ball, i int) bool {
	if n.Op == expr.OpConstant || wide[i].IsZero() {
		return false
	}
	if n.Op == expr.OpAdd || n.Op == expr.OpSub {
		return !wide[i].HasSign() || math.Abs(ball.Ratio(wide[n.Args[0]], wide[i])) > mildCancellation
	}
	isRough := func(b *ball.Ball) bool {
		value, radius, _, _ := b.Split()
		return !(radius <= keptAccuracy*math.Abs(value))
	}
	return isRough(&wide[i]) && !isRough(&wide[n.Args[0]]) && !isRough(&wide[n.Args[1]])
}
