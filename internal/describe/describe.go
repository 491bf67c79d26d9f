// Package describe says how a request was read, and seeks no eigenvalue.
//
// Formulas are typeset from the trees that the parser notes as it compiles them. The orders, the break points, the
// kinds of the ends and the singular set are those that the reduction and the solver's mesh work with.
package describe

import (
	"context"

	"spps/internal/describe/continuity"
	"spps/internal/describe/mathml"
	"spps/internal/equation"
	"spps/internal/formula"
	"spps/internal/formula/tree"
	"spps/internal/solver"
)

// Request holds what a problem's reduction does not keep: its formulas as they were written. A formula that is too
// long to show is a tree.Words.
type Request struct {
	Problem *equation.Problem
	Query   solver.Query
	// Equations is nil for p, q and r, which then come first among the Functions.
	Equations  []*tree.Node
	SPPSForm   bool
	Functions  []Function
	Parameters []Parameter
	Ends       [2]WrittenEnd
	Coupling   *Coupling
	Interfaces []Interface

	// Window, if not nil, is the stretch of x on which the coefficients are sampled, at so many Points.
	Window *[2]float64
	Points int
	// Plane, if not nil, is the box of λ in which the singular set is wanted.
	Plane *solver.Region
	// Scalars holds the value of each further formula that was asked for, or NaN.
	Scalars []complex128
	// Warnings are those that the reading gave, such as of rows that a table lacks.
	Warnings []solver.Warning
}

// Function is a named function, or one of p, q and r.
type Function struct {
	Name    string
	Written *tree.Node
	Formula *formula.Formula
	File    *File
}

// File is what was read of a table from a text. X holds the least and the greatest of its first column.
type File struct {
	Rows    int        `json:"rows"`
	X       [2]float64 `json:"x"`
	Headers []string   `json:"headers"`
}

// Description is the answer. Each formula in it is a math element.
type Description struct {
	Variable   string `json:"variable"`
	Eigenvalue string `json:"eigenvalue"`
	// Symbols holds the letter of each name that spells one.
	Symbols     map[string]string `json:"symbols"`
	Equations   []string          `json:"equations"`
	Domain      string            `json:"domain"`
	Definitions []Definition      `json:"definitions"`
	Unknowns    []Unknown         `json:"unknowns"`
	Form        string            `json:"form"`
	Power       int               `json:"power"`
	Continuous  []string          `json:"continuous"`
	Left        End               `json:"left"`
	Right       End               `json:"right"`
	Coupling    []string          `json:"coupling"`
	Interfaces  []string          `json:"interfaces"`
	Breaks      []Break           `json:"breaks"`
	AllBreaks   bool              `json:"all_breaks"`
	Parameters  []Parameter       `json:"parameters"`
	Search      Search            `json:"search"`
	Samples     Samples           `json:"samples"`
	Scalars     []*Complex        `json:"scalars"`
	SingularSet *SingularSet      `json:"singular_set,omitempty"`
	Warnings    []Warning         `json:"warnings,omitempty"`
}

// Warning is a caveat on the reading.
type Warning struct {
	Code   string `json:"code"`
	Detail string `json:"detail"`
}

// Definition is a Function as an equation.
type Definition struct {
	Name   string `json:"name"`
	MathML string `json:"mathml"`
	// Constant says that it is a plain number.
	Constant bool  `json:"constant"`
	File     *File `json:"file,omitempty"`
}

// Unknown has the order of its highest derivative.
type Unknown struct {
	Name  string `json:"name"`
	Order int    `json:"order"`
}

// Parameter is a named scalar.
type Parameter struct {
	Name string `json:"name"`
	Complex
	// Used says that the problem, its search or its columns hold it, if only through another definition.
	Used bool `json:"used"`
	// Derived says that its value follows from other parameters.
	Derived bool `json:"derived"`
}

// Describe answers the request. Its error is that of ctx: what the solver would refuse is still described.
func (r *Request) Describe(ctx context.Context) (*Description, error) {
	p := r.Problem
	d := &Description{
		Variable: p.Variable, Eigenvalue: p.Eigenvalue, Power: p.Power, Form: "system",
		Unknowns: unknowns(p), Parameters: append([]Parameter{}, r.Parameters...), Search: searchOf(r.Query),
		Domain: mathml.Of(tree.New(tree.Link, "<", binary(r.Ends[0].At, "<", name(p.Variable)), r.Ends[1].At)),
	}
	if p.Standard != nil {
		d.Form = "sturm_liouville"
	}
	r.typeset(d)
	d.Scalars = mapped(r.Scalars, complexOrNil)
	d.Warnings = mapped(r.Warnings, func(w solver.Warning) Warning { return Warning{w.Code, w.Detail} })

	outline := p.Outline(ctx, r.Query.Limits)
	defer outline.Release()
	d.Left, d.Right = r.end(0, outline, d.Unknowns), r.end(1, outline, d.Unknowns)
	d.Breaks, d.AllBreaks = r.breaks(ctx, r.Ends[0].X, r.Ends[1].X)
	d.Samples = r.samples(ctx, d.Breaks)
	if outline.HasSingularSet() {
		d.SingularSet = &SingularSet{Cells: [][4]float64{}}
		if r.Plane != nil {
			d.SingularSet.Cells = cover(ctx, *r.Plane, outline.IsClear)
		}
	}
	return d, ctx.Err()
}

func unknowns(p *equation.Problem) (list []Unknown) {
	if p.System == nil || !p.Typed {
		return []Unknown{{p.Unknown.Name, 2}}
	}
	for k, unknown := range p.Readout.Names {
		list = append(list, Unknown{unknown, p.Readout.Orders[k]})
	}
	return list
}

// typeset fills in the formulas, but for those of the ends.
func (r *Request) typeset(d *Description) {
	equations, continuous := r.Equations, []*tree.Node{name("u"), flux()}
	if equations == nil {
		equations = []*tree.Node{r.standardEquation()}
	} else {
		orders := map[string]int{}
		for _, u := range d.Unknowns {
			orders[u.Name] = u.Order
		}
		continuous = continuity.Of(equations, orders)
	}
	d.Equations, d.Continuous = mapped(equations, mathml.Of), mapped(continuous, mathml.Of)
	d.Coupling, d.Interfaces = mapped(r.coupled(continuous), mathml.Of), mapped(r.Interfaces, Interface.typeset)
	d.Definitions = mapped(r.Functions, func(f Function) Definition {
		return Definition{f.Name, mathml.Of(binary(name(f.Name), "=", f.Written)), f.Written.Kind == tree.Number, f.File}
	})

	d.Symbols = map[string]string{}
	note := func(name string) {
		if symbol := mathml.Symbol(name); symbol != name {
			d.Symbols[name] = symbol
		}
	}
	note(d.Variable)
	note(d.Eigenvalue)
	for _, u := range d.Unknowns {
		note(u.Name)
	}
	for _, parameter := range r.Parameters {
		note(parameter.Name)
	}
	for _, f := range r.Functions {
		note(f.Name)
	}
}

func (r *Request) standardEquation() *tree.Node {
	u, leading := name("u"), flux().Differentiated(1)
	if !r.SPPSForm {
		leading = tree.New(tree.Prefix, "-", leading)
	}
	return binary(binary(leading, "+", binary(name("q"), "*", u)), "=", binary(binary(name(r.Problem.Eigenvalue), "*", name("r")), "*", u))
}

func name(text string) *tree.Node { return tree.New(tree.Name, text) }

func binary(a *tree.Node, operator string, b *tree.Node) *tree.Node {
	return tree.New(tree.Binary, operator, a, b)
}

func flux() *tree.Node { return binary(name("p"), "*", name("u").Differentiated(1)) }

// mapped is never nil, so that an empty list is not written as null.
func mapped[From, To any](list []From, f func(From) To) []To {
	out := make([]To, len(list))
	for k, item := range list {
		out[k] = f(item)
	}
	return out
}
