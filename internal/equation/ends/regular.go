package ends

import (
	"math/cmplx"
	"slices"

	"spps/internal/equation/ends/frobenius"
	"spps/internal/fault"
	"spps/internal/formula/analytic"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/num"
	"spps/internal/solver/system"
)

// regularPoint returns the end as a regular singular point, or nil if it is none.
func (p *preparation) regularPoint() (*frobenius.Point, error) {
	if p.chart.Infinite() && !slices.ContainsFunc(p.terms, func(z expr.Complex) bool { return p.Varies(z.Re) }) {
		return nil, nil
	}
	equation := p.series(expr.Complex{})
	if equation == nil {
		return nil, nil
	}
	point := frobenius.Classify(equation, symbolic.Generic)
	if point == nil {
		return nil, nil
	}
	var wavenumber expr.Complex
	if p.Scalar {
		var err error
		if wavenumber, err = p.logarithmicWavenumber(point); err != nil {
			return nil, err
		}
	}
	if equation = p.series(wavenumber); equation == nil {
		return nil, fault.Refuse(fault.Unsupported, "", `a factor of this condition has no series at its singular end; give "bounded"`)
	}
	return frobenius.Classify(equation, symbolic.Generic), nil
}

// series returns the equation for Frobenius's method, or nil if it holds a function without a series.
func (p *preparation) series(wavenumber expr.Complex) *frobenius.Equation {
	n, b := p.Problem.Order, analytic.NewBuilder()
	conditions, err := p.beyondBreaks(slices.Concat(p.Conditions[p.side]...))
	roots, ok := p.Unfolded(b, slices.Concat(p.outer, p.terms, conditions, []expr.Complex{wavenumber}))
	if !ok || err != nil {
		return nil
	}
	slopes := b.Derivatives()
	e := &frobenius.Equation{Chart: p.chart, Order: n, Program: b.Program, Unknowns: p.Unknowns}
	for k, root := range roots[:n*n] {
		if root != 0 {
			e.Entries = append(e.Entries, frobenius.Entry{Place: system.Place{Row: k / n, Column: k % n}, Node: frobenius.Node{Value: root, Slope: slopes[root]}})
		}
	}
	for k, term := range p.terms {
		if p.chart.Infinite() {
			term = p.Substitute(&expr.Function{Code: p.Extract(term, nil)}, p.Div(p.Constant(p.chart.Outward), expr.X))
		}
		e.Terms = append(e.Terms, frobenius.Term{Node: roots[n*n+k], Piece: p.piece(term)})
	}
	for factors := range slices.Chunk(roots[n*n+len(p.terms):len(roots)-1], n) {
		var condition []frobenius.Summand
		for component, factor := range factors {
			condition = append(condition, frobenius.Summand{Component: component, Factor: factor})
		}
		e.Conditions = append(e.Conditions, condition)
	}
	if last := roots[len(roots)-1]; p.Scalar {
		e.Wavenumber = &frobenius.Node{Value: last, Slope: slopes[last]}
	}
	return e
}

// logarithmicWavenumber returns the k of a regular singular point, where the normal form has the solutions d^(1/2 ∓ ik) in
// the distance d, or in 1/|x|.
func (p *preparation) logarithmicWavenumber(point *frobenius.Point) (expr.Complex, error) {
	square, err := p.squareOfWavenumber(point)
	if err != nil {
		return square, err
	}
	if value, constant := p.ValueOf(square); constant && p.Outgoing[p.side] && imag(value) == 0 && real(value) <= 0 {
		return square, fault.Refuse(fault.IllPosed, "", `no wave travels towards this singular end, where the solutions go as real powers; give "bounded"`)
	}
	return p.wavenumber(square)
}

// squareOfWavenumber returns k² as a function of λ. The series give it at any one λ. Unless those values are all the same, it is
// the limit of d²Q - 1/4, which must agree with them.
func (p *preparation) squareOfWavenumber(point *frobenius.Point) (expr.Complex, error) {
	// Tuned: a limit that was 0/0 has a few hundred roundings. The second λ is far from the first, so that a small term shows.
	const quarter, rounding, far = 0.25, 512 * num.Eps, 0x1p60
	lambdas := [...]complex128{symbolic.Generic, symbolic.Generic * 1i, symbolic.Generic * far}
	var values [len(lambdas)]complex128
	for k, lambda := range lambdas {
		values[k] = point.SquareOfWavenumber(lambda)
	}
	differ := func(a, b complex128) bool { return cmplx.Abs(a-b) > rounding*(quarter+cmplx.Abs(b)) }
	if first := values[0]; num.Finite(first) && !differ(values[1], first) && !differ(values[2], first) {
		if !differ(first, complex(real(first), 0)) {
			first = complex(real(first), 0)
		}
		if !differ(first, 0) {
			first = 0
		}
		return p.Number(first), nil
	}
	q, _ := normalForm(p.Space, p.outer)
	distance := expr.X
	if !p.chart.Infinite() {
		distance = p.Distance(p.chart.End).Re
	}
	limit, err := p.LimitAtEnd(p.Distributed(p.Raise(distance, 2), q), p.side)
	if err != nil {
		return limit, err
	}
	square := p.Difference(limit, p.Number(quarter))
	if monomials, err := p.Powers(square); err == nil && len(monomials) > 0 && monomials[0].Power == 0 {
		if value, _ := p.ValueOf(monomials[0].Coefficient); !differ(value, 0) {
			square = p.Polynomial(monomials[1:])
		}
	}
	for k, lambda := range lambdas {
		if at, err := p.ValueAt(square, lambda); err != nil || differ(at.Value, values[k]) || k == 0 && !num.Finite(at.Value-values[k]) {
			return square, fault.Refuse(fault.Unsupported, "", "how the exponents at this singular end depend on the eigenvalue cannot be read off the formulas; write the most singular term on its own, or end the interval a little short of it")
		}
	}
	return square, nil
}
