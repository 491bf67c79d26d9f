package quantity_test

import (
	"encoding/json"
	"fmt"
	"math/cmplx"
	"strings"
	"testing"

	"spps/internal/formula"
)

// closedForms are problems with columns whose values are known. Each of those is a formula in the index n, in
// m = n + 1 and in the eigenvalue s, or "null".
var closedForms = []struct {
	name, problem string
	accuracy      float64
	columns       [][2]string
}{
	{"string", `"interval": [0, 1], "count": 5`, 1e-13, [][2]string{
		{"sqrt(-lambda)", "i*m*pi"}, {"u(0.25)", "sqrt(2)*sin(m*pi/4)"}, {"u'(1)", "sqrt(2)*m*pi*(-1)^m"}, {"u''(0.25)/lambda", "-sqrt(2)*sin(m*pi/4)"},
		{"integral(x^2*u^2)", "1/3 - 1/(2*s)"}, {"integral(u^4)", "1.5"}, {"integral(abs(u))", "2*sqrt(2)/pi"}, {"integral(u > 1)", "ceil(m/2)/(2*m)"},
		{"integral(u^2*log(u^2))", "1 - log(2)"}, {"integral(u^2, 0.5, 0)", "-0.5"}, {"integral(u, 0.3, 0.3)", "0"},
		{"integral(u^2, 0, pi/sqrt(lambda))", "1/m"}, {"integral(u^2*(x < pi/sqrt(lambda)))", "1/m"}, {"u(pi/2/sqrt(lambda))", "sqrt(2)"},
		{"integral(u*sin(sqrt(lambda)*x))", "sqrt(0.5)"}, {"integral(u'/u'(0), 0, 0.25)", "sin(m*pi/4)/(m*pi)"},
		{"integral((u'' + lambda*u)^2)", "0"}, {"integral(u*(u'' + lambda*u))/lambda", "0"}, {"(u/x)(0)", "sqrt(2*s)"},
		{"integral(u*exp(-((x - 0.3)/1e-7)^2))*1e7/sqrt(2*pi)", "1e-9 sin(0.3*m*pi)"},
		{"integral(1/sqrt(1 - x))", "2"}, {"integral(log(abs(x - 0.3)))", "0.3*log(0.3) + 0.7*log(0.7) - 1"}, {"integral(x^-0.99)", "1e-11 100"},
		{"integral(u/x^2)", "null"}, {"integral(u'/(1 - x))", "null"}, {"integral(1/u^2)", "null"}, {"integral(u/(x - 0.123))", "null"},
		{"integral(sqrt(x - 2)*u)", "null"}, {"u(lambda)", "null"}, {"1/u(0)", "null"},
	}},
	{"high index", `"interval": [0, 1], "start": 5000, "count": 2`, 1e-11, [][2]string{
		{"integral(x^2*u^2)", "1/3 - 1/(2*s)"}, {"integral(u'^2)", "s"}, {"integral(x*u)*sqrt(lambda/2)", "1e-9 (-1)^n"},
	}},
	{"far from the origin", `"interval": [1e6, 1000001], "count": 3`, 1e-12, [][2]string{
		{"integral((x - 1e6)^2*u^2)", "1/3 - 1/(2*s)"},
	}},
	{"units", `"interval": [0, 1e-9], "p": 6e-39, "count": 3`, 1e-13, [][2]string{
		{"integral(x*u^2)*1e9", "0.5"}, {"integral(p*u'^2)/lambda", "1"},
	}},
	{"oscillator", `"interval": ["-inf", "inf"], "q": "x^2", "count": 70`, 1e-12, [][2]string{
		{"integral(x^2*u^2)", "n + 0.5"}, {"integral(x^4*u^2)", "0.75*(2*n^2 + 2*n + 1)"}, {"integral(u^2, 0, inf)", "0.5"}, {"u(inf)", "0"},
		{"integral(exp(x^2)*u^2)", "null"}, {"integral(1/(1 + x^2))", "pi"}, {"integral(1)", "null"},
	}},
	{"ground state", `"interval": ["-inf", "inf"], "q": "x^2", "count": 1`, 1e-12, [][2]string{
		{"integral(u^2*(q > lambda))", "erfc(1)"}, {"integral(exp(x^2/2)*u^2)", "sqrt(2)"}, {"integral(u^2, 10, inf)/erfc(10)", "0.5"},
		{"integral(u^2*(x > 12))/erfc(12)", "0.5"}, {"integral(u^2*(floor(x) + 0.5))", "0"}, {"integral(u*exp(3i*x))", "sqrt(2)*pi^0.25*exp(-4.5)"},
	}},
	{"oscillator at a high index", `"interval": ["-inf", "inf"], "q": "x^2", "start": 3000, "count": 1`, 1e-11, [][2]string{
		{"integral(x^2*u^2)", "n + 0.5"},
	}},
	{"well in a wide box", `"interval": [-100, 300], "q": "x^2", "count": 3`, 1e-12, [][2]string{
		{"integral(x^2*u^2)", "n + 0.5"},
	}},
	{"hydrogen", `"equation": "-u''/2 + (1/r^2 - 1/r)*u = E*u", "variable": "r", "eigenvalue": "E", "interval": [0, "inf"], "count": 40`, 1e-11, [][2]string{
		{"integral(r*u^2)", "(3*(m + 1)^2 - 2)/2"}, {"integral(u^2/r^3)/(-2*E)^1.5", "1/3"}, {"integral(u^2/r^5)", "null"}, {"u'(0)", "0"},
	}},
	{"radial hydrogen", `"equation": "-R''/2 - R'/r - R/r = E*R", "variable": "r", "eigenvalue": "E", "interval": [0, "inf"], "count": 4, "norm_weight": "r^2"`, 1e-11, [][2]string{
		{"R(0)", "2/m^1.5"}, {"R'(0)/R(0)", "-1"}, {"integral(weight*R^2)", "1"}, {"weight(2)", "4"},
	}},
	{"weakly bound", `"equation": "-u'' - 2e-6*delta(x)*u = E*u", "eigenvalue": "E", "interval": ["-inf", "inf"], "count": 1`, 1e-11, [][2]string{
		{"integral(abs(x)*u^2)", "5e5"}, {"u'(0)/u(0)*1e6", "-1"},
	}},
	{"Legendre", `"interval": [-1, 1], "p": "1 - x^2", "count": 30`, 1e-11, [][2]string{
		{"u(-1)", "sqrt(n + 0.5)"}, {"u'(1)/u(1)", "1e-9 s/2"}, {"integral(p*u'^2)", "s"}, {"integral(u*log(1 - x))*lambda/u(1)", "1e-9 -2*(n > 0)"}, {"integral(u^2/p)", "null"},
	}},
	{"Chebyshev", `"interval": [-1, 1], "p": "sqrt(1 - x^2)", "r": "1/sqrt(1 - x^2)", "left": "neumann", "right": "neumann", "start": 2, "count": 5`, 1e-11, [][2]string{
		{"integral(r*u^2)", "1"}, {"integral(r*x^2*u^2)", "0.5"}, {"integral(p*u'^2)", "n^2"},
	}},
	{"drum", `"equation": "R'' + R'/r + k^2*R = 0", "variable": "r", "eigenvalue": "k", "interval": [0, 1], "count": 4, "norm_weight": "r"`, 1e-12, [][2]string{
		{"R'(1)/k", "sqrt(2)*(-1)^m"}, {"integral(r*R)*k", "sqrt(2)*(-1)^n"}, {"R'(0)", "0"}, {"R''(0)/R(0)", "1e-9 -s^2/2"},
	}},
	{"Hermite", `"equation": "H'' - 2*x*H' + 2*nu*H = 0", "eigenvalue": "nu", "interval": ["-inf", "inf"], "count": 6, "norm_weight": "exp(-x^2)"`, 1e-12, [][2]string{
		{"integral(exp(-x^2)*H'^2)", "2*n"}, {"integral(weight*x^2*H^2)", "n + 0.5"},
	}},
	{"Hermite without a norm", `"equation": "H'' - 2*x*H' + 2*nu*H = 0", "eigenvalue": "nu", "interval": ["-inf", "inf"], "start": 2, "count": 1`, 1e-12, [][2]string{
		{"H(1)", "null"}, {"H(3)/H(0)", "-17"}, {"integral(weight*x^2*H^2)", "2.5"}, {"nu^2", "4"},
	}},
	// Here λ is 4e6 + π², whose rounding alone, over π², moves u'(0)² by up to 2.4e-11. Its error over the gap is 1e-10.
	{"strong drift", `"equation": "u'' + 4000*u' + lambda*u = 0", "interval": [0, 1], "count": 3`, 1e-11, [][2]string{
		{"u'(0)^2", "1e-10 8000*s"}, {"integral(weight*x^2*u^2)", "1/3 - 1/(2*(m*pi)^2)"}, {"u(0.001)/u'(0)*1e3", "exp(-2)*sin(m*pi/1000)/(m*pi/1000)"},
	}},
	// Here λ is 1e12 + π², so its error over the gap, which is that of the mode, is 2e-5.
	{"overwhelming drift", `"equation": "u'' - 2e6*u' + lambda*u = 0", "interval": [-1, 0], "count": 1`, 2e-5, [][2]string{
		{"u'(0)^2/lambda", "4e6"},
	}},
	{"drift without a closed form", `"equation": "u'' + 2*b*u' + (b' + b^2 + lambda)*u = 0", "functions": {"b": "exp(sin(x))*cos(x) + exp(x^2)"}, "interval": [0, 1], "count": 3`, 1e-12, [][2]string{
		{"u'(1)/u'(0)", "(-1)^m*exp(1 - exp(sin(1)) - 1.4626517459071816)"}, {"integral(u^2)", "1"}, {"integral(weight*x*u^2)", "0.5"},
	}},
	{"imaginary drift", `"equation": "u'' + 6i*u' + lambda*u = 0", "interval": [1, 2], "count": 3`, 1e-12, [][2]string{
		{"u(1.25)", "sqrt(2)*sin(m*pi/4)*exp(-0.75i)"}, {"integral(conj(u)*(-i)*u')", "-3"}, {"integral(weight*u^2)", "1"},
	}},
	{"complex oscillator", `"interval": ["-inf", "inf"], "q": "(1 + 0.5i)*x^2", "count": 4`, 1e-11, [][2]string{
		{"integral(abs(u)^2)", "1"}, {"integral(weight*q*u^2)", "s/2"}, {"integral(im(q)*abs(u)^2)", "im(s)"},
	}},
	{"complex radial well", `"interval": [0, "inf"], "q": "(1 + 2i)/x^2 + x^2", "count": 3`, 1e-11, [][2]string{
		{"integral(weight*x^2*u^2)", "s/2"}, {"integral(u', 1e-9, 2) - u(2) + u(1e-9)", "0"},
	}},
	{"lossy delta", `"equation": "-u'' - (2 + 2i)*delta(x)*u = lambda*u", "interval": ["-inf", "inf"], "near": "-2i", "count": 1`, 1e-12, [][2]string{
		{"integral(u)/u(0)", "1 - i"}, {"u(-30)/u(0)*exp(30 + 30i)", "1"},
	}},
	{"Bloch", `"interval": [0, 1], "coupling": {"phase": 0.5}, "count": 4`, 1e-12, [][2]string{
		{"integral(conj(u)*u'/i)^2", "s"}, {"u(1)", "exp(0.5i)"}, {"integral(weight*abs(u)^2)", "1"},
	}},
	{"half of a double eigenvalue", `"interval": [0, "2*pi"], "coupling": "periodic", "start": 1, "count": 3`, 1e-12, [][2]string{
		{"integral(u^2, 0, 1) + integral(u^2, 1, 2*pi)", "1"}, {"integral(u', 1, 2) - u(2) + u(1)", "0"}, {"integral(abs(u))", "4/sqrt(pi)"},
	}},
	{"one of two far wells", `"interval": ["-inf", "inf"], "q": "(abs(x) - 12)^2", "count": 1`, 1e-11, [][2]string{
		{"integral(u^2, -inf, 0) + integral(u^2, 0, inf)", "1"}, {"u(-12)^2 + u(12)^2", "1/sqrt(pi)"},
	}},
	{"steps without end", `"interval": [0, "inf"], "q": "floor(x)", "count": 3`, 1e-12, [][2]string{
		{"integral(u'^2 + q*u^2)", "s"},
	}},
	{"high wall", `"interval": [0, 2], "q": "x < 1 ? 0 : 1e12", "count": 2`, 1e-9, [][2]string{
		{"integral(u^2, 1, 2)/u(1)^2*2", "1/sqrt(1e12 - s)"}, {"integral(q*u^2)/u(1)^2", "5e11/sqrt(1e12 - s)"},
	}},
	{"power-law tail", `"interval": [1, "inf"], "p": "x^2", "r": "1/x^2", "count": 3`, 1e-11, [][2]string{
		{"integral(u^2/x^3)", "0.5"}, {"(x*u)(inf)^2", "1e-9 2*s"}, {"integral(u)", "null"},
	}},
	{"constant mode", `"interval": [0, 1], "q": "3*exp(x)", "r": "exp(x)", "left": "neumann", "right": "neumann", "count": 1`, 1e-13, [][2]string{
		{"integral(abs(u'))", "0"},
	}},
	{"constant mode on a ring", `"interval": [0, 1], "p": "2 + sin(x)", "coupling": "periodic", "count": 1`, 1e-13, [][2]string{
		{"integral(u'^2)", "0"},
	}},
	{"constant mode under a drift", `"equation": "u'' + 5*exp(x^2)*u' + lambda*u = 0", "interval": [0, 1], "left": "neumann", "right": "neumann", "count": 1`, 1e-13, [][2]string{
		{"integral(u'^2)", "0"}, {"u(0.3)", "1"},
	}},
	{"essential singularity", `"interval": [0, 1], "q": "1/x^4", "count": 2`, 1e-12, [][2]string{
		{"integral((2*u'*u - u^2/x^2)*exp(1/x))", "0"}, {"integral(u^2*exp(3/x))", "null"},
	}},
	{"many layers", `"interval": [0, 1], "r": "1 + mod(floor(700*x), 2)", "q": "x < 0.5 ? 0 : 1e7", "count": 3`, 1e-11, [][2]string{
		{"integral(u'^2 + q*u^2)", "s"},
	}},
	{"derivatives of what is continuous", `"interval": [0, 1], "p": "x < 0.5 ? 1 : 4", "q": {"x": [0, 0.3, 1], "y": [0, 3, 1], "interpolation": "linear"}, "count": 3`, 1e-12, [][2]string{
		{"integral(u*(q*u - (p*u')'))", "s"}, {"integral(u'', 0, 0.5) + u'(0) - pdu(0.5)", "0"}, {"integral(q'*u^2 + 2*q*u*u')", "0"},
	}},
	{"steep trap", `"interval": ["-inf", "inf"], "p": "exp(-x^28)", "r": "exp(-x^28)", "count": 3`, 1e-12, [][2]string{
		{"integral(p*u'^2)", "s"},
	}},
	{"a norm that needs no quadrature", `"equation": "u'' + 9*lambda*u = 0", "interval": [0, 1], "start": 10000000, "count": 1`, 1e-8, [][2]string{
		{"u'(0)", "sqrt(2)*m*pi"},
	}},
	{"SPPS form", `"interval": [0, 1], "form": "spps", "p": 2, "q": 3, "count": 3`, 1e-12, [][2]string{
		{"integral(u*pdu')", "s - 3"}, {"integral(weight*u^2)", "1"}, {"pdu(0)/u'(0)", "2"},
	}},
	{"function of the eigenvalue", `"equation": "u'' + g*u = 0", "functions": {"g": "k^2 - 20"}, "eigenvalue": "k", "interval": [0, 1], "count": 3`, 1e-12, [][2]string{
		{"integral(g*u^2)", "(m*pi)^2"},
	}},
	{"imaginary root", `"equation": "u'' + g*u = 0", "functions": {"g": "k^2 + 20"}, "eigenvalue": "k", "interval": [0, 1], "count": 2`, 1e-12, [][2]string{
		{"integral(g*u^2)", "(m*pi)^2"}, {"k^2", "(m*pi)^2 - 20"},
	}},
	{"own names", `"interval": [0, 1], "parameters": {"weight": 2, "integral": 3, "D": 5, "p": 7}, "count": 1`, 0, [][2]string{
		{"weight*integral*D*p", "210"},
	}},
	{"derivatives by parameters", `"interval": [0, 1], "parameters": {"a": 1, "bc": 1}, "count": 2`, 1e-13, [][2]string{
		{"D(lambda, a) + 10*D(λ, bc)", "21"}, {"integral(D(lambda, bc)*u*D(u, x)*x)", "-1"},
	}},
	{"norm weight beside p, q and r", `"interval": [0, 1], "r": 9, "norm_weight": 2, "count": 2`, 1e-13, [][2]string{
		{"u(0.25)", "sin(m*pi/4)"},
	}},
}

func TestColumnsHaveTheirClosedForms(t *testing.T) {
	for _, c := range closedForms {
		t.Run(c.name, func(t *testing.T) {
			columns := map[string]string{}
			for k, column := range c.columns {
				columns[fmt.Sprint("c", k)] = column[0]
			}
			text, _ := json.Marshal(columns)
			a := mustAsk(t, fmt.Sprintf(`{%s, "columns": %s}`, c.problem, text))
			if len(a.Eigenvalues) == 0 {
				t.Fatal("no rows")
			}
			for k, column := range c.columns {
				// A closed form may start with an accuracy of its own.
				accuracy, closed := c.accuracy, column[1]
				if first, rest, _ := strings.Cut(closed, " "); strings.HasPrefix(first, "1e-") {
					_, _ = fmt.Sscan(first, &accuracy)
					closed = rest
				}
				for row, got := range a.column(t, fmt.Sprint("c", k)) {
					n, want := complex(float64(a.Eigenvalues[row].Index), 0), null
					if closed != "null" {
						var err error
						if want, err = formula.Scalar(closed, &formula.Scope{Parameters: map[string]complex128{"n": n, "m": n + 1, "s": a.Eigenvalues[row].Value}}); err != nil {
							t.Fatal(err)
						}
					}
					if !agrees(got, want, accuracy) {
						t.Errorf("%s is %v in row %d, want %v (off by %.1e)", column[0], got, row, want, cmplx.Abs(got-want))
						break
					}
				}
			}
		})
	}
}
