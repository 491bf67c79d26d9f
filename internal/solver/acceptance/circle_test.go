package acceptance_test

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"spps/internal/fault"
	"spps/internal/solver"
)

func like(f string) fields { return fields{"like": f} }

// TestPublishedCases solves them.
func TestAllOfPrycesProblemsAreCases(t *testing.T) {
	t.Parallel()
	for number := 1; number <= 60; number++ {
		caseNamed(t, "pryce.json", fmt.Sprint("pryce-", number))
	}
}

// The first mode of Laguerre's equation that is like x^-a is that power itself, so it is known at any distance.
func TestModesReachALimitCircle(t *testing.T) {
	t.Parallel()
	const a = 0.4
	points := []float64{0, 1e-200, 1e-40, 1e-7, 0.3, 5}
	got := solve(t, fields{
		"interval": []any{0, "inf"}, "p": "x^1.4*exp(-x)", "r": "x^0.4*exp(-x)", "left": like("x^(-0.4)"),
		"count": 1, "eigenfunctions": fields{"x": points},
	}).Eigenfunctions
	norm := math.Sqrt(math.Gamma(1 - a))
	if !math.IsNaN(got.U[0][0]) {
		t.Errorf("u(0) = %v, but it is infinite", got.U[0][0])
	}
	for j, x := range points {
		u, flux := math.Pow(x, -a)/norm, -a*math.Exp(-x)/norm
		if j > 0 && !(math.Abs(got.U[0][j]/u-1) < 1e-13) || !(math.Abs(got.PDU[0][j]/flux-1) < 1e-13) {
			t.Errorf("at %g, (u, pu') = (%v, %v), want (%v, %v)", x, got.U[0][j], got.PDU[0][j], u, flux)
		}
	}
}

// With q = -exp(x) on the whole line, J_ν(2 exp(x/2)) has the square integral 1/ν, and is elementary for ν = 1/2.
func TestModesReachAnEndThatOscillatesEverFaster(t *testing.T) {
	t.Parallel()
	points := []float64{-3, 2, 9, 20}
	for _, f := range []string{"exp(-x/4)*sin(2*exp(x/2))", "(1+i)*exp(-x/4)*sin(2*exp(x/2))"} {
		got := solveBody(t, encode(t, fields{
			"interval": []any{"-inf", "inf"}, "q": "-exp(x)", "right": like(f),
			"range": []float64{-0.1, -0.05}, "eigenfunctions": fields{"x": points},
		}))
		if len(got.Eigenvalues) != 1 || cmplx.Abs(got.Eigenvalues[0].Value+1.0/16) > got.Eigenvalues[0].Error {
			t.Fatalf("%s: got %+v, want -1/16", f, got.Eigenvalues)
		}
		for j, x := range points {
			u, z := complex(got.Eigenfunctions.U[0][j], 0), 2*math.Exp(x/2)
			if im := got.Eigenfunctions.UIm; im != nil {
				u += complex(0, im[0][j])
			}
			if amplitude := 1 / math.Sqrt(math.Pi*z); !(math.Abs(cmplx.Abs(u)/amplitude-math.Abs(math.Sin(z))) < 1e-10) {
				t.Errorf("%s: u(%v) = %v, want %v", f, x, u, amplitude*math.Sin(z))
			}
		}
	}
}

func TestSpectraWithoutAnEdgeHaveNoIndices(t *testing.T) {
	t.Parallel()
	problem := fields{"interval": []any{0, "inf"}, "q": "-1.25/x^2", "left": like("sqrt(x)*sin(log(x))")}
	// Its eigenvalues are -2.188 times the powers of exp(2π).
	const middle = -2.1880565290779246056
	for _, c := range []struct {
		query  fields
		powers []float64
	}{
		{fields{"near": -2, "count": 1}, []float64{0}},
		{fields{"near": -1, "count": 3}, []float64{-3, -2, -1}},
		{fields{"near": -1e15, "count": 2}, []float64{4, 5}},
		{fields{"range": []float64{-1e6, -1}}, []float64{0, 1, 2}},
		{fields{"range": []float64{-1000, -3}}, nil},
		{fields{"region": fields{"center": -2, "radius": 1}}, []float64{0}},
	} {
		got := solve(t, problem, c.query)
		if len(got.Eigenvalues) != len(c.powers) || got.Edge != solver.NoEdge {
			t.Fatalf("%v: got %+v", c.query, got)
		}
		for k, row := range got.Eigenvalues {
			if want := middle * math.Exp(2*math.Pi*c.powers[k]); row.Index != solver.NoIndex || math.Abs(real(row.Value)-want) > row.Error-inputRounding*4*want {
				t.Errorf("%v: row %+v, want %v", c.query, row, want)
			}
		}
	}
}

func TestRefusedEndsNameTheirCondition(t *testing.T) {
	t.Parallel()
	unit, half := []any{0, 1}, []any{0, "inf"}
	for _, c := range []struct {
		request      fields
		field, words string
	}{
		{fields{"interval": unit, "q": "-1/x^2"}, "left", `{"like": f}`},
		{fields{"interval": half, "q": "-x^4"}, "right", `{"like": f}`},
		{fields{"interval": half, "q": "-x^2"}, "right", `give "outgoing"`},
		{fields{"interval": half, "q": "1i*exp(-x)", "region": fields{"center": 1, "radius": 2}}, "region", `"outgoing"`},
		{fields{"interval": unit, "q": "-1.25/x^2", "left": like("sqrt(x)*sin(log(x))")}, "count", `"range"`},
		{fields{"interval": unit, "q": "2/x^2", "left": like("1/x")}, "left/like", "limit point"},
		{fields{"interval": half, "right": like("1")}, "right/like", "limit point"},
		{fields{"interval": unit, "left": like("1/sqrt(x)")}, "left/like", "regular"},
	} {
		request := decode(t, encode(t, c.request))
		_, err := request.Equation.Solve(t.Context(), solver.Solve, request.Query)
		if refusal, ok := errors.AsType[*fault.Refusal](err); !ok || refusal.Field != c.field || !strings.Contains(refusal.Detail, c.words) {
			t.Errorf("%v: got %v, want a refusal of %s with %s", c.request, err, c.field, c.words)
		}
	}
}

// The one state of a delta of strength -2κ, or of the condition u' = -κ u, has λ = -κ² in any units.
func TestALengthThatOnlyAConditionHas(t *testing.T) {
	t.Parallel()
	for _, length := range []float64{1e-15, 1e15} {
		kappa := complex(1, 0.1) / complex(length, 0)
		query := fields{"parameters": fields{"k": fields{"re": real(kappa), "im": imag(kappa)}}, "region": fields{"center": -1 / length / length, "radius": 0.5 / length / length}}
		for _, problem := range []fields{
			{"interval": []any{"-inf", "inf"}, "equation": "-u'' - 2*k*delta(x)*u = lambda*u"},
			{"interval": []any{0, "inf"}, "left": fields{"u": "k", "du": 1}},
		} {
			rows := solveBody(t, encode(t, problem, query)).Eigenvalues
			if len(rows) != 1 || !(cmplx.Abs(rows[0].Value/(kappa*kappa)+1) < 1e-14) {
				t.Errorf("%v at the length %g: got %+v, want %v", problem, length, rows, -kappa*kappa)
			}
		}
	}
}
