package eval

import (
	"math"

	"spps/internal/formula/expr"
	"spps/internal/formula/interval"
	"spps/internal/formula/majorant"
	"spps/internal/num"
)

// Bound returns an upper bound of the modulus on the complex rectangle over [lo, hi] of half-height
// (hi - lo)/8, or +Inf if the piece may not be analytic there. The real and the imaginary part of a
// complex piece are each continued from the real axis.
func (p *Piece) Bound(lo, hi float64) float64 {
	return p.modulusOn(interval.Rectangle(interval.Interval{Lo: lo, Hi: hi}, (hi-lo)/widthPerHeight)).Hi
}

// BoundNear is Bound over anchor + [lo, hi], with the sums never rounded. It is many times slower, and
// stays near the true size where the terms of the formula cancel or leave the range of float64.
func (p *Piece) BoundNear(anchor, lo, hi float64) float64 {
	return majorant.OnRectangle((*expr.Program)(p), anchor, interval.Interval{Lo: lo, Hi: hi}, (hi-lo)/widthPerHeight)
}

// BoundOnAxis bounds the modulus of the piece, or of its reciprocal, for real x in anchor + [lo, hi].
func (p *Piece) BoundOnAxis(anchor, lo, hi float64, reciprocal bool) float64 {
	modulus := p.modulusOn(interval.Rectangle(interval.Interval{Lo: anchor + lo, Hi: anchor + hi}.Widened(num.Eps), 0))
	if reciprocal {
		return 1 / modulus.Lo
	}
	return min(modulus.Hi, majorant.OnRectangle((*expr.Program)(p), anchor, interval.Interval{Lo: lo, Hi: hi}, 0))
}

// Envelope returns a B for which the piece, or its reciprocal, is at most B·|t/reach|^power in modulus at
// anchor + t, for all t/reach in the sector of radius 1 and the half-angle given. It is +Inf if the piece
// may be singular in the sector, other than at its tip.
func (p *Piece) Envelope(anchor, reach, angle, power float64, reciprocal bool) float64 {
	return majorant.OnSector((*expr.Program)(p), anchor, reach, angle, power, reciprocal)
}

// BoundAround bounds the piece times t/reach at anchor + t, for 0 < |t| ≤ |reach|, so it looks inside a
// quotient that is 0/0 at the anchor. A term such as exp(-1/t), which has no bound there, counts as
// magnification times its size on the real axis.
func (p *Piece) BoundAround(anchor, reach, magnification float64) float64 {
	return majorant.Around((*expr.Program)(p), anchor, reach, magnification)
}

// Powers returns the k for which the real part, and that for which the imaginary part, is c·tᵏ to half a rounding at
// anchor + t, for all t between two offsets of one sign. It is NaN for a part that is not shown to be such a power.
func (p *Piece) Powers(anchor, from, to float64) (ofRe, ofIm float64) {
	return majorant.Powers((*expr.Program)(p), anchor, from, to, num.Eps/2)
}

// modulusOn encloses the modulus for x in a box. It has no upper bound if the piece may not be analytic there.
func (p *Piece) modulusOn(x interval.Box) interval.Interval {
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	return p.fillBoxes(x, work)
}

// fillBoxes is modulusOn. If there is an upper bound, it leaves the box of each node in work.boxes.
func (p *Piece) fillBoxes(x interval.Box, work *workspace) interval.Interval {
	boxes := Resize(&work.boxes, len(p.Nodes))
	unknown := interval.Interval{Hi: math.Inf(1)}
	for i := range p.Nodes {
		switch n := &p.Nodes[i]; n.Op {
		case expr.OpConstant:
			boxes[i] = interval.ConstantBox(n.Value)
		case expr.OpX:
			boxes[i] = x
		default:
			var analytic bool
			if boxes[i], analytic = n.Op.Operator().Box(boxes[n.Args[0]], boxes[n.Args[1]], n.Value); !analytic || boxes[i].Re.IsEmpty() {
				return unknown
			}
		}
	}
	re, im := boxes[p.Re].Modulus, boxes[p.Im].Modulus
	if modulus := (interval.Interval{Lo: max(re.Lo, im.Lo), Hi: re.Hi + im.Hi}); !modulus.IsEmpty() {
		return modulus
	}
	return unknown
}

// widthPerHeight is the width of the rectangle of Bound over its half-height. Tuned: a taller one
// proves faster convergence of an interpolant, but meets more singular points and gives looser bounds.
const widthPerHeight = 8
