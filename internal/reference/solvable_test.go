package reference

import (
	"encoding/json"
	"math"
	"os"
	"testing"
)

// The published cases were computed by other programs, and have 20 digits.
func TestSolvablesAgreeWithThePublishedCases(t *testing.T) {
	const digits = 1e-18
	text, err := os.ReadFile("../../testdata/cases/singular.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		Name   string
		Expect struct {
			Rows   int
			Values []struct {
				Index  int
				Re, Im string
			}
		}
	}
	if err := json.Unmarshal(text, &cases); err != nil {
		t.Fatal(err)
	}
	pending := map[string]Solvable{
		"pryce-18-bessel-0":   Radial{A: 1, B: 1}.Bessel(Plain()),
		"pryce-20-legendre":   Jacobi(Plain(), 0, 0),
		"pryce-28-oscillator": Harmonic(Plain(), 1, 0),
		"pryce-30-coulomb":    Radial{}.Coulomb(Plain(), 1),
		"pryce-35-morse":      Morse(Plain(), 3),
		"pryce-14-half-bound": RosenMorse(Plain(), 5, 0),
	}
	for _, c := range cases {
		f, known := pending[c.Name]
		if delete(pending, c.Name); !known {
			continue
		}
		if f.Levels != Endless && f.Levels != c.Expect.Rows {
			t.Errorf("%s has %d levels, want %d", c.Name, f.Levels, c.Expect.Rows)
		}
		for _, value := range c.Expect.Values[:min(len(c.Expect.Values), 8)] {
			want, err := Parse(value.Re, value.Im)
			if got := f.Exact(value.Index); err != nil || got.Sub(want).Abs() > digits*want.Abs() {
				t.Errorf("%s: eigenvalue %d is %v, want %v (%v)", c.Name, value.Index, got, want, err)
			}
		}
	}
	if len(pending) > 0 {
		t.Errorf("%d cases are missing", len(pending))
	}
}

// The series of a Bessel function loses most at the highest order and zero that it is used for. For
// a half-integer order, the recurrence from the sine and the cosine does not.
func TestHighestBesselZeroKeepsItsDigits(t *testing.T) {
	const order = 29.5
	z := zeroOfJ(Real(order), 10)
	cos, sinc := coshSinhc(z.square().neg())
	below, j := cos, sinc.Mul(z)
	for k := 0.5; k < order; k++ {
		below, j = j, Real(2*k).Mul(j).Quo(z).Sub(below)
	}
	// At a zero of J, its slope is the function of the order below.
	if off := j.Quo(below).Abs(); off > Resolution*z.Abs() {
		t.Errorf("%v is %.1e from a zero", z, off)
	}
}

// A square well of width 2 and depth π²/8 has k = κ = π/4, which solves k tan k = κ.
func TestOpenSquareWell(t *testing.T) {
	vacuum := &Cladding{P: 1, R: 1}
	o := Clad(Network{Problem: Clamped(Slab(-1, 1, 1, -math.Pi*math.Pi/8, 1))}, vacuum, vacuum, 1e6)
	if o.Count(0) != 1 {
		t.Errorf("%d levels, want 1", o.Count(0))
	}
	assertEigenvalue(t, o.Problem, 0, Real(-math.Pi*math.Pi/16), 1e-15)
}
