package breaks

import (
	"context"
	"math"
	"slices"

	"spps/internal/formula/expr"
	"spps/internal/num"
)

// A selection takes one of K operands at each x: the largest, the smallest, or the first whose condition
// holds. Deciding all of it on each of its pieces would cost K², so it is decided once, by halves.
const (
	// minSelected is the number of operands from which merging a selection is faster (tuned).
	minSelected = 16

	// knotsPerSelected bounds the knots of a selection, as a multiple of its operands, so that the length
	// of a formula still bounds its memory. Tuned: it admits curves that cross several times.
	knotsPerSelected = 16
)

// MergeSelections returns a function with the values of f on (lo, hi), in which each long max, min or chain
// of conditions is a look-up of the operand that it selects. One that cannot be decided on the whole
// interval is left as it is written. The result is f itself if nothing was merged.
func MergeSelections(ctx context.Context, f *expr.Function, lo, hi float64) *expr.Function {
	switch {
	case !(lo < hi):
		return f
	case f.Pieces != nil:
		return mergeInPieces(ctx, f, lo, hi)
	case len(f.Code.Nodes) < 2*minSelected || !f.Code.Has(expr.Branching):
		return f
	}
	s := selector{ctx: ctx, lo: lo, hi: hi, source: expr.Builder{Nodes: f.Code.Nodes, Tables: f.Code.Tables}}
	result := expr.Builder{Nodes: slices.Clone(f.Code.Nodes), Tables: slices.Clone(f.Code.Tables)}
	x := expr.Ref(slices.IndexFunc(f.Code.Nodes, func(n expr.Node) bool { return n.Op == expr.OpX }))

	// Operands come before their users, so the outermost selections are met first.
	s.inner = make([]bool, len(f.Code.Nodes))
	needed := make([]bool, len(f.Code.Nodes))
	needed[f.Code.Re], needed[f.Code.Im] = true, true
	for i := len(needed) - 1; i > 0 && ctx.Err() == nil; i-- {
		n := &result.Nodes[i]
		if !needed[i] {
			continue
		}
		if parts := s.merge(expr.Ref(i)); parts != nil {
			*n = expr.Node{Op: expr.OpLookup, Traits: n.Traits, Args: [4]expr.Ref{x}, Table: int32(len(result.Tables))}
			result.Tables = append(result.Tables, parts)
		}
		for _, arg := range n.Args {
			needed[arg] = true
		}
	}
	if len(result.Tables) == len(f.Code.Tables) {
		return f
	}
	merged := *f
	merged.Code = result.Extract(expr.Complex{Re: f.Code.Re, Im: f.Code.Im}, nil)
	return &merged
}

func mergeInPieces(ctx context.Context, f *expr.Function, lo, hi float64) *expr.Function {
	knots, pieces := f.Pieces.Breaks.List, slices.Clone(f.Pieces.Pieces)
	for k, piece := range pieces {
		from, to := lo, hi
		if k > 0 {
			from = max(lo, knots[k-1])
		}
		if k < len(knots) {
			to = min(hi, knots[k])
		}
		pieces[k] = MergeSelections(ctx, piece, from, to)
	}
	if slices.Equal(pieces, f.Pieces.Pieces) {
		return f
	}
	joined := expr.Join(knots, pieces)
	return &joined
}

// selection is a Switched whose pieces are operands. A nil piece says that no condition holds.
type selection = Switched[*expr.Function]

// selector merges the selections of one program on (lo, hi).
type selector struct {
	ctx     context.Context
	lo, hi  float64
	source  expr.Builder
	inner   []bool // the node is part of a selection that has been tried
	scratch expr.ComplexBuilder

	maxKnots int  // of the selection in hand
	failed   bool // it cannot be merged
}

// undefined is selected where a condition or a comparison has no value.
var undefined = expr.Constant(complex(math.NaN(), 0))

// merge returns the look-up that equals node u, or nil if u is no long selection or cannot be decided.
func (s *selector) merge(u expr.Ref) *expr.Piecewise {
	if s.inner[u] {
		return nil
	}
	s.failed = false
	var total selection
	if sign, _, _ := s.asExtremum(u); sign != 0 {
		total = s.mergeExtremum(u, sign)
	} else {
		total = s.mergeChain(u)
	}
	if s.failed || len(total.Pieces) == 0 {
		return nil
	}
	return &expr.Piecewise{Breaks: expr.Levels{List: total.Knots}, Pieces: total.Pieces, Original: s.extract(u)}
}

// asExtremum returns the sign 1 if u is max(a, b), -1 if it is min(a, b), and else 0.
func (s *selector) asExtremum(u expr.Ref) (sign float64, a, b expr.Ref) {
	n := &s.source.Nodes[u]
	if n.Op != expr.OpChoose {
		return 0, a, b
	}
	a, b = n.Args[0], expr.Zero // the test is a - b
	switch test := &s.source.Nodes[a]; {
	case n.Args[2] == a:
	case test.Op == expr.OpSub:
		a, b = test.Args[0], test.Args[1]
	case test.Op == expr.OpNeg:
		a, b = expr.Zero, test.Args[0]
	}
	switch [3]expr.Ref(n.Args[1:]) {
	case [3]expr.Ref{b, a, a}:
		sign = 1
	case [3]expr.Ref{a, a, b}:
		sign = -1
	}
	return sign, a, b
}

// mergeExtremum merges the max or min at u, with those of the same sign that are nested in it.
func (s *selector) mergeExtremum(u expr.Ref, sign float64) (total selection) {
	var operands []expr.Ref
	seen := map[expr.Ref]bool{}
	for stack := []expr.Ref{u}; len(stack) > 0; {
		u, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if seen[u] {
			continue
		}
		seen[u] = true
		if own, a, b := s.asExtremum(u); own == sign {
			s.inner[u], stack = true, append(stack, b, a)
		} else {
			operands = append(operands, u)
		}
	}
	if len(operands) < minSelected {
		return total
	}
	s.maxKnots = knotsPerSelected * len(operands)
	functions := make([]selection, len(operands))
	for k, operand := range operands {
		functions[k].Extend(s.lo, s.extract(operand))
	}
	return MergeByHalves(functions, func(result *selection, a, b *expr.Function, lo, hi float64) {
		bySign := [3]*expr.Function{b, a, a}
		if sign < 0 {
			bySign = [3]*expr.Function{a, a, b}
		}
		s.selectBySign(result, a, b, bySign, max(lo, s.lo), min(hi, s.hi))
	})
}

// mergeChain merges c ? a : d ? b : ... from u on.
func (s *selector) mergeChain(u expr.Ref) (total selection) {
	var links []*expr.Node
	for n := &s.source.Nodes[u]; n.Op == expr.OpChoose && n.Args[1] == n.Args[3] && !s.inner[u]; n = &s.source.Nodes[u] {
		s.inner[u], links, u = true, append(links, n), n.Args[2]
	}
	if len(links) < minSelected {
		return total
	}
	s.maxKnots = knotsPerSelected * len(links)
	functions, zero, knots := make([]selection, len(links)+1), expr.Constant(0), 0
	for k, link := range links {
		value := s.extract(link.Args[1])
		s.selectBySign(&functions[k], s.extract(link.Args[0]), &zero, [3]*expr.Function{value, nil, value}, s.lo, s.hi)
		if knots += len(functions[k].Knots); s.failed || knots > s.maxKnots {
			return total
		}
	}
	functions[len(links)].Extend(s.lo, s.extract(u))
	return MergeByHalves(functions, func(result *selection, first, second *expr.Function, lo, _ float64) {
		if first == nil {
			first = second
		}
		s.extend(result, lo, first)
	})
}

// selectBySign extends result on (lo, hi) by bySign[0], [1] or [2] where a is below, at or above b. An
// interval within rounding of a point is left to its neighbours.
func (s *selector) selectBySign(result *selection, a, b *expr.Function, bySign [3]*expr.Function, lo, hi float64) {
	if len(result.Pieces) > 0 && (s.failed || !num.Apart(lo, hi)) {
		return
	}
	if s.failed {
		result.Extend(lo, &undefined) // MergeByHalves needs a piece
		return
	}
	c := &s.scratch
	c.Reset()
	side := &expr.Function{Code: c.Extract(c.Compare([3]float64{0, 1, 2}, c.Substitute(a, expr.X), c.Substitute(b, expr.X)), nil)}
	points, err := Find(s.ctx, side, lo, hi, false, s.maxKnots, math.MaxInt)
	if err != nil {
		s.failed = true
		s.extend(result, lo, &undefined)
		return
	}
	for _, end := range append(points, hi) {
		selected := &undefined
		if piece, err := Resolve(side, lo, end); err != nil {
			s.failed = true
		} else if k, _ := piece.Constant(); !math.IsNaN(real(k)) {
			selected = bySign[int(real(k))]
		}
		s.extend(result, lo, selected)
		lo = end
	}
}

// extend lets result be piece from lo on.
func (s *selector) extend(result *selection, lo float64, piece *expr.Function) {
	if n := len(result.Pieces); n == 0 || result.Pieces[n-1] != piece {
		result.Extend(lo, piece)
	}
	s.failed = s.failed || len(result.Knots) > s.maxKnots
}

func (s *selector) extract(u expr.Ref) *expr.Function {
	return &expr.Function{Code: s.source.Extract(expr.Complex{Re: u}, nil)}
}
