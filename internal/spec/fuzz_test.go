package spec

import (
	"encoding/json"
	"errors"
	"math"
	"strings"
	"testing"
	"unicode/utf8"

	"spps/internal/coefficient"
	"spps/internal/formula"
	"spps/internal/solver"
)

// smallLimits are low enough for a fuzzer to pass each of them.
var smallLimits = Limits{
	Nesting: 8, Values: 200, Rows: 8, Definitions: 4, Text: 500, Terms: 300, Start: 1000, Degree: 3,
	Formula: formula.Limits{Depth: 10, Length: 100},
	Solver:  solver.Limits{Eigenvalues: 100, Samples: 20_000, Breaks: 8},
}

// FuzzDecode checks that any body gives either a request within the limits or a well-formed refusal.
func FuzzDecode(f *testing.F) {
	for _, seed := range []string{
		`{"interval": [0, "pi"], "q": "2*cos(2*x)", "count": 5, "tolerance": 1e-8, "eigenfunctions": true}`,
		`{"Interval": [-Infinity, Infinity], "W": {"re": 1, "im": 2}, "near": "1+1j", "left": null, "form": "SPPS"}`,
		`{"interval": [0, 2], "p": {"breaks": [1], "pieces": [1, {"x": [1, 2], "y": [1, 3], "interpolation": "cubic"}]}, "range": [0, "inf"]}`,
		`{"interval": [0, 1], "parameters": {"a": "2*b", "b": 1}, "functions": {"f": "a*g(x/2)", "g": "x"}, "r": "f", "start": "3"}`,
		`{"interval": [0, 1], "left": {"u": "lambda", "du": 1}, "right": "neumann", "region": {"center": 0, "radius": 5}, "order": "modulus"}`,
		`{"interval": [0, 1], "coupling": {"matrix": [[1, 0], [0, 1]], "phase": 1}, "interfaces": [{"x": 0.5, "matrix": [[1, 0], ["-λ", 1]]}]}`,
		`{"interval": [0, 1], "series": {"center": 1, "terms": 4}, "eigenfunctions": {"x": [0.5]}}`,
		`{"interval": [0, 1], "grid": {"re": [0, 1], "im": [0, 0], "points": [3, 1]}}`,
		`{"problem": {"interval": [0, 1], "q": "µ*x"}, "sweep": {"µ": {"from": 1, "to": 9, "points": 3, "spacing": "log"}}}`,
		`{"problems": [{"interval": [0, 1], "parameters": {"é": 1}, "q": "e\u0301*ｘ"}]}`,
		`{"equation": "R'' + R'/r + (k^2 - 4/r^2)*R = 0", "variable": "r", "eigenvalue": "k", "interval": [0, 1], "norm_weight": "r"}`,
		`{"equation": "(f*w')' + d/dx(b*w) = -w/c^2", "eigenvalue": "c", "unknowns": ["w"], "interval": [0, 2], "functions": {"f": "x < 1 ? 1 : 2", "b": "x"}}`,
		`{"equation": "u_xx + (λ - delta(x - 0.5))*u(x)", "interval": [0, 1], "left": ["u(0) = u(1)", "u′(0) = u′(1)"], "right": []}`,
		`{"equation": ["D[a[x], {x, 2}] == b[x]", "diff(b, x, 2) = lambda*a"], "interval": [0, 1], "left": ["a = 0", "(x*b)' = 0"]}`,
		`{"interval": [0, 1], "parameters": {"a": 1}, "right": "u' = a*u", "columns": {"f": "D(lambda, a) + u(0.5)", "g": "integral(weight*u, 0, a)"}, "matrices": {"X": ["x*u'"]}}`,
		`{"problem": {"equation": "u'' + k^2*u", "eigenvalue": "k", "interval": [0, "L"], "columns": {"f": "k*L"}}, "sweep": {"L": [1, 2]}}`,
		"\ufeff{\"interval\": [0, \"\\u03c0\"]}\r\n", "\xff\xfe{\x00}\x00", `{'q': NaN,}`, `{"a/~": 0,5}`, `{"q": 1, "Q": 2}`,
		`{"interval": [0, 9], "q": {"csv": "z;q\n0;1,5\n1;\n2;3", "y": "q", "missing": [3], "extend": "constant"}, "r": {"x": [0, NaN, 9], "y": [1, 2, 3]}}`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		request, err := DecodeWithFiles(t.Context(), body, nil, AnyKind, smallLimits)
		if err != nil {
			checkRefusal(t, body, err)
			return
		}
		if batch := request.Batch; batch != nil {
			if request, _, err = batch.Item(t.Context(), batch.Total-1); err != nil {
				checkRefusal(t, body, err)
				return
			}
		}
		problem, query := request.Problem, request.Query
		if lo, hi := request.Equation.Interval(); !(lo < hi) || !(0 < query.Tolerance && query.Tolerance < 1) || !(query.Range[0] <= query.Range[1]) ||
			query.Count < 1 || query.Count > smallLimits.Solver.Eigenvalues || query.Start < 0 || query.Start > smallLimits.Start ||
			math.IsNaN(real(query.Near)-real(query.Near)+imag(query.Near)-imag(query.Near)) {
			t.Errorf("accepted %+v, %+v", problem, query)
		}
		if s := request.Equation.System; s != nil {
			if s.Conditions == nil || s.Left+s.Tied > s.Order {
				t.Errorf("accepted the system %+v", s)
			}
			return
		}
		for _, c := range []solver.Coefficient{problem.P, problem.Q, problem.R} {
			if c == coefficient.Of(nil, smallLimits.Terms) {
				t.Error("accepted a request with a broken coefficient")
			}
		}
	})
}

func checkRefusal(t *testing.T, body []byte, err error) {
	refusal, ok := errors.AsType[*Error](err)
	if !ok || refusal.Code == "" || refusal.Detail == "" || len(refusal.Faults) > maxFaults {
		t.Fatalf("the refusal is %#v", err)
	}
	if refusal.Code == InvalidJSON && json.Valid(body) && utf8.Valid(body) {
		t.Errorf("valid JSON is refused: %v", err)
	}
	for _, fault := range refusal.Faults {
		if fault.Detail == "" || fault.Pointer != "" && !strings.HasPrefix(fault.Pointer, "/") {
			t.Errorf("the fault is %+v", fault)
		}
	}
}
