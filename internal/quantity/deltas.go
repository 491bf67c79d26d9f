package quantity

import (
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/fault"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/num"
)

// A quadrature would pass over a delta without a sign of it, so a formula that holds one is refused.

func (c *computation) refuseDelta(x float64) error {
	return fault.Refuse(fault.Unsupported, "", "this holds a delta at %[1]s = %.12[2]g, from delta(...) or the derivative of a jump; integrate by parts, or write its share as a value at that point, as in %[3]s(%.12[2]g)^2",
		c.problem.Variable, x, c.problem.Unknown.Name)
}

// checkFactors refuses a delta in a function of x alone.
func (f *formulas) checkFactors() error {
	for _, factor := range f.Factors() {
		if !factor.Code.Has(expr.Distribution) {
			continue
		}
		space := symbolic.NewSpace(f.ctx, f.lo, f.hi, symbolic.Limits{Breaks: f.limits.Breaks, Terms: f.limits.Terms})
		if _, deltas, err := space.Deltas(space.Substitute(factor, expr.X)); err != nil {
			return err
		} else if len(deltas) > 0 {
			return f.refuseDelta(deltas[0].X)
		}
	}
	return nil
}

// checkDerivatives refuses an integrand with the derivative of an expression in the mode that jumps.
func (c *computation) checkDerivatives() error {
	for k := range c.terms {
		if t := &c.terms[k]; len(t.Continuous) > 0 && len(c.rows.Eigenvalues) > 0 {
			places, err := c.placesOf(t)
			if err == nil {
				err = c.checkContinuous(t.Continuous, min(places[0][0], places[0][1]), max(places[0][0], places[0][1]))
			}
			if err != nil {
				return c.blame(t.field, err)
			}
		}
	}
	for _, m := range c.matrices {
		if err := c.checkContinuous(m.continuous, c.lo, c.hi); err != nil {
			return c.blame("matrices/"+m.name, err)
		}
	}
	return nil
}

// leastJump is the least change across a break point, relative to the largest value nearby, that counts as a jump.
// Derived: a square root of the distance changes by 1e-7 between the two points that are compared.
const leastJump = 1e-6

// checkContinuous compares functions on the two sides of each break point between lo and hi, as far as the modes
// can be seen. The first batch of rows stands for all.
func (c *computation) checkContinuous(functions []expr.Function, lo, hi float64) error {
	rows, shown := c.modes.Order[:min(batchRows, len(c.modes.Order))], c.modes.Shown
	if lo, hi = max(lo, shown[0]), min(hi, shown[1]); !(lo < hi) {
		return nil
	}
	for k := range functions {
		f, err := c.newFormulas(c.forAllRows, &functions[k])
		if err != nil {
			return err
		}
		breaks, err := f.Breaks(lo, hi)
		if err != nil {
			return err
		}
		// Each break point has a point within the stretch before it, then one on either side.
		var points []float64
		before := lo
		for _, x := range breaks {
			if gap := 4*num.MergeUlps*num.Eps*math.Abs(x) + num.Eps*num.Eps*(hi-lo); x-before > 4*gap {
				points, before = append(points, before+(x-before)*(math.Phi-1), x-gap, x+gap), x
			}
		}
		if len(points) == 0 {
			continue
		}
		points = append(points, before+(hi-before)*(math.Phi-1))
		slices.Sort(points)
		peaks, left := map[int]float64{}, map[int]complex128{}
		largest, at := map[int]float64{}, map[int]float64{}
		if err := f.at(rows, points, func(_, row, point int, value complex128) {
			if size := cmplx.Abs(value); size > peaks[row] {
				peaks[row] = size
			}
			if jump := cmplx.Abs(value - left[row]); point%3 == 2 && jump > largest[row] {
				largest[row], at[row] = jump, points[point]/2+points[point-1]/2
			}
			left[row] = value
		}); err != nil {
			return err
		}
		// A component of a system that should vanish is all noise, and its jumps are nothing.
		if f.floor = perturbation / leastJump; c.problem.System != nil {
			if err := f.at(rows, points, func(_, row, _ int, value complex128) {
				if size := cmplx.Abs(value); size > peaks[row] {
					peaks[row] = size
				}
			}); err != nil {
				return err
			}
		}
		for _, row := range rows {
			if largest[row] > leastJump*peaks[row] {
				return c.refuseDelta(at[row])
			}
		}
	}
	return nil
}
