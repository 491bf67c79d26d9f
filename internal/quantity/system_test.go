package quantity_test

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"
)

// Each column of a request is an identity, which must be 0 in every row.
func TestModesOfSystemsObeyIdentities(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		body     string
		accuracy float64
	}{
		"cantilever": {`"equation": "w'''' = k^4*w", "eigenvalue": "k", "interval": [0, 1], "right": ["w'' = 0", "w''' = 0"], "count": 40,
			"columns": {"tip": "w(1)^2 - 4", "root": "w''(0)/k^2 - 2", "energy": "integral(w''^2)/k^4 - 1", "shear": "integral(w) + w'''(0)/k^4", "high": "diff(w, x, 8)(1)/k^8 - w(1)"}`, 1e-12},
		"free beam, with its rigid modes": {`"equation": "w'''' = lambda*w", "interval": [0, 1], "left": ["w'' = 0", "w''' = 0"], "right": ["w'' = 0", "w''' = 0"], "count": 5,
			"columns": {"energy": "(integral(w''^2) - lambda)/(1 + lambda)", "norm": "integral(w^2) - 1"}`, 1e-12},
		"stepped beam with a mass and a spring": {`"equation": "(EI*w'')'' + 50*delta(x - 0.7)*w = s*(1 + 0.3*delta(x - 0.2))*w", "eigenvalue": "s", "interval": [0, 1],
			"functions": {"EI": "x < 0.5 ? 3 : 1 + x"}, "right": ["w'' = 0", "(EI*w'')' = 0"], "count": 6,
			"columns": {"energy": "(integral(EI*w''^2) + 50*w(0.7)^2)/s - 1 - 0.3*w(0.2)^2", "shear": "((EI*w'')'(0) - 50*w(0.7))/s + integral(w) + 0.3*w(0.2)"}`, 1e-12},
		"Timoshenko beam": {`"equation": ["(g*(w' - phi))' + s*w = 0", "phi'' + g*(w' - phi) + s*phi/100 = 0"], "eigenvalue": "s", "parameters": {"g": 30}, "interval": [0, 1],
			"right": ["w' = phi", "phi' = 0"], "count": 8,
			"columns": {"norm": "integral(w^2 + phi^2) - 1", "energy": "integral(phi'^2 + g*(w' - phi)^2)/integral(w^2 + phi^2/100)/s - 1"}`, 1e-12},
		"channels that do not interact": {`"equation": ["-u'' + x*u = lambda*u", "-v'' + (x < 0.3 ? 0 : 5)*v = lambda*v"], "interval": [0, 1], "count": 6,
			"columns": {"apart": "integral(u^2)*integral(v^2)", "energy": "integral(-u*u'' - v*v'' + x*u^2 + (x < 0.3 ? 0 : 5)*v^2)/lambda - 1"}`, 1e-12},
		"a row of weakly coupled channels": {`"equation": ["-u'' + e*v = lambda*u", "-v'' + 7*v + e*(u + w) = lambda*v", "-w'' + 14*w + e*v = lambda*w"],
			"parameters": {"e": 1e-13}, "interval": [0, 1], "count": 3, "columns": {"norm": "abs(u(0.5) + v(0.5) + w(0.5)) - sqrt(2)", "sum": "integral(abs(u + v + w)*sin(pi*x)) - sqrt(1/2)"}`, 1e-12},
		"a channel that cancels": {`"equation": ["-u'' + 3*v + 3*w = lambda*u", "-v'' + 3*u = lambda*v", "-w'' + 3*u = lambda*w"], "interval": [0, 1], "count": 9,
			"columns": {"share": "integral(u^2)*(integral(u^2) - 1/2)", "energy": "integral(-u*u'' + v'^2 + w'^2 + 6*u*(v + w))/lambda - 1"}`, 1e-12},
		"an eliminated unknown": {`"equation": ["-u'' + v = k^2*u", "(k^2 + 1)*v = x*u"], "eigenvalue": "k", "interval": [0, 1], "range": [1, 12],
			"columns": {"norm": "integral(abs(u)^2 + abs(v)^2) - 1", "slope": "(k^2 + 1)*v'(0.4) - u(0.4) - 0.4*u'(0.4)"}`, 1e-12},
		"damped string": {`"equation": "u'' = (lambda^2 + 2*a*lambda)*u", "functions": {"a": "x < 0.4 ? 3 : 0"}, "interval": [0, 1], "count": 12,
			"columns": {"energy": "integral(abs(u')^2 + (lambda^2 + 2*a*lambda)*abs(u)^2)/lambda^2", "phase": "u'(0)/abs(u'(0)) - 1"}`, 1e-12},
		"dispersive layer": {`"equation": "E'' + omega^2*eps*E = 0", "functions": {"eps": "x < 0.5 ? 2 + 30/(36 - omega^2 - 0.3i*omega) : 1"}, "eigenvalue": "omega", "interval": [0, 2],
			"region": {"re": [0.5, 5.7], "im": [-1, 0.5]}, "norm_weight": "1 + x", "columns": {"energy": "integral(E'^2 - omega^2*eps*E^2)", "norm": "integral((1 + x)*abs(E)^2) - 1"}`, 1e-12},
		"p, q and r with a root in a condition": {`"p": "1 + x", "r": 2, "interval": [0, 2], "right": "u' + sqrt(30 - lambda)*u = 0", "range": [0.1, 29],
			"columns": {"norm": "integral(r*u^2) - 1", "energy": "integral(pdu*u') - pdu(2)*u(2) - lambda"}`, 1e-12},
		"an integrable singularity": {`"equation": "w'''' + w/sqrt(x) = lambda*w", "interval": [0, 1], "left": ["w' = 0", "w''' = 0"], "count": 4,
			"columns": {"energy": "integral(w''^2 + w^2/sqrt(x))/lambda - 1"}`, 1e-12},
		"quotients at clamped ends": {`"equation": "w'''' = lambda*w", "interval": [0, 1], "count": 3,
			"columns": {"left": "(w/x^2)(0)/w''(0) - 1/2", "right": "(w/(1 - x)^2)(1)/w''(1) - 1/2", "mirror": "integral(w^2/x^4)/integral(w^2/(1 - x)^4) - 1",
				"parts": "integral(w^2/x^4)/integral(w*w'/x^3) - 2/3"}`, 1e-10},
		"a potential without a series on the axis": {`"equation": "u'' + u'/x + (k^2 + k - erf(x)/x - x^0.37)*u = 0", "eigenvalue": "k", "interval": [0, 1], "count": 3,
			"columns": {"axis": "2*u''(0)/u(0)/(k^2 + k - 2/sqrt(pi)) + 1", "energy": "integral(x*u'^2)/integral(x*(k^2 + k - erf(x)/x - x^0.37)*u^2) - 1"}`, 1e-9},
		"a condition that vanishes at an eigenvalue": {`"equation": "u'' + lambda*u = 0", "interval": [0, 1], "left": "(lambda - 5)*u' = (lambda - 5)*lambda*u", "count": 3,
			"columns": {"shape": "u(0.3)*sin(sqrt(lambda)*0.2)/(u(0.8)*sin(sqrt(lambda)*0.7)) - 1", "norm": "integral(u^2) - 1"}`, 1e-12},
		"a mode far from the left end": {`"equation": ["-u'' + x^2*u + 0.3i*v = lambda*u", "-v'' + x^2*v - 0.3i*u = lambda*v"], "interval": [-45, 10], "count": 3,
			"columns": {"virial": "integral(x^2*(abs(u)^2 + abs(v)^2) - abs(u')^2 - abs(v')^2)", "phase": "im(u(0.3))"}`, 1e-11},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			a := mustAsk(t, "{"+c.body+"}")
			if len(a.Eigenvalues) < 3 {
				t.Fatalf("the rows are %v", a.Eigenvalues)
			}
			for _, column := range a.quantities.Columns {
				if slices.ContainsFunc(column.Values, func(z complex128) bool { return !agrees(z, 0, c.accuracy) }) {
					t.Errorf("%s is %v", column.Name, column.Values)
				}
			}
		})
	}
}

func TestMatricesShowTheModesOfSystemsOrthogonal(t *testing.T) {
	t.Parallel()
	for name, body := range map[string]string{
		"free beam":        `"equation": "w'''' = lambda*(1 + x)*w", "left": ["w'' = 0", "w''' = 0"], "right": ["w'' = 0", "w''' = 0"], "matrices": {"m": "(1 + x)*w"}`,
		"mirrored strings": `"equation": ["-u'' = lambda*(1 + x)*u", "-v'' = lambda*(2 - x)*v"], "matrices": {"m": ["(1 + x)*u", "(2 - x)*v"]}`,
		"close doublets":   `"equation": ["-u'' + 1e-9*v = lambda*(1 + x)*u", "-v'' + 1e-9*u = lambda*(2 - x)*v"], "matrices": {"m": ["(1 + x)*u", "(2 - x)*v"]}`,
		"radial":           `"equation": ["-u'' - u'/(1 + x) = lambda*u", "-v'' - v'/(1 + x) = lambda*v"], "matrices": {"m": ["(1 + x)*u", "(1 + x)*v"]}`,
		"ring":             `"equation": "w'''' = lambda*(2 + cos(6*pi*x))*w", "coupling": "periodic", "matrices": {"m": "(2 + cos(6*pi*x))*w"}`,
		"lossy twins":      `"equation": ["-u'' + i*u = lambda*u", "-v'' + i*v = lambda*v"], "matrices": {"m": ["u", "v"]}`,
		"spin and orbit":   `"equation": ["-u'' + 2*v' = lambda*u", "-v'' - 2*u' = lambda*v"], "matrices": {"m": ["u", "v"]}`,
	} {
		entries := mustAsk(t, `{"interval": [0, 1], "count": 6, `+body+"}").quantities.Matrices[0].Entries
		for m, row := range entries {
			for n, entry := range row {
				if size := cmplx.Abs(entry); m != n && !(size < 1e-11) || m == n && !(size > 0.999) {
					t.Errorf("%s: entry %d, %d is %v", name, m, n, entry)
				}
			}
		}
	}
}

func TestSamplesOfASystemHoldEveryDerivativeBelowItsOrder(t *testing.T) {
	t.Parallel()
	// The modes are w = A sin(nπx) with v = -w/2, and w = 0 with v = √2 sin(nπx).
	s := mustAsk(t, `{"equation": ["w'''' = lambda*w", "-v'' + 500*v + (500 - lambda)*w/2 - w''/2 = lambda*v"], "interval": [0, 1],
		"left": ["w = 0", "w'' = 0", "v = 0"], "right": ["w = 0", "w'' = 0", "v = 0"], "count": 2, "eigenfunctions": {"x": [0.3, 1, 0]}}`).quantities.Samples
	if !slices.Equal(s.Names, []string{"w", "w'", "w''", "w'''", "v", "v'"}) || s.Im != nil {
		t.Fatalf("got %+v", s)
	}
	for k, name := range s.Names {
		order := float64(strings.Count(name, "'"))
		for row, amplitude := range [][2]float64{{math.Sqrt(1.6), -math.Sqrt(0.4)}, {0, math.Sqrt2}} {
			for j, x := range s.X {
				if got, want := s.Re[k][row][j], amplitude[k/4]*math.Pow(math.Pi, order)*math.Sin(math.Pi*(x+order/2)); !(math.Abs(got-want) < 1e-12) {
					t.Errorf("%s(%v) of row %d is %v, want %v", name, x, row, got, want)
				}
			}
		}
	}
}

func TestASystemGivenAsPQRHasTheUsualSamples(t *testing.T) {
	t.Parallel()
	a := mustAsk(t, `{"p": 2, "r": 2, "interval": [0, 2], "right": "u' + sqrt(30 - lambda)*u = 0", "range": [0.1, 29], "eigenfunctions": {"x": [0.7]}}`)
	for row, level := range a.Eigenvalues {
		k := math.Sqrt(real(level.Value))
		amplitude := 1 / math.Sqrt(2-math.Sin(4*k)/(2*k))
		if f := a.Eigenfunctions; math.Abs(f.U[row][0]-amplitude*math.Sin(0.7*k)) > 1e-13 || math.Abs(f.PDU[row][0]-2*k*amplitude*math.Cos(0.7*k)) > 1e-12 || f.UIm != nil {
			t.Errorf("row %d of %+v", row, f)
		}
	}
}

func TestANormThatDivergesAtAClampedEndIsNoticed(t *testing.T) {
	t.Parallel()
	for _, body := range []string{
		`"equation": "w'''' = lambda*w", "norm_weight": "1/x^6"`, `"equation": "w'''' = lambda*w", "norm_weight": "1/(1 - x)^5"`,
		`"equation": "w'''' + w/sqrt(x) = lambda*w", "norm_weight": "1/x^6"`, `"equation": "w'''' + cos(500*x)*w = lambda*w", "norm_weight": "1/(1 - x)^6"`,
	} {
		a := mustAsk(t, `{"interval": [0, 1], "count": 1, "columns": {"a": "w(0.3)"}, `+body+"}")
		if value := a.column(t, "a")[0]; !agrees(value, null, 0) || len(a.Warnings) != 1 {
			t.Errorf("%s: got %v and %v", body, value, a.Warnings)
		}
	}
}

func TestWhatASystemLacksIsRefused(t *testing.T) {
	t.Parallel()
	const pair = `"equation": ["-u'' + v = lambda*u", "-v'' + u = lambda*v"], `
	for body, want := range map[string]string{
		pair + `"columns": {"a": "integral(weight*u)"}`:                                            "write the weight out",
		pair + `"matrices": {"a": "u"}`:                                                            "a list of 2 formulas",
		pair + `"matrices": {"a": ["u", "v", "u"]}`:                                                "a list of 2 formulas",
		pair + `"columns": {"v": "1"}, "eigenfunctions": true`:                                     `has "v" already`,
		pair + `"count": 600, "eigenfunctions": {"points": 2000}`:                                  "past the limit",
		`"equation": "((x < 0.5 ? 1 : 2)*w'')'' = lambda*w", "columns": {"a": "integral(w*w''')"}`: "holds a delta at x = 0.5",
	} {
		if _, err := ask(t.Context(), `{"interval": [0, 1], `+body+"}"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", body, err, want)
		}
	}
}
