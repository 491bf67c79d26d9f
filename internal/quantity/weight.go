package quantity

import (
	"math/cmplx"
	"slices"
	"sort"

	"spps/internal/formula/expr"
	"spps/internal/formula/syntax"
	"spps/internal/num"
	"spps/internal/quantity/integrand"
)

// The weight in which the modes are orthogonal. If the w are so in r, the u = G w are in r/G².

func usesWeight(f *expr.Function) bool {
	return integrand.Uses(f, func(s syntax.Symbol) bool { return s == syntax.Mass || s == syntax.Density })
}

// selfOrthogonal is the share of ∫|weight·u²| below which ∫ weight·u² counts as 0, as at a defective eigenvalue.
// Tuned: it would leave the weight four digits.
const selfOrthogonal = 1e-11

// scaleWeight sets the densities so that ∫ weight·u² = 1.
func (c *computation) scaleWeight() (err error) {
	if c.form, err = c.modes.Orthogonality(); err != nil {
		return err
	}
	text := "weight*u^2"
	if c.form.Conjugate {
		text = "weight*(re(u)^2 + im(u)^2)"
	}
	f, err := c.ownFormulas(text)
	if err != nil {
		return err
	}
	c.densities = slices.Repeat([]complex128{1}, len(c.scales))
	return f.integrate(c.modes.Order, c.lo, c.hi, func(_, row int, value complex128, size float64) {
		// The members of a cluster are orthogonal with a conjugate, which is the form here only if they are real.
		orthogonal := !c.modes.Clustered(row) || c.modes.SelfAdjoint && (c.modes.Real || c.form.Conjugate)
		if c.densities[row] = 1 / value; !orthogonal || !(cmplx.Abs(value) > selfOrthogonal*size) {
			c.densities[row] = noValue
		}
	})
}

// inverseDeterminant returns the factor that the interfaces to the left of x give to the weight.
func (c *computation) inverseDeterminant(x float64) complex128 {
	steps := c.form.Steps
	if k := sort.Search(len(steps), func(k int) bool { return steps[k].X > x }); k > 0 {
		return steps[k-1].Value
	}
	return 1
}

// densityAt returns a factor of the weight of w as one of the weight of u = factor·w.
func (c *computation) densityAt(row int, factor scaled, ofW complex128) scaled {
	square := factor.value * factor.value
	if c.form.Conjugate {
		square = complex(real(factor.value*cmplx.Conj(factor.value)), 0)
	}
	return scaled{1 / square, -2 * factor.exp}.timesNumber(c.densities[row] * ofW)
}

// atMasses emits what each point mass from lo to hi adds to the integral of each formula, for the k-th row. A mass
// at hi counts only if that is the end of the interval, so that integrals over adjoining stretches add up. A
// formula that is not linear in the weight has no integral across a mass.
func (f *formulas) atMasses(rows []int, lo, hi float64, emit func(formula, k int, x float64, value complex128)) error {
	if len(f.form.Masses) == 0 {
		return nil
	}
	var members []int
	var functions []*expr.Function
	for formula, function := range f.functions {
		if usesWeight(function) {
			members, functions = append(members, formula), append(functions, function)
		}
	}
	g, err := f.newFormulas(func(s syntax.Symbol) integrand.Binding {
		switch s {
		case syntax.Density:
			return integrand.Binding{Fixed: true}
		case syntax.Mass:
			return f.bind(syntax.Density)
		}
		return f.bind(s)
	}, functions...)
	if err != nil || len(members) == 0 {
		return err
	}
	for _, mass := range f.form.Masses {
		if mass.X < lo || mass.X > hi || mass.X == hi && hi != f.hi {
			continue
		}
		// The formulas with no mass, with this one, and with twice as much.
		values := make([][3]complex128, len(members)*len(rows))
		for times := range 3 {
			g.mass = num.Scale(float64(times), mass.Value)
			if err := g.at(rows, []float64{mass.X}, func(formula, row, _ int, value complex128) {
				values[slices.Index(rows, row)*len(members)+formula][times] = value
			}); err != nil {
				return err
			}
		}
		for i, v := range values {
			const rounding = 1e-10 // tuned: far above that of the three values, and below any curvature
			added := v[1] - v[0]
			if !(cmplx.Abs(v[2]-v[1]-added) <= rounding*(cmplx.Abs(v[0])+cmplx.Abs(v[2]))) {
				added = noValue
			}
			emit(members[i%len(members)], i/len(members), mass.X, added)
		}
	}
	return nil
}
