package formula

import (
	"math"
	"slices"
)

// piecewise is the lookup made of formulas.
type piecewise struct {
	breaks levels
	pieces []*Formula

	// written, if set, is the sum that the pieces stand for. It alone has the values at the breaks.
	written *Formula
}

func (p *piecewise) knots() *levels { return &p.breaks }

func (p *piecewise) at(b *builder, k int, part float64, u ref) ref {
	return b.substitute(p.stretch(k, true), u).part(part)
}

// stretch returns the formula that holds between break k-1 and break k, or at one point from the first on.
func (p *piecewise) stretch(k int, atPoint bool) *Formula {
	if atPoint && p.written != nil {
		return p.written
	}
	return p.pieces[k]
}

// Piecewise returns the formula that is pieces[k] from breaks[k-1] to breaks[k]. The breaks must be
// in rising order and one fewer than the pieces, or the result is NaN everywhere.
func Piecewise(breaks []float64, pieces []*Formula) *Formula {
	if len(pieces) != len(breaks)+1 || !slices.IsSorted(breaks) || slices.ContainsFunc(breaks, math.IsNaN) ||
		slices.Contains(pieces, nil) {
		return Constant(complex(math.NaN(), 0))
	}
	if len(breaks) == 0 {
		return pieces[0]
	}
	parts := &piecewise{breaks: levels{list: slices.Clone(breaks)}, pieces: slices.Clone(pieces)}
	isReal, longest := true, 0
	for _, piece := range pieces {
		isReal = isReal && piece.IsReal()
		longest = max(longest, piece.size)
	}
	// One piece is written out at a time, so the longest is what a use of the whole can cost.
	f := lookupFormula(parts, isReal, longest+1)
	f.parts = parts
	return f
}

// lookupFormula returns the formula table(x).
func lookupFormula(table lookup, isReal bool, size int) *Formula {
	var b builder
	b.reset()
	z := pair{re: b.lookUp(table, 0, variable)}
	if !isReal {
		z.im = b.lookUp(table, 1, variable)
	}
	return &Formula{whole: Piece{b.extract(z, nil)}, size: size}
}
