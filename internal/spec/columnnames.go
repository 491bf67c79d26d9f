package spec

import (
	"fmt"
	"slices"
	"strings"
)

// namesUnder returns the keys of an object among the fields of a problem.
func namesUnder(problem value, field string) (names []string) {
	for _, member := range members(memberOf(problem, field)) {
		names = append(names, member.Key)
	}
	return names
}

// CheckPlot returns an *Error unless a picture can show what has this name: a column or, outside a batch, a matrix.
func (r *Request) CheckPlot(name string) error {
	columns, matrices := namesUnder(r.root, "columns"), namesUnder(r.root, "matrices")
	if r.base == "" {
		columns = append(columns, matrices...)
	}
	var remedy string
	switch {
	case r.Series != nil || r.Grid != nil:
		remedy = "but the characteristic function has no columns; leave it out"
	case slices.Contains(columns, name):
		return nil
	case slices.Contains(matrices, name):
		remedy = "a matrix, which a batch cannot draw; name a column, or send one problem"
	case len(columns) == 0:
		remedy = `but the problem has no columns; define it under "columns", or leave it out to draw the eigenvalues`
	default:
		remedy = fmt.Sprintf("which is no column; give one of %.200s, in the same letter case", strings.Join(columns, ", "))
	}
	detail := fmt.Sprintf("the parameter plot is %.40q, %s", name, remedy)
	return &Error{Code: InvalidRequest, Detail: detail, Faults: []Fault{{Pointer: r.base + "/columns", Detail: detail}}}
}

// checkColumnsBeside refuses a column that is named like a swept parameter, since a table has both.
func (d *decoder) checkColumnsBeside(sweep []Swept, problem value) {
	for _, column := range members(memberOf(problem, "columns")) {
		if slices.ContainsFunc(sweep, func(s Swept) bool { return s.Name == column.Key }) {
			d.fail(column, "%.40q is swept, so the answer has it already; give the column another name", column.Key)
		}
	}
}
