package eval

import (
	"math"

	"spps/internal/formula/ball"
	"spps/internal/formula/expr"
	"spps/internal/num"
)

// Estimate is a value with a separate exponent and a bound of its error.
//
// A number too small for any exponent is 0 with a minute Error, and one too large is an infinity with
// no Error. Where nothing is known, as at a pole, Error is +Inf; where there is no value, Value is NaN too.
type Estimate = num.Estimate

// Accurate is EvalNear with a bound of the error, and is right whatever underflows, overflows or cancels
// inside the formula. It aims at a few roundings of the value, or at the effect of a few roundings of
// the offset, or at floor, whichever is the largest. out must be as long as offsets.
//
// Each way of evaluating is tried only at the points where the bound of the one before misses that aim:
// float64, the increments of EvalNear, a separate exponent, and raised precision.
func (p *Piece) Accurate(anchor float64, offsets []float64, floor float64, out []Estimate) {
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	r := refiner{piece: p, work: work, anchor: anchor, floor: floor, tolerance: p.tolerance()}
	for start := 0; start < len(offsets); start += expr.BlockSize {
		block := offsets[start:min(start+expr.BlockSize, len(offsets))]
		p.boundBlock(anchor, block, work)
		for k, offset := range block {
			var ok bool
			if out[start+k], ok = r.judge(work.boundAt(p.Re, k), work.boundAt(p.Im, k)); !ok {
				out[start+k] = r.refine(offset)
			}
		}
	}
}

// spareRoundings is the number of roundings that a value may lose, besides one for each operation.
// Tuned: formulas that do not cancel stay below it.
const spareRoundings = 16

// tolerance is the error that is good enough, in roundings.
func (p *Piece) tolerance() float64 { return float64(spareRoundings + len(p.Nodes)) }

func (w *workspace) boundAt(i expr.Ref, k int) bounded {
	return bounded{w.rows[i][k], w.bounds[i].err[k], w.bounds[i].shift[k]}
}

// refiner evaluates a piece near one anchor, at the points where float64 is not enough.
type refiner struct {
	piece                    *Piece
	work                     *workspace
	anchor, floor, tolerance float64
	// unsnapped says that the anchor is a mere origin, at which nothing is taken to be 0.
	unsnapped bool
	// valuesOnly says that errors are not reported, so the effect of uncertain constants is not needed.
	valuesOnly bool

	// These are made when they are first needed.
	anchors      []estimate
	anchorBounds []bounded
	escalation   *escalation
}

// judge returns the estimate that has the parts re and im, and reports whether it is good enough.
func (r *refiner) judge(re, im bounded) (e Estimate, ok bool) {
	size, shift := math.Abs(re.value)+math.Abs(im.value), math.Abs(re.shift)+math.Abs(im.shift)
	e = Estimate{Value: complex(re.value, im.value), Error: re.err + im.err}
	if !(shift <= math.MaxFloat64) {
		shift = 0
	}
	if size < tiny {
		if e.Error+size <= r.floor {
			return Estimate{Error: e.Error + size}, true
		}
		return e, size == 0 && e.Error <= r.tolerance*shift
	}
	return e, size < huge && e.Error <= max(r.floor, r.tolerance*(num.Eps*size+shift))
}

func (r *refiner) valuesAtAnchor() []estimate {
	if r.anchors == nil {
		r.anchors = r.piece.valuesAtAnchor(r.anchor, r.work)
	}
	return r.anchors
}

// judgeIncrements is judge for the values in work.increments.
func (r *refiner) judgeIncrements() (e Estimate, ok bool) {
	if r.anchorBounds == nil {
		r.anchorBounds = r.piece.boundAnchors(r.anchors, r.work)
	}
	return r.judge(r.piece.boundIncrements(r.anchorBounds, r.work.increments, r.work))
}

// refine evaluates at one offset by the first way that is good enough.
func (r *refiner) refine(offset float64) Estimate {
	// Increments help only near the anchor, which for the anchor 0 is taken to be within 1.
	if p := r.piece; math.Abs(offset) < max(1, math.Abs(r.anchor)) {
		p.evalIncrements(r.anchor, offset, r.valuesAtAnchor(), Resize(&r.work.increments, len(p.Nodes)))
		if e, ok := r.judgeIncrements(); ok {
			return e
		}
	}
	return r.refineInBalls(offset)
}

// refineInBalls evaluates with a separate exponent, and if that is not enough in raised precision.
func (r *refiner) refineInBalls(offset float64) Estimate {
	if !num.Finite(r.anchor + offset) {
		return Estimate{Value: complex(math.NaN(), 0), Error: math.Inf(1)}
	}
	// Lost phases are pinned at first. That shows sech((1 + i) x) to vanish, though it divides by the
	// modulus of a sine and a cosine of which nothing is known.
	w := r.piece.evalWide(r.anchor, offset, true, r.work)
	e, final := estimateOf(w.re, w.im)
	if w.phaseLost && (!final || e.Value != 0) {
		w = r.piece.evalWide(r.anchor, offset, false, r.work)
		e, final = estimateOf(w.re, w.im)
	}
	if final || r.accepts(e, w.shift) || int(precisions[0])*len(r.piece.Nodes) > maxWork {
		return e
	}
	if r.escalation == nil {
		r.escalation = newEscalation(r)
	}
	return r.escalation.escalate(offset, e)
}

// accepts reports whether e is good enough, given its shift relative to its value.
func (r *refiner) accepts(e Estimate, shift float64) bool {
	if !num.Finite(shift) {
		shift = 0
	}
	return e.Error <= r.tolerance*(num.Eps+shift)*num.Size(e.Value) || r.floor > 0 && math.Ldexp(e.Error, e.Exp) <= r.floor
}

// estimateOf joins two parts. final says that no precision would change the outcome.
func estimateOf(re, im ball.Ball) (e Estimate, final bool) {
	if re.IsNaN() || im.IsNaN() {
		return Estimate{Value: complex(math.NaN(), 0), Error: math.Inf(1)}, true
	}
	x, dx, expX, beyondX := re.Split()
	if im.IsZero() {
		return normalized(Estimate{Value: complex(x, 0), Exp: expX, Error: dx}), beyondX
	}
	y, dy, expY, beyondY := im.Split()
	switch {
	case math.IsInf(x, 0) || math.IsInf(y, 0):
		return Estimate{Value: complex(x, y)}, true
	case beyondX && beyondY || beyondY && re.IsZero():
		return Estimate{Error: math.SmallestNonzeroFloat64}, true
	case beyondX || re.IsZero():
		expX, dx = expY, 0
	case beyondY:
		expY, dy = expX, 0
	}
	exp := max(expX, expY)
	value := complex(math.Ldexp(x, expX-exp), math.Ldexp(y, expY-exp))
	return normalized(Estimate{Value: value, Exp: exp, Error: math.Ldexp(dx, expX-exp) + math.Ldexp(dy, expY-exp)}), false
}

// normalized returns e with Exp 0, if its value allows.
func normalized(e Estimate) Estimate {
	if size := math.Ldexp(num.Size(e.Value), e.Exp); e.Value != 0 && !(tiny <= size && size <= huge) {
		return e
	}
	return flattened(e)
}

// flattened returns e with Exp 0, whatever underflows or overflows.
func flattened(e Estimate) Estimate {
	flat := Estimate{Value: complex(math.Ldexp(real(e.Value), e.Exp), math.Ldexp(imag(e.Value), e.Exp))}
	if e.Error != 0 {
		flat.Error = max(math.Ldexp(e.Error, e.Exp), math.SmallestNonzeroFloat64)
	}
	return flat
}
