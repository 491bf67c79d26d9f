package spec

import (
	"strings"
	"unicode"

	"spps/internal/coefficient"
	"spps/internal/equation/reduce"
	"spps/internal/formula"
	"spps/internal/solver"
	"spps/internal/spec/jsontree"
)

var sides = [2]string{"left", "right"}

// ends reads the conditions at both ends into a statement.
func (d *decoder) ends(fields fields, statement *reduce.Statement) {
	for k, side := range sides {
		switch v, end := fields.get(side), &statement.Ends[k]; {
		case isText(v):
			in := formula.Setting{Unknowns: statement.Unknowns, Ends: &[2]float64{statement.Lo, statement.Hi}}
			end.Kind, end.Texts = reduce.Text, d.relations(side, v, d.texts(v, d.limits.Order, "a list of conditions"), in)
		case v != nil && !fields.hasOtherWord(side, "outgoing"):
			end.Kind = reduce.Outgoing
		case memberOf(v, "like") != nil:
			end.Kind, end.Like = reduce.Named, d.like(v, statement)
			if end.Like != nil {
				end.Named = solver.Condition{Kind: solver.Like, Like: &solver.LikeFunction{F: coefficient.Of(end.Like, d.limits.Terms)}}
			}
		case v != nil:
			end.Kind, end.Named = reduce.Named, d.condition(v)
		}
	}
}

// like reads the formula of a condition at a limit circle. It is nil if at fault.
func (d *decoder) like(v value, statement *reduce.Statement) *formula.Formula {
	members, _ := d.object(v, `{"like": f} with a formula f`, "like")
	f := members.get("like")
	if f == nil {
		return nil
	}
	like := d.coefficient(f, "/"+v.Key+"/"+f.Key, span{statement.Lo, statement.Hi}, formula.Parse)
	return like.RealOn(d.ctx, statement.Lo, statement.Hi, d.limits.Terms)
}

// isText reports whether a condition is written out. A word alone is a keyword, or a slip for one.
func isText(v value) bool {
	return v != nil && (v.Kind == jsontree.List || v.Kind == jsontree.String && strings.ContainsFunc(plainWord(v.Text), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsSpace(r)
	}))
}

// condition reads a boundary condition that is a keyword or an object.
func (d *decoder) condition(v value) solver.Condition {
	if v.Kind == jsontree.String {
		if strings.HasSuffix(plainWord(v.Text), "periodic") {
			d.fail(v, `this ties both ends; give it as "coupling", without "left" and "right"`)
			return solver.Condition{}
		}
		switch d.keyword(v, "dirichlet", "neumann", "bounded", "outgoing") {
		case "neumann":
			return solver.Condition{Kind: solver.Neumann}
		case "bounded":
			return solver.Condition{Kind: solver.Bounded}
		}
		return solver.Condition{Kind: solver.Dirichlet}
	}
	before := d.found
	terms, _ := d.object(v, `"dirichlet", "neumann", a text such as "u' = 3*u", or {"u": A, "du": B} for A u + B u' = 0`, "u", "du", "pdu", "like")
	d.exclude(terms, conditionChoices{DU: terms.has("du"), PDU: terms.has("pdu")})
	u, uOK := d.polynomial(terms.get("u"))
	du, duOK := d.polynomial(terms.get("du"))
	pdu, pduOK := d.polynomial(terms.get("pdu"))
	if d.found == before && uOK && duOK && pduOK && u == nil && du == nil && pdu == nil {
		d.refuse(IllPosed, v, "", `every term is 0, so this says 0 = 0; give "u", "du" or "pdu" a value that is not 0`)
	}
	return solver.Condition{Kind: solver.Robin, U: u, DU: du, PDU: pdu}
}

// polynomial reads a polynomial in λ. It is nil if absent or 0.
func (d *decoder) polynomial(v value) (solver.Polynomial, bool) {
	if v == nil {
		return nil, true
	}
	terms, ok := solver.Polynomial{0}, false
	if v.Kind == jsontree.String {
		terms, ok = compile(d, v, func(text string, scope *formula.Scope) (solver.Polynomial, error) {
			return formula.Polynomial(text, scope, d.limits.Degree)
		})
	} else {
		terms[0], ok = d.finite(v)
	}
	if !ok || len(terms) == 1 && terms[0] == 0 {
		return nil, ok
	}
	return terms, true
}

func (d *decoder) coupling(v value) *solver.Coupling {
	if v == nil {
		return nil
	}
	coupling := &solver.Coupling{Matrix: [2][2]complex128{{1, 0}, {0, 1}}}
	if v.Kind == jsontree.String {
		// -I is exact, which exp(iπ) is not.
		if d.keyword(v, "periodic", "antiperiodic") == "antiperiodic" {
			coupling.Matrix = [2][2]complex128{{-1, 0}, {0, -1}}
		}
		return coupling
	}
	members, _ := d.object(v, `"periodic", "antiperiodic", or {"matrix": K, "phase": θ}`, "matrix", "phase")
	if members.has("matrix") {
		coupling.Matrix = matrix(d, members.get("matrix"), d.finite)
	}
	if members.has("phase") {
		coupling.Phase, _ = d.finite(members.get("phase"))
	}
	return coupling
}

func (d *decoder) interfaces(v value, interval span) []solver.Interface {
	const example = `{"x": 0.5, "matrix": [[1, 0], [-2, 1]]}`
	if v == nil || !d.list(v, d.limits.Solver.Breaks, "a list such as ["+example+"]") {
		return nil
	}
	var interfaces []solver.Interface
	taken := map[float64]bool{}
	for k := range v.Items {
		item := &v.Items[k]
		members, ok := d.object(item, "an object such as "+example, "x", "matrix")
		if !ok {
			continue
		}
		var next solver.Interface
		if !members.has("x") {
			d.missing(item, "x", "0.5")
		} else if next.X, ok = d.innerPoint(members.get("x"), interval); ok {
			if taken[next.X] {
				d.fail(members.get("x"), "there is already an interface at %v; multiply the two matrices into one", next.X)
			}
			taken[next.X] = true
		}
		if members.has("matrix") {
			next.Matrix = matrix(d, members.get("matrix"), d.polynomial)
		} else {
			d.missing(item, "matrix", "[[1, 0], [0, 1]]")
		}
		interfaces = append(interfaces, next)
	}
	return interfaces
}

// matrix reads a 2×2 matrix, rows first, each entry by the function given.
func matrix[T any](d *decoder, v value, entry func(value) (T, bool)) (m [2][2]T) {
	top, bottom, ok := d.pair(v, "two rows, such as [[1, 0], [0, 1]]")
	if !ok {
		return m
	}
	for k, row := range []value{top, bottom} {
		if left, right, ok := d.pair(row, "a row of two entries"); ok {
			m[k][0], _ = entry(left)
			m[k][1], _ = entry(right)
		}
	}
	return m
}
