package eval

import (
	"math"

	"spps/internal/formula/expr"
	"spps/internal/formula/interval"
	"spps/internal/formula/realmath"
	"spps/internal/num"
)

// increment is the value of a node near the anchor, together with its change from the anchor. Each is
// computed to its own relative accuracy. The change is not finite if the value at the anchor is not.
type increment struct {
	value, change float64
	// summed says that the value was found as that at the anchor plus the change.
	summed bool
	// shifted says that it is a log1p, found as the logarithm of 1 + u at the anchor plus the change of u.
	shifted bool
}

// EvalNear is Eval at anchor + offset, with the sum never rounded: 1 - x² at anchor 1 keeps its
// relative accuracy for offsets down to 1e-300. A sub-expression that is within rounding of 0 at the
// anchor is taken to be exactly 0 there. Where changes cancel each other, as in x - sin(x) at 0, or a
// node leaves the range of float64, the value is found again as by Accurate, with the same floor.
func (p *Piece) EvalNear(anchor float64, offsets []float64, floor float64, re, im []float64) {
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	r := refiner{piece: p, work: work, anchor: anchor, floor: floor + repairFloor, valuesOnly: true, tolerance: p.tolerance(), anchors: p.valuesAtAnchor(anchor, work)}
	if anchor == 0 && p.needsNoIncrements(r.anchors) && p.evalPlainly(offsets, floor, re, im, work) {
		return
	}
	increments, checked := Resize(&work.increments, len(p.Nodes)), p.isChecked()
	evaluate := func(k int, check bool) (sound bool) {
		offset := offsets[k]
		p.evalIncrements(anchor, offset, r.anchors, increments)
		if re[k] = increments[p.Re].value; im != nil {
			im[k] = increments[p.Im].value
		}
		if (!check || !checked) && num.Finite(re[k]+increments[p.Im].value) || r.acceptsIncrements() {
			return true
		}
		r.store(r.refineInBalls(offset), k, re, im)
		return false
	}
	for first := 0; first < len(offsets); first += expr.BlockSize {
		last := min(first+expr.BlockSize, len(offsets)) - 1
		sound := evaluate(first, true)
		if last > first {
			sound = evaluate(last, true) && sound
		}
		for k := first + 1; k < last; k++ {
			evaluate(k, !sound)
		}
	}
}

// needsNoIncrements reports whether, at the anchor 0, they would give what plain values do: no sum cancels there, and
// no operand lies at a zero or a branch point away from 0.
func (p *Piece) needsNoIncrements(anchors []estimate) bool {
	for i := range p.Nodes {
		n := &p.Nodes[i]
		w, a, b := anchors[i].value, anchors[n.Args[0]].value, anchors[n.Args[1]].value
		switch {
		case n.Op == expr.OpAdd || n.Op == expr.OpSub:
			if num.Finite(w) && a*b != 0 && math.Abs(w) < math.Abs(a)+math.Abs(b) {
				return false
			}
		case n.Op == expr.OpLog1p || n.Op > expr.OpX && n.Op.Operator().IllConditioned:
			if a != 0 {
				return false
			}
		}
	}
	return true
}

// evalPlainly is Eval for one block, if that needs no repair.
func (p *Piece) evalPlainly(x []float64, floor float64, re, im []float64, work *workspace) bool {
	if len(x) != expr.BlockSize {
		return false
	}
	rows := Resize(&work.rows, len(p.Nodes))
	if p.evalBlock(x, rows); !p.blockLooksSound(x, floor, work) {
		return false
	}
	if copy(re, rows[p.Re][:]); im != nil {
		copy(im, rows[p.Im][:])
	}
	return true
}

// ValueNear is EvalNear at one offset, with no floor.
func (p *Piece) ValueNear(anchor, offset float64) complex128 {
	var re, im [1]float64
	p.EvalNear(anchor, []float64{offset}, 0, re[:], im[:])
	return complex(re[0], im[0])
}

// evalIncrements sets the increment of each node at anchor + offset.
func (p *Piece) evalIncrements(anchor, offset float64, anchors []estimate, increments []increment) {
	for i := range p.Nodes {
		switch n := &p.Nodes[i]; n.Op {
		case expr.OpConstant:
			increments[i] = increment{value: n.Value}
		case expr.OpX:
			increments[i] = increment{value: anchor + offset, change: offset, summed: true}
		default:
			a, b := n.Args[0], n.Args[1]
			increments[i] = applyNear(n, anchors[i].value, snapOperand(n, anchors[a]).value, anchors[b].value, increments[a], increments[b])
		}
	}
}

// valuesAtAnchor returns the value of each node at an anchor, with residues of cancellation set to 0.
func (p *Piece) valuesAtAnchor(anchor float64, work *workspace) []estimate {
	anchors := Resize(&work.estimates, len(p.Nodes))
	for i := range p.Nodes {
		n := &p.Nodes[i]
		anchors[i] = applyAtAnchor(n, anchor, anchors[n.Args[0]], anchors[n.Args[1]])
	}
	return anchors
}

func (e estimate) isNear(target, scale float64) bool {
	return interval.IsRoundingResidue(e.value-target, e.noise, scale)
}

// snapOperand moves an operand that is within rounding of a branch point at ±1 onto it.
func snapOperand(n *expr.Node, a estimate) estimate {
	if n.Op.Operator().SnapsOperandToOne {
		if edge := math.Copysign(1, a.value); a.isNear(edge, 1) {
			return estimate{value: edge}
		}
	}
	return a
}

// applyAtAnchor returns the value of n at the anchor x, snapped to 0 if it is the residue of a cancellation.
func applyAtAnchor(n *expr.Node, x float64, a, b estimate) estimate {
	e := applyWithNoise(n, x, snapOperand(n, a), b)
	switch {
	case (n.Op == expr.OpAdd || n.Op == expr.OpSub) && e.isNear(0, math.Abs(a.value)),
		n.Op.Operator().SnapsToZero && e.isNear(0, min(1, math.Abs(a.value))):
		return estimate{}
	}
	return e
}

// applyNear applies n to the operands a and b. At the anchor they are a0 and b0, and n is w0.
func applyNear(n *expr.Node, w0, a0, b0 float64, a, b increment) increment {
	value := n.At(a.value, b.value)
	op := n.Op.Operator()
	change := op.Change(expr.Displacement{U0: a0, V0: b0, W0: w0, U: a.value, V: b.value, DU: a.change, DV: b.change, P: n.Value})

	// Most operations keep the relative accuracy of their operands. Those with a zero or a branch
	// point away from 0 do not. Their value is taken as w0 + change, for as long as the operands
	// are about as near to their values at the anchor as to 0.
	nearer := math.Abs(a.change)+math.Abs(b.change) <= 2*(math.Abs(a.value)+math.Abs(b.value))
	var shifted bool
	switch {
	case n.Op == expr.OpAdd, n.Op == expr.OpSub:
		if nearer && num.Finite(w0+change) {
			return increment{value: w0 + change, change: change, summed: true}
		}
	case op.IllConditioned:
		if nearer && num.Finite(change) && math.Abs(w0) <= max(1, 2*math.Abs(w0+change)) {
			return increment{value: w0 + change, change: change, summed: true}
		}
	case n.Op == expr.OpLog1p:
		if shifted = nearer && a.value < -0.5; shifted { // from here down, 1 + u cancels
			value = realmath.Log((1 + a0) + a.change)
		}
	}
	// Once the value has changed by half its size, the plain difference does not cancel.
	if plain := value - w0; !num.Finite(change) || !(2*math.Abs(plain) < max(math.Abs(value), math.Abs(w0))) {
		change = plain
	}
	return increment{value: value, change: change, shifted: shifted}
}
