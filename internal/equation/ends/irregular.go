package ends

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/equation/ends/tail"
	"spps/internal/fault"
	"spps/internal/formula/algebra"
	"spps/internal/formula/analytic"
	"spps/internal/formula/breaks"
	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/num"
	"spps/internal/num/cmat"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system"
)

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
		frozen, err := p.Frozen(p.Distributed(t.Re, z), math.Inf(1), 0)
		value, errValue := p.ValueAt(frozen, symbolic.Generic)
		if limit.Data[k] = value.Value; err != nil || errValue != nil || !num.Finite(value.Value) {
			return nil, cmp.Or(err, errValue)
		}
	}
	// Tuned: nearer exponents would part only within 1e-70 of the end.
	const leastGap = 0.125
	if p.Outgoing[p.side] || len(p.Conditions[p.side]) > 0 || 2*len(p.Unknowns) < n || p.chart.End != 0 ||
		2*cmat.Triangulate(limit).Reorder(func(mu complex128) bool { return real(mu) < -leastGap }) != n {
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
	e := tail.Equation{Chart: p.chart, Side: mesh.Side(p.side), Order: n, Scalar: p.Scalar, Outgoing: p.Outgoing[p.side], Polynomial: p.Problem.General == nil, Span: p.span, Settled: true}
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
		if cmplx.IsNaN(limit) || oscillates(term, limit) {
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

// oscillates reports whether a term holds a sine that may keep it from a limit, which two of its values have suggested.
func oscillates(term *eval.Piece, limit complex128) bool {
	if !slices.ContainsFunc(term.Nodes, func(n expr.Node) bool { return n.Op.Operator().Periodic }) {
		return false
	}
	// Tuned: both are beyond any length of a problem, and any power that is followed changes by far more than 2 between them.
	const near, far = 1e20, 1e40
	if !num.Finite(limit) {
		least := 1 / term.BoundOnAxis(0, far, 2*far, true)
		return !(least >= 2*term.BoundOnAxis(0, near, 2*near, false))
	}
	deviation := algebra.Sum(term, new(eval.Piece(expr.Constant(-limit).Code)))
	return !(2*deviation.BoundOnAxis(0, far, 2*far, false) <= max(deviation.BoundOnAxis(0, near, 2*near, false), num.Eps*cmplx.Abs(limit)))
}

// settle sets the wavenumber of one equation whose Q has a limit. If that is 0, the way in which Q tends to it decides.
func (p *preparation) settle(e *tail.Equation, q expr.Complex) error {
	square, err := p.Frozen(q, math.Inf(1), 0)
	if err == nil && square == (expr.Complex{}) {
		var moment expr.Complex
		moment, err = p.Frozen(p.Distributed(p.Raise(expr.X, 2), q), math.Inf(1), 0)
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
