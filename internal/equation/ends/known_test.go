package ends_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"spps/internal/num"
)

// The pressure modes of a homogeneous star in Cowling's approximation, for the degree 2 and Γ = 5/3, are ω² = Δ + √(Δ² + 6).
func pressureMode(n float64) float64 {
	delta := 5.0/3*n*(n+2.5) - 0.5
	return math.Sqrt(delta + math.Sqrt(delta*delta+6))
}

func TestSingularEndsOfSystemsHaveTheirKnownSpectra(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		request string
		want    []float64
	}{
		"a star, whose most singular terms hold the frequency": {
			`"equation": ["(r^2*xi)'/r^2 - r/c2*xi + (1 - 6*c2/(r^2*w^2))*p/c2 = 0", "p' + r/c2*p - (r^2/c2 + w^2)*xi = 0"], "variable": "r", "eigenvalue": "w",
			"functions": {"c2": "5/6*(1 - r^2)"}, "interval": [0, 1], "range": [1, 6]`,
			[]float64{math.Sqrt2, pressureMode(1), pressureMode(2)},
		},
		"a plate that buckles, of third order, at the zeros of J₁": {
			`"equation": "w''' + w''/x - w'/x^2 + k^2*w'", "eigenvalue": "k", "interval": [0, 1], "right": ["w = 0", "w' = 0"], "count": 2`,
			[]float64{3.8317059702075123156, 7.0155866698156187535},
		},
		// By mpmath, from J_ν(z) I_(ν+1)(z) + I_ν(z) J_(ν+1)(z) = 0 with ν = 1.37 and z = 2√k.
		"a wedge with the taper 3.37 whose tip is at 1": {
			`"equation": "((1 - x)^3.37*w'')'' = k^2*(1 - x)^1.37*w", "eigenvalue": "k", "interval": [0, 1], "count": 1`, []float64{6.4998658430278306915},
		},
		"a weight that vanishes on the axis beside two powers of the eigenvalue": {
			`"equation": "((x*s + 3*x)*u')' + 24*x*u", "eigenvalue": "s", "interval": [0, 1], "range": [-2.5, 9]`,
			[]float64{24/(5.5200781102863106496*5.5200781102863106496) - 3, 24/(2.4048255576957727686*2.4048255576957727686) - 3},
		},
		"a beam on a foundation, with the eigenvalue in a mass alone": {
			`"equation": "w'''' + 4*w = s*delta(x)*w", "eigenvalue": "s", "interval": ["-inf", "inf"], "count": 3`, []float64{8},
		},
		"a point interaction in space, whose waves leave": {
			`"equation": "u'' + 2*u'/x + lambda*u", "interval": [0, "inf"], "left": {"like": "1/x - 2"}, "right": "outgoing", "near": -3, "count": 1`, []float64{-4},
		},
		"the same at a regular end": {`"interval": [0, "inf"], "left": {"like": "1 - 2*x"}, "right": "outgoing", "near": -3, "count": 1`, []float64{-4}},
		// The solution is cos(√(k² + k) d)/d, at the distance d from the end.
		"a point interaction beside two powers of the eigenvalue": {
			`"equation": "((1 - x)^2*u')' + (k^2 + k)*(1 - x)^2*u", "eigenvalue": "k", "interval": [0, 1], "right": {"like": "1/(1 - x)"}, "range": [0, 5]`,
			[]float64{math.Hypot(0.5, math.Pi/2) - 0.5, math.Hypot(0.5, 3*math.Pi/2) - 0.5},
		},
		"a weight inside a quotient that holds the eigenvalue": {
			`"equation": "(x^2*u'/(1 + s))' + x^2*s*u", "eigenvalue": "s", "interval": [0, 1], "range": [0, 3]`, []float64{math.Hypot(0.5, math.Pi) - 0.5},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got, err := solve(t, "{"+c.request+"}")
			if err != nil || len(got.Eigenvalues) != len(c.want) {
				t.Fatalf("got %+v, %v, want %v", got, err, c.want)
			}
			for _, want := range c.want {
				found := false
				for _, row := range got.Eigenvalues {
					found = found || row.Error < 1e-10 && cmplx.Abs(row.Value-complex(want, 0)) <= row.Error+closedFormRoundings*num.Eps*math.Abs(want)
				}
				if !found {
					t.Errorf("%v is not among %+v", want, got.Eigenvalues)
				}
			}
		})
	}
}

func TestTheContinuumOfASystemIsThatOfItsOpenChannel(t *testing.T) {
	t.Parallel()
	for request, want := range map[string]float64{
		`"equation": ["-a'' - 5*exp(-x^2)*a + b = lambda*a", "-b'' + x^2*b + a = lambda*b"], "interval": ["-inf", "inf"]`:                0,
		`"equation": ["-a'' + 20*(1 - exp(-x))^2*a + b = lambda*a", "-b'' + (5 + 4*x^2)*b + a = lambda*b"], "interval": ["-inf", "inf"]`: 20,
		// Rayleigh's wave lies below the shear waves.
		`"equation": ["(U' - W)' - W' - 3*U + lambda*U", "(3*W' + U)' + U' - W + lambda*W"], "interval": [0, "inf"], "left": ["U' = W", "3*W' + U = 0"]`: 1,
	} {
		got, err := solve(t, `{"count": 1, `+request+"}")
		if err != nil || got.Continuum == nil || math.Abs(*got.Continuum-want) > 1e-14*want {
			t.Errorf("%s: got %+v, %v, want the edge %v", request, got, err, want)
		}
	}
}

// The series on the axis converge least far for the speeds nearest to 1, which lie at no corner of the region.
func TestARoundJetIsSolvedBesideItsCriticalLayer(t *testing.T) {
	t.Parallel()
	const jet = `{"equation": "(U - c)*(p'' + p'/x - (1/x^2 + 0.25)*p) - 2*U'*p'", "eigenvalue": "c", "functions": {"U": "1/(1 + x^2)^2"}, "interval": [0, 20], `
	wide, err := solve(t, jet+`"region": {"re": [0.3, 1.3], "im": [0.02, 1]}}`)
	narrow, errNarrow := solve(t, jet+`"region": {"re": [0.49, 0.51], "im": [0.05, 0.06]}}`)
	if err != nil || errNarrow != nil || len(wide.Eigenvalues) != 1 || len(narrow.Eigenvalues) != 1 ||
		cmplx.Abs(wide.Eigenvalues[0].Value-narrow.Eigenvalues[0].Value) > wide.Eigenvalues[0].Error+narrow.Eigenvalues[0].Error {
		t.Errorf("got %+v, %v and %+v, %v", wide, err, narrow, errNarrow)
	}
}

// Beyond 9 the charge of a Gaussian cloud is whole to far below a rounding, so both potentials have the same resonance.
func TestAWaveLeavesThroughTheFieldOfASmearedCharge(t *testing.T) {
	t.Parallel()
	const frame = `{"equation": "u'' + (lambda + 10*exp(-x^2/4) - 8*%s/x - 2/x^2)*u", "interval": [0, "inf"], "right": "outgoing", "region": {"re": [1, 2], "im": [-0.5, 0]}}`
	got, err := solve(t, fmt.Sprintf(frame, "erf(x)"))
	want, errWant := solve(t, fmt.Sprintf(frame, "(x < 9 ? erf(x) : 1)"))
	if err != nil || errWant != nil || len(got.Eigenvalues) != 1 || len(want.Eigenvalues) != 1 || cmplx.Abs(got.Eigenvalues[0].Value-want.Eigenvalues[0].Value) > 1e-12 {
		t.Errorf("got %+v, %v, want %+v, %v", got, err, want, errWant)
	}
}
