package chain

import (
	"math"

	"spps/internal/num"
)

// Characteristic is a function of λ whose zeros are the eigenvalues. Its value, its derivative and
// the estimate of the value's error are all divided by 2^Exp.
type Characteristic[T num.Scalar] struct {
	Value, Slope T
	Noise        float64
	Exp          int
}

// Wronskian sweeps the chain and returns u·pv' - pu'·v for the solutions u and v of its two conditions.
func (c *Chain[T]) Wronskian() Characteristic[T] {
	c.Sweep()
	x, y, last := c.FromLeft, c.FromRight, len(c.Steps)
	unit := math.MinInt
	for i := range x {
		unit = max(unit, x[i].Exp+y[i].Exp)
	}
	l, r := &x[last], &y[last]
	return Characteristic[T]{
		Value: num.Scale(num.Pow2(l.Exp+r.Exp-unit), l.U*r.V-l.V*r.U),
		Slope: WeightedProduct(c.Steps, x, y, unit) + c.Left.WeightedProduct(&x[0], &y[0], unit) - c.Right.WeightedProduct(r, l, unit),
		Noise: c.Noise(x, y, unit),
		Exp:   unit,
	}
}

// Rate bounds the sum over the steps of |dz/dλ|, where exp(±z) are a step's solutions. No term of a
// characteristic function Φ changes its phase faster than that as λ moves.
//
// The second result leaves out thick barriers, which only multiply Φ by exp(z) and so add no zeros. A
// barrier is thick if exp(-z) stays negligible while z moves by 2√|z|; over a longer move the
// curvature of log Φ would be noticed anyway.
func (c *Chain[T]) Rate() (all, live float64) {
	const belowRounding = 20 // derived: exp(-2z) is below the precision from z = 18.1
	all, live = c.Left.Rate+c.Right.Rate, c.Left.Rate+c.Right.Rate
	for i := range c.Steps {
		step := &c.Steps[i]
		if step.Of.Gain != 0 || step.Of.L1Norm.P == 0 {
			continue // an interface and a rigid panel are polynomials in λ
		}
		// For a long step this is |dz/dλ|; for a short one, its share in the phase of the whole.
		rate := step.Of.L1Norm.R / (2 * c.Impedance(i))
		all += rate
		if step.Exp < belowRounding || float64(step.Exp)*math.Ln2 < belowRounding+2*math.Sqrt(step.Z) {
			live += rate
		}
	}
	return all, live
}

// Longest returns the largest Z of a step.
func (c *Chain[T]) Longest() (z float64) {
	for i := range c.Steps {
		if !(c.Steps[i].Z <= z) {
			z = c.Steps[i].Z
		}
	}
	return z
}
