package solver

import (
	"cmp"
	"context"
	"math/cmplx"
	"slices"
)

// BreakKind says what happens at a Break.
type BreakKind int

// The kinds of break, of which a later one hides an earlier one at the same point.
const (
	// Kink is a point where a coefficient is not analytic and does not jump, such as a row of a table.
	Kink BreakKind = iota
	Jump
	// Joint is an interface or a delta.
	Joint
)

// Break is a point at which a solution is not analytic.
type Break struct {
	X    float64
	Kind BreakKind
}

// Breaks lists, in rising order, those in (lo, hi) of a problem or, if that is nil, of a system. A coefficient
// with more than limit, or whose break points cannot be listed, adds none; complete is then false.
func Breaks(ctx context.Context, problem *Problem, system *System, lo, hi float64, limit int) (list []Break, complete bool) {
	var coefficients []Coefficient
	if problem != nil {
		coefficients = append(coefficients, problem.P, problem.Q, problem.R)
		for _, joint := range problem.Interfaces {
			list = append(list, Break{joint.X, Joint})
		}
	} else if system != nil {
		lo, hi = max(lo, system.Lo), min(hi, system.Hi)
		for _, term := range system.Terms {
			coefficients = append(coefficients, term.Coefficient)
		}
		for _, jump := range system.Jumps {
			list = append(list, Break{jump.X, Joint})
		}
	}
	list, complete = slices.DeleteFunc(list, func(b Break) bool { return b.X <= lo || b.X >= hi }), true
	for k := 0; k < len(coefficients) && lo < hi; k++ {
		found, err := breaksOf(ctx, coefficients[k], lo, hi, limit)
		list, complete = append(list, found...), complete && err == nil
	}
	slices.SortFunc(list, func(a, b Break) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(b.Kind, a.Kind)) })
	return slices.CompactFunc(list, func(a, b Break) bool { return a.X == b.X }), complete
}

func breaksOf(ctx context.Context, coefficient Coefficient, lo, hi float64, limit int) (list []Break, err error) {
	points, err := coefficient.Breaks(ctx, lo, hi, false, limit)
	if err != nil || len(points) == 0 {
		return nil, err
	}
	var left Piece
	for _, end := range append(slices.Clip(points), hi) {
		right, err := coefficient.Piece(lo, end)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if left != nil {
			list = append(list, Break{lo, breakBetween(left, right, lo)})
		}
		left, lo = right, end
	}
	return list, nil
}

// breakBetween tells a jump at x from a kink, a row of a table or a pole.
func breakBetween(left, right Piece, x float64) BreakKind {
	// leastJump is far above rounding, and far below what would show in a curve.
	const leastJump, noiseMargin = 1e-9, 8
	value := func(piece Piece) complex128 {
		var offset, re, im [1]float64
		piece.EvalNear(x, offset[:], 0, re[:], im[:])
		return complex(re[0], im[0])
	}
	if a, b := value(left), value(right); cmplx.Abs(a-b) > leastJump*max(cmplx.Abs(a), cmplx.Abs(b))+noiseMargin*(left.Noise(x)+right.Noise(x)) {
		return Jump
	}
	return Kink
}
