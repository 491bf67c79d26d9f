package reduce_test

import (
	"errors"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"spps/internal/solver"
	"spps/internal/spec"
)

func TestFaultsNameTheirPlaceAndRemedy(t *testing.T) {
	t.Parallel()
	const layers = `"functions": {"k": "x < 0.5 ? 1 : 4"}, `
	for _, c := range []struct{ fields, code, pointer, words string }{
		{`"equation": "-u'' + u^2 = lambda*u"`, "invalid_request", "/equation", "column 9: this \"^\" makes a term that is not linear"},
		{`"equation": "-u'' + x = lambda*u"`, "invalid_request", "/equation", "column 8: this term does not hold u"},
		{`"equation": "-u'' + x^2*u = En*u"`, "invalid_request", "/equation", `"eigenvalue"`},
		{`"equation": "u'''' = lambda*u", "right": "outgoing"`, "unsupported", "/right", "second order"},
		{`"equation": "u'' + u"`, "ill_posed", "/equation", `field "eigenvalue"`},
		{`"equation": "-u + x*u = lambda*u"`, "invalid_request", "/equation", "shell"},
		{`"equation": "-u + x*u = lambda*u", "unknowns": ["u"]`, "invalid_request", "/equation", "shell"},
		{`"equation": "u'' + betta*u = lambda*u", "parameters": {"beta": 1}`, "invalid_request", "/equation", `"beta"`},
		{`"equation": "u'' + V'*u' + lambda*u"`, "invalid_request", "/equation", `"functions"`},
		{`"equation": ["u'' + lambda*u", "u = 0"]`, "invalid_request", "/equation", `"left"`},
		{`"equation": []`, "invalid_request", "/equation", "empty"},
		{`"equation": "u'' + lambda*u", "unknowns": ["u", "v"]`, "invalid_request", "/unknowns", "give 1, not 2"},
		{`"equation": "u'' + x*u", "eigenvalue": "x"`, "invalid_request", "/eigenvalue", "different names"},
		{`"unknowns": ["u"]`, "invalid_request", "/unknowns", "remove it"},
		{`"equation": "u'' + lambda*u", "w": 2`, "invalid_request", "/w", "remove it"},
		{`"equation": "u'' + lambda*u", "left": {"pdu": 1}`, "invalid_request", "/left/pdu", "as text"},
		{`"equation": "u'' + lambda*u", "coupling": {"matrix": [[1, 0], [0, 1]]}`, "invalid_request", "/coupling/matrix", "as texts"},
		{`"equation": "u'' + lambda*u", "interfaces": [{"x": 0.5}]`, "invalid_request", "/interfaces", "delta"},
		{layers + `"equation": "k*u'' + k'*u' + lambda*u"`, "ill_posed", "/equation", "(k*u')'"},
		{layers + `"equation": "u'' + k'*u' + lambda*u"`, "ill_posed", "/equation", "(k*u')'"},
		{layers + `"equation": "k*u'' + (k*u)' + lambda*u"`, "ill_posed", "/equation", "x = 0.5"},
		{layers + `"equation": "u'' + k''*u + lambda*u"`, "ill_posed", "/equation", "second derivative of a jump"},
		{layers + `"equation": "(k*u)'' + delta(x - 0.5)*u + lambda*u"`, "ill_posed", "/equation", "x = 0.5"},
		{layers + `"q": "k'"`, "ill_posed", "/q", `"interfaces"`},
		{`"equation": "u'' + delta(x - 0.5)^2*u + lambda*u"`, "ill_posed", "/equation", "no meaning"},
		{`"equation": "u'' + delta(x)*u + lambda*u"`, "ill_posed", "/equation", "an end of the interval"},
		{`"equation": "u'' + 2*u'/(x - 0.5) + lambda*u"`, "ill_posed", "/equation", "singular at x = 0.5"},
		{`"equation": "u'' + lambda*u", "left": []`, "ill_posed", "/left", "give 1 condition,"},
		{`"equation": "u'' + lambda*u", "left": "u = 0", "right": ["u = 0", "u' = 0"]`, "ill_posed", "/right", "give 3 conditions"},
		{`"left": "u(0) = u(1)", "right": "2*u(1) = 2*u(0)"`, "ill_posed", "/right", "follows from the others"},
		{`"equation": "u'' + lambda*u", "left": "u(0) = u(1)"`, "ill_posed", "/right", "a second is missing"},
		{`"equation": "u'' + lambda*u", "left": "periodic"`, "invalid_request", "/left", `"coupling"`},
		{`"equation": "x^2 y'' + 3xy' + lambda*y"`, "invalid_request", "/equation", "write x*y"},
		{`"equation": "u'' + delta'(x - 0.5)*u + lambda*u"`, "invalid_request", "/equation", "derivative of a delta"},
		{`"equation": "u'' + 2*u'/x + lambda*u", "left": "(x*u)' = 0"`, "ill_posed", "/left", "does not meet this condition"},
		{`"equation": "(x*u)'' + lambda*x*u", "left": "u' = u"`, "ill_posed", "/left", "does not meet this condition"},
		{`"equation": "u'' + (lambda + 2/x)*u", "left": "u'' = 0"`, "ill_posed", "/left", "does not meet this condition"},
		{`"equation": "((1 + sqrt(x))*u)'' + lambda*u", "left": "neumann"`, "ill_posed", "/left", "does not meet this condition"},
		{`"equation": "(x*u')' + lambda*u", "left": "u' = 2*lambda*u"`, "ill_posed", "/left", "set the flux"},
		{`"equation": "x^2*u'' + cos(x)*u' + lambda*x^2*u", "left": "u' = u"`, "unsupported", "/left", "no closed form"},
		{`"equation": "(g*u')' + (g'*u)' + lambda*g*u", "functions": {"g": "exp(atan(x))*(1 - x)"}, "right": "(g*u)'' = 0"`, "unsupported", "/right", "second derivative"},
		{`"left": "u(0.5) = 0"`, "invalid_request", "/left", "only at an end"},
		{`"equation": "u'''' = lambda*u", "left": ["u = 0", "2*u = 0"]`, "ill_posed", "/left/1", "follows from the others"},
		{`"equation": "u'''' = lambda*u", "left": "u = 0"`, "ill_posed", "/left", "the order is 4"},
		{`"equation": ["u'' + v' = lambda*u", "u' + v = 0", "w = u"]`, "unsupported", "/equation", "highest derivative"},
	} {
		_, err := solve(t, `{"interval": [0, 1], `+c.fields+`}`)
		got, ok := errors.AsType[*spec.Error](err)
		if !ok || string(got.Code) != c.code || got.Faults[0].Pointer != c.pointer || !strings.Contains(got.Detail, c.words) {
			t.Errorf("%s: got %#v, want %s at %s with %q", c.fields, err, c.code, c.pointer, c.words)
		}
	}
}

// Each pair states one problem in two ways.
func TestSameProblemHasSameSpectrum(t *testing.T) {
	t.Parallel()
	const table = `{"x": [0, 0.2, 0.5, 0.7, 1], "y": [0, 0.008, 0.125, 0.343, 1], "interpolation": "cubic"}`
	for _, pair := range [][2]string{
		{`"equation": "-u'' + V'*u = lambda*u", "functions": {"V": ` + table + `}`, `"q": "3*x^2"`},
		{`"equation": "-u'' + V''*u' = lambda*u", "functions": {"V": ` + table + `}`, `"p": "exp(-3*x^2)", "r": "exp(-3*x^2)"`},
		{`"equation": "-u'' + V''*u = lambda*u", "functions": {"V": {"x": [0, 0.25, 1], "y": [1, 0, 3]}}`, `"interfaces": [{"x": 0.25, "matrix": [[1, 0], [8, 1]]}]`},
		{`"equation": "-u'' + delta(2*x - 1)*u = lambda*u"`, `"interfaces": [{"x": 0.5, "matrix": [[1, 0], [0.5, 1]]}]`},
		{`"equation": "(1 + x)*u'' + u' + lambda*u", "left": "neumann", "right": {"u": 2, "du": 1}`, `"p": "1 + x", "left": "neumann", "right": {"u": 4, "pdu": 1}`},
		{`"p": "2 + x", "left": "p*u' = u", "right": "pdu + lambda^2*u = 0"`, `"p": "2 + x", "left": {"u": -1, "pdu": 1}, "right": {"u": "lambda^2", "pdu": 1}`},
		{`"p": "2 + t", "variable": "t", "eigenvalue": "E", "left": ["u(1) = 2*u(0)", "pdu(1) = pdu(0)/2 + u(0)"]`, `"p": "2 + x", "coupling": {"matrix": [[2, 0], [1, 0.5]]}`},
		{`"q": "x", "form": "spps", "r": -1, "right": "u'' + u' = 0"`, `"q": "-x", "right": {"u": "-1 - lambda", "du": 1}`},
		{`"left": "u(0) + u'(1) = 0", "right": "u(0) = u'(1)"`, `"right": "neumann"`},
		{`"equation": "(exp(sin(2*pi*x))*u')'/exp(sin(2*pi*x)) + lambda*u", "coupling": "antiperiodic"`, `"equation": "u'' + 2*pi*cos(2*pi*x)*u' + lambda*u", "coupling": "antiperiodic"`},
		{`"equation": "u'' - 60*u' + lambda*u", "coupling": "periodic"`, `"q": 900, "coupling": {"phase": "30i"}`},
		{`"equation": "u'' - (60 + cos(2*pi*x))*u' + lambda*u", "coupling": "periodic"`, `"q": "(60 + cos(2*pi*x))^2/4 + pi*sin(2*pi*x)", "coupling": {"phase": "30i"}`},
		{`"equation": "u'' + b*u' + lambda*u", "functions": {"b": "1 + 5e3*exp(-1e8*(x - 0.37)^2)"}, "coupling": "periodic"`, `"equation": "(m*u')'/m + u' + lambda*u", "functions": {"m": "exp(sqrt(pi)/4*erf(1e4*(x - 0.37)))"}, "left": ["u(0) = u(1)", "u'(0) = u'(1)"]`},
		{`"equation": "u'' + log(x)*u' + lambda*u", "left": "neumann"`, `"p": "exp(x*log(x) - x)", "r": "exp(x*log(x) - x)", "left": "neumann"`},
		{`"equation": "-u'' + sqrt(max(1 - 4*x^2, 0))'*u = lambda*u"`, `"q": "x < 0.5 ? -4*x/sqrt(1 - 4*x^2) : 0"`},
		{`"equation": "((1 - x^7)*y')' + lambda*x^7*y", "right": "y' = lambda/7*y"`, `"p": "1 - x^7", "r": "x^7"`},
		{`"equation": "u'' + 2*u' + lambda*u", "left": ["u(0) = u(1)", "u'(0) = u'(1)"]`, `"equation": "u'' + 2*u' + lambda*u", "coupling": "periodic"`},
	} {
		var results [2]*solver.Result
		for k, fields := range pair {
			var err error
			if results[k], err = solve(t, `{"interval": [0, 1], "count": 5, `+fields+`}`); err != nil || len(results[k].Eigenvalues) != 5 {
				t.Fatalf("%s: %+v, %v", fields, results[k], err)
			}
		}
		for _, got := range results[0].Eigenvalues {
			distance := math.Inf(1)
			for _, want := range results[1].Eigenvalues {
				distance = min(distance, cmplx.Abs(got.Value-want.Value))
			}
			if distance > 1e-12*max(10, cmplx.Abs(got.Value)) || results[0].Order != results[1].Order {
				t.Errorf("%s: %+v by %s is %.1e from the other form by %s", pair[0], got, results[0].Order, distance, results[1].Order)
			}
		}
	}
}

func TestNestedDerivativesMeetALimit(t *testing.T) {
	t.Parallel()
	f := "exp(sin(x)/(2 + cos(x^3)))"
	for range 6 {
		f = "diff(tan(" + f + "), x, 30)"
	}
	_, err := solve(t, `{"interval": [0, 1], "equation": "u'' + `+f+`*u + lambda*u"}`)
	if got, ok := errors.AsType[*spec.Error](err); !ok || got.Code != spec.LimitExceeded {
		t.Errorf("got %v, want a limit", err)
	}
}

// Where 1/p and r are integrable out to infinity, u' = 0 there says that the flux of u is 0, not that of the
// unknown which stands for it.
func TestNoFluxAtInfinity(t *testing.T) {
	t.Parallel()
	const frame = `{"interval": [0, "inf"], "count": 1, "right": "neumann", `
	got, err := solve(t, frame+`"equation": "(exp(x)*u')' + (1 + exp(-x^2))*u' + lambda*exp(-x)*u"}`)
	want, errWant := solve(t, frame+`"functions": {"m": "exp(sqrt(pi)/2*exp(1/4)*erf(x + 1/2) - exp(-x))"}, "p": "m*exp(x)", "r": "m*exp(-x)"}`)
	if err = errors.Join(err, errWant); err != nil {
		t.Fatal(err)
	}
	if !(cmplx.Abs(got.Eigenvalues[0].Value-want.Eigenvalues[0].Value) < 1e-13) {
		t.Errorf("got %v, want %v", got.Eigenvalues, want.Eigenvalues)
	}
	_, err = solve(t, frame+`"equation": "u'' + (2 + exp(-x^2))*u' + lambda*exp(-4*x)*u"}`)
	if err == nil || !strings.Contains(err.Error(), "flux at infinity is not known") {
		t.Errorf("got %v, want a refusal", err)
	}
}

func TestOpenEndsRefuseWhatTheyCannotGive(t *testing.T) {
	t.Parallel()
	for fields, words := range map[string]string{
		`"q": "x < 1 ? 5 : 0", "right": "outgoing"`:                                            `"region"`,
		`"equation": "u'' + (x < 1 ? exp(lambda) : 1)*u", "near": 1`:                           "oscillates for ever",
		`"equation": "u'' - 4*u' + (x < 1 ? exp(lambda) : 3)*u", "right": "u' = 0", "near": 1`: "a drift may keep",
	} {
		if _, err := solve(t, `{"interval": [0, "inf"], `+fields+`}`); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %v, want %q", fields, err, words)
		}
	}
}
