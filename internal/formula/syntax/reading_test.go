package syntax_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"spps/internal/formula"
	"spps/internal/formula/formulatest"
)

func TestEverySpellingIsReadAsItsTree(t *testing.T) {
	scope, relation := relationScope(t), formula.Setting{Unknowns: []string{"u", "v"}, Ends: unitInterval}
	for want, spellings := range map[string][]string{
		"(u'' = 0)": {
			"u''", "u″ == 0", "u_xx", "d^2u/dx^2", "d/dx(du/dx)", "d(u')/dx", "dx(dx(u))", "diff(u(x), x$2)", "D[u[x], {x, 2}]",
			"Derivative[2][u][x]", "Eq(u(x).diff(x, 2), 0)", "Derivative(u(x), (x, 2))", "(u_x)_x",
		},
		"(u(0) = v'(L))":           {"u(0) = v'(L)", "u(x=0) = v'(x).subs(x, L)", "left(u) == v'[L]"},
		"((V * u')' = (V'' * u))":  {"(V*u')' = V''*u", "d/dx[V u_x] = V_xx u"},
		"(((2 * x) * u') = (- u))": {"2x u' = -u", "+2*x*u' = -u"},
	} {
		for _, text := range spellings {
			if got, err := formula.Read(text, scope, relation); err != nil || got.String() != want {
				t.Errorf("%s is read as %v, %v; want %s", text, got, err, want)
			}
		}
	}
	for want, spellings := range map[string][]string{
		"(- (2 ^ (3 ^ 2)))":                   {"-2^3^2", "-2**3²", "-pow(2, 3^2)"},
		"((2 ^ 3) ^ 2)":                       {"@(x) 2^3^2;"},
		"((0 < x <= 1) ? pi : 0)":             {"0 < x ≤ 1 ? π : 0", "np.where(0 < x <= 1, np.pi, 0)", "Piecewise[{{Pi, 0 < x <= 1}}]"},
		"((not (x > 1)) or (k and (L % 2)))":  {"not x > 1 or k and L % 2", "!(x > 1) || k && L % 2"},
		"(asin(V((2 * x))) + (e ^ 2i))":       {"arcsin(V(2*x)) + E^2j"},
		"((lambda * delta((x - L))) / V'(0))": {"lambda*DiracDelta(x - L)/V'(0)"},
		"Log(2, x)":                           {"Log[2, x]"},
	} {
		for _, text := range spellings {
			if got, err := formula.Read(text, scope, formula.Setting{}); err != nil || got.String() != want {
				t.Errorf("%s is read as %v, %v; want %s", text, got, err, want)
			}
		}
	}
}

func TestATreeHasTheValueOfItsText(t *testing.T) {
	rng := rand.New(rand.NewPCG(17, 7))
	for range 500 {
		text := strings.ReplaceAll(formulatest.RandomExpression(rng, 4, true), "X", "x")
		want := formulatest.MustParse(t, text, nil)
		read, err := formula.Read(text, nil, formula.Setting{})
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		const x = 0.37
		if got, want := formulatest.PointValue(t, formulatest.MustParse(t, read.String(), nil), x), formulatest.PointValue(t, want, x); formulatest.RelativeError(got, want) > 1e-12 {
			t.Errorf("%s is %v, but is read as %s, which is %v", text, want, read, got)
		}
	}
}
