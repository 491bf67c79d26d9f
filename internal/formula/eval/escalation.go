package eval

import (
	"math"
	"slices"

	"spps/internal/formula/ball"
	"spps/internal/formula/expr"
	"spps/internal/num"
)

// precisions are tried in turn. Derived: at the distance 1e-290 from a double pole,
// terms of 2¹⁹²⁷ cancel, and at an anchor such as π the distance itself takes another 963 bits.
var precisions = [...]ball.Precision{128, 256, 512, 1088, 2112, 3072}

const (
	// maxWork limits the nodes of a formula times its precision. Tuned: one point takes a few
	// milliseconds at most.
	maxWork = 200_000

	// maxProbes is the number of evaluations that find the effect of uncertain constants. If there are
	// more constants than that, several share a probe (tuned).
	maxProbes = 2

	// lostDivisor is the relative change of a divisor from which a probe is not trusted. Tuned: the moves
	// of two constants may partly cancel.
	lostDivisor = 1.0 / 16

	// steepestDivisor is the |log₂| of a divisor from which a probe may change it by that much through its
	// exponent alone, with nothing cancelled. Derived: the constants of an exponent move by a few roundings.
	steepestDivisor = lostDivisor / (spareRoundings * num.Eps)

	// precisionsAfterFailure is how many precisions are tried at a point that looks no better than one where all failed.
	precisionsAfterFailure = 2
)

// escalation evaluates a piece near one anchor in rising precision.
type escalation struct {
	refiner
	intended []intendedNumber // of the constant or the parameter of each node, and of the anchor for x
	// mantissas lists the uncertain constants. Those that differ by sign or a power of 2 are one.
	mantissas []float64
	// snaps holds the value, 0 or ±1, that each node is taken to have at the anchor, or NaN.
	snaps  []float64
	setups [len(precisions)][1 + maxProbes]*setup

	// raised marks the nodes that are evaluated again at this point. raiseAll says that sparing the others
	// cost too many digits at a point before.
	raised   []bool
	raiseAll bool

	start int // the place of the precision that the point before needed
	// failedAt is the logarithm of the least error in float64 at a point where all precisions failed.
	failedAt float64
}

// setup is what evaluations in one precision share.
type setup struct {
	bits      ball.Precision
	constants []ball.Ball
	snaps     []float64   // those of the escalation that this precision bears out, or nil
	moved     []bool      // which nodes depend on a constant that was moved
	residues  []ball.Ball // what is taken from each node, so that it has its snapped value at the anchor
}

func newEscalation(r *refiner) *escalation {
	nodes := r.piece.Nodes
	l := &escalation{refiner: *r, intended: make([]intendedNumber, len(nodes)), snaps: make([]float64, len(nodes)), raised: make([]bool, len(nodes)), failedAt: math.Inf(1)}
	for i := range nodes {
		n := &nodes[i]
		switch n.Op {
		case expr.OpX:
			l.intended[i] = intendedBy(r.anchor)
		case expr.OpIntegerPower:
			l.intended[i] = intendedNumber{value: n.Value}
		default:
			l.intended[i] = intendedBy(n.Value)
		}
		if m := l.intended[i]; m.uncertain && !slices.Contains(l.mantissas, mantissaOf(m.value)) {
			l.mantissas = append(l.mantissas, mantissaOf(m.value))
		}
		if l.snaps[i] = math.NaN(); r.unsnapped {
			continue
		}
		if r.piece.isSnapped(i, r.valuesAtAnchor()) {
			l.snaps[i] = 0
		}
		if edge := snapOperand(n, r.anchors[n.Args[0]]); edge != r.anchors[n.Args[0]] {
			l.snaps[n.Args[0]] = edge.value
		}
	}
	return l
}

func mantissaOf(c float64) float64 {
	mantissa, _ := math.Frexp(math.Abs(c))
	return mantissa
}

// escalate returns the estimate at an offset from the first precision that is good enough, or else the last.
// rough is the estimate from evalWide, whose nodes are still in the workspace.
func (l *escalation) escalate(offset float64, rough Estimate) Estimate {
	top := len(precisions)
	for top > 0 && int(precisions[top-1])*len(l.piece.Nodes) > maxWork {
		top--
	}
	_, level := l.work.balls[l.piece.Re].Log2()
	if level >= l.failedAt-float64(ball.Double) && num.Finite(l.failedAt) {
		top, l.start = min(top, precisionsAfterFailure), 0
	}
	wide := Resize(&l.work.wide, len(l.work.balls))
	copy(wide, l.work.balls)
	l.chooseRaised(wide)
	e, last := rough, -1
	for stage := l.start; stage < top; stage++ {
		switch lost := l.bitsLost(); {
		case lost > float64(precisions[top-1]) && last < 0:
			return e
		case lost > float64(precisions[stage]) && stage < top-1:
			continue
		}
		var final bool
		e, final = estimateOf(l.evaluateRaised(l.setup(stage, 0), offset, wide))
		if hasDigits := e.Error < num.Size(e.Value); (hasDigits || stage == top-1) && !l.accepts(e, 0) && slices.Contains(l.raised, false) {
			l.raiseAll = true
			l.chooseRaised(wide)
			e, final = estimateOf(l.evaluate(l.setup(stage, 0), offset))
		}
		if final {
			return e
		}
		if last = stage; l.accepts(e, 0) {
			l.start = stage
			break
		}
	}
	if last < 0 {
		return e
	}
	if !l.accepts(e, 0) {
		l.failedAt = min(l.failedAt, level)
	}
	if size := num.Size(e.Value); size > e.Error {
		if !l.valuesOnly {
			e.Error += l.effectOfConstants(last, offset, e)
		}
		return e
	}
	return flattened(Estimate{Exp: e.Exp, Error: e.Error + num.Size(e.Value)})
}

// bitsLost returns the least number of bits that would give digits to a sum that had none in the latest
// evaluation, or 0 if there is no such sum. For tanh(x) - 1 at a large x it is beyond every precision.
func (l *escalation) bitsLost() float64 {
	balls, least := l.work.balls, math.Inf(1)
	for i := range l.piece.Nodes {
		n := &l.piece.Nodes[i]
		if (n.Op == expr.OpAdd || n.Op == expr.OpSub) && !balls[i].HasSign() && !balls[i].IsZero() && balls[n.Args[0]].HasSign() {
			term, _ := balls[n.Args[0]].Log2()
			if _, radius := balls[i].Log2(); term-radius < least {
				least = term - radius
			}
		}
	}
	if math.IsInf(least, 1) {
		return 0
	}
	return least
}

// effectOfConstants returns the change of e, in its own units, when each uncertain constant is moved by
// a rounding. One that is used twice moves in both places, so its effects may cancel. The nodes
// of e must still be in the workspace.
func (l *escalation) effectOfConstants(stage int, offset float64, e Estimate) (effect float64) {
	balls := l.work.balls
	unmoved := Resize(&l.work.unmoved, len(balls))
	copy(unmoved, balls)
	for probe := range min(len(l.mantissas), maxProbes) {
		s := l.setup(stage, 1+probe)
		for i := range balls {
			if balls[i] = unmoved[i]; s.moved[i] && l.raised[i] {
				balls[i] = l.snapped(s, i, offset)
			}
		}
		if l.divisorIsLost(s, unmoved) {
			return math.Inf(1)
		}
		moved, _ := estimateOf(balls[l.piece.Re], balls[l.piece.Im])
		moved.Exp -= e.Exp
		moved = flattened(moved)
		effect += num.Size(moved.Value - e.Value)
		if math.IsNaN(effect) || math.IsInf(moved.Error, 1) {
			return math.Inf(1)
		}
	}
	return effect
}

// divisorIsLost reports whether a probe has moved some divisor by much of its size. The divisor is then made
// of the roundings of constants, and the change of the result says nothing of its error.
func (l *escalation) divisorIsLost(s *setup, unmoved []ball.Ball) bool {
	for i := range l.piece.Nodes {
		n := &l.piece.Nodes[i]
		if b := n.Args[1]; n.Op == expr.OpDiv && s.moved[b] && l.raised[b] {
			before, after := unmoved[b], l.work.balls[b]
			if bits, _ := before.Log2(); math.Abs(bits) > steepestDivisor {
				continue
			}
			if change := s.bits.Sub(after, before); change.HasSign() && math.Abs(ball.Ratio(change, before)) > lostDivisor {
				return true
			}
		}
	}
	return false
}

// setup returns the constants of a precision. For a probe from 1 up, its share of the uncertain ones are moved.
func (l *escalation) setup(stage, probe int) *setup {
	if s := l.setups[stage][probe]; s != nil {
		return s
	}
	s := l.movedSetup(precisions[stage], num.Eps, func(k int) bool { return k%maxProbes == probe-1 })
	l.setups[stage][probe] = s
	if probe > 0 {
		s.snaps = l.setup(stage, 0).snaps
	} else if slices.ContainsFunc(l.snaps, num.Finite) {
		s.snaps = l.justifiedSnaps(s)
	}
	balls := l.work.balls
	for i, snap := range s.snaps {
		if balls[i] = l.apply(s, i, 0); !math.IsNaN(snap) {
			if residue := s.bits.Sub(balls[i], ball.Exact(snap)); residue.HasSign() {
				s.residues[i] = residue
			}
			balls[i] = ball.Exact(snap)
		}
	}
	return s
}

// movedSetup returns a setup with no residues, in which the chosen uncertain constants are moved by about
// the relative step.
func (l *escalation) movedSetup(bits ball.Precision, step float64, chosen func(k int) bool) *setup {
	s := &setup{bits: bits, constants: make([]ball.Ball, len(l.intended)), residues: make([]ball.Ball, len(l.intended)), moved: make([]bool, len(l.intended))}
	for i, m := range l.intended {
		if n := &l.piece.Nodes[i]; n.Op != expr.OpConstant && n.Op != expr.OpX {
			s.moved[i] = s.moved[n.Args[0]] || s.moved[n.Args[1]]
		}
		s.constants[i] = m.ball(bits)
		if k := slices.Index(l.mantissas, mantissaOf(m.value)); m.uncertain && chosen(k) {
			// The constants move by amounts in no simple ratio, lest they cancel by design.
			factor := 1 + math.Mod(float64(k)*math.Phi, 1)
			s.constants[i], s.moved[i] = bits.Add(s.constants[i], bits.Mul(s.constants[i], ball.Exact(step*factor))), true
		}
	}
	return s
}

// justifiedSnaps returns the snaps that some roundings of the anchor and of the uncertain constants
// explain. Any other node has a true value there that float64 lost, as cosh(x)² - sinh(x)² has at 20.
func (l *escalation) justifiedSnaps(s *setup) []float64 {
	const step = spareRoundings * num.Eps
	l.evaluate(s, 0)
	unmoved, snaps := slices.Clone(l.work.balls), slices.Clone(l.snaps)
	// The anchor moves further than the constants, so that x - c changes.
	l.evaluate(l.movedSetup(s.bits, step, func(int) bool { return true }), 8*step*l.anchor)
	for i, snap := range snaps {
		residue := s.bits.Sub(unmoved[i], ball.Exact(snap))
		if residue.HasSign() && !(math.Abs(ball.Ratio(residue, s.bits.Sub(l.work.balls[i], unmoved[i]))) <= 1) {
			snaps[i] = math.NaN()
		}
	}
	return snaps
}

// evaluate returns the two parts of the piece at an offset.
func (l *escalation) evaluate(s *setup, offset float64) (re, im ball.Ball) {
	balls := l.work.balls
	for i := range balls {
		balls[i] = l.snapped(s, i, offset)
	}
	return balls[l.piece.Re], balls[l.piece.Im]
}

// snapped is apply less the residue of the node.
func (l *escalation) snapped(s *setup, i int, offset float64) ball.Ball {
	if s.residues[i].IsZero() {
		return l.apply(s, i, offset)
	}
	return s.bits.Sub(l.apply(s, i, offset), s.residues[i])
}

// apply returns node i, from the nodes before it.
func (l *escalation) apply(s *setup, i int, offset float64) ball.Ball {
	switch n := &l.piece.Nodes[i]; n.Op {
	case expr.OpConstant:
		return s.constants[i]
	case expr.OpX:
		return s.bits.Add(s.constants[i], ball.Exact(offset))
	default:
		return n.Op.Operator().Ball(s.bits, l.work.balls[n.Args[0]], l.work.balls[n.Args[1]], s.constants[i])
	}
}
