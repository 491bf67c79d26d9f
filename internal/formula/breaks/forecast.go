package breaks

import (
	"fmt"
	"slices"

	"spps/internal/formula/expr"
	"spps/internal/num"
)

// Switches that are not merged are all decided again on each piece. Their cost is forecast, in time linear
// in the formula, so that a hopeless one is refused before the work is done.
const (
	// maxDecisions bounds such switches times the pieces that they make. Tuned to about twice what a
	// core decides in 30 s, the default time limit.
	maxDecisions = 25_000_000

	// minForecast is the number of switches from which the forecast is made. Tuned: fewer take seconds at most.
	minForecast = 1000

	// measuredPieces is the number of pieces whose length is measured, and termsMargin is how far the
	// estimate from them must pass the limit on terms. Tuned: the lengths of a sum's pieces vary slowly.
	measuredPieces = 16
	termsMargin    = 1.25
)

// forecast fails if the switches of f make too many decisions or terms in (lo, hi).
func (fd *finder) forecast(f *expr.Function, lo, hi float64) error {
	if len(f.Code.Nodes) < minForecast {
		return nil
	}
	tests := unconditionalTests(&f.Code)
	if len(tests) < minForecast {
		return nil
	}
	points := fd.switchPoints(&f.Code, tests, lo, hi)
	if len(tests)*len(points) > maxDecisions {
		return fmt.Errorf("%w: the formula has %d switches to decide on each of %d or more stretches, and the limit is %d in all; give it as breaks and pieces, or as a table",
			ErrTooManyTerms, len(tests), len(points), maxDecisions)
	}
	// Between two measured pieces, each counts as the shorter of them.
	stride, terms, previous := (len(points)-2)/measuredPieces, 0, 0
	for k := 0; stride > 0 && k+1 < len(points) && fd.ctx.Err() == nil; k += stride {
		length := 0
		if piece, err := Resolve(f, points[k], points[k+1]); err == nil {
			length = len(piece.Nodes)
		}
		terms, previous = terms+stride*min(previous, length), length
	}
	if float64(terms) > termsMargin*float64(fd.maxTerms) {
		return tooManyTerms(fd.maxTerms)
	}
	return nil
}

// unconditionalTests lists the tests of the choices that are decided on every piece, whatever the others
// give, and that do not branch themselves.
func unconditionalTests(code *expr.Program) (tests []expr.Ref) {
	reached := make([]bool, len(code.Nodes))
	reached[code.Re], reached[code.Im] = true, true
	for i := len(reached) - 1; i > 0; i-- {
		n := &code.Nodes[i]
		if !reached[i] || !n.Is(expr.Branching) {
			continue
		}
		first, second := operandsInOrder(code, n)
		reached[first] = true
		switch {
		case n.Op == expr.OpChoose && !code.Nodes[first].Is(expr.Branching):
			tests = append(tests, first)
		case n.Op != expr.OpChoose && n.Op != expr.OpMul && n.Op != expr.OpDiv:
			reached[second] = true
		}
	}
	return tests
}

// switchPoints lists points of (lo, hi) at which tests are 0. It stops at an error, which the search will
// meet too, and at the limit on break points.
func (fd *finder) switchPoints(code *expr.Program, tests []expr.Ref, lo, hi float64) (points []float64) {
	source := expr.Builder{Nodes: code.Nodes}
	for _, test := range tests {
		found, err := Find(fd.ctx, &expr.Function{Code: source.Extract(expr.Complex{Re: test}, nil)}, lo, hi, true, fd.limit-len(points), fd.maxTerms)
		if err != nil {
			break
		}
		points = append(points, found...)
	}
	slices.Sort(points)
	return slices.CompactFunc(points, num.SamePoint)
}
