package eval

import (
	"math"
	"math/cmplx"

	"spps/internal/formula/expr"
	"spps/internal/num"
	"spps/internal/simd"
)

// Eval and EvalNear check the two ends of each block cheaply, and repair the values that have lost their
// digits. A fault that shows at neither end spoils the smoothness of the block, so the mesher halves it.

const (
	// A formula of more nodes than these is repaired only where it has no finite value. Both are tuned.
	// A long formula with no quotient or root is a series, whose cancellation nothing magnifies.
	maxCheckedSeries = 64
	maxCheckedNodes  = 512

	// repairFloor is the error that never calls for a repair. Tuned: a few errors of underflow.
	repairFloor = 256 * underflowError

	// narrowestChord is the least width of a block, relative to x, across which a slope is measured. Derived:
	// errors of the values then pass for far less than they are.
	narrowestChord = 1e-6

	// mildCancellation is the factor by which a node may be smaller than its operand before EvalNear
	// bounds its error. Tuned: three bits.
	mildCancellation = 8
)

// isChecked reports whether Eval and EvalNear look for cancellation.
func (p *Piece) isChecked() bool {
	return len(p.Nodes) <= maxCheckedSeries || len(p.Nodes) <= maxCheckedNodes && (*expr.Program)(p).Has(expr.Singular)
}

// blockLooksSound reports whether the values at x, which work.rows holds, need no closer look.
func (p *Piece) blockLooksSound(x []float64, floor float64, work *workspace) bool {
	re, im := &work.rows[p.Re], &work.rows[p.Im]
	sum := sumOfModuli(re, len(x))
	if p.Im != expr.Zero {
		sum += sumOfModuli(im, len(x))
	}
	if inRange := sum < huge; !inRange || floor > huge || !p.isChecked() {
		return inRange
	}
	// The mean stands for the peak, which it cannot exceed, and the chord for the slope. An error that a
	// rounding of x would cause too is as good as none.
	last := len(x) - 1
	size := sum / float64(len(x))
	if width := math.Abs(x[last] - x[0]); width > narrowestChord*math.Abs(x[0]) {
		size += math.Abs(re[last]-re[0]) * (min(math.Abs(x[0]), math.Abs(x[last])) / width)
	}
	return p.roughError(last, work) <= p.tolerance()*num.Eps*size+floor+repairFloor
}

// sumOfModuli returns that of the first count values of a block.
func sumOfModuli(values *expr.Block, count int) (sum float64) {
	if count == expr.BlockSize {
		sum, _ = simd.Norms(values)
		return sum
	}
	for _, value := range values[:count] {
		sum += math.Abs(value)
	}
	return sum
}

// rough holds the error of a node at the two ends of a block.
type rough struct {
	err [2]float64
	// For a node of the form a x + b: the whole error, and a. What the rounding of x explains is left out of err.
	whole [2]float64
	slope float64
}

// roughError estimates the larger of the errors at the points 0 and last of work.rows. It is the bound
// of boundRows to first order, without the derivatives that make that one slow.
func (p *Piece) roughError(last int, work *workspace) float64 {
	rows, all := work.rows, Resize(&work.roughs, len(p.Nodes))
	var x [2]float64
	for i := range p.Nodes {
		n, out := &p.Nodes[i], &all[i]
		if n.Op == expr.OpConstant {
			err := constantError(n.Value)
			out.err[0], out.err[1], out.whole[0], out.whole[1], out.slope = err, err, err, err, 0
			continue
		}
		if n.Op == expr.OpX {
			*out, x = rough{slope: 1}, [2]float64{rows[i][0], rows[i][last]}
			continue
		}
		a, b, affine := &all[n.Args[0]], &all[n.Args[1]], n.Is(expr.Affine)
		ofA, ofB := &a.err, &b.err
		if affine {
			ofA, ofB = &a.whole, &b.whole
		}
		u, v, w := &rows[n.Args[0]], &rows[n.Args[1]], &rows[i]
		// These are the derivatives by the two operands, at the first and the last point.
		byA0, byA1, byB0, byB1 := 1.0, 1.0, 0.0, 0.0
		switch n.Op {
		case expr.OpAdd:
			byB0, byB1 = 1, 1
		case expr.OpSub:
			byB0, byB1 = -1, -1
		case expr.OpMul:
			byA0, byA1, byB0, byB1 = v[0], v[last], u[0], u[last]
		case expr.OpDiv:
			byA0, byA1 = 1/v[0], 1/v[last]
			byB0, byB1 = -w[0]*byA0, -w[last]*byA1
		case expr.OpSin, expr.OpCos:
		case expr.OpExp:
			byA0, byA1 = w[0], w[last]
		default:
			partials := n.Op.Operator().Partials
			byA0, byB0 = partials(u[0], v[0], w[0], n.Value)
			byA1, byB1 = partials(u[last], v[last], w[last], n.Value)
		}
		out.err[0] = math.Abs(byA0)*ofA[0] + math.Abs(byB0)*ofB[0] + roundingOf(w[0])
		out.err[1] = math.Abs(byA1)*ofA[1] + math.Abs(byB1)*ofB[1] + roundingOf(w[last])
		if affine {
			out.slope = byA1*a.slope + byB1*b.slope
			for end := range out.err {
				if out.whole[end] = out.err[end]; out.err[end] <= spareRoundings/4*num.Eps*math.Abs(out.slope*x[end]) {
					out.err[end] = 0
				}
			}
		}
	}
	re, im := &all[p.Re].err, &all[p.Im].err
	return max(re[0]+im[0], re[1]+im[1])
}

// roundingOf bounds the error of rounding a result to w.
func roundingOf(w float64) float64 {
	if size := math.Abs(w); !(size < tiny) {
		return num.Eps / 2 * size
	}
	return num.Eps/2*tiny + underflowError
}

// repairBlock replaces the values at x, which work.rows holds, whose error is large beside the block's peak.
func (p *Piece) repairBlock(x []float64, floor float64, re, im []float64, work *workspace) {
	p.boundRows(0, x, work)
	var peak float64
	for k := range x {
		a, b := work.boundAt(p.Re, k), work.boundAt(p.Im, k)
		if least := math.Abs(a.value) + math.Abs(b.value) - (a.err + b.err); peak < least && least < huge {
			peak = least
		}
	}
	r := refiner{piece: p, work: work, floor: p.tolerance()*num.Eps*peak + floor + repairFloor, tolerance: p.tolerance(), unsnapped: true, valuesOnly: true}
	for k := range x {
		if _, ok := r.judge(work.boundAt(p.Re, k), work.boundAt(p.Im, k)); !ok {
			r.store(r.refineInBalls(x[k]), k, re, im)
		}
	}
}

// store writes e to place k, unless it is no better than what is there: at a pole, or where no precision
// gave digits. A value that cannot be told from 0 is stored only if its error is below the floor, or
// below rounding of 1.
func (r *refiner) store(e Estimate, k int, re, im []float64) {
	flat := flattened(e)
	if !(e.Error < num.Size(e.Value) || flat.Error <= max(num.Eps, r.floor)) || cmplx.IsNaN(e.Value) {
		return
	}
	if re[k] = real(flat.Value); im != nil {
		im[k] = imag(flat.Value)
	}
}

// incrementsLookSound reports whether every node is in range, and none is much smaller than its operand
// where that can cost digits.
func (p *Piece) incrementsLookSound(increments []increment) bool {
	for i := range p.Nodes {
		n, size := &p.Nodes[i], math.Abs(increments[i].value)
		operand := math.Abs(increments[n.Args[0]].value)
		switch {
		case n.Op == expr.OpConstant:
		case !(tiny < size && size < huge),
			(n.Op == expr.OpAdd || n.Op == expr.OpSub || n.Op.Operator().IllConditioned) && mildCancellation*size < operand:
			return false
		}
	}
	return true
}

// acceptsIncrements reports whether the values in work.increments are good enough.
func (r *refiner) acceptsIncrements() bool {
	if r.piece.incrementsLookSound(r.work.increments) {
		return true
	}
	_, ok := r.judgeIncrements()
	return ok
}

// repairedNoise is Noise at a point where the error of float64 may be too large for Eval to leave.
func (p *Piece) repairedNoise(x, plain float64, work *workspace) float64 {
	r := refiner{piece: p, work: work, floor: repairFloor, tolerance: p.tolerance(), unsnapped: true}
	p.boundBlock(0, []float64{x}, work)
	re, im := work.boundAt(p.Re, 0), work.boundAt(p.Im, 0)
	if _, ok := r.judge(re, im); ok {
		return plain
	}
	unrepaired := complex(re.value, im.value)
	// The effect of the rounding of x is found from a step of many roundings.
	const roundings = 1024
	e, moved := flattened(r.refineInBalls(x)), flattened(r.refineInBalls(x*(1+roundings*num.Eps)))
	shift := num.Size(moved.Value-e.Value) / roundings
	if !num.Finite(e.Error + shift) {
		return plain
	}
	// Eval leaves an error within its tolerance, and the bound is about four times the likely error.
	left := r.tolerance / 4 * (num.Eps*num.Size(e.Value) + shift)
	// The estimate for float64 misses an overflow inside, which shows in its value.
	if plain = max(plain, num.Size(e.Value-unrepaired)); plain < left {
		left = plain
	}
	return e.Error + left
}
