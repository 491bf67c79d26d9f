package ends

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/equation/ends/chart"
	"spps/internal/equation/ends/frobenius"
	"spps/internal/equation/ends/tail"
	"spps/internal/equation/singular"
	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/formula/analytic"
	"spps/internal/formula/breaks"
	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/num"
	"spps/internal/num/cmat"
	"spps/internal/solver/system"
)

// Statement is a system with its open ends, as expressions of one space.
type Statement struct {
	*symbolic.Space
	Problem *system.Problem
	// A holds the matrix row after row, without deltas. Terms holds those of the problem, and Formulas the same as written out.
	A        []expr.Complex
	Terms    []expr.Ref
	Formulas []*formula.Formula
	// Unknowns lists the components that are the user's unknowns. Scalar says that this is one equation of second order.
	Unknowns []int
	Scalar   bool
	// Open marks the singular and infinite ends. Conditions holds those that were given there, each with a factor for every component.
	Open, Outgoing [2]bool
	Conditions     [2][][]expr.Complex
	// Given counts the other conditions.
	Given int
	// Singular gets the cuts and the continua that are known in closed form.
	Singular *singular.Set
}

// New returns the ends of a statement. Its error is a *fault.Refusal, or that of the space's context.
func New(s *Statement) (*Ends, error) {
	e := &Ends{problem: s.Problem, terms: s.Formulas, mostTerms: s.Limits.Terms, given: s.Given, outgoing: s.Outgoing[0] || s.Outgoing[1]}
	var points []float64
	for _, jump := range s.Problem.Jumps {
		points = append(points, jump.X)
	}
	for _, term := range s.Formulas {
		found, err := term.BreaksWithin(s.Context, s.Ends[0], s.Ends[1], false, s.Limits.Breaks, s.Limits.Terms)
		if err != nil {
			return nil, s.Refusal(err)
		}
		points = append(points, found...)
	}
	e.sides[0].lastBreak, e.sides[1].lastBreak = slices.Min(append(points, s.Ends[1])), slices.Max(append(points, s.Ends[0]))
	for k, open := range s.Open {
		if !open {
			continue
		}
		p := &preparation{Statement: s, side: k, chart: chart.Chart{End: s.Ends[k], Outward: float64(2*k - 1)}, inner: e.sides[k].lastBreak}
		if len(points) > 0 && p.chart.Infinite() {
			p.span = slices.Max(points) - slices.Min(points)
		}
		if err := cmp.Or(p.classify(&e.sides[k]), s.CheckSize()); err != nil {
			return nil, atSide(k, err)
		}
	}
	return e, nil
}

// preparation is the work on one end.
type preparation struct {
	*Statement
	side  int
	chart chart.Chart
	// inner is the point from which on nothing branches, and span the extent of all break points.
	inner, span float64
	// outer holds A and the terms there.
	outer, terms []expr.Complex
}

// beyondBreaks returns expressions with their branches decided as they are beside the end.
func (p *preparation) beyondBreaks(list []expr.Complex) (decided []expr.Complex, err error) {
	decided = slices.Clone(list)
	for k := 0; k < len(list) && err == nil; k++ {
		decided[k], err = p.OnStretch(list[k], min(p.inner, p.chart.End), max(p.inner, p.chart.End))
	}
	return decided, err
}

// inChart returns a function of x as one of t.
func (p *preparation) inChart(z expr.Complex) expr.Complex {
	return p.Substitute(&expr.Function{Code: p.Extract(z, nil)}, p.chart.Variable(&p.Builder))
}

func (p *preparation) piece(z expr.Complex) *eval.Piece { return new(eval.Piece(p.Extract(z, nil))) }

func (p *preparation) classify(s *side) (err error) {
	for _, term := range p.Terms {
		p.terms = append(p.terms, expr.Complex{Re: term})
	}
	if p.terms, err = p.beyondBreaks(p.terms); err != nil {
		return err
	}
	if p.outer, err = p.beyondBreaks(p.A); err != nil {
		return err
	}
	if s.point, err = p.regularPoint(); s.point != nil || err != nil {
		return err
	}
	s.tail, err = p.tail()
	return err
}

// regularPoint returns the end as a regular singular point, or nil if it is none.
func (p *preparation) regularPoint() (*frobenius.Point, error) {
	if p.chart.Infinite() && !slices.ContainsFunc(p.terms, func(z expr.Complex) bool { return p.Varies(z.Re) }) {
		return nil, nil
	}
	equation := p.series(expr.Complex{})
	if equation == nil || frobenius.Classify(equation, symbolic.Generic) == nil {
		return nil, nil
	}
	var wavenumber expr.Complex
	if p.Scalar {
		var err error
		if wavenumber, err = p.logarithmicWavenumber(); err != nil {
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
func (p *preparation) logarithmicWavenumber() (expr.Complex, error) {
	q, _ := normalForm(p.Space, p.outer)
	distance := expr.Complex{Re: expr.X}
	if !p.chart.Infinite() {
		distance = p.Distance(p.chart.End)
	}
	limit, err := p.LimitAtEnd(p.Collected(p.Times(distance, distance, q)), p.side)
	if err != nil {
		return limit, err
	}
	// Tuned: a limit that was 0/0 has a few hundred roundings, and 1/4 is the usual one.
	const quarter, rounding = 0.25, 512 * num.Eps
	square := p.Difference(limit, p.Number(quarter))
	if monomials, err := p.Powers(square); err == nil && len(monomials) > 0 && monomials[0].Power == 0 {
		if value, _ := p.ValueOf(monomials[0].Coefficient); cmplx.Abs(value) <= rounding*quarter {
			square = p.Polynomial(monomials[1:])
		}
	}
	if value, constant := p.ValueOf(square); constant && p.Outgoing[p.side] && imag(value) == 0 && real(value) <= 0 {
		return limit, fault.Refuse(fault.IllPosed, "", `no wave travels towards this singular end, where the solutions go as real powers; give "bounded"`)
	}
	return p.wavenumber(square)
}

// wavenumber returns the root k of the solution that is wanted, and adds where it is singular.
func (p *preparation) wavenumber(square expr.Complex) (k expr.Complex, err error) {
	l, note := p.Lowering(), ""
	if p.Outgoing[p.side] {
		k, note = OutgoingRoot(p.Space, square), "the cut of the outgoing wave towards the "+sideNames[p.side]+" end"
		if slices.ContainsFunc(p.terms, func(z expr.Complex) bool { return p.Varies(z.Re) }) {
			l.Lower(p.Sqrt(p.Times(p.Number(-1i), k)))
		}
	} else {
		if value, constant := p.ValueOf(square); constant && imag(value) == 0 && real(value) > 0 {
			return k, fault.Refuse(fault.IllPosed, "", `every solution oscillates for ever towards this end, whatever the eigenvalue is; give "outgoing", or end the interval sooner`)
		}
		k, note = p.Times(p.Number(1i), p.Sqrt(p.Negative(square))), fmt.Sprintf(tail.NoDecay, sideNames[p.side])+tail.OrOutgoing
	}
	l.Lower(k)
	return k, p.Singular.AddNamed(p.Space, l, note)
}

// OutgoingRoot returns the k of an outgoing wave from its square: a positive multiple of λ if it can be, and else the root with
// Re k + Im k > 0.
func OutgoingRoot(s *symbolic.Space, square expr.Complex) expr.Complex {
	if monomials, err := s.Powers(square); err == nil && len(monomials) == 1 && monomials[0].Power == 2 {
		if factor, _ := s.ValueOf(monomials[0].Coefficient); real(factor) > 0 && num.Cancelled(imag(factor), real(factor)) == 0 {
			return s.Times(s.Number(complex(math.Sqrt(real(factor)), 0)), expr.Complex{Re: s.Eigenvalue()})
		}
	}
	return s.Times(s.Number(cmplx.Sqrt(1i)), s.Sqrt(s.Times(s.Number(-1i), square)))
}

// normalForm returns the Q of v″ + Q v = 0 for a matrix A of order 2, and the matrix that takes y to v and v' but for a common factor.
func normalForm(s *symbolic.Space, a []expr.Complex) (q expr.Complex, gauge []expr.Complex) {
	half := s.Collected(s.Times(s.Number(0.5), s.Difference(s.Difference(a[0], a[3]), logSlope(s, a[1]))))
	q = s.Negative(s.Sum(s.Sum(s.Times(half, half), s.Times(a[1], a[2])), s.Slope(half, nil)))
	return s.Collected(q), []expr.Complex{s.Number(1), {}, half, a[1]}
}

func logSlope(s *symbolic.Space, z expr.Complex) expr.Complex { return s.Over(s.Slope(z, nil), z) }

// withoutWeights returns the matrix G of v = gauge·y for a system. Each component that is no unknown is multiplied by the factor
// with which it stands in the derivative of the one before, so that a weight, such as p in p u', drops out. The derivative is that by t, times a stride.
func (p *preparation) withoutWeights(a []expr.Complex, stride expr.Complex) (g, gauge []expr.Complex) {
	n, one := p.Problem.Order, p.Number(1)
	factors, queue := make([]expr.Complex, n), slices.Clone(p.Unknowns)
	for _, i := range queue {
		factors[i] = one
	}
	for ; len(queue) > 0; queue = queue[1:] {
		i := queue[0]
		for j, entry := range a[i*n:][:n] {
			if factors[j] != (expr.Complex{}) || entry == (expr.Complex{}) {
				continue
			}
			entry = p.Collected(p.Times(stride, entry))
			if factors[j], queue = factors[i], append(queue, j); p.Slope(entry, nil) != (expr.Complex{}) {
				factors[j] = p.Collected(p.Times(factors[i], entry))
			}
			break
		}
	}
	g, gauge = make([]expr.Complex, n*n), make([]expr.Complex, n*n)
	for i := range n {
		gauge[i*(n+1)] = cmp.Or(factors[i], one)
		for j := range n {
			g[i*n+j] = p.Times(p.Over(cmp.Or(factors[i], one), cmp.Or(factors[j], one)), a[i*n+j])
		}
		g[i*(n+1)] = p.Sum(g[i*(n+1)], logSlope(p.Space, gauge[i*(n+1)]))
	}
	for k := range g {
		g[k] = p.Collected(g[k])
	}
	return g, gauge
}

// asPowers returns G and its gauge for a finite end at which the solutions go as powers, though A has no series there. In the
// derivative by log t, G tends to a matrix of the exponents. Less their mean, those of the solutions that are wanted are negative.
// It returns nil for any other end.
func (p *preparation) asPowers(a []expr.Complex) (*[2][]expr.Complex, error) {
	if p.chart.Infinite() {
		return nil, nil
	}
	n, t := p.Problem.Order, expr.Complex{Re: expr.X}
	g, gauge := p.withoutWeights(a, t)
	var trace expr.Complex
	for i := range n {
		trace = p.Sum(trace, g[i*(n+1)])
	}
	for i := range n {
		g[i*(n+1)] = p.Collected(p.Difference(g[i*(n+1)], p.Scaled(complex(1/float64(n), 0), trace)))
	}
	limit := cmat.New(n, n)
	for k, z := range g {
		frozen, err := p.Frozen(p.Collected(p.Times(t, z)), math.Inf(1), 0)
		value, errValue := p.ValueAt(frozen, symbolic.Generic)
		if limit.Data[k] = value.Value; err != nil || errValue != nil || !num.Finite(value.Value) {
			return nil, cmp.Or(err, errValue)
		}
	}
	// Tuned: nearer exponents would part only within 1e-70 of the end.
	const leastGap = 0.125
	if p.Outgoing[p.side] || len(p.Conditions[p.side]) > 0 || 2*len(p.Unknowns) < n || p.chart.End != 0 ||
		2*cmat.Triangulate(limit, false).Reorder(func(mu complex128) bool { return real(mu) < -leastGap }) != n {
		return nil, fault.Refuse(fault.Unsupported, "", `a coefficient has no series in powers of the distance from this singular end, as with a logarithm or erf; that is solved only at 0, for "bounded" solutions of second-order equations whose exponents differ; end the interval a little short of it, and give the conditions there`)
	}
	return &[2][]expr.Complex{g, gauge}, nil
}

// field lowers a square matrix.
func (p *preparation) field(entries []expr.Complex, order int) (f tail.Field, err error) {
	l := p.Lowering()
	for k, z := range entries {
		if z != (expr.Complex{}) {
			f.At, f.Roots = append(f.At, system.Place{Row: k / order, Column: k % order}), append(f.Roots, l.Lower(z))
		}
	}
	for _, term := range l.Terms {
		f.Terms = append(f.Terms, p.piece(expr.Complex{Re: term}))
	}
	f.Program, f.Roots = l.Program.Extract(f.Roots...)
	return f, l.Err
}

// tail returns the end as an irregular singular one.
func (p *preparation) tail() (*tail.Tail, error) {
	n, jacobian := p.Problem.Order, p.chart.Jacobian(&p.ComplexBuilder, expr.Complex{Re: expr.X})
	e := tail.Equation{Chart: p.chart, Order: n, Scalar: p.Scalar, Outgoing: p.Outgoing[p.side], Polynomial: p.Problem.General == nil, Span: p.span, Settled: true}
	if num.Finite(p.inner) {
		e.Origin, e.FromSingular = p.chart.T(p.inner), p.inner == p.Ends[1-p.side] && p.Open[1-p.side]
	}
	a := make([]expr.Complex, n*n)
	for k, z := range p.outer {
		a[k] = p.Times(jacobian, p.inChart(z))
	}
	var q expr.Complex
	var g, gauge []expr.Complex
	powers, err := p.asPowers(a)
	if err != nil {
		return nil, err
	}
	switch {
	case powers != nil:
		g, gauge, e.Scalar, e.Powers = powers[0], powers[1], false, true
	case p.Scalar:
		q, gauge = normalForm(p.Space, a)
		g = []expr.Complex{{}, p.Number(1), p.Negative(q), {}}
		// The unknown is v times the exponential of the integral of this drift, and need not decay with it.
		if drift, err := p.Frozen(p.Collected(p.Difference(a[0], gauge[2])), math.Inf(1), 0); len(p.Conditions[p.side]) > 0 && (err != nil || drift != expr.Complex{}) {
			return nil, fault.Refuse(fault.Unsupported, "", `this end takes the solution that is least there, which a drift may keep from meeting another condition; give "bounded", or "outgoing"`)
		}
	default:
		g, gauge = p.withoutWeights(a, p.Number(1))
	}
	var errG, errGauge error
	e.G, errG = p.field(g, n)
	if e.Gauge, errGauge = p.field(gauge, n); cmp.Or(errG, errGauge) != nil {
		return nil, cmp.Or(errG, errGauge)
	}
	for _, term := range e.G.Terms {
		limit := breaks.Limit(term, math.Inf(1), 0)
		if cmplx.IsNaN(limit) {
			return nil, fault.Refuse(fault.Unsupported, "", "a coefficient neither settles nor grows towards this end, so the solutions there cannot be told apart; end the interval sooner, and give the conditions there")
		}
		e.Limits, e.Settled = append(e.Limits, limit), e.Settled && num.Finite(limit)
	}
	for k := 0; k < len(p.terms) && e.Outgoing; k++ {
		e.Terms = append(e.Terms, p.piece(p.inChart(p.terms[k])))
	}
	if e.Settled = e.Settled && powers == nil; e.Scalar && e.Settled {
		if err := p.settle(&e, q); err != nil {
			return nil, err
		}
	}
	return &tail.Tail{Equation: e}, nil
}

// settle sets the wavenumber of one equation whose Q has a limit. If that is 0, the way in which Q tends to it decides.
func (p *preparation) settle(e *tail.Equation, q expr.Complex) error {
	square, err := p.Frozen(q, math.Inf(1), 0)
	if err == nil && square == (expr.Complex{}) {
		var moment expr.Complex
		moment, err = p.Frozen(p.Collected(p.Times(expr.Complex{Re: p.Raise(expr.X, 2)}, q)), math.Inf(1), 0)
		e.Free = moment == expr.Complex{} && !e.Outgoing
		e.Settled = e.Free || e.IsConstant()
	}
	if err != nil || !e.Settled {
		return err
	}
	if e.IsConstant() {
		p.terms = nil // an outgoing wave then has no cut but that of its root
	}
	k, err := p.wavenumber(p.Collected(square))
	if err != nil {
		return err
	}
	e.Wavenumber, err = p.field([]expr.Complex{k}, 1)
	if e.Wavenumber.Roots == nil {
		e.Wavenumber.Roots, e.Wavenumber.At = []analytic.Ref{0}, []system.Place{{}}
	}
	return err
}
