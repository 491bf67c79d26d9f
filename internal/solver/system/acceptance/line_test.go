package acceptance_test

import (
	"math/cmplx"
	"slices"
	"testing"

	"spps/internal/solver"
	"spps/internal/spec"
)

func answer(tb testing.TB, body string) *solver.Result {
	tb.Helper()
	request, err := spec.Decode([]byte(body), spec.Limits{})
	if err != nil {
		tb.Fatalf("%s: %v", body, err)
	}
	result, err := request.Equation.Solve(tb.Context(), solver.Solve, request.Query)
	if err != nil {
		tb.Fatalf("%s: %v", body, err)
	}
	return result.Result
}

const (
	unit       = `"interval": [0, 1]`
	cantilever = unit + `, "right": ["w'' = 0", "w''' = 0"]`
)

func TestSelfAdjointProblemsHaveAnEdgeHoweverTheyAreTyped(t *testing.T) {
	t.Parallel()
	for edge, problems := range map[solver.Edge][]string{
		solver.LeftEdge: {
			`"equation": "w'''' + 25*w'' = lambda*w", ` + unit,
			`"equation": "w'''' + 25*w'' = lambda*w", "right": ["w'' = 0", "w''' + 25*w' = 0"], ` + unit,
			`"equation": "2.1e11*8.3e-10*w'''' = lambda*0.785*w", ` + cantilever,
			`"equation": "-w'''' = -lambda*w", ` + cantilever,
			`"equation": "(1 + x)*w'''' = lambda*w", ` + cantilever,
			`"equation": "(exp(x)*w'')'' - (cos(3*x)*w')' + x*w = lambda*(2 - x)*w", ` + unit,
			`"equation": "(exp(x)*w'')'' - 3*w'' = lambda*w", ` + unit,
			`"equation": "(a*w'')'' - (b*w')' = lambda*w", "functions": {"a": "x < 0.4 ? 1 : 3", "b": "x < 0.7 ? -9 : 5"}, "right": ["w'' = 0", "(a*w'')' = b*w'"], ` + unit,
			`"equation": "w'''' = lambda*(w - 0.01*w'')", ` + unit,
			`"equation": "w'''' = lambda*(w - 0.01*w'')", "right": ["w'' = 0", "w''' + 0.01*lambda*w' = 0"], ` + unit,
			`"equation": "w'''' = lambda*w", "right": ["w'' = 0.1*lambda*w' - 3*w'", "w''' = 7*w - 0.5*lambda*w"], ` + unit,
			`"equation": "w'''' + 2000*delta(x - 0.25)*w = lambda*(1 + 0.75*delta(x - 0.625))*w", ` + unit,
			`"equation": "((1 + x)^3*w'')'' + lambda*w'' = 0", "left": ["w = 0", "w'' = 0"], ` + unit,
			`"equation": "w'''' + lambda*w'' = 0", ` + unit,
			`"equation": "w'''' + lambda*((1 - x)*w')' = 0", ` + cantilever,
			`"equation": "-w'''''' + 3*w'''' - 0.3*w'' = lambda*w", ` + unit,
			`"equation": "-((1 + x)*w''')''' + (x*w'')'' = lambda*w", ` + unit,
			`"equation": ["(40*(w' - f))' + lambda*w = 0", "f'' + 40*(w' - f) + lambda*f/128 = 0"], "right": ["w' = f", "f' = 0"], ` + unit,
			`"equation": ["40*w'' - 40*f' + lambda*w = 0", "f'' + 40*(w' - f) + lambda*f/128 = 0"], "right": ["w' = f", "f' = 0"], ` + unit,
			`"equation": ["(S*(w' - f))' + lambda*7.8*w", "(2e5*(2 - x)*f')' + S*(w' - f) + lambda*0.007*f"], "functions": {"S": "7e7*(2 - x)"}, ` + unit,
			`"equation": ["-(2*a' + 0.3*b')' + x*b = lambda*(a + 0.1*b)", "-(0.3*a' + 0.7*b')' + x*a = lambda*(0.1*a + 3*b)"], ` + unit,
			`"equation": ["-2*a'' - 0.3*b'' = lambda*a", "-0.3*a'' - 0.7*b'' = lambda*b"], ` + unit,
			`"equation": ["-2*a'' - 0.3*b'' + b = lambda*a", "-0.3*a'' - 0.7*b'' - 0.1*c'' + a = lambda*b", "-0.1*b'' - c'' = 2*lambda*c"], ` + unit,
			`"equation": ["-((2 + x)*a' + sin(x)*b')' = lambda*a", "-(sin(x)*a' + exp(x)*b')' = lambda*b"], "right": "neumann", ` + unit,
			`"equation": ["-((2 + x)*a' + i*x*b')' + (1 + i)*b = lambda*a", "-(-i*x*a' + b')' + (1 - i)*a = lambda*b"], ` + unit,
			`"equation": ["-(a' + 0.99*b')' = lambda*a", "-(0.99*a' + b')' - (0.001*x*b')' = lambda*b"], ` + unit,
			`"equation": ["-a'' + 3*b' = lambda*a", "-b'' - 3*a' + x*b = lambda*b"], ` + unit,
			`"equation": ["-a'' + (x*b)' = lambda*a", "-b'' - x*a' = lambda*b"], ` + unit,
			`"equation": ["-a'' + x*b = lambda*a", "1e9*b'' - 1e9*x*a = -1e9*lambda*b"], ` + unit,
			`"equation": ["-a'' - a'/x + b/x^2 = lambda*a", "-b'' - b'/x + a/x^2 = lambda*b"], "interval": [1, 2]`,
			`"equation": ["-a'' + 5*delta(x - 0.3)*b = lambda*a", "-b'' + 5*delta(x - 0.3)*a = lambda*b"], ` + unit,
			`"equation": ["w'''' + 30*(w - u) = lambda*w", "-u'' + 30*(u - w) = lambda*u/10"], ` + unit,
		},
		solver.RightEdge: {
			`"equation": "-w'''' - 2*w'' + cos(x)*w = lambda*w", ` + unit,
			`"equation": ["a'' + 30*a + x*b = lambda*a", "b'' + x*a = lambda*b"], ` + unit,
		},
		solver.NoEdge: {
			`"equation": "w'''' + 25*w'' = lambda*w", ` + cantilever,
			`"equation": "w'''' + x*w'' = lambda*w", ` + unit,
			`"equation": ["-a'' + b = lambda*a", "-b'' + (1 + 1e-10*x)*a = lambda*b"], ` + unit,
		},
	} {
		for _, problem := range problems {
			result := answer(t, `{"order": "mode", "count": 3, `+problem+`}`)
			if result.Edge != edge || len(result.Eigenvalues) != 3 || len(result.Warnings) > 0 {
				t.Errorf("%s: %+v", problem, result)
			}
		}
	}
}

// The eigenvalues are n² - 34 and n² - 26, of which -25 is double, and their negatives for the second problem.
func TestQueriesOfACountedSystem(t *testing.T) {
	t.Parallel()
	const (
		left  = `"equation": ["-a'' - 30*a + 4*b = lambda*a", "-b'' + 4*a - 30*b = lambda*b"], "interval": [0, "pi"]`
		right = `"equation": ["a'' + 30*a - 4*b = lambda*a", "b'' - 4*a + 30*b = lambda*b"], "interval": [0, "pi"]`
		free  = `"equation": "w'''' = lambda*w", "left": ["w'' = 0", "w''' = 0"], ` + cantilever
	)
	for _, c := range []struct {
		query          string
		values         []complex128
		indices, modes []int
	}{
		{left + `, "count": 3`, []complex128{-33, -30, -25}, []int{0, 1, 2}, []int{0, 1, 2}},
		{left + `, "start": 3, "count": 2`, []complex128{-25, -22}, []int{3, 4}, []int{3, 4}},
		{left + `, "range": [-25, -22]`, []complex128{-25, -25, -22}, []int{2, 3, 4}, []int{2, 3, 4}},
		{left + `, "range": [-1e300, -31]`, []complex128{-33}, []int{0}, []int{0}},
		{left + `, "near": 1, "count": 2`, []complex128{-1, 2}, []int{9, 10}, []int{9, 10}},
		{left + `, "region": {"center": 1, "radius": 2.5}`, []complex128{-1, 2}, []int{9, 10}, []int{9, 10}},
		{left + `, "order": "modulus", "count": 4`, []complex128{-1, 2, -9, -10}, []int{0, 1, 2, 3}, []int{9, 10, 8, 7}},
		{right + `, "count": 2`, []complex128{33, 30}, []int{0, 1}, []int{0, 1}},
		{right + `, "order": "modulus", "count": 2`, []complex128{1, -2}, []int{0, 1}, []int{9, 10}},
		{free + `, "order": "modulus", "range": [0, 1]`, []complex128{0, 0}, []int{0, 1}, []int{0, 1}},
	} {
		result := answer(t, "{"+c.query+"}")
		if len(result.Eigenvalues) != len(c.values) || !result.Complete {
			t.Fatalf("%s: %+v", c.query, result)
		}
		for k, row := range result.Eigenvalues {
			multiplicity := 1
			if slices.Contains([]complex128{-25, 0}, c.values[k]) {
				multiplicity = 2
			}
			if cmplx.Abs(row.Value-c.values[k]) > row.Error || imag(row.Value) != 0 || row.Index != c.indices[k] || result.ModeOf(k) != c.modes[k] || row.Multiplicity != multiplicity {
				t.Errorf("%s: row %+v is mode %d", c.query, row, result.ModeOf(k))
			}
		}
	}
}

// BenchmarkLine decodes and solves problems whose eigenvalues are counted on the real line.
func BenchmarkLine(b *testing.B) {
	table := func(rows int) string {
		return string(encode(b, fields{"equation": "((2 + a)*w'')'' = lambda*w", "functions": fields{"a": profile(rows)}, "interval": []int{-4, 4}}))
	}
	for _, c := range [][2]string{
		{"beam-1000-rows", table(1000)},
		{"beam-10000-rows", table(10000)},
	} {
		b.Run(c[0], func(b *testing.B) {
			for b.Loop() {
				answer(b, c[1])
			}
		})
	}
}
