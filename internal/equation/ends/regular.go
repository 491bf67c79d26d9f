package ends

import (
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/equation/ends/frobenius"
	"spps/internal/fault"
	"spps/internal/formula/analytic"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/num"
	"spps/internal/solver/limitcircle"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system"
)

// regularPoint returns the end as a regular singular point, or nil if it is none.
func (p *preparation) regularPoint() (*frobenius.Point, error) {
	if p.chart.Infinite() && !p.termsVary() {
		return nil, nil
	}
	b := analytic.NewBuilder()
	equation, err := p.series(b)
	if err != nil {
		return nil, err
	}
	point := frobenius.Classify(equation, symbolic.Generic)
	if point == nil || !p.Scalar && !point.HasFixedExponents(symbolic.Generic) {
		return nil, nil
	}
	var wavenumber expr.Complex
	if p.Scalar {
		if wavenumber, err = p.logarithmicWavenumber(point); err != nil {
			return nil, err
		}
	}
	factors, err := p.beyondBreaks(slices.Concat(p.Conditions[p.side]...))
	if err != nil {
		return nil, err
	}
	roots, whole := p.Unfolded(b, append(factors, wavenumber))
	if !whole {
		return nil, fault.Refuse(fault.Unsupported, "", `a factor of this condition has no series at its singular end; give "bounded"`)
	}
	equation.Conditions = slices.Collect(slices.Chunk(roots[:len(factors)], p.Problem.Order))
	if last := roots[len(factors)]; p.Scalar {
		equation.Wavenumber = &frobenius.Node{Value: last, Slope: b.Derivatives()[last]}
	}
	equation.Program = b.Program
	return point, nil
}

// series returns the equation for Frobenius's method, without its conditions and its wavenumber.
func (p *preparation) series(b *analytic.Builder) (*frobenius.Equation, error) {
	n := p.Problem.Order
	roots, whole := p.Unfolded(b, slices.Concat(p.outer, p.terms))
	slopes := b.Derivatives()
	e := &frobenius.Equation{
		Chart: p.chart, Order: n, Program: b.Program, Opaque: !whole, Polynomial: p.Problem.General == nil,
		Unknowns: p.Unknowns, Wanted: p.wanted(), Room: math.Abs(p.inner - p.chart.End),
	}
	for k, root := range roots[:n*n] {
		if p.outer[k] != (expr.Complex{}) {
			e.Entries = append(e.Entries, frobenius.Entry{Place: system.Place{Row: k / n, Column: k % n}, Node: frobenius.Node{Value: root, Slope: slopes[root]}})
		}
	}
	for k, term := range p.terms {
		if p.chart.Infinite() {
			term = p.substituted(term, p.Div(p.Constant(p.chart.Outward), expr.X))
		}
		e.Terms = append(e.Terms, frobenius.Term{Node: roots[n*n+k], Piece: p.piece(term)})
	}
	if p.chart.Infinite() {
		return e, nil
	}
	a, err := p.field(p.outer, n)
	e.Formulas = &frobenius.Formulas{Program: a.Program, Entries: a.Roots, Pieces: a.Terms}
	return e, err
}

// wanted returns the number of solutions that are taken at a regular singular point: half of the order. If that is odd, the
// conditions of a regular other end say which way to round, and without them it returns 0.
func (p *preparation) wanted() int {
	switch n := p.Problem.Order; {
	case n%2 == 0:
		return n / 2
	case n > 1 && !p.Open[1-p.side] && (p.Given == n/2 || p.Given == n/2+1):
		return p.Given
	}
	return 0
}

// logarithmicWavenumber returns the k of a regular singular point, where the normal form has the solutions d^(1/2 ∓ ik) in
// the distance d, or in 1/|x|.
func (p *preparation) logarithmicWavenumber(point *frobenius.Point) (expr.Complex, error) {
	square, err := p.squareOfWavenumber(point)
	if err != nil {
		return square, err
	}
	value, constant := p.ValueOf(square)
	if p.Likes[p.side] != nil {
		if !constant {
			return square, limitcircle.RefuseLimitPoint(mesh.Side(p.side))
		}
		return p.Number(1i * cmplx.Sqrt(-value)), nil // this solution only shows how far the formulas are smooth
	}
	if constant && p.Outgoing[p.side] && imag(value) == 0 && real(value) <= 0 {
		return square, fault.Refuse(fault.IllPosed, "", `no wave travels towards this singular end, where the solutions go as real powers; give "bounded"`)
	}
	return p.wavenumber(square, !p.termsVary())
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
