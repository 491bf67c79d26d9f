package spec

import (
	"cmp"
	"fmt"
	"math/cmplx"
	"slices"
	"strings"

	"spps/internal/describe"
	"spps/internal/formula"
	"spps/internal/formula/tree"
	"spps/internal/spec/jsontree"
)

// describingFields are those of a request of the kind Description.
var describingFields = slices.Concat(requestFields, []string{"samples", "plane", "scalars"})

const (
	defaultSamples, mostSamples = 401, 4001
	// mostScalars serves both ends of a slider for each of many parameters. Tuned.
	mostScalars = 256
	// longestShown bounds the bytes of a formula that is typeset, and mostShown those of all. Tuned: a longer one
	// cannot be read on a page, and the markup takes up to 100 times the bytes.
	longestShown, mostShown = 4 << 10, 32 << 10
	// mostListed bounds the pieces, functions, interfaces and headers that are shown, and longestHeader the characters
	// of one. Tuned likewise.
	mostListed, longestHeader = 100, 200
)

// writing gathers the formulas of a request that has no fault, as they were written.
type writing struct {
	*decoder
	shown int
}

// description reads what is to be said of a request, whose other fields have been read. It is nil if any is at fault.
func (d *decoder) description(fields fields, interval span, request *Request) *describe.Request {
	r := &describe.Request{Problem: request.Equation, Query: request.Query, Warnings: request.Warnings, Scalars: d.furtherScalars(fields.get("scalars"))}
	r.Window, r.Points = d.window(fields.get("samples"), interval)
	if v := fields.get("plane"); v != nil {
		if r.Plane = new(d.region(v)); r.Plane.Radius > 0 {
			d.fail(v, `this is a disc; give {"re": [lo, hi], "im": [lo, hi]}`)
		}
	}
	if d.found > 0 || d.ctx.Err() != nil {
		return nil
	}
	w, p := &writing{decoder: d}, request.Equation
	in := formula.Setting{Unknowns: p.UnknownNames()}
	withdraw := func() {}
	if fields.has("equation") {
		r.Equations = w.relations(fields.get("equation"), in)
	} else {
		r.SPPSForm, in.Unknowns = d.keyword(fields.get("form"), "standard", "spps") == "spps", []string{"u", "pdu"}
		for k, f := range [...]*formula.Formula{p.P, p.Q, p.R} {
			name := "pqr"[k : k+1]
			r.Functions = append(r.Functions, describe.Function{Name: name, Written: w.or(fields.get(name), [...]complex128{1, 0, 1}[k]), Formula: f, File: d.file(fields.get(name))})
		}
		withdraw = d.lend(map[string]*formula.Formula{"p": p.P, "q": p.Q, "r": p.R})
	}
	in.Ends = &[2]float64{interval.lo, interval.hi}
	for k, side := range sides {
		end := &r.Ends[k]
		end.Given, end.Formulas = w.condition(fields.get(side), in)
		end.X, end.At = in.Ends[k], w.formula(&fields.get("interval").Items[k])
	}
	withdraw()
	r.Coupling, r.Parameters = w.coupling(fields.get("coupling")), d.parametersInUse(fields)
	for _, v := range listed(fields.get("functions")) {
		r.Functions = append(r.Functions, describe.Function{Name: v.Key, Written: w.formula(v), Formula: d.scope.Functions[v.Key], File: d.file(v)})
	}
	for _, v := range listed(fields.get("interfaces")) {
		r.Interfaces = append(r.Interfaces, describe.Interface{At: w.formula(memberOf(v, "x")), Matrix: w.matrix(memberOf(v, "matrix"))})
	}
	return r
}

// window reads where the coefficients are to be sampled.
func (d *decoder) window(v value, interval span) (window *[2]float64, points int) {
	if v == nil {
		return nil, defaultSamples
	}
	members, _ := d.object(v, `{"x": [lo, hi], "points": n}`, "x", "points")
	if x := members.get("x"); x != nil {
		ends, ok := d.span(x, "two ends, such as [0, 1]", d.finiteReal)
		if window = &[2]float64{max(ends.lo, interval.lo), min(ends.hi, interval.hi)}; ok && !(window[0] < window[1]) {
			d.fail(x, "this holds no stretch of the interval; give two points from %v to %v", interval.lo, interval.hi)
		}
	}
	return window, d.whole(members.get("points"), defaultSamples, 2, mostSamples)
}

// furtherScalars evaluates formulas that are no part of the problem, so one without a value is NaN and no fault. A named
// function that is constant counts as a scalar here.
func (d *decoder) furtherScalars(v value) (values []complex128) {
	if v == nil {
		return nil
	}
	for _, text := range d.texts(v, mostScalars, `a list of formulas such as ["2*pi"]`) {
		z := cmplx.NaN()
		if len(text.Text) <= longestShown && d.ctx.Err() == nil {
			if f, err := formula.Parse(text.Text, &d.scope); err == nil {
				if constant, ok := (*formula.Piece)(&f.Function().Code).Constant(); ok {
					z = constant
				}
			}
		}
		values = append(values, z)
	}
	return values
}

func listed(v value) []value {
	all := members(v)
	return all[:min(len(all), mostListed)]
}

// parametersInUse follows the names from the fields that use them through the definitions.
func (d *decoder) parametersInUse(fields fields) (list []describe.Parameter) {
	definitions, used := map[string]value{}, map[string]bool{}
	for _, v := range append(members(fields.get("parameters")), members(fields.get("functions"))...) {
		definitions[v.Key] = v
	}
	var use func(v value)
	use = func(v value) {
		d.eachName(v, func(name string) {
			if definitions[name] != nil && !used[name] {
				used[name] = true
				use(definitions[name])
			}
		})
	}
	for _, f := range fields {
		if slices.Contains(requestFields, f.name) && f.name != "parameters" && f.name != "functions" {
			use(f.value)
		}
	}
	for _, v := range members(fields.get("parameters")) {
		parameter := describe.Parameter{Name: v.Key, Complex: describe.ComplexOf(d.scope.Parameters[v.Key]), Used: used[v.Key]}
		d.eachName(v, func(name string) {
			_, other := d.scope.Parameters[name]
			parameter.Derived = parameter.Derived || other
		})
		list = append(list, parameter)
	}
	return list
}

// eachName visits the names in the formulas of v. A file has none.
func (d *decoder) eachName(v value, visit func(string)) {
	if v.Kind == jsontree.String && d.ctx.Err() == nil {
		for _, name := range d.scope.Mentioned(v.Text) {
			visit(name)
		}
	}
	if !isTextTable(v) {
		for k := range v.Items {
			d.eachName(&v.Items[k], visit)
		}
	}
}

// file returns what was read of a table from a text, and nil for any other value.
func (d *decoder) file(v value) *describe.File {
	if v == nil || !isTextTable(v) {
		return nil
	}
	known, _ := d.sources.read.Load(cmp.Or(memberOf(v, "csv"), memberOf(v, "file")))
	r := known.(*rows)
	file := &describe.File{Rows: len(r.x), X: [2]float64{slices.Min(r.x), slices.Max(r.x)}, Headers: []string{}}
	for _, header := range r.header[:min(len(r.header), mostListed)] {
		file.Headers = append(file.Headers, fmt.Sprintf("%.*s", longestHeader, strings.TrimSpace(header)))
	}
	return file
}

func words(format string, args ...any) *tree.Node {
	return tree.New(tree.Words, fmt.Sprintf(format, args...))
}

// read returns the tree of a text, or words in its place.
func (w *writing) read(text string, in formula.Setting) *tree.Node {
	if len(text) <= longestShown && w.shown+len(text) <= mostShown {
		w.shown += len(text)
		if n, err := formula.Read(text, &w.scope, in); err == nil {
			return n
		}
	}
	return words("a formula of %d bytes", len(text))
}

// formula returns a scalar, a polynomial or a coefficient in any of its forms. It is nil if v is.
func (w *writing) formula(v value) *tree.Node {
	switch {
	case v == nil:
		return nil
	case v.Kind == jsontree.String:
		return w.read(v.Text, formula.Setting{})
	case v.Kind == jsontree.Number, hasKey(v, "re", "im"):
		z, _ := w.scalar(v)
		return tree.Of(z)
	case isTextTable(v):
		return words("a table of %d rows", w.file(v).Rows)
	case !hasKey(v, "pieces"):
		return words("a table of %d rows", len(memberOf(v, "x").Items))
	}
	breaks, pieces := memberOf(v, "breaks").Items, memberOf(v, "pieces").Items
	if w.shown += len(pieces); len(pieces) > mostListed || w.shown > mostShown {
		return words("%d pieces", len(pieces))
	}
	variable, _ := w.scope.Roles()
	var cases []*tree.Node
	for k := range breaks {
		cases = append(cases, tree.New(tree.Binary, "<", tree.New(tree.Name, variable), w.formula(&breaks[k])), w.formula(&pieces[k]))
	}
	last := w.formula(&pieces[len(breaks)])
	if cases == nil {
		return last
	}
	return tree.New(tree.Cases, "", append(cases, last)...)
}

func (w *writing) or(v value, fallback complex128) *tree.Node {
	if v == nil {
		return tree.Of(fallback)
	}
	return w.formula(v)
}

func (w *writing) relations(v value, in formula.Setting) (list []*tree.Node) {
	texts := members(v)
	if v.Kind == jsontree.String {
		texts = []value{v}
	}
	for _, text := range texts {
		list = append(list, w.read(text.Text, in))
	}
	return list
}

var givenWords = map[string]describe.Given{
	"dirichlet": describe.Dirichlet, "neumann": describe.Neumann, "bounded": describe.Bounded, "outgoing": describe.Outgoing,
}

func (w *writing) condition(v value, in formula.Setting) (describe.Given, []*tree.Node) {
	switch {
	case v == nil:
		return describe.Absent, nil
	case isText(v):
		return describe.Texts, w.relations(v, in)
	case v.Kind == jsontree.String:
		return givenWords[plainWord(v.Text)], nil
	case memberOf(v, "like") != nil:
		return describe.Like, []*tree.Node{w.formula(memberOf(v, "like"))}
	}
	return describe.Robin, []*tree.Node{w.formula(memberOf(v, "u")), w.formula(memberOf(v, "du")), w.formula(memberOf(v, "pdu"))}
}

func (w *writing) coupling(v value) *describe.Coupling {
	if v == nil {
		return nil
	}
	coupling := &describe.Coupling{Negated: plainWord(v.Text) == "antiperiodic", Phase: w.formula(memberOf(v, "phase"))}
	if rows := memberOf(v, "matrix"); rows != nil {
		coupling.Matrix = new(w.matrix(rows))
	}
	return coupling
}

func (w *writing) matrix(v value) describe.Matrix {
	return matrix(w.decoder, v, func(entry value) (*tree.Node, bool) { return w.formula(entry), true })
}
