package spec

import (
	"errors"

	"spps/internal/formula"
)

// table reads {"x": [...], "y": [...]}; place is its pointer. It is nil if at fault. Whether it covers
// the stretch where it is used shows only once the solver looks for break points.
func (d *decoder) table(v value, place string) *formula.Formula {
	before := d.found
	members, _ := d.object(v, aCoefficient, "x", "y", "interpolation")
	how := d.keyword(members["interpolation"], string(formula.Linear), string(formula.Cubic), string(formula.Step))
	x, xOK := column(d, v, members, "x", d.finiteReal)
	y, yOK := column(d, v, members, "y", d.finite)
	if !xOK || !yOK || d.found > before {
		return nil
	}
	f, err := formula.Table(place, x, y, formula.Interpolation(how))
	if row, ok := errors.AsType[*formula.RowError](err); ok {
		d.fail(&members["x"].Items[row.Row], "%v", err)
	} else if err != nil {
		d.fail(v, "%v", err)
	}
	return f
}

// column reads one list of a table, each entry by the function given.
func column[T any](d *decoder, table value, members fields, name string, entry func(value) (T, bool)) ([]T, bool) {
	v := members[name]
	if v == nil {
		d.missing(table, name, "[0, 0.5, 1]")
		return nil, false
	}
	if !d.list(v, d.limits.Rows, "a list with a number for each row") {
		return nil, false
	}
	entries, allOK := make([]T, len(v.Items)), true
	for k := range entries {
		var ok bool
		entries[k], ok = entry(&v.Items[k])
		allOK = allOK && ok
	}
	return entries, allOK
}
