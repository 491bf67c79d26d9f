// Package symbolic takes the eigenvalue and the deltas out of an expression, which leaves ordinary
// functions of x.
//
// A [Space] holds expressions on one interval. [Space.Powers] writes one as Σ λᵏ fₖ(x), and a [Lowering] any
// other as an analytic function of λ and of functions of x. [Space.Deltas] parts
// one into a function and point masses: those of delta(…), and those in the derivative of a function that
// jumps. Only here is it known whether a function does jump, so the parser leaves a symbol for every
// derivative of one that branches. A product of a delta and a jump has no meaning, and is refused.
package symbolic

import (
	"context"
	"errors"

	"spps/internal/fault"
	"spps/internal/formula/algebra"
	"spps/internal/formula/breaks"
	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
	"spps/internal/formula/spline"
)

// Limits bounds the work in a Space.
type Limits struct {
	// Breaks and Terms are as for breaks.Find.
	Breaks, Terms int
}

// Space builds expressions on an interval. It serves one goroutine.
type Space struct {
	expr.ComplexBuilder
	Context context.Context
	Ends    [2]float64
	Limits  Limits

	// unit is the node of the constant 1, once that has been asked for.
	unit   expr.Ref
	powers map[expr.Ref][]Monomial
	combs  map[expr.Ref][]spike
	// tidy holds the expressions that Tidied has returned, without their constant factors.
	tidy map[expr.Complex]bool
	// multiples and runs are the storage of Linear.
	multiples []multiple
	runs      [][2]int
	// monomials is storage from which sums of one term are cut.
	monomials []Monomial
}

// usualNodes is room for the expressions of an equation written by hand (tuned).
const usualNodes = 64

// NewSpace returns an empty space on the interval from lo to hi.
func NewSpace(ctx context.Context, lo, hi float64, limits Limits) *Space {
	s := &Space{Context: ctx, Ends: [2]float64{lo, hi}, Limits: limits}
	s.Nodes = make([]expr.Node, 0, usualNodes)
	s.Reset()
	return s
}

// one is Constant(1) without its search among the nodes.
func (s *Space) one() expr.Ref {
	if s.unit == expr.Zero {
		s.unit = s.Constant(1)
	}
	return s.unit
}

// Derivative makes that of z in the sense of distributions.
func (s *Space) Derivative(z expr.Complex) expr.Complex {
	if _, constant := s.ValueOf(z); constant {
		return expr.Complex{}
	}
	return s.Builder.Derivative(z)
}

// Function returns z on its own.
func (s *Space) Function(z expr.Complex) *expr.Function {
	code := s.Extract(z, nil)
	f := &expr.Function{Code: code, Size: len(code.Nodes)}
	// A list of pieces that stands alone is searched piece by piece, which is faster.
	if re := &code.Nodes[code.Re]; re.Op == expr.OpLookup && re.Value == 0 && code.Nodes[re.Args[0]].Op == expr.OpX && z.IsReal() {
		if parts, ok := code.Tables[re.Table].(*expr.Piecewise); ok && parts.Original == nil && parts.IsReal() {
			f.Pieces = parts
		}
	}
	return f
}

// Piece makes a piece, which holds no branches.
func (s *Space) Piece(p *eval.Piece) expr.Complex {
	return s.Substitute(&expr.Function{Code: expr.Program(*p)}, expr.X)
}

// Simplified returns z with common factors and equal terms cancelled, unless it branches.
func (s *Space) Simplified(z expr.Complex) expr.Complex {
	if _, constant := s.ValueOf(z); constant || s.Has(z, expr.Branching|expr.Symbolic) {
		return z
	}
	piece := eval.Piece(s.Extract(z, nil))
	return s.Piece(algebra.Scaled(1, &piece))
}

// Limit returns the limit of z at x from the side on which other lies, as breaks.Limit does.
func (s *Space) Limit(z expr.Complex, x, other float64) (complex128, error) {
	return s.limit(z, x, other, false)
}

// AtEnd returns the limit of z at the left (0) or right (1) end. Terms that cancel there do so exactly.
func (s *Space) AtEnd(z expr.Complex, side int) (complex128, error) {
	return s.limit(z, s.Ends[side], s.Ends[1-side], true)
}

// limit is Limit, which with simplify set first cancels equal terms.
func (s *Space) limit(z expr.Complex, x, other float64, simplify bool) (complex128, error) {
	if value, constant := s.ValueOf(z); constant {
		return value, nil
	}
	piece, err := breaks.Outer(s.Context, s.Function(z), x, other)
	if err != nil {
		return 0, s.Refusal(err)
	}
	if _, constant := piece.Constant(); simplify && !constant {
		piece = algebra.Scaled(1, piece)
	}
	return breaks.Limit(piece, x, other), nil
}

// Refusal gives an error of the search for break points its code.
func (s *Space) Refusal(err error) error {
	code := fault.LimitExceeded
	switch {
	case s.Context.Err() != nil:
		return s.Context.Err()
	case errors.Is(err, breaks.ErrUnresolved):
		code = fault.Unresolved
	case errors.Is(err, spline.ErrUncovered):
		code = fault.IllPosed
	}
	return fault.Refuse(code, "", "%v", err)
}

// CheckSize refuses a space that has outgrown its limit, and returns the error of its context.
func (s *Space) CheckSize() error { return s.checkCount(len(s.Nodes)) }

func (s *Space) checkCount(nodes int) error {
	// Derived: a node takes three times its own 32 bytes while it is being built.
	const overhead = 4
	if nodes > s.Limits.Terms/overhead {
		return fault.Refuse(fault.LimitExceeded, "", "with its derivatives written out, this passes the limit of %d terms; shorten the functions that are differentiated", s.Limits.Terms/overhead)
	}
	return s.Context.Err()
}
