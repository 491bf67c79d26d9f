package rewriting_test

import (
	"encoding/json"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"

	"spps/internal/spec"
)

type fields = map[string]any

// interval holds two formulas. Changes of variable apply to the four intervals below, whose ends are
// exact: rounding could otherwise move a singular point off an end that is carried to infinity.
type interval [2]string

var (
	wholeLine = interval{"-inf", "inf"}
	halfLine  = interval{"0", "inf"}
	unit      = interval{"0", "1"}
	centred   = interval{"-1", "1"}
)

// condition is u·u + pdu·p u' = 0. The zero value stands for the principal solution, which at a
// regular end is Dirichlet's. If like is set instead, it is the f of a limit circle.
type condition struct{ u, pdu, like string }

// delta is a term strength·δ(x - at) of q.
type delta struct{ at, strength string }

// problem is a request as text, with what is known of its answer.
type problem struct {
	random     *rand.Rand
	parameters map[string]float64

	interval   interval
	p, r       string
	q          sum
	conditions [2]condition
	delta      *delta
	form       string
	// drift is p'/p and diffusivity is p/r, both free of the weights that cancel in them.
	drift       sum
	diffusivity string
	// analytic says that the eigenvalues survive x → exp(iθ) x for θ up to maxDilation.
	analytic bool
	// mapped says that the variable was changed, so p may have no finite value at a regular end.
	mapped bool

	// values are the lowest eigenvalues: all of them, or more than any query asks for. The request's
	// own eigenvalues and edge are these times factor.
	values []complex128
	edge   *complex128
	factor complex128
	// halfBound says that a state lies on the edge, so rounding may bind it.
	halfBound bool
	// scale is a typical gap between eigenvalues.
	scale float64
	// sites are points that span the stretch where the modes live.
	sites []float64
	// cancelled is the size over the sites of the terms of q/r that cancel each other, and offset is
	// the distance from 0 in widths of a mode. Both magnify the rounding of the request's constants.
	cancelled, offset float64
	selection         selection
}

// sum is a formula as a list of terms.
type sum []string

func (s sum) String() string {
	if len(s) == 0 {
		return "0"
	}
	return strings.ReplaceAll(strings.Join(s, " + "), "+ -", "- ")
}

// times multiplies out two sums.
func (s sum) times(other ...string) (terms sum) {
	for _, a := range s {
		for _, b := range other {
			terms = append(terms, product(a, b))
		}
	}
	return terms
}

func (s sum) at(x string) (terms sum) {
	for _, term := range s {
		terms = append(terms, at(term, x))
	}
	return terms
}

var (
	variable    = regexp.MustCompile(`\bx\b`)
	atom        = regexp.MustCompile(`^[\w.]+$`)
	innermost   = regexp.MustCompile(`\([^()]*\)`)
	placeholder = regexp.MustCompile(`#\d`)
)

func bracket(f string) string {
	if atom.MatchString(f) {
		return f
	}
	return "(" + f + ")"
}

// factor brackets f unless it is a product already.
func factor(f string) string {
	outer := f
	for innermost.MatchString(outer) {
		outer = innermost.ReplaceAllString(outer, "")
	}
	if strings.ContainsAny(outer, "+-") {
		return bracket(f)
	}
	return f
}

func product(a, b string) string {
	switch {
	case a == "1":
		return b
	case b == "1":
		return a
	case a == "-1":
		return "-" + factor(b)
	}
	return factor(a) + "*" + factor(b)
}

// at puts a formula in the place of x.
func at(f, x string) string { return variable.ReplaceAllLiteralString(f, bracket(x)) }

// fill puts names in the places of #1, #2, ….
func fill(template string, names ...string) string {
	return placeholder.ReplaceAllStringFunc(template, func(mark string) string { return bracket(names[mark[1]-'1']) })
}

func pick[T any](pr *problem, choices ...T) T { return choices[pr.random.IntN(len(choices))] }

func (pr *problem) oneIn(n int) bool { return pr.random.IntN(n) == 0 }

// define names a new parameter.
func (pr *problem) define(value float64) (name string) {
	name = "a" + strconv.Itoa(len(pr.parameters))
	pr.parameters[name] = value
	return name
}

// between draws evenly in the logarithm: half the time a decimal of two digits, else any double.
func (pr *problem) between(lo, hi float64) float64 {
	value := lo * math.Pow(hi/lo, pr.random.Float64())
	if pr.oneIn(2) {
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', 1, 64), 64)
	}
	return value
}

func (pr *problem) draw(lo, hi float64) (name string, value float64) {
	value = pr.between(lo, hi)
	return pr.define(value), value
}

func (pr *problem) drawSigned(lo, hi float64) (name string) {
	return pr.define(pick(pr, -1.0, 1) * pr.between(lo, hi))
}

// reach is the distance from 0 of the farthest site.
func (pr *problem) reach() (reach float64) {
	for _, x := range pr.sites {
		reach = max(reach, math.Abs(x))
	}
	return reach
}

// evaluate returns f(x), or NaN, by decoding it as a scalar of a request. It serves to size the
// weights and the allowance for rounding; no expected value comes from it.
func (pr *problem) evaluate(f string, x float64) complex128 {
	body, err := json.Marshal(fields{
		"interval": unit, "parameters": pr.parameters, "near": at(f, strconv.FormatFloat(x, 'g', -1, 64)),
	})
	if err != nil {
		return cmplx.NaN()
	}
	request, err := spec.Decode(body, spec.DefaultLimits)
	if err != nil {
		return cmplx.NaN()
	}
	return request.Query.Near
}

// request spells the problem, without a query.
func (pr *problem) request() fields {
	request := fields{"interval": pr.interval, "parameters": pr.parameters, "p": pr.p, "q": pr.q.String(), "r": pr.r}
	for k, side := range []string{"left", "right"} {
		if c := pr.conditions[k]; c.like != "" {
			request[side] = fields{"like": c.like}
		} else if c.u == "0" {
			request[side] = "neumann"
		} else if c.u != "" {
			request[side] = fields{"u": c.u, "pdu": c.pdu}
		}
	}
	if d := pr.delta; d != nil {
		request["interfaces"] = []fields{{"x": d.at, "matrix": [2][2]any{{1, 0}, {d.strength, 1}}}}
	}
	if pr.form != "" {
		request["form"] = pr.form
	}
	return request
}
