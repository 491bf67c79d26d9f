package formula

import (
	"math"
	"sync"

	"spps/internal/simd"
)

// Piece is a formula between two break points: an analytic expression with no branches left. Points
// where it has no value give NaN or an infinity. It is immutable, and borrows its working storage.
type Piece struct{ program }

// blockSize is the number of points that each operation handles at once: one panel's nodes.
const blockSize = 16

// workspace is the storage that the methods of a Piece borrow, an entry for each node.
type workspace struct {
	rows      [][blockSize]float64
	regions   []region
	estimates []estimate
	shifts    []shift
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// sized returns *buffer with length n, growing it if it must. The contents are arbitrary.
func sized[T any](buffer *[]T, n int) []T {
	if cap(*buffer) < n {
		*buffer = make([]T, n, 2*n)
	}
	return (*buffer)[:n]
}

// Constant returns the value of a piece that does not depend on x.
func (p *Piece) Constant() (value complex128, ok bool) {
	re, im := &p.nodes[p.re], &p.nodes[p.im]
	if re.op != opConstant || im.op != opConstant {
		return 0, false
	}
	return complex(re.value, im.value), true
}

// Eval writes the values at x to re and im, which must be as long as x; im may be nil.
func (p *Piece) Eval(x, re, im []float64) {
	work := workspaces.Get().(*workspace)
	rows := sized(&work.rows, len(p.nodes))
	for start := 0; start < len(x); start += blockSize {
		block := x[start:min(start+blockSize, len(x))]
		for i := range p.nodes {
			n := &p.nodes[i]
			n.evalRow(block, &rows[n.args[0]], &rows[n.args[1]], &rows[i])
		}
		copy(re[start:start+len(block)], rows[p.re][:])
		if im != nil {
			copy(im[start:start+len(block)], rows[p.im][:])
		}
	}
	workspaces.Put(work)
}

// evalRow applies n to the rows u and v, of which only the first len(x) entries mean anything.
func (n *node) evalRow(x []float64, u, v, row *[blockSize]float64) {
	out := row[:len(x)]
	switch {
	case n.op == opConstant:
		simd.Fill(n.value, row)
	case n.op == opX:
		copy(out, x)
	case n.op == opAdd:
		simd.Combine(simd.Add, u, v, row)
	case n.op == opSub:
		simd.Combine(simd.Sub, u, v, row)
	case n.op == opMul:
		simd.Combine(simd.Mul, u, v, row)
	case n.op == opDiv:
		simd.Combine(simd.Div, u, v, row)
	case n.op == opNeg:
		simd.Scale(-1, u, row)
	case n.op == opIntegerPower && n.value == 2:
		simd.Combine(simd.Mul, u, u, row)
	case n.op == opSqrt:
		for k := range out {
			out[k] = math.Sqrt(u[k])
		}
	case n.op == opSin && len(x) == blockSize:
		simd.Sin(u, row)
	case n.op == opCos && len(x) == blockSize:
		simd.Cos(u, row)
	case n.op == opExp && len(x) == blockSize:
		simd.Exp(u, row)
	case n.op > opSqrt:
		f := functions[n.op]
		for k := range out {
			out[k] = f(u[k])
		}
	default:
		for k := range out {
			out[k] = n.at(u[k], v[k])
		}
	}
}
