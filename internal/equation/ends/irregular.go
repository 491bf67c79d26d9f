package ends

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/equation/ends/tail"
	"spps/internal/fault"
	"spps/internal/formula/analytic"
	"spps/internal/formula/breaks"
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

// atFiniteEnd returns G and its gauge in the derivative by log t, less the mean of the exponents. Where a solution goes as a power
// of the distance, that power is then an eigenvalue of t·G, and those of the solutions that are wanted are negative.
func (p *preparation) atFiniteEnd(a []expr.Complex) (g, gauge []expr.Complex) {
	n := p.Problem.Order
	g, gauge = p.withoutWeights(a, expr.Complex{Re: expr.X})
	var trace expr.Complex
	for i := range n {
		trace = p.Sum(trace, g[i*(n+1)])
	}
	for i := range n {
		g[i*(n+1)] = p.Collected(p.Difference(g[i*(n+1)], p.Scaled(complex(1/float64(n), 0), trace)))
	}
	return g, gauge
}

// goesAsPowers reports whether all solutions do so at a finite end that Frobenius's method does not serve, given the G of atFiniteEnd.
// t·G then has a limit. It refuses such an end unless the solutions that are wanted part from the others.
func (p *preparation) goesAsPowers(g []expr.Complex) (bool, error) {
	n := p.Problem.Order
	limit := cmat.New(n, n)
	for k, z := range g {
		frozen, err := p.Frozen(p.Distributed(expr.X, z), math.Inf(1), 0)
		value, errValue := p.ValueAt(frozen, symbolic.Generic)
		if limit.Data[k] = value.Value; err != nil || errValue != nil || !num.Finite(value.Value) {
			return false, cmp.Or(err, errValue)
		}
	}
	// Tuned: nearer exponents would part only within 1e-70 of the end.
	const leastGap = 0.125
	if p.Outgoing[p.side] || len(p.Conditions[p.side]) > 0 || 2*len(p.Unknowns) < n || p.chart.End != 0 ||
		2*cmat.Triangulate(limit).Reorder(func(mu complex128) bool { return real(mu) < -leastGap }) != n {
		return false, fault.Refuse(fault.Unsupported, "", `the most singular terms at this end have no series in powers of the distance, are barely stronger than others that have none, or give a system exponents that depend on the eigenvalue; that is solved only at 0, for "bounded" solutions of second-order equations whose exponents differ; end the interval a little short of it, and give the conditions there`)
	}
	return true, nil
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
	if !p.chart.Infinite() {
		var err error
		g, gauge = p.atFiniteEnd(a)
		if e.Powers, err = p.goesAsPowers(g); err != nil {
			return nil, err
		}
		e.Scalar = e.Scalar && !e.Powers
		e.Settled = e.Scalar
	}
	if e.Scalar {
		q, gauge = normalForm(p.Space, a)
		g = []expr.Complex{{}, p.Number(1), p.Negative(q), {}}
		// The unknown is v times the exponential of the integral of this drift, and need not decay with it.
		if len(p.Conditions[p.side]) > 0 && !p.tendsToZero(p.Difference(a[0], gauge[2])) {
			return nil, fault.Refuse(fault.Unsupported, "", `this end takes the solution that is least there, which a drift may keep from meeting another condition; give "bounded", or "outgoing"`)
		}
	} else if p.chart.Infinite() {
		g, gauge = p.withoutWeights(a, p.Number(1))
	}
	var errG, errGauge error
	e.G, errG = p.field(g, n)
	if e.Gauge, errGauge = p.field(gauge, n); cmp.Or(errG, errGauge) != nil {
		return nil, cmp.Or(errG, errGauge)
	}
	ripples := false
	for _, term := range e.G.Terms {
		limit := breaks.Limit(term, math.Inf(1), 0)
		if cmplx.IsNaN(limit) || tail.Oscillates(term, limit) {
			ripples, limit = true, cmplx.NaN()
		}
		e.Limits, e.Settled = append(e.Limits, limit), e.Settled && num.Finite(limit)
	}
	if ripples && !e.OutgrowsRipples(symbolic.Generic) {
		return nil, fault.Refuse(fault.Unsupported, "", "a coefficient neither settles nor grows towards this end, so the solutions there cannot be told apart; end the interval sooner, and give the conditions there")
	}
	for k := 0; k < len(p.terms) && e.Outgoing; k++ {
		e.Terms = append(e.Terms, p.piece(p.inChart(p.terms[k])))
	}
	if e.Scalar && e.Settled {
		if err := p.settle(&e, q); err != nil {
			return nil, err
		}
	}
	return &tail.Tail{Equation: e}, nil
}

func (p *preparation) tendsToZero(z expr.Complex) bool {
	limit, err := p.Frozen(p.Collected(z), math.Inf(1), 0)
	return err == nil && limit == expr.Complex{}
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
	k, err := p.wavenumber(p.Collected(square), e.IsConstant() || !p.termsVary())
	if err != nil {
		return err
	}
	e.Wavenumber, err = p.field([]expr.Complex{k}, 1)
	if e.Wavenumber.Roots == nil {
		e.Wavenumber.Roots, e.Wavenumber.At = []analytic.Ref{0}, []system.Place{{}}
	}
	return err
}
