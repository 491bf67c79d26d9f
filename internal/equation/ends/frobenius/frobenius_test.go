package frobenius_test

import (
	"math"
	"math/cmplx"
	"testing"

	"spps/internal/equation/ends/chart"
	"spps/internal/equation/ends/frobenius"
	"spps/internal/formula/analytic"
	"spps/internal/num"
	"spps/internal/solver/system"
)

// radial returns u″ + u'/x + (λ - 9/x^power) u = 0 at 0, as a system for u and u'. For the power 2 its solution is J₃(√λ x).
func radial(power complex128) *frobenius.Equation {
	b := analytic.NewBuilder()
	x := b.Apply(analytic.Term)
	entries := []analytic.Ref{0, b.Number(1),
		b.Apply(analytic.Sub, b.Apply(analytic.Div, b.Number(9), b.Make(analytic.RealPower, power, x)), b.Apply(analytic.Eigenvalue)), b.Apply(analytic.Div, b.Number(-1), x)}
	slopes := b.Derivatives()
	e := &frobenius.Equation{Chart: chart.Chart{Outward: -1}, Order: 2, Wanted: 1, Program: b.Program, Unknowns: []int{0}}
	for k, node := range entries {
		e.Entries = append(e.Entries, frobenius.Entry{Place: system.Place{Row: k / 2, Column: k % 2}, Node: frobenius.Node{Value: node, Slope: slopes[node]}})
	}
	return e
}

func TestOnlyMildPolesAreRegular(t *testing.T) {
	t.Parallel()
	for power, want := range map[complex128]bool{1: true, 1.5: true, 2: true, 2.5: false, 4: false, math.Sqrt2: false} {
		if got := frobenius.Classify(radial(power), 1+1i) != nil; got != want {
			t.Errorf("a pole of order %v: got %v", power, got)
		}
	}
}

func TestTheClosureAndItsContinuationAreBesselsFunction(t *testing.T) {
	t.Parallel()
	const k = 20
	bessel := func(x float64) []complex128 {
		return []complex128{complex(math.Jn(3, k*x), 0), complex(k*(math.Jn(2, k*x)-math.Jn(4, k*x))/2, 0)}
	}
	c, err := frobenius.Classify(radial(2), 1+1i).Close(t.Context(), system.Demand{Purpose: system.ForModes, Points: []complex128{k * k}}, 1)
	if err != nil {
		t.Fatal(err)
	}
	rows := func(lambda complex128) (values, slopes []complex128, sizes []float64) {
		values, slopes, sizes = make([]complex128, 2), make([]complex128, 2), make([]float64, 2)
		c.At(lambda, values, slopes, sizes)
		return values, slopes, sizes
	}
	values, slopes, sizes := rows(k * k)
	y := bessel(c.X)
	if left, bound := cmplx.Abs(values[0]*y[0]+values[1]*y[1]), num.Eps*(sizes[0]*cmplx.Abs(y[0])+sizes[1]*cmplx.Abs(y[1])); !(left <= bound) || bound > 1e-13*cmplx.Abs(values[0]*y[0]) {
		t.Errorf("at %v the condition leaves %g, with the bound %g", c.X, left, bound)
	}
	const step = 1e-3
	above, _, _ := rows(k*k + step)
	below, _, _ := rows(k*k - step)
	for j, slope := range slopes {
		if want := (above[j] - below[j]) / (2 * step); !(cmplx.Abs(slope-want) <= 1e-7*cmplx.Abs(want)) {
			t.Errorf("entry %d has the derivative %v, want %v", j, slope, want)
		}
	}
	for j, want := range bessel(c.X / 1000) {
		if got := c.Continue(k*k, y)(c.X / 1000)[j]; !(cmplx.Abs(got-want) <= 1e-13*cmplx.Abs(want)) {
			t.Errorf("component %d is %v, want %v", j, got, want)
		}
	}
}
