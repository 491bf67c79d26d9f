package eval

import (
	"sync"

	"spps/internal/formula/ball"
	"spps/internal/formula/expr"
	"spps/internal/formula/interval"
	"spps/internal/num"
	"spps/internal/simd"
)

// Piece is a formula between two break points: an analytic expression with no branches left. Points
// where it has no value give NaN or an infinity. It is immutable, and borrows its working storage.
type Piece expr.Program

// workspace is the storage that the methods of a Piece borrow, an entry for each node.
type workspace struct {
	rows         []expr.Block
	boxes        []interval.Box
	estimates    []estimate
	increments   []increment
	bounds       []boundedBlock
	nearBounds   []nearBound
	anchorBounds []bounded
	wide         []ball.Ball
	inherits     []bool
	unmoved      []ball.Ball
	balls        []ball.Ball
	roughs       []rough
	extents      []extent
	logBounds    []float64
	shifts       []float64
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// Resize is num.Resize in place.
func Resize[T any](buffer *[]T, n int) []T {
	*buffer = num.Resize(*buffer, n)
	return *buffer
}

// Constant returns the value of a piece that does not depend on x.
func (p *Piece) Constant() (value complex128, ok bool) {
	re, im := &p.Nodes[p.Re], &p.Nodes[p.Im]
	if re.Op != expr.OpConstant || im.Op != expr.OpConstant {
		return 0, false
	}
	return complex(re.Value, im.Value), true
}

// Regular reports whether no operation of the piece can be singular at a real x.
func (p *Piece) Regular() bool { return !(*expr.Program)(p).Has(expr.Singular) }

// Eval writes the values at x to re and im, which must be as long as x; im may be nil. Values that
// overflow, underflow or cancel inside are found again as by Accurate, to a few roundings of the largest
// in their block, or to floor if that is more. Eval reports whether any block needed a closer look.
func (p *Piece) Eval(x []float64, floor float64, re, im []float64) (repaired bool) {
	work := workspaces.Get().(*workspace)
	rows := Resize(&work.rows, len(p.Nodes))
	for start := 0; start < len(x); start += expr.BlockSize {
		block := x[start:min(start+expr.BlockSize, len(x))]
		p.evalBlock(block, rows)
		sound := p.blockLooksSound(block, floor, work)
		var points expr.Block // since re may be x itself
		if !sound {
			copy(points[:], block)
		}
		copy(re[start:start+len(block)], rows[p.Re][:])
		var imBlock []float64
		if im != nil {
			imBlock = im[start : start+len(block)]
			copy(imBlock, rows[p.Im][:])
		}
		if !sound {
			repaired = true
			p.repairBlock(points[:len(block)], floor, re[start:], imBlock, work)
		}
	}
	workspaces.Put(work)
	return repaired
}

// evalBlock sets the row of each node to its values at up to a block of points.
func (p *Piece) evalBlock(block []float64, rows []expr.Block) {
	for i := range p.Nodes {
		switch n := &p.Nodes[i]; n.Op {
		case expr.OpConstant:
			simd.Fill(n.Value, &rows[i])
		case expr.OpX:
			copy(rows[i][:], block)
		default:
			n.Op.Operator().Block(&rows[i], &rows[n.Args[0]], &rows[n.Args[1]], len(block), n.Value)
		}
	}
}
