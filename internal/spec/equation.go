package spec

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"spps/internal/coefficient"
	"spps/internal/equation"
	"spps/internal/equation/reduce"
	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/solver"
	"spps/internal/spec/jsontree"
)

// problem reads the equation and its conditions, in either form. It is never nil.
func (d *decoder) problem(root value, fields fields, interval span) *equation.Problem {
	statement := &reduce.Statement{Lo: interval.lo, Hi: interval.hi, Limits: reduce.Limits{Breaks: d.limits.Solver.Breaks, Terms: d.limits.Terms, Order: d.limits.Order}}
	statement.Variable, statement.Eigenvalue = d.scope.Roles()
	if fields.has("equation") {
		return d.typedProblem(root, fields, statement)
	}
	if fields.has("unknowns") {
		d.fail(fields.get("unknowns"), `this names the unknowns of "equation"; beside p, q and r the unknown is u, so remove it`)
	}
	problem := &equation.Problem{
		P: d.equationCoefficient(fields.get("p"), one, interval), Q: d.equationCoefficient(fields.get("q"), zero, interval), R: d.equationCoefficient(fields.get("r"), one, interval),
		Power: 1, Variable: statement.Variable, Eigenvalue: statement.Eigenvalue, Unknown: equation.Unknown{Name: "u"},
	}
	problem.Standard = &solver.Problem{
		A: interval.lo, B: interval.hi, SPPSForm: d.keyword(fields.get("form"), "standard", "spps") == "spps",
		P: coefficient.Of(problem.P, d.limits.Terms), Q: coefficient.Of(problem.Q, d.limits.Terms), R: coefficient.Of(problem.R, d.limits.Terms),
	}
	for k, f := range [...]*formula.Formula{problem.P, problem.Q, problem.R} {
		if f != nil && d.found == 0 {
			d.record(root, fields, reduce.CheckCoefficient(d.ctx, statement, "pqr"[k:k+1], f))
		}
	}
	statement.Unknowns = []string{"u", "pdu"}
	if isText(fields.get("left")) || isText(fields.get("right")) {
		defer d.lend(map[string]*formula.Formula{"p": problem.P, "q": problem.Q, "r": problem.R})()
	}
	d.ends(fields, statement)
	standard := problem.Standard
	standard.Left, standard.Right = statement.Ends[0].Named, statement.Ends[1].Named
	standard.Coupling, standard.Interfaces = d.coupling(fields.get("coupling")), d.interfaces(fields.get("interfaces"), interval)
	if d.found == 0 && d.ctx.Err() == nil && standard.Coupling == nil && max(statement.Ends[0].Kind, statement.Ends[1].Kind) >= reduce.Text {
		d.record(root, fields, reduce.Conditions(d.ctx, statement, problem))
	}
	return problem
}

// typedProblem reads a problem that is given by "equation".
func (d *decoder) typedProblem(root value, fields fields, statement *reduce.Statement) *equation.Problem {
	d.refuseStandardFields(fields)
	texts := d.texts(fields.get("equation"), d.limits.Equations, `an equation such as "u'' + lambda*u = 0", or a list of them`)
	var compiled []formula.Relation
	if statement.Unknowns, compiled = d.unknowns(fields.get("unknowns"), fields.get("equation"), texts); statement.Unknowns != nil {
		statement.Equations = d.relations("equation", fields.get("equation"), texts, formula.Setting{Unknowns: statement.Unknowns}, compiled...)
		d.ends(fields, statement)
	}
	statement.Coupling = d.coupling(fields.get("coupling"))
	if d.found == 0 && d.ctx.Err() == nil {
		problem, err := reduce.Equation(d.ctx, statement)
		if err == nil {
			return problem
		}
		d.record(root, fields, err)
	}
	// The rest of the request is still checked, against a stand-in.
	problem := &equation.Problem{
		Standard: &solver.Problem{A: statement.Lo, B: statement.Hi}, P: one, Q: zero, R: one,
		Power: 1, Typed: true, Variable: statement.Variable, Eigenvalue: statement.Eigenvalue, Unknown: equation.Unknown{Name: "u"},
	}
	if len(statement.Unknowns) > 0 {
		problem.Unknown.Name = statement.Unknowns[0]
	}
	return problem
}

// refuseStandardFields records a fault for each field that belongs to p, q and r.
func (d *decoder) refuseStandardFields(fields fields) {
	for _, name := range [...]string{"p", "q", "r", "w", "form"} {
		if v := fields.get(name); v != nil && (name != "r" || !fields.has("w")) && (name != "form" || fields.hasOtherWord(name, "standard")) {
			d.fail(v, `%q cannot be given together with "equation", which states the whole problem; remove it, or define it under "functions" and use it there`, name)
		}
	}
	if v := fields.get("interfaces"); v != nil && (v.Kind != jsontree.List || len(v.Items) > 0) {
		d.fail(v, `"interfaces" belong to p, q and r; in an equation write a point term, such as a*delta(x - c)*u, and a jump of u as (k*(u/h)')' with h that jumps`)
	}
	if v := memberOf(fields.get("coupling"), "matrix"); v != nil {
		d.fail(v, `a coupling matrix belongs to p, q and r; beside "equation" write it as texts, such as "left": ["u(1) = 2*u(0)", "u'(1) = u'(0)/2"]`)
	}
	for _, side := range sides {
		if v := memberOf(fields.get(side), "pdu"); v != nil {
			d.fail(v, `"pdu" belongs to p, q and r; beside "equation" write the condition as text, such as "k*u' = 3*u"`)
		}
	}
}

// texts returns a string, or those of a list.
func (d *decoder) texts(v value, limit int, wanted string) (texts []value) {
	if v.Kind == jsontree.String {
		return []value{v}
	}
	if !d.list(v, limit, wanted) {
		return nil
	}
	for k := range v.Items {
		if d.is(&v.Items[k], jsontree.String, "a text") {
			texts = append(texts, &v.Items[k])
		}
	}
	return texts
}

// relations compiles the texts of the field v, which the contract calls name. Any that are compiled already
// are only charged to the limits.
func (d *decoder) relations(name string, v value, texts []value, in formula.Setting, compiled ...formula.Relation) (relations []reduce.Relation) {
	for k, text := range texts {
		relation, ok := compile(d, text, func(src string, scope *formula.Scope) (formula.Relation, error) {
			if k < len(compiled) {
				return compiled[k], nil
			}
			return formula.ParseRelation(src, scope, in)
		})
		field := name
		if text != v {
			field += "/" + strconv.Itoa(k)
		}
		if ok && d.keep(text, relation.Size) {
			relations = append(slices.Grow(relations, len(texts)-k), reduce.Relation{Relation: relation, Field: field})
		}
	}
	return relations
}

// lend lets formulas use functions by names that are free, until the function that it returns is called.
func (d *decoder) lend(functions map[string]*formula.Formula) (withdraw func()) {
	var lent []string
	for name, f := range functions {
		if f == nil {
			d.markBroken(name)
		} else if !d.defines(name) && d.scope.CheckName(name) == nil {
			if d.scope.Functions == nil {
				d.scope.Functions = map[string]*formula.Formula{}
			}
			d.scope.Functions[name], lent = f, append(lent, name)
		}
	}
	return func() {
		for _, name := range lent {
			delete(d.scope.Functions, name)
		}
	}
}

// record turns a refusal, if err is one, into a fault of the request.
func (d *decoder) record(root value, fields fields, err error) {
	refusal, ok := errors.AsType[*fault.Refusal](err)
	if !ok {
		return
	}
	path := strings.Split(refusal.Field, "/")
	if fields.has(path[0]) {
		path[0] = fields.get(path[0]).Key
	}
	d.refuse(Code(refusal.Code), root, strings.Join(slices.Insert(path, 0, ""), "/"), "%s", refusal.Detail)
}
