package system

import (
	"context"
	"slices"

	"spps/internal/num"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
	"spps/internal/solver/zeros"
)

// Problem is y' = A(x, λ) y for Order continuous quantities y on an interval, with as many conditions.
// It is not changed by a solve, and its methods may be called from several goroutines.
type Problem struct {
	Lo, Hi float64
	Order  int
	// Terms are the functions of x that A is made of. None is Leading.
	Terms []mesh.Term
	// A is the sum of its Entries and, unless that is nil, of General.
	Entries []Entry
	General General
	// Jumps lie strictly inside the interval, in rising order.
	Jumps []Jump
	// Conditions has Order rows and 2·Order columns, and takes y(Lo) followed by y(Hi) to 0. Its first Left
	// rows hold only y(Lo), the next Tied ones both ends, and the rest only y(Hi).
	Conditions Matrix
	Left, Tied int
	// Open is nil unless an end is singular or infinite. The rows of the conditions that such an end stands for are 0, and
	// the problem is solved only through those that Open makes.
	Open Open
	// Real says that A, the jumps and the conditions are real for real λ.
	Real bool
	// Singular, unless it is nil, returns a *spectrum.SingularError if it cannot show that A, the jumps and the
	// conditions are analytic in λ on the whole box, for every x.
	Singular func(ctx context.Context, box zeros.Rect) error
}

// Place is that of an entry in a matrix.
type Place struct{ Row, Column int }

// Entry is Factor·λ^Power·Terms[Term] at a place of A. Power is not negative.
type Entry struct {
	Place
	Power, Term int
	Factor      complex128
}

// Nodes holds a function at the nodes of a panel.
type Nodes = gauss.Values[complex128]

// General is the part of A that is no polynomial in λ.
type General interface {
	// Places lists its entries, each once.
	Places() []Place
	// Evaluator returns a function for one goroutine. From the values of all terms at the nodes, it sets those of
	// each entry and of its derivative by λ. rounding gets a bound of each entry's absolute error, at its worst
	// node, for terms and a λ that are themselves rounded.
	Evaluator() func(lambda complex128, terms, values, slopes []Nodes, rounding []float64)
}

// Jump is y(X+) = Matrix·y(X-).
type Jump struct {
	X      float64
	Matrix Matrix
}

// Matrix depends on λ alone.
type Matrix interface {
	// At sets all entries and their derivatives by λ, row after row. sizes gets the sum of the moduli of the terms
	// of each entry, or more: num.Eps times that bounds its rounding error.
	At(lambda complex128, values, slopes []complex128, sizes []float64)
}

// Polynomial is the Matrix Σ λᵏ·p[k]. It has at least one term.
type Polynomial [][]complex128

// At implements Matrix.
func (p Polynomial) At(lambda complex128, values, slopes []complex128, sizes []float64) {
	clear(values)
	clear(slopes)
	clear(sizes)
	modulus := num.Abs(lambda)
	for _, term := range slices.Backward(p) {
		for k, entry := range term {
			slopes[k] = slopes[k]*lambda + values[k]
			values[k] = values[k]*lambda + entry
			sizes[k] = sizes[k]*modulus + num.Size(entry)
		}
	}
}
