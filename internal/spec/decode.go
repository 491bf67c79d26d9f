// Package spec turns the JSON of a request into a checked solver.Problem and a question about it, or
// into a list of faults, each with a pointer into the request and a remedy.
//
// It checks what can be seen without solving: shapes, names, ranges and formulas. Whether the
// problem has a spectrum, and whether it can be computed, is for the solver to say.
package spec

import (
	"cmp"
	"context"
	"strings"

	"spps/internal/describe"
	"spps/internal/equation"
	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/quantity"
	"spps/internal/solver"
	"spps/internal/spec/jsontree"
)

// Request is a decoded problem and the question asked of it.
type Request struct {
	Problem *solver.Problem
	// Equation is the problem in the terms of the user. Problem is nil if that is a system.
	Equation *equation.Problem
	Query    solver.Query
	// Quantities, if not nil, is what is to be computed from the modes.
	Quantities *quantity.Request
	// At most one of Series and Grid is set. It is then the question, and only the Limits of Query count.
	Series *Series
	Grid   *Grid
	// Description, if not nil, is the question.
	Description *describe.Request

	// Warnings are those that the reading of the request gave.
	Warnings []solver.Warning

	// Batch, if not nil, takes the place of all else.
	Batch *Batch

	// root is the problem as it was written in document, and limits are those it was decoded under.
	root     value
	document *jsontree.Document
	limits   Limits
	sources  *sources
	// parameters holds the value of each parameter.
	parameters map[string]complex128
	// base is the pointer of a problem within a batch.
	base string
	// spelling maps the contract's name of a field to the request's, where the two differ.
	spelling map[string]string
	// suspects holds an infinite parameter under the name of each coefficient that uses it.
	suspects map[string]suspect
}

var requestFields = []string{
	"interval", "p", "q", "r", "w", "form", "parameters", "functions",
	"left", "right", "coupling", "interfaces",
	"count", "start", "near", "range", "region", "order", "tolerance", "eigenfunctions",
	"series", "grid",
	"equation", "variable", "eigenvalue", "unknowns", "norm_weight", "columns", "matrices",
}

// Decode is DecodeWithFiles for a request for eigenvalues that comes alone.
func Decode(body []byte, limits Limits) (*Request, error) {
	return DecodeWithFiles(context.Background(), body, nil, Eigenvalues, limits)
}

// DecodeWithFiles reads a request of the given kind, whose tables may name files unless that is nil. Its error is an
// *Error, or that of ctx, which it heeds.
func DecodeWithFiles(ctx context.Context, body []byte, files Files, kind Kind, limits Limits) (*Request, error) {
	limits = limits.withDefaults()
	document, err := jsontree.Parse(ctx, body, jsontree.Limits{Depth: limits.Nesting, Values: limits.Values})
	if err != nil {
		return nil, cmp.Or(ctx.Err(), error(malformed(err)))
	}
	d := newDecoder(ctx, document, &sources{files: files}, limits)
	switch root := &document.Root; {
	case kind == Many, kind == AnyKind && isBatch(root):
		return d.checked(&Request{Batch: d.batch(root)})
	case isBatch(root):
		d.fail(root, "this is a batch; send it to POST /eigenvalues/batch")
		return d.checked(nil)
	default:
		return d.checked(d.request(root, kind))
	}
}

func newDecoder(ctx context.Context, document *jsontree.Document, sources *sources, limits Limits) *decoder {
	return &decoder{ctx: ctx, document: document, sources: sources, limits: limits, scope: formula.Scope{Limits: limits.Formula}}
}

// checked returns the request, unless the walk was interrupted or has found a fault.
func (d *decoder) checked(request *Request) (*Request, error) {
	if err := d.ctx.Err(); err != nil {
		return nil, err
	}
	if err := d.err(); err != nil {
		return nil, err
	}
	return request, nil
}

// Locate restates a refusal of the solver with a pointer into the request as it was written.
func (r *Request) Locate(refusal *fault.Refusal) *Error {
	located := &Error{Code: Code(refusal.Code), Detail: refusal.Detail}
	if refusal.Field != "" {
		path := strings.Split(refusal.Field, "/")
		if written, ok := r.spelling[path[0]]; ok {
			path[0] = written
		}
		located.Faults = []Fault{{Pointer: r.base + "/" + strings.Join(path, "/"), Detail: refusal.Detail}}
	}
	if suspect, ok := r.suspects[refusal.Field]; ok && refusal.Value != "" {
		cause := suspect.blame(refusal.Value)
		located.Detail, located.Faults = cause.Detail, append([]Fault{cause}, located.Faults...)
	}
	return located
}

// value is a node of the request; nil stands for a field that is absent or null.
type value = *jsontree.Value

// decoder walks one request and gathers its faults. A method that meets a fault records it and
// returns something harmless, so that the walk goes on and finds the others.
type decoder struct {
	ctx      context.Context
	document *jsontree.Document
	limits   Limits
	scope    formula.Scope
	// broken holds the parameters and functions whose definitions are at fault.
	broken map[string]bool
	// infinite maps each definition that is or uses an infinite parameter to that parameter.
	infinite map[string]value
	// lengths holds the written-out length of each function, and written that of all formulas so far.
	lengths map[string]int
	written int
	// terms counts the operations of the coefficients so far.
	terms int
	// sources gives the tables in text, and cells counts their values so far.
	sources  *sources
	cells    int
	warnings []solver.Warning
	report
}

func (d *decoder) request(root value, kind Kind) *Request {
	fields, ok := d.object(root, `an object such as {"interval": [0, "pi"]}`, kind.fields()...)
	if !ok {
		return nil
	}
	fields = d.checkKind(kind, root, fields)
	// Some clients send every default, so a field that holds its own excludes nothing.
	d.exclude(fields, requestChoices{
		R: fields.has("r"), W: fields.has("w"),
		Left: fields.hasOtherWord("left", defaultCondition), Right: fields.hasOtherWord("right", defaultCondition), Coupling: fields.has("coupling"),
		Count: fields.hasOtherNumber("count", defaultCount), Start: fields.hasOtherNumber("start", 0),
		Near: fields.has("near"), Range: fields.has("range"), Region: fields.has("region"),
		Series: fields.has("series"), Grid: fields.has("grid"),
	})
	if fields.has("w") {
		fields = append(fields.without("r"), field{"r", fields.get("w")})
	}
	d.nameRoles(fields.get("variable"), fields.get("eigenvalue"))
	d.define(fields.get("parameters"), fields.get("functions"), fields.has("equation"))
	interval := d.interval(root, fields.get("interval"))

	problem := d.problem(root, fields, interval)
	request := &Request{
		root: root, document: d.document, sources: d.sources, limits: d.limits, parameters: d.scope.Parameters,
		Problem: problem.Standard, Equation: problem,
		Query:  d.query(fields, interval),
		Series: d.series(fields.get("series")),
		Grid:   d.grid(fields.get("grid")),

		suspects: d.suspects(fields),
	}
	request.Quantities = d.quantities(fields, request.Equation, request)
	request.Warnings = d.warnings
	if kind == Description {
		request.Description = d.description(fields, interval, request)
	}
	for _, field := range fields {
		if field.value.Key != field.name {
			if request.spelling == nil {
				request.spelling = map[string]string{}
			}
			request.spelling[field.name] = field.value.Key
		}
	}
	return request
}
