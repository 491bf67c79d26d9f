package reference

import (
	"encoding/json"
	"math"
	"math/cmplx"
	"os"
	"testing"
)

func schrodinger(a, b float64, q Coefficient) Problem {
	return Clamped(Layer{a, b, Constant(1), q, Constant(1)})
}

func weighted(a, b float64, r ...float64) Problem {
	return Clamped(Layer{a, b, Constant(1), Constant(0), Polynomial{Terms: r}})
}

func assertEigenvalue(t *testing.T, p Problem, index int, want Number, accuracy float64) {
	t.Helper()
	got, err := p.Eigenvalue(index, want.Float())
	if err != nil {
		t.Fatal(err)
	}
	if off := got.Sub(want).Abs() / max(want.Abs(), p.Scale()); off > accuracy {
		t.Errorf("eigenvalue %d is %v, want %v (off by %.1e)", index, got, want, off)
	}
}

// The published cases were computed by other programs and other methods.
func TestAgreesWithThePublishedCases(t *testing.T) {
	// The cases hold at least 18 digits; those with π or a decimal fraction among their inputs
	// differ from the problems here by its rounding.
	const exactInputs, roundedInputs = 1e-18, 1e-15
	robin := Problem{[]Layer{Slab(0, 1, 1, 0, 1)}, Robin(20, 1), Robin(-20, 1)}
	known := map[string]struct {
		problem  Problem
		accuracy float64
	}{
		"table-1":             {Table1(), exactInputs},
		"table-2":             {Table2(), exactInputs},
		"table-5":             {Table5(), exactInputs},
		"robin-negative":      {robin, exactInputs},
		"neumann-zero":        {Problem{robin.Layers, Neumann(), Neumann()}, exactInputs},
		"weightless-well":     {Clamped(Slab(0, 0.5, 1, -100, 0), Slab(0.5, 1, 1, -100, 1)), exactInputs},
		"weight-touches-zero": {weighted(0, 1, 0, 0, 1), exactInputs},
		"mathieu-range":       {schrodinger(0, math.Pi, Cosine{2, 2}), roundedInputs},
		"narrow-bump":         {schrodinger(0, 1, Bump{Gaussian, -1e5, 0.4321, 1e-4}), roundedInputs},
	}
	text, err := os.ReadFile("../../testdata/cases/real.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		Name   string
		Expect struct {
			Values []struct {
				Index  int
				Re, Im string
			}
		}
	}
	if err := json.Unmarshal(text, &cases); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		k, ok := known[c.Name]
		if !ok {
			continue
		}
		delete(known, c.Name)
		t.Run(c.Name, func(t *testing.T) {
			for _, value := range c.Expect.Values {
				want, err := Parse(value.Re, value.Im)
				if err != nil {
					t.Fatal(err)
				}
				assertEigenvalue(t, k.problem, value.Index, want, k.accuracy)
			}
		})
	}
	for name := range known {
		t.Errorf("there is no case %s", name)
	}
}

func TestFamiliesAgreeWithTaylorSteps(t *testing.T) {
	euler := Clamped(Layer{1, 8, Polynomial{Terms: []float64{0, 0, 1}}, Constant(0), Constant(1)})
	for name, c := range map[string]struct {
		family  Family
		problem Problem
		index   int
	}{
		"euler":        {Euler(3), euler, 7},
		"oscillator":   {Oscillator(12), schrodinger(-12, 12, Polynomial{Terms: []float64{0, 0, 1}}), 5},
		"ramp":         {Ramp(1024), schrodinger(0, 0.3, Polynomial{Terms: []float64{0, 1 << 30}}), 1000},
		"power weight": {PowerWeight(1), weighted(0, 1, 0, 1), 1000},
		"pinched":      {PinchedWeight(), weighted(-1, 1, 0, 0, 1), 2000},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			assertEigenvalue(t, c.problem, c.index, c.family.Exact(c.index), Resolution)
		})
	}
}

// The well -l(l + 1) sech² x holds the levels -l², …, -1; walls at ±40 move them by e⁻⁸⁰.
func TestPoschlTellerLevels(t *testing.T) {
	well := schrodinger(-40, 40, Bump{SechSquared, -6, 0, 1})
	assertEigenvalue(t, well, 0, Real(-4), Resolution)
	assertEigenvalue(t, well, 1, Real(-1), Resolution)
}

// u = 1 + x² solves the equation with q = 2/(1 + x²) at λ = 0, and has u' = u at x = 1.
func TestLorentzianGroundState(t *testing.T) {
	p := schrodinger(0, 1, Bump{Lorentzian, 2, 0, 1})
	p.Left, p.Right = Neumann(), Robin(1, -1)
	assertEigenvalue(t, p, 0, zero, Resolution)
}

func TestEigenvalueIgnoresABadGuess(t *testing.T) {
	got, err := Table1().Eigenvalue(0, 5000)
	if err != nil || got.Distance(-0.88385017738067898907) > 1e-16 {
		t.Errorf("got %v, %v", got, err)
	}
}

// One layer with Dirichlet ends has λ = (p (nπ/h)² + q)/r, whatever the constants.
func TestPolishFindsComplexZeros(t *testing.T) {
	const p, q, r = 1 + 2i, -3 + 1i, 2 - 1i
	problem := Clamped(Slab(0, 0.25, p, q, r), Slab(0.25, 1, p, q, r))
	for _, n := range []float64{1, 2, 1000} {
		want := Complex(p).Mul(pi.Mul(Real(n)).square()).Add(Complex(q)).Quo(Complex(r))
		guess := (p*complex(n*n*math.Pi*math.Pi, 0) + q) / r * (1 + 1e-7)
		got, err := problem.Polish(guess, 1)
		if err != nil || got.Sub(want).Abs() > Resolution*cmplx.Abs(guess) {
			t.Errorf("got %v, %v, want %v", got, err, want)
		}
	}
}

// Each change of the count must be a change of the sign of Φ, and the count must start from 0.
func TestCountFollowsTheSignOfPhi(t *testing.T) {
	layers := []Layer{Slab(0, 1, 1, -30, 0), Slab(1, 2, 2, 5, 1), Slab(2, 3, 1, -50, 0)}
	p := Problem{
		Layers: layers,
		Left:   Condition{U: []complex128{1, 2}, PDU: []complex128{3, -1}},
		Right:  Condition{U: []complex128{3, -1}, PDU: []complex128{1, 2}},
	}
	changes, sign := 0, p.Characteristic(Real(-1e9)).sign()
	for s := -20.0; s <= 6; s += 0.02 {
		lambda := math.Sinh(s)
		if next := p.Characteristic(Real(lambda)).sign(); next != sign {
			changes, sign = changes+1, next
		}
		if count := p.Count(lambda); count != changes {
			t.Fatalf("the count at %v is %d after %d changes of sign", lambda, count, changes)
		}
	}
}
