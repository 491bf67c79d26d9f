package tail_test

import (
	"errors"
	"math"
	"math/cmplx"
	"testing"

	"spps/internal/equation/ends/chart"
	"spps/internal/equation/ends/tail"
	"spps/internal/equation/singular"
	"spps/internal/formula/analytic"
	"spps/internal/formula/eval"
	"spps/internal/formula/formulatest"
	"spps/internal/solver/system"
	"spps/internal/solver/zeros"
)

// channel returns u″ = (V - λ) u on (0, ∞) as a system, for a V that tends to 3.
func channel(t *testing.T, potential string) *tail.Tail {
	t.Helper()
	b := analytic.NewBuilder()
	one, term := b.Number(1), formulatest.MustPiece(t, formulatest.MustParse(t, potential, nil), 1, 2)
	gauge := tail.Field{Program: b.Program, Roots: []analytic.Ref{one, one}, At: []system.Place{{}, {Row: 1, Column: 1}}}
	lower := b.Apply(analytic.Sub, b.Apply(analytic.Term), b.Apply(analytic.Eigenvalue))
	return &tail.Tail{Equation: tail.Equation{
		Chart: chart.Chart{End: math.Inf(1), Outward: 1}, Order: 2, Polynomial: true, Settled: true, Limits: []complex128{3}, Gauge: gauge,
		G: tail.Field{Program: b.Program, Roots: []analytic.Ref{one, lower}, At: []system.Place{{Column: 1}, {Row: 1}}, Terms: []*eval.Piece{term}},
	}}
}

func TestTheCutLiesBeyondEveryWell(t *testing.T) {
	t.Parallel()
	for potential, between := range map[string][2]float64{
		"3 - 5*exp(-x^2)": {3, 12},
		"3 - 5*exp(-x^2) - 9*exp(-100*(x - 777)^2)":        {777, 1000},
		"3 + 1/x^12 - 5/x^6 - 3*sech(x - 200)":             {200, 300},
		"3*exp(x)/(1 + exp(x)) - 4/(1 + 1e4*(x - 50.5)^4)": {50.5, 90},
	} {
		cut, err := channel(t, potential).Close(t.Context(), system.Demand{Purpose: system.ForCounts, Points: []complex128{2}}, 0)
		if err != nil || !(cut.X > between[0] && cut.X < between[1]) {
			t.Errorf("%s: got %+v, %v, want a cut in %v", potential, cut, err, between)
		}
	}
}

func TestTheClosureIsTheSolutionThatDecays(t *testing.T) {
	t.Parallel()
	cut, err := channel(t, "3 - exp(-x^2)").Close(t.Context(), system.Demand{Purpose: system.ForContours, Box: zeros.Rect{Lo: -5 - 2i, Hi: 2.9 + 2i}}, 0)
	if err != nil {
		t.Fatal(err)
	}
	const lambda = 2 + 1i
	values, slopes := make([]complex128, 2), make([]complex128, 2)
	cut.Closure.At(lambda, values, slopes, make([]float64, 2))
	// The condition is u' + κ u = 0.
	kappa, slope := values[0]/values[1], (slopes[0]*values[1]-values[0]*slopes[1])/(values[1]*values[1])
	if want := cmplx.Sqrt(3 - lambda); !(cmplx.Abs(kappa-want) < 1e-14 && cmplx.Abs(slope+0.5/want) < 1e-14) {
		t.Errorf("got κ = %v with the derivative %v, want %v", kappa, slope, want)
	}
}

func TestTheContinuumIsFoundAndAvoided(t *testing.T) {
	t.Parallel()
	end := channel(t, "3 - 1/(1 + x)")
	if edge, err := end.Continuum(t.Context(), 1, 1); err != nil || math.Abs(edge-3) > 1e-14 {
		t.Errorf("the edge is %v, %v", edge, err)
	}
	for box, meets := range map[zeros.Rect]bool{{Lo: -1i, Hi: 2.999 + 1i}: false, {Lo: 1e-3i, Hi: 9 + 1i}: false, {Lo: -1i, Hi: 3.001 + 2i}: true} {
		meeting, met := errors.AsType[*singular.Meeting](end.Check(t.Context(), box))
		if met != meets || met && cmplx.Abs(meeting.At-3.001) > 1e-6 {
			t.Errorf("%v: got %v", box, meeting)
		}
	}
}
