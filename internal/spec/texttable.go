package spec

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"sync"

	"spps/internal/spec/delimited"
	"spps/internal/spec/jsontree"
)

// Files returns the content of a file that a table names. Its error is shown to the user. It must be safe
// for concurrent use.
type Files func(name string) ([]byte, error)

// sources holds a problem's tables in text. Each is read once, however often the problem is
// decoded for the items of a sweep or for a derivative.
type sources struct {
	files Files
	// read maps the field that holds or names a text to its *rows.
	read sync.Map
}

// isTextTable reports whether v is a table from a text or a file. Nothing in one is a formula.
func isTextTable(v value) bool {
	return v.Kind == jsontree.Object && (memberOf(v, "csv") != nil || memberOf(v, "file") != nil)
}

func sourceOf(members fields) value {
	if members.has("csv") {
		return members.get("csv")
	}
	return members.get("file")
}

// textRows reads {"csv": ...} or {"file": ...}. It is nil if at fault.
func (d *decoder) textRows(_ value, members fields) *rows {
	source := sourceOf(members)
	if d.cells > d.limits.Values || d.full() || d.ctx.Err() != nil {
		return nil
	}
	known, _ := d.sources.read.Load(source)
	r, _ := known.(*rows)
	if r == nil {
		if r = d.readText(source, members); r == nil {
			return nil
		}
	}
	// Many tables may name one file, so the body's size does not bound them.
	if d.cells += 2 * (len(r.x) + len(r.skipped)); d.cells > d.limits.Values {
		d.refuse(LimitExceeded, source, "", "the tables up to here hold more than the limit of %d values; give fewer, or name a table once under functions", d.limits.Values)
		return nil
	}
	d.sources.read.Store(source, r)
	return r
}

func (d *decoder) readText(source value, members fields) *rows {
	before := d.found
	d.exclude(members, tableChoices{CSV: members.has("csv"), File: members.has("file")})
	options := delimited.Options{
		X: d.columnChoice(members.get("x")), Y: d.columnChoice(members.get("y")),
		Missing: d.fillValues(members.get("missing")), MaxRows: d.limits.Rows,
	}
	if mark := d.keyword(members.get("decimal"), ".", ","); mark != "" {
		options.Decimal = mark[0]
	}
	if d.found > before {
		return nil
	}
	content, ok := d.content(source, members.has("csv"))
	if !ok {
		return nil
	}
	table, err := delimited.Read(d.ctx, content, options)
	if fault, ok := errors.AsType[*delimited.Error](err); ok {
		code := InvalidRequest
		if fault.PastLimit {
			code = LimitExceeded
		}
		if fault.Option != "" {
			source = members.get(fault.Option)
		}
		d.refuse(code, source, "", "%v", fault)
	}
	if err != nil {
		return nil
	}
	return &rows{x: table.X, y: table.Y, places: table.Lines, skipped: table.Skipped, header: table.Header}
}

// content returns the text that source holds, or that of the file which it names.
func (d *decoder) content(source value, inline bool) ([]byte, bool) {
	switch {
	case source.Kind != jsontree.String && inline:
		d.fail(source, `this is %s; give the text of a file, such as "depth,N2\n0,1e-4\n100,2e-5"`, source.Kind)
	case source.Kind != jsontree.String:
		d.fail(source, `this is %s; give the name of a file, such as "cast.csv"`, source.Kind)
	case inline && source.Text != "" && !strings.ContainsAny(source.Text, "\r\n"):
		d.fail(source, `this text has only one line; end each row with \n, and give the name of a file under "file"`)
	case inline:
		return []byte(source.Text), true
	case d.sources.files == nil:
		d.fail(source, `no file came with the request; send both as a form, as in curl -F request=@request.json -F table=@cast.csv, or put the file's text under "csv"`)
	default:
		content, err := d.sources.files(source.Text)
		if err != nil {
			d.fail(source, "%v", err)
		}
		return content, err == nil
	}
	return nil, false
}

// columnChoice reads the header or the number of a column. It is nil if absent.
func (d *decoder) columnChoice(v value) *delimited.Column {
	if v == nil {
		return nil
	}
	if name := strings.TrimSpace(v.Text); v.Kind == jsontree.String && name != "" {
		return &delimited.Column{Name: name}
	}
	number, err := strconv.ParseFloat(v.Text, 64)
	if err != nil || !(0 <= number && number <= math.MaxInt32) || number != math.Trunc(number) {
		d.fail(v, `this chooses no column; give its header, such as "depth", or its number from 0`)
		return nil
	}
	return &delimited.Column{Number: int(number)}
}

// maxFillValues is more than any format has.
const maxFillValues = 16

// fillValues reads the number, or the list of numbers, that stand for no value. It is nil only if absent.
func (d *decoder) fillValues(v value) []float64 {
	if v == nil {
		return nil
	}
	entries := []jsontree.Value{*v}
	if v.Kind != jsontree.Number {
		if !d.list(v, maxFillValues, "a list of numbers such as [-999]") {
			return nil
		}
		entries = v.Items
	}
	values := make([]float64, len(entries))
	for k := range entries {
		if d.is(&entries[k], jsontree.Number, "a number such as -999") {
			values[k], _ = d.finiteReal(&entries[k])
		}
	}
	return values
}
