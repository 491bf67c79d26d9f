package spec

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"spps/internal/formula"
	"spps/internal/solver"
	"spps/internal/spec/delimited"
	"spps/internal/spec/jsontree"
)

// RowsSkipped is the code of the warning that a table has rows without a value.
const RowsSkipped = "rows_skipped"

// The fields of a table whose columns are lists, and of one that is read from text.
var (
	tableFields     = []string{"x", "y", "interpolation", "extend", "csv", "file"}
	textTableFields = append([]string{"decimal", "missing"}, tableFields...)
)

// rows are the points of a table, without those that lack a value.
type rows struct {
	x []float64
	y []complex128
	// places holds where each row was written, and skipped where the others were: as lines of a text, or
	// as entries of the lists.
	places, skipped []int
	// header is that of a text, if it has one.
	header []string
}

// table reads a table from lists, a text or a file; place is its pointer. It is nil if at fault. Whether it
// covers the stretch where it is used shows only once the solver looks for break points.
func (d *decoder) table(v value, place string) *formula.Formula {
	before, known, read := d.found, tableFields, d.listedRows
	fromText := isTextTable(v)
	if fromText {
		known, read = textTableFields, d.textRows
	}
	members, _ := d.object(v, aCoefficient, known...)
	how := d.keyword(members.get("interpolation"), string(formula.Linear), string(formula.Cubic), string(formula.PCHIP), string(formula.Step))
	extend := d.keyword(members.get("extend"), string(formula.NoExtension), string(formula.HoldEnds))
	r := read(v, members)
	if r == nil || d.found > before {
		return nil
	}
	// Rows that were left out may be why the table is too short.
	name, gaps := place, describeSkipped(r.skipped, fromText)
	if gaps != "" {
		name += ", in which " + gaps + ","
	}
	f, err := formula.Table(name, r.x, r.y, formula.Interpolation(how), formula.Extension(extend))
	row, ofRow := errors.AsType[*formula.RowError](err)
	switch {
	case ofRow && fromText:
		d.fail(sourceOf(members), "line %d: %v", r.places[row.Row], err)
	case ofRow:
		d.fail(&members.get("x").Items[r.places[row.Row]], "%v", err)
	case err != nil && gaps != "":
		d.fail(v, "%s, and %v", gaps, err)
	case err != nil:
		d.fail(v, "%v", err)
	case gaps != "":
		d.warnings = append(d.warnings, solver.Warning{Code: RowsSkipped, Detail: place + ": " + gaps})
	}
	return f
}

// listedRows reads {"x": [...], "y": [...]}. It is nil if at fault.
func (d *decoder) listedRows(table value, members fields) *rows {
	x, xOK := column(d, table, members, "x", d.finiteReal)
	y, yOK := column(d, table, members, "y", d.finite)
	if !xOK || !yOK {
		return nil
	}
	if len(x) != len(y) {
		d.fail(table, "x has %d entries and y has %d; give one y for each x", len(x), len(y))
		return nil
	}
	r := &rows{x: x[:0], y: y[:0], places: make([]int, 0, len(x))}
	xs, ys := members.get("x").Items, members.get("y").Items
	for k := range x {
		if d.isMissing(&xs[k]) || d.isMissing(&ys[k]) {
			r.skipped = append(r.skipped, k)
		} else {
			r.x, r.y, r.places = append(r.x, x[k]), append(r.y, y[k]), append(r.places, k)
		}
	}
	return r
}

// column reads one list of a table, each entry by the function given. One that is missing is 0.
func column[T any](d *decoder, table value, members fields, name string, entry func(value) (T, bool)) ([]T, bool) {
	v := members.get(name)
	if v == nil {
		d.missing(table, name, "[0, 0.5, 1]")
		return nil, false
	}
	if !d.list(v, d.limits.Rows, `a list with a number for each row, or the name of a column together with "csv" or "file"`) {
		return nil, false
	}
	entries, allOK := make([]T, len(v.Items)), true
	for k := range entries {
		if !d.isMissing(&v.Items[k]) {
			var ok bool
			entries[k], ok = entry(&v.Items[k])
			allOK = allOK && ok
		}
	}
	return entries, allOK
}

// isMissing reports whether an entry of a table stands for no value. A parameter may be called NA.
func (d *decoder) isMissing(v value) bool {
	if v.Kind != jsontree.String || !delimited.IsMissing(v.Text) {
		return v.Kind == jsontree.Null
	}
	_, defined := d.scope.Parameters[d.scope.Declared(strings.TrimSpace(v.Text))]
	return !defined
}

// namedSkips is how many of the rows that were left out a warning names.
const namedSkips = 5

// describeSkipped is empty if there are none.
func describeSkipped(skipped []int, inLines bool) string {
	if len(skipped) == 0 {
		return ""
	}
	var named []string
	for _, k := range skipped[:min(len(skipped), namedSkips)] {
		named = append(named, strconv.Itoa(k))
	}
	if len(skipped) > namedSkips {
		named = append(named, "…")
	}
	what, one, many := fmt.Sprintf("%d rows lack a value and were", len(skipped)), "index", "indices"
	if inLines {
		one, many = "line", "lines"
	}
	if len(skipped) == 1 {
		what, many = "1 row lacks a value and was", one
	}
	return fmt.Sprintf("%s left out (%s %s)", what, many, strings.Join(named, ", "))
}
