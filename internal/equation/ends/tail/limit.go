package tail

import (
	"context"
	"math"
	"math/cmplx"

	"spps/internal/num"
	"spps/internal/num/cmat"
	"spps/internal/solver/system"
)

// closeAtLimit returns the cut for modes that decay too slowly to be followed beside a closed channel. It lies where G has reached its
// limit and the fast solutions have died out. Beyond it a mode is a sum of exponentials.
func (o *outlook) closeAtLimit(ctx context.Context, demand system.Demand, probes []probe) (*Cut, error) {
	m := o.newMarch(o.axis(), demand, probes)
	m.toLimit = true
	at, growth, err := m.run(ctx)
	if err != nil {
		return nil, err
	}
	var closed, peak float64
	for _, p := range m.probes {
		if p.open, p.here = p.far.slow(), p.far; p.open == 0 {
			return nil, system.ErrTooFar
		}
		// An error dies away at twice the rate of a solution.
		closed, peak = max(closed, 2*p.closedLength()), max(peak, p.far.peak)
	}
	if growth += closed * peak; !(growth < mostGrowth) {
		return nil, system.ErrTooFar
	}
	cut, err := o.cutAt(o.axis(), at+closed, demand, probes)
	if err != nil {
		return nil, err
	}
	cut.Growth = growth
	cut.Series = func(lambda complex128, y []complex128) func(float64) []complex128 {
		return o.continued(lambda, o.T(cut.X), y)
	}
	return cut, nil
}

// continued returns the solution that decays from the value y at t = start, where G is its limit. If the columns of Q span those
// that decay, and G Q = Q T, it is v = Q exp(T (t - start)) Qᴴ v(start).
func (o *outlook) continued(lambda complex128, start float64, y []complex128) func(x float64) []complex128 {
	n, a := o.Order, o.Tail.analyst()
	schur, balance, m := (&frozen{analyst: a, terms: o.far, direction: 1}).split(lambda)
	frame, rates := schur.Q.Block(0, 0, n, m), schur.T.Block(0, 0, m, m)
	gauge := func(t float64) cmat.Matrix {
		return o.Gauge.evaluator(n).matrix(lambda, valuesNear(o.Gauge.Terms, t, 0))
	}
	// The gauge of a system is diagonal.
	v, first := cmat.New(n, 1), gauge(start)
	for i := range n {
		v.Data[i] = num.Ldexp(first.At(i, i)*y[i], -balance[i])
	}
	weights := frame.Adjoint().Times(v)
	return func(x float64) []complex128 {
		t := o.T(x)
		if !num.Finite(t * rates.Peak()) {
			return make([]complex128, n)
		}
		out, here := frame.Times(exponential(rates, t-start).Times(weights)).Data, gauge(t)
		for i, z := range out {
			if z != 0 {
				out[i] = num.Ldexp(z, balance[i]) / here.At(i, i)
			}
		}
		return out
	}
}

// exponential returns exp(T s) for an upper triangular T, by Taylor's series and squaring. The diagonal is set anew at each squaring,
// so that a slow rate keeps its digits beside a fast one.
func exponential(t cmat.Matrix, s float64) cmat.Matrix {
	// Derived: the norm of the scaled matrix is below 1/2, so the next term is below a rounding.
	const terms = 16
	n := t.Rows
	squarings := max(0, math.Ilogb(1+float64(n)*t.Peak()*math.Abs(s))+2)
	s = math.Ldexp(s, -squarings)
	e := cmat.New(n, n)
	for k := terms; k > 0; k-- {
		e = cmat.New(n, n).AddProduct(complex(s/float64(k), 0), t, e)
		for i := range n {
			e.Row(i)[i]++
		}
	}
	for range squarings {
		e, s = e.Times(e), 2*s
		for i := range n {
			e.Row(i)[i] = cmplx.Exp(num.Scale(s, t.At(i, i)))
		}
	}
	return e
}
