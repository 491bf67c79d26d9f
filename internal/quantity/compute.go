package quantity

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/equation"
	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/formula/expr"
	"spps/internal/formula/syntax"
	"spps/internal/num"
	"spps/internal/quantity/integrand"
	"spps/internal/quantity/quadrature"
	"spps/internal/solver"
)

// Sensitivity returns the derivative of each row by a parameter, or NaN where there is none.
type Sensitivity func(parameter string) ([]complex128, error)

// computation is the work on one answer.
type computation struct {
	*Request
	ctx     context.Context
	problem *equation.Problem
	rows    equation.Result
	limits  solver.Limits
	// setting is set with the modes.
	setting syntax.ModeSetting
	lo, hi  float64
	// noise is the relative error that a loose tolerance leaves in the modes.
	noise float64

	sensitivity Sensitivity
	derivatives map[string][]complex128
	// numbers holds, by symbol and row, the values that do not depend on x. Those not yet found are nil.
	numbers [][]complex128

	// modes is nil if nothing needs them.
	modes  *solver.Modes
	factor unknownFactor
	// scales holds the factor that normalises each mode, and unnormalised says where there is none.
	scales       []scaled
	unnormalised []bool
	// form and densities, which holds the constant factor of each row's weight, are set if that is used.
	form      solver.Orthogonality
	densities []complex128
}

// noValue stands for what does not exist.
var noValue = complex(math.NaN(), math.NaN())

// Compute returns what the request asks of the rows, which answer the query. It may add warnings to them, and
// it puts any eigenfunctions that they have into the norm and the basis of the columns.
func (r *Request) Compute(ctx context.Context, problem *equation.Problem, query solver.Query, rows equation.Result, sensitivity Sensitivity) (*Result, error) {
	c := &computation{
		Request: r, ctx: ctx, problem: problem, rows: rows, limits: query.Limits.OrDefault(),
		sensitivity: sensitivity, derivatives: map[string][]complex128{},
	}
	c.lo, c.hi = problem.Interval()
	if query.Tolerance > solver.DefaultTolerance {
		c.noise = query.Tolerance / 100 // the search aims that far below a loose tolerance
	}
	if entries, field := r.Entries(problem, len(rows.Eigenvalues), query.Eigenfunctions); entries > float64(c.limits.Samples) {
		return nil, fault.Refuse(fault.LimitExceeded, field, TooManyEntries, len(rows.Eigenvalues), entries, c.limits.Samples)
	}
	c.numbers = make([][]complex128, int(syntax.FirstTerm)+len(r.terms))
	c.numbers[syntax.Eigenvalue], c.numbers[syntax.Power] = valuesOf(rows.Eigenvalues), valuesOf(rows.Powers)

	if field := c.firstUse(func(*expr.Function) bool { return true }); field != "" || query.Eigenfunctions != nil && r.Normalises(problem) {
		if err := c.findModes(); err != nil {
			return nil, c.blame(cmp.Or(field, "eigenfunctions"), err)
		}
		defer c.modes.Release()
		if err := c.prepareModes(query.Eigenfunctions != nil); err != nil {
			return nil, err
		}
	}
	result, err := c.evaluate()
	if err == nil && slices.Contains(c.unnormalised, true) {
		err = c.dropWhatNeedsTheNorm(result)
	}
	if err == nil && query.Eigenfunctions != nil && c.modes != nil {
		result.Samples, err = c.samples(query.Eigenfunctions)
		err = c.blame("eigenfunctions", err)
	}
	if err != nil {
		return nil, err
	}
	result.markComplex()
	return result, nil
}

// Normalises reports whether the modes of a problem are normalised here. If not, the solver has done so.
func (r *Request) Normalises(problem *equation.Problem) bool {
	return problem.Typed || problem.System != nil || r.NormWeight != nil
}

// findModes sets the modes, and the setting of formulas in them.
func (c *computation) findModes() (err error) {
	if c.setting, err = Setting(c.ctx, c.problem); err != nil {
		return err
	}
	if c.problem.System == nil {
		c.modes, err = solver.NewModes(c.ctx, c.problem.Standard, c.rows.Powers, c.limits)
		return err
	}
	var components []int
	for _, s := range slices.Concat(c.setting.Values...) {
		components = append(components, s.Component)
	}
	if c.modes, err = solver.NewSystemModes(c.ctx, c.problem.System, c.rows.Powers, components, c.limits); err != nil {
		return err
	}
	// Real components take a complex phase if an unknown may be a complex multiple of them.
	c.modes.Real = c.modes.Real && !slices.ContainsFunc(slices.Concat(c.setting.Values...), func(s syntax.Summand) bool {
		return !s.Factor.IsReal() || s.Factor.Code.Has(expr.Spectral)
	})
	return nil
}

func valuesOf(rows []solver.Eigenvalue) []complex128 {
	values := make([]complex128, len(rows))
	for k, row := range rows {
		values[k] = row.Value
	}
	return values
}

// firstUse returns the field of the first matrix, integral or value at a point whose function passes a test, or "".
func (c *computation) firstUse(test func(*expr.Function) bool) string {
	for k := range c.terms {
		if t := &c.terms[k]; t.Kind != syntax.Sensitivity && test(&t.Of) {
			return t.field
		}
	}
	for k := range c.matrices {
		if m := &c.matrices[k]; test(&m.Function) {
			return "matrices/" + m.name
		}
	}
	return ""
}

// prepareModes finds the constants of the modes that the request needs.
func (c *computation) prepareModes(sampled bool) error {
	c.factor = unknownFactor{computation: c}
	c.scales = slices.Repeat([]scaled{{value: 1}}, len(c.rows.Eigenvalues))
	field := c.firstUse(func(f *expr.Function) bool { return integrand.Uses(f, syntax.Symbol.Varies) })
	switch {
	case field == "" && len(c.matrices) > 0:
		field = "matrices"
	case field == "" && sampled:
		field = "eigenfunctions"
	}
	if field != "" && c.Normalises(c.problem) {
		if c.NormWeight != nil {
			field = "norm_weight"
		}
		if err := c.normalise(); err != nil {
			return c.blame(field, err)
		}
	}
	if field = c.firstUse(usesWeight); field != "" {
		return c.blame(field, c.scaleWeight())
	}
	return nil
}

// evaluate finds the terms, and from them the columns and the matrices.
func (c *computation) evaluate() (*Result, error) {
	if err := c.findTerms(); err != nil {
		return nil, err
	}
	if err := c.checkDerivatives(); err != nil {
		return nil, err
	}
	result := &Result{}
	for k := range c.columns {
		values, err := c.fold(&c.columns[k].Function)
		if err != nil {
			return nil, err
		}
		for row, value := range values {
			values[row] = finiteOrNone(value)
		}
		result.Columns = append(result.Columns, Column{Name: c.columns[k].name, Values: values})
	}
	for parts := range slices.Chunk(c.matrices, len(c.problem.UnknownNames())) {
		entries, err := c.matrix(parts)
		if err != nil {
			return nil, c.blame("matrices/"+parts[0].name, err)
		}
		result.Matrices = append(result.Matrices, Matrix{Name: parts[0].name, Entries: entries})
	}
	return result, nil
}

func finiteOrNone(z complex128) complex128 {
	if !num.Finite(z) {
		return noValue
	}
	return z + 0 // which turns -0 into 0
}

// fold returns, for each row, the value of a function that does not depend on x.
func (c *computation) fold(f *expr.Function) ([]complex128, error) {
	values := make([]complex128, len(c.rows.Eigenvalues))
	var b expr.ComplexBuilder
	for row := range values {
		if err := c.ctx.Err(); err != nil {
			return nil, err
		}
		b.Reset()
		var known bool
		if values[row], known = b.ValueOf(integrand.Bound(&b.Builder, f, c.forRow(row))); !known {
			values[row] = noValue
		}
	}
	return values, nil
}

// forRow binds the symbols that do not depend on x to their values in one row.
func (c *computation) forRow(row int) func(syntax.Symbol) integrand.Binding {
	return func(s syntax.Symbol) integrand.Binding {
		if s.Varies() {
			return c.forAllRows(s)
		}
		return integrand.Binding{Fixed: true, Value: c.numbers[s][row]}
	}
}

// forAllRows says what holds of a symbol in every row, away from any point mass.
func (c *computation) forAllRows(s syntax.Symbol) integrand.Binding {
	switch {
	case s == syntax.Mass:
		return integrand.Binding{Fixed: true}
	case s.Varies():
		return integrand.Binding{Real: c.modes.Real && c.factor.isReal()}
	}
	return integrand.Binding{Real: !anyComplex(c.numbers[s])}
}

// blame restates an error as a refusal of a field.
func (c *computation) blame(field string, err error) error {
	refusal, refused := errors.AsType[*fault.Refusal](err)
	switch {
	case err == nil:
		return nil
	case c.ctx.Err() != nil:
		return c.ctx.Err()
	case refused:
		return fault.Refuse(refusal.Code, field, "%s", refusal.Detail)
	case errors.Is(err, quadrature.ErrTooManyPanels):
		return fault.Refuse(fault.LimitExceeded, field, "an integral over the modes needs more than the limit of %d panels; ask for lower eigenvalues, a shorter stretch, or an integrand that oscillates less", c.maxPanels())
	case errors.Is(err, formula.ErrUnresolved):
		return fault.Refuse(fault.Unresolved, field, "%v", err)
	case errors.Is(err, formula.ErrUncovered):
		return fault.Refuse(fault.IllPosed, field, "%v", err)
	}
	return fault.Refuse(fault.LimitExceeded, field, "%v", err)
}

// dropWhatNeedsTheNorm removes the values that change with the scale of a mode which has no norm. A ratio such as
// u(1)/u(0) stays.
func (c *computation) dropWhatNeedsTheNorm(result *Result) error {
	// Any factor but a power of two would do. Two evaluations agree far better than agreement (tuned).
	const factor, agreement = 3, 1e-9
	for row, without := range c.unnormalised {
		if without {
			c.scales[row].value *= factor
		}
	}
	other, err := c.evaluate()
	if err != nil {
		return err
	}
	drop := func(values, others []complex128, all bool) {
		for k, value := range values {
			if (all || c.unnormalised[k]) && !(cmplx.Abs(value-others[k]) <= agreement*cmplx.Abs(value)) {
				values[k] = noValue
			}
		}
	}
	for k, column := range result.Columns {
		drop(column.Values, other.Columns[k].Values, false)
	}
	for k, matrix := range result.Matrices {
		for m, entries := range matrix.Entries {
			drop(entries, other.Matrices[k].Entries[m], c.unnormalised[m])
		}
	}
	return nil
}
