package render

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"spps/internal/quantity"
	"spps/internal/render/chart"
	"spps/internal/solver"
)

func resultOf(values ...complex128) *solver.Result {
	result := &solver.Result{Complete: true}
	for k, z := range values {
		result.Eigenvalues = append(result.Eigenvalues, solver.Eigenvalue{Index: k, Value: z, Error: 1e-15, Multiplicity: 1})
	}
	return result
}

func layersOf[T chart.Layer](panel chart.Panel) (found []T) {
	for _, layer := range panel.Layers {
		if one, ok := layer.(T); ok {
			found = append(found, one)
		}
	}
	return found
}

func TestSpectrumIsShownByIndexOrInThePlane(t *testing.T) {
	double := resultOf(1+2i, 1+2i, 3)
	double.Eigenvalues[0].Multiplicity, double.Eigenvalues[1].Multiplicity = 2, 2
	for _, test := range []struct {
		result *solver.Result
		axis   string
		points []chart.Point
		labels []string
	}{
		{resultOf(5, 7+1e-16i), "index n", []chart.Point{{X: 0, Y: 5}, {X: 1, Y: 7}}, nil},
		{resultOf(5+1e-16i, 7+1e-14i), "Re λ", []chart.Point{{X: 5, Y: 0}, {X: 7, Y: 1e-14}}, []string{"0 ", "1 "}},
		{double, "Re λ", []chart.Point{{X: 1, Y: 2}, {X: 3, Y: 0}}, []string{"0 (×2)", "2 "}},
	} {
		figure := Spectrum{Result: test.result}.figure(t.Context())
		if dots := layersOf[chart.Dots](figure.Panels[0])[0]; figure.X.Label != test.axis || !slices.Equal(dots.Points, test.points) || !slices.Equal(dots.Labels, test.labels) {
			t.Errorf("got %+v", figure)
		}
	}
}

func TestRoundingIsNotDrawnAsAnImaginaryPart(t *testing.T) {
	result := resultOf(4+1e-16i, 9+1e-12i)
	steps := follow([]*solver.Result{result}, true, nil, 2)
	if got := []complex128{steps[0].steps[0].value, steps[1].steps[0].value}; !slices.Equal(got, []complex128{4, 9 + 1e-12i}) {
		t.Errorf("a sweep draws %v", got)
	}
	column := &quantity.Column{Values: []complex128{2 + 1e-16i, 3 + 1e-13i}}
	if got := (Spectrum{Result: result}).drawnColumn(column); !slices.Equal(got, []complex128{2, 3 + 1e-13i}) {
		t.Errorf("a column is drawn as %v", got)
	}
}

func TestPictureAdmitsAnIncompleteSet(t *testing.T) {
	if notes := (Spectrum{Result: twoRows()}).figure(t.Context()).Notes; len(notes) != 1 {
		t.Errorf("the notes are %q", notes)
	}
}

func TestNamesTellCloseEigenvaluesApart(t *testing.T) {
	want := []string{"λ₀ = −1.00003×10⁻²⁰", "λ₁ = −1.00001×10⁻²⁰", "λ₂ = 2 − 3i"}
	rows := resultOf(-1.000032e-20, -1.000011e-20, 2-3i).Eigenvalues
	rows[0].Error, rows[1].Error = 0, 0
	if got := eigenvalueNames("λ", rows); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestCurvesFollowTheLongestParameter(t *testing.T) {
	batch := NewBatch(AsSVG, Layout{Total: 6, Sweep: []Swept{{Name: "a", Values: []complex128{3, 1, 2}}, {Name: "b", Values: []complex128{10, 20}}}})
	for k, value := range []complex128{13, 23, 11, 21, 12} {
		batch.results[k].Result = resultOf(value)
	}
	figure := batch.figure()
	lines := layersOf[chart.Line](figure.Panels[0])
	gap := func(p chart.Point) bool { return math.IsNaN(p.Y) }
	if len(lines) != 1 || !slices.Equal(slices.DeleteFunc(lines[0].Points, gap), []chart.Point{{X: 1, Y: 11}, {X: 2, Y: 12}, {X: 3, Y: 13}}) {
		t.Errorf("the curves are %v", lines)
	}
	// The item that failed leaves the two beside it unjoined.
	if dots := layersOf[chart.Dots](figure.Panels[0]); !slices.Equal(dots[len(dots)-1].Points, []chart.Point{{X: 1, Y: 21}, {X: 3, Y: 23}}) {
		t.Errorf("the dots are %v", dots)
	}
	if figure.X.Label != "a" || figure.Legend[1].Label != "b = 20" || !slices.Equal(figure.Notes, []string{"1 of 6 items failed and are left out."}) {
		t.Errorf("got %+v", figure)
	}
}

func TestSweepJoinsEachModeWithItself(t *testing.T) {
	byModulus := func(values ...complex128) *solver.Result {
		result := resultOf(values...)
		result.Order = solver.Modulus
		for k := range values {
			result.Modes = append(result.Modes, len(values)-1-k)
		}
		return result
	}
	for name, c := range map[string]struct {
		results []*solver.Result
		want    [][]complex128
	}{
		"complex rows trade indices": {
			[]*solver.Result{resultOf(1+5i, 1.2-5i), resultOf(1.09+5i, 1.11-5i), resultOf(1-5i, 1.2+5i)},
			[][]complex128{{1 + 5i, 1.09 + 5i, 1.2 + 5i}, {1.2 - 5i, 1.11 - 5i, 1 - 5i}},
		},
		"a weight changes sign": {
			[]*solver.Result{resultOf(-4, 5), resultOf(4.5, -4.6)},
			[][]complex128{{-4, -4.6}, {5, 4.5}},
		},
		"a mode is born where the last one was": {
			[]*solver.Result{byModulus(2.1), byModulus(2.1, 3.3), byModulus(2.2, 3.2, 3.8)},
			[][]complex128{{2.1, 3.3, 3.8}, {2.1, 3.2}, {2.2}},
		},
	} {
		var got [][]complex128
		for _, track := range follow(c.results, true, nil, mostCurves) {
			var values []complex128
			for k, s := range track.steps {
				if values = append(values, s.value); s.joined != (k > 0) {
					t.Errorf("%s: step %d of %+v", name, k, track)
				}
			}
			got = append(got, values)
		}
		if !slices.EqualFunc(got, c.want, slices.Equal) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestPictureHeedsItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, format := range []Format{AsSVG, AsPNG} {
		if _, err := Encode(ctx, Spectrum{Result: resultOf(1)}, format, Timing{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: got %v", format, err)
		}
	}
}
