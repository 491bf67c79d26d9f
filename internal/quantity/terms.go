package quantity

import (
	"math"
	"slices"

	"spps/internal/formula/expr"
	"spps/internal/formula/syntax"
	"spps/internal/quantity/integrand"
)

// batchRows is the number of modes that share their points. Tuned: making a point a node costs as much as
// carrying twenty modes across it, and the modes of one batch should need about the same points.
const batchRows = 64

// sharedTerms is the number of operations up to which integrals are added to one program. Tuned: each takes
// 300 bytes.
const sharedTerms = 20_000

// findTerms sets the numbers of all terms. Integrals with the same limits are taken together.
func (c *computation) findTerms() error {
	values := c.numbers[syntax.FirstTerm:]
	clear(values)
	for k := range c.terms {
		var err error
		switch t := &c.terms[k]; {
		case values[k] != nil:
		case len(c.rows.Eigenvalues) == 0:
			values[k] = []complex128{}
		case t.Kind == syntax.Sensitivity:
			if c.derivatives[t.Parameter] == nil {
				if c.derivatives[t.Parameter], err = c.sensitivity(t.Parameter); err != nil {
					return err
				}
			}
			values[k] = c.derivatives[t.Parameter]
		case dependsOnRow(t.At...) || t.Kind == syntax.Integral && integrand.MixesXAndRow(&t.Of):
			values[k], err = c.rowByRow(t)
		case t.Kind == syntax.PointValue:
			values[k], err = c.pointValues(t)
		default:
			err = c.findIntegrals(k, values)
		}
		if err != nil {
			return c.blame(c.terms[k].field, err)
		}
	}
	return nil
}

func dependsOnRow(places ...expr.Function) bool {
	return slices.ContainsFunc(places, func(f expr.Function) bool { return f.Code.Has(expr.Unknown) })
}

// placesOf returns the point or the limits of a term for each row. One outside the interval is NaN.
func (c *computation) placesOf(t *term) ([][2]float64, error) {
	ends := [2]float64{c.lo, c.hi}
	places := slices.Repeat([][2]float64{ends}, len(c.rows.Eigenvalues))
	for k := range t.At {
		values, err := c.fold(&t.At[k])
		if err != nil {
			return nil, err
		}
		for row, value := range values {
			x, inside := syntax.Within(real(value), ends)
			if places[row][k] = x; !inside {
				places[row][k] = math.NaN()
			}
		}
	}
	return places, nil
}

// rowByRow finds a term with the numbers of each row put into its formula.
func (c *computation) rowByRow(t *term) ([]complex128, error) {
	places, err := c.placesOf(t)
	values := make([]complex128, len(places))
	for row := 0; row < len(values) && err == nil; row++ {
		var f *formulas
		if f, err = c.newFormulas(c.forRow(row), &t.Of); err != nil {
			break
		}
		switch at := places[row]; {
		case math.IsNaN(at[0]) || math.IsNaN(at[1]):
			values[row] = noValue
		case t.Kind == syntax.PointValue:
			err = f.at([]int{row}, at[:1], func(_, _, _ int, value complex128) { values[row] = value })
		default:
			err = f.integrate([]int{row}, at[0], at[1], func(_, _ int, value complex128, _ float64) { values[row] = value })
		}
	}
	return values, err
}

// pointValues finds a value at a point that is the same for all rows.
func (c *computation) pointValues(t *term) ([]complex128, error) {
	places, err := c.placesOf(t)
	if err != nil {
		return nil, err
	}
	f, err := c.newFormulas(c.forAllRows, &t.Of)
	if err != nil {
		return nil, err
	}
	values := make([]complex128, len(places))
	return values, f.at(c.modes.Order, places[0][:1], func(_, row, _ int, value complex128) { values[row] = value })
}

// findIntegrals finds term first, and those after it that have the same limits and wait for no other.
func (c *computation) findIntegrals(first int, values [][]complex128) error {
	places, err := c.placesOf(&c.terms[first])
	if err != nil {
		return err
	}
	var members []int
	var functions []*expr.Function
	waits := func(s syntax.Symbol) bool { return !s.Varies() && c.numbers[s] == nil }
	for k, size := first, 0; k < len(c.terms) && size < sharedTerms; k++ {
		t := &c.terms[k]
		if values[k] == nil && t.Kind == syntax.Integral && slices.EqualFunc(t.At, c.terms[first].At, sameConstant) &&
			!integrand.Uses(&t.Of, waits) && !integrand.MixesXAndRow(&t.Of) {
			members, functions, size = append(members, k), append(functions, &t.Of), size+len(t.Of.Code.Nodes)
		}
	}
	f, err := c.newFormulas(c.forAllRows, functions...)
	if err != nil {
		return err
	}
	for _, k := range members {
		values[k] = make([]complex128, len(places))
	}
	return f.integrate(c.modes.Order, places[0][0], places[0][1], func(formula, row int, value complex128, _ float64) {
		values[members[formula]][row] = value
	})
}

func sameConstant(f, g expr.Function) bool {
	return !dependsOnRow(f, g) && f.Code.Nodes[f.Code.Re].Value == g.Code.Nodes[g.Code.Re].Value
}
