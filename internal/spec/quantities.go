package spec

import (
	"slices"
	"strings"

	"spps/internal/equation"
	"spps/internal/formula"
	"spps/internal/quantity"
	"spps/internal/solver"
	"spps/internal/spec/jsontree"
)

// rowKeys are the names that a row or the header of a table has whatever the request says.
var rowKeys = []string{"index", "re", "im", "error", "multiplicity", "complete", "warnings", "item", "fault", "x"}

// imaginarySuffix ends the name of the imaginary part of a column or of a function.
const imaginarySuffix = "_im"

// quantities reads columns, matrices and norm_weight. It is nil if the solver's own result is the whole answer.
func (d *decoder) quantities(request fields, problem *equation.Problem, asked *Request) *quantity.Request {
	query, sound := &asked.Query, d.found == 0 && d.ctx.Err() == nil
	columns := d.namedFormulas(request.get("columns"), `an object such as {"hertz": "sqrt(lambda)/(2*pi)"}`)
	matrices := d.namedFormulas(request.get("matrices"), `an object such as {"position": "x*u"}`)
	d.checkColumnNames(columns, problem, query.Eigenfunctions != nil)
	weight := d.normWeight(request.get("norm_weight"), problem)
	if len(columns)+len(matrices) == 0 && (query.Eigenfunctions == nil || !(&quantity.Request{NormWeight: weight}).Normalises(problem)) {
		return nil
	}
	r := &quantity.Request{NormWeight: weight}
	if !sound {
		return nil // formulas in the modes of a faulty problem cannot be judged
	}
	setting, err := quantity.Setting(d.ctx, problem)
	if err != nil {
		return nil // the context has ended, which the caller reports
	}
	for _, v := range columns {
		if column, ok := d.modeFormula(v, setting); ok {
			r.AddColumn(v.Key, column)
		}
	}
	setting.Integrand = true
	for _, v := range matrices {
		if formulas, ok := d.matrixFormulas(v, setting); ok {
			r.AddMatrix(v.Key, formulas...)
		}
	}
	if query.Selection == solver.ByIndex || query.Selection == solver.Nearest {
		if entries, field := r.Entries(problem, query.Count, query.Eigenfunctions); entries > float64(d.limits.Solver.Samples) && request.has(field) {
			d.refuse(LimitExceeded, request.get(field), "", quantity.TooManyEntries, query.Count, entries, d.limits.Solver.Samples)
		}
	}
	return r
}

// matrixFormulas reads those of a matrix, one for each unknown.
func (d *decoder) matrixFormulas(v value, setting formula.ModeSetting) (formulas []formula.Column, ok bool) {
	texts := []value{v}
	if v.Kind == jsontree.List {
		texts = nil
		for k := range v.Items {
			texts = append(texts, &v.Items[k])
		}
	}
	switch count := len(setting.Unknowns); {
	case len(texts) == count:
	case count == 1:
		d.fail(v, "there is one unknown, so give one formula, not a list of %d", len(texts))
		return nil, false
	default:
		d.fail(v, "give a list of %d formulas, one for each of the unknowns %.200s; write 0 for one that adds nothing", count, strings.Join(setting.Unknowns, ", "))
		return nil, false
	}
	for _, text := range texts {
		column, ok := d.modeFormula(text, setting)
		if !ok {
			return nil, false
		}
		formulas = append(formulas, column)
	}
	return formulas, true
}

// namedFormulas returns the members of columns or matrices that have proper names.
func (d *decoder) namedFormulas(v value, wanted string) (named []value) {
	if !d.definitions(v, wanted, "ask for") {
		return nil
	}
	const longest = 64 // bytes; tuned, since every row repeats the name
	for _, member := range members(v) {
		if formula.IsIdentifier(member.Key) && len(member.Key) <= longest {
			named = append(named, member)
		} else {
			d.fail(member, "this is no name for a column or a matrix; use up to %d letters, digits and _, starting with a letter", longest)
		}
	}
	return named
}

// checkColumnNames refuses a name under which a row or a table would have two values.
func (d *decoder) checkColumnNames(columns []value, problem *equation.Problem, sampled bool) {
	if len(columns) == 0 {
		return
	}
	taken := slices.Clone(rowKeys)
	functions := []string{"u", "pdu"}
	if problem.Typed {
		functions = problem.UnknownNames()
	}
	for _, name := range functions {
		if sampled || !problem.Typed {
			taken = append(taken, name, name+imaginarySuffix)
		}
	}
	for _, v := range columns {
		stem, imaginary := strings.CutSuffix(v.Key, imaginarySuffix)
		switch {
		case slices.Contains(taken, v.Key):
			d.fail(v, "a row or the header of a table has %q already; choose another name", v.Key)
		case imaginary && slices.ContainsFunc(columns, func(other value) bool { return other.Key == stem }):
			d.fail(v, "%q is the name of the imaginary part of the column %q; choose another name", v.Key, stem)
		}
	}
}

// modeFormula reads the formula of a column or a matrix.
func (d *decoder) modeFormula(v value, setting formula.ModeSetting) (column formula.Column, ok bool) {
	if v.Kind != jsontree.Number && !d.is(v, jsontree.String, "a formula") {
		return column, false
	}
	column, ok = compile(d, v, func(src string, scope *formula.Scope) (formula.Column, error) {
		return formula.ParseColumn(src, scope, setting)
	})
	for k := range column.Terms {
		column.Terms[k].Parameter = d.scope.Declared(column.Terms[k].Parameter)
	}
	return column, ok && d.keep(v, column.Size)
}

// normWeight reads the weight of the norm. It is nil if there is none.
func (d *decoder) normWeight(v value, problem *equation.Problem) *formula.Formula {
	if v == nil {
		return nil
	}
	interval := wholeLine
	if lo, hi := problem.Interval(); lo < hi {
		interval.lo, interval.hi = lo, hi
	}
	weight := d.equationCoefficient(v, nil, interval)
	if weight != nil && !weight.IsReal() {
		d.fail(v, "the weight of the norm must be real; take abs(...) of it")
		return nil
	}
	return weight
}
