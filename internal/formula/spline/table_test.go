package spline_test

import (
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"spps/internal/formula"
	"spps/internal/formula/formulatest"
	"spps/internal/num"
)

var inf = math.Inf(1)

func mustTable(tb testing.TB, x, y []float64, how formula.Interpolation) *formula.Formula {
	tb.Helper()
	values := make([]complex128, len(y))
	for k := range y {
		values[k] = complex(y[k], 0)
	}
	f, err := formula.Table("c", x, values, how, formula.NoExtension)
	if err != nil {
		tb.Fatal(err)
	}
	return f
}

func TestCubicTableIsNotAKnotInAnyUnits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, rows := range []int{4, 5, 6, 60} {
		x, y := make([]float64, rows), make([]float64, rows)
		for k := range x {
			x[k], y[k] = float64(k)+0.8*rng.Float64(), rng.NormFloat64()
		}
		var reference interp.NotAKnotCubic
		if err := reference.Fit(x, y); err != nil {
			t.Fatal(err)
		}
		for _, unit := range [][2]float64{{1, 1}, {-1, 1}, {1e-9, 1e-19}, {1e-150, 1e100}, {1e150, 1e-100}} {
			xs, ys := make([]float64, rows), make([]float64, rows)
			for k := range x {
				xs[k], ys[k] = x[k]*unit[0], y[k]*unit[1]
			}
			f := mustTable(t, xs, ys, formula.Cubic)
			for range 100 {
				at := x[0] + rng.Float64()*(x[rows-1]-x[0])
				if got, want := real(formulatest.PointValue(t, f, at*unit[0]))/unit[1], reference.Predict(at); !(math.Abs(got-want) < 1e-11) {
					t.Fatalf("%d rows in units %v at %v: got %v, want %v", rows, unit, at, got, want)
				}
			}
		}
	}
}

func TestTableValues(t *testing.T) {
	type row = []float64
	tests := []struct {
		name           string
		how            formula.Interpolation
		x, y, at, want row
	}{
		{"linear", formula.Linear, row{0, 1, 3}, row{1, 3, 2}, row{0, 0.5, 2, 3}, row{1, 2, 2.5, 2}},
		{"falling jump", formula.Linear, row{2, 1, 1, 0}, row{7, 5, 1, 0}, row{0.5, 1.5}, row{0.5, 6}},
		{"jumps at the ends", formula.Cubic, row{0, 0, 1, 1}, row{9, 1, 2, 9}, row{0.5}, row{1.5}},
		{"small value at the far end", formula.Linear, row{-1, 0}, row{1, 1e-30}, row{-1e-30}, row{2e-30}},
		{"two rows give a line", formula.Cubic, row{0, 2}, row{1, 5}, row{0.5}, row{2}},
		{"three rows give a parabola", formula.Cubic, row{0, 1, 3}, row{0, 1, 9}, row{0.5, 2}, row{0.25, 4}},
		{"a spline restarts at a jump", formula.Cubic, row{0, 1, 2, 4, 4, 5, 7}, row{0, 1, 8, 64, 0, 1, 9}, row{3, 6}, row{27, 4}},
		{"step", formula.Step, row{0, 1, 1, 3, 4}, row{5, 9, 6, 7, 9}, row{0.5, 2, 3.5}, row{5, 6, 7}},
		{"falling step", formula.Step, row{4, 3, 1, 0}, row{5, 6, 7, 9}, row{3.5, 2, 0.5}, row{5, 6, 7}},
	}
	for _, test := range tests {
		f := mustTable(t, test.x, test.y, test.how)
		for k, x := range test.at {
			if got := formulatest.PointValue(t, f, x); !(formulatest.RelativeError(got, complex(test.want[k], 0)) <= 8*num.Eps) {
				t.Errorf("%s at %v: got %v, want %v", test.name, x, got, test.want[k])
			}
		}
	}
}

func TestComplexTable(t *testing.T) {
	c, err := formula.Table("c", []float64{0, 1, 3}, []complex128{1, 2 + 1i, 4 + 9i}, formula.Cubic, formula.NoExtension) // 1 + x + i x²
	if err != nil {
		t.Fatal(err)
	}
	f := formulatest.MustParse(t, "1/c(2*x)", formulatest.Calling(c))
	if got := formulatest.PointValue(t, f, 1); f.IsReal() || !(cmplx.Abs(got-1/(3+4i)) < num.Eps) {
		t.Errorf("got %v, want 1/(3+4i)", got)
	}
}

func TestBreaksOfTables(t *testing.T) {
	scope := formulatest.Calling(mustTable(t, []float64{0, 1, 4}, []float64{1, 3, -3}, formula.Linear))
	tests := []struct {
		src    string
		lo, hi float64
		want   []float64 // with the zeros
		fault  string
	}{
		{src: "c", hi: 4, want: []float64{1, 2.5}},
		{src: "c", lo: 1 - 0.9 - 0.1 - 1e-17, hi: math.Nextafter(4, 5), want: []float64{1, 2.5}},
		{src: "c(2*x)", hi: 2, want: []float64{0.5, 1.25}},
		{src: "1/c(abs(x))", lo: -4, hi: 2, want: []float64{-2.5, -1, 0, 1}},
		{src: "c(x^2)", lo: -1.5, hi: 1.5, want: []float64{-1, 1}},
		{src: "c(mod(x, 2))", hi: 4, want: []float64{1, 2, 3}},
		{src: "c(min(x, 4))", hi: inf, want: []float64{1, 2.5, 4}},
		{src: "0 < x < 4 ? c : 1", lo: -inf, hi: inf, want: []float64{0, 1, 2.5, 4}},
		{src: "c*(x < 2)", hi: 9, want: []float64{1, 2}},
		{src: "c", hi: 5, fault: "c covers 0 to 4, but is used for x from 4 to 5"},
		{src: "c", lo: -1, hi: 4, fault: "for x from -1 to 0;"},
		{src: "c", hi: 4 + 1e-13, fault: "to 4.0000000000001"},
		{src: "c", hi: inf, fault: "for x from 4 to +Inf"},
		{src: "x < 3 ? c(2*x) : 1", hi: 9, fault: "for x from 2 to 3, at arguments such as"},
	}
	for _, test := range tests {
		got, err := formulatest.MustParse(t, test.src, scope).BreaksWithin(t.Context(), test.lo, test.hi, true, 100, math.MaxInt)
		switch {
		case test.fault == "" && (err != nil || !slices.Equal(got, test.want)):
			t.Errorf("%s on (%v, %v): got %v, %v; want %v", test.src, test.lo, test.hi, got, err, test.want)
		case test.fault != "" && (!errors.Is(err, formula.ErrUncovered) || !strings.Contains(err.Error(), test.fault)):
			t.Errorf("%s on (%v, %v): got %v, want %q", test.src, test.lo, test.hi, err, test.fault)
		}
	}
}

// Through four rows of (x - 1)(x - 2), all positive, the spline dips below 0.
func TestZerosBetweenPositiveRows(t *testing.T) {
	got := formulatest.MustBreaks(t, mustTable(t, []float64{-1, 0, 3, 4}, []float64{6, 2, 2, 6}, formula.Cubic), 0, 3, true)
	if len(got) != 2 || math.Abs(got[0]-1) > 1e-14 || math.Abs(got[1]-2) > 1e-14 {
		t.Errorf("got %v, want 1 and 2", got)
	}
}

func TestLongNoisyTable(t *testing.T) {
	const rows = 100_000
	rng := rand.New(rand.NewPCG(5, 6))
	x, y := make([]float64, rows), make([]float64, rows)
	for k := range x {
		x[k], y[k] = 0.04*float64(k), 1500+rng.NormFloat64()
	}
	f := formulatest.MustParse(t, "-(100/c(x))^2", formulatest.Calling(mustTable(t, x, y, formula.Cubic)))
	if !slices.Equal(formulatest.MustBreaks(t, f, 0, x[rows-1], true), x[1:rows-1]) {
		t.Fatal("the breaks are not the inner rows")
	}
	for k := range rows - 1 {
		p := formulatest.MustPiece(t, f, x[k], x[k+1])
		for _, row := range []int{k, k + 1} {
			if got, want := formulatest.ValueAt(p, x[row]), -1e4/y[row]/y[row]; !(formulatest.RelativeError(got, complex(want, 0)) < 8*num.Eps) {
				t.Fatalf("row %d: got %v, want %v", row, got, want)
			}
		}
	}
}

// The values are those of PchipInterpolator in SciPy 1.18. The rows have flat parts, extrema, and ends
// whose slopes are cut to 0 and to three times the chord's.
func TestPCHIPIsSciPys(t *testing.T) {
	type row = []float64
	for _, test := range []struct{ x, y, at, want row }{
		{
			row{0, 1, 2.5, 3, 5, 5.5, 8}, row{1, 1.2, 6, 6, 2, -3, -2.9},
			row{0.3, 1.45, 2.65, 3.6, 5.15, 6.25}, row{1.0208, 2.3152, 6, 5.620615384615385, 0.6373076923076879, -2.9973},
		},
		{row{0, 1, 3}, row{0, 1, -20}, row{0.3, 1.6}, row{0.657, -1.247}},
		{row{0, 0.1, 4, 5}, row{2, 3, 3.5, 9}, row{0.03, 1.27, 4.3}, row{2.3643208965165137, 3.2420898439187154, 4.3178120583742166}},
	} {
		for _, unit := range []float64{1, -1, 1e-150, 1e150} {
			x := slices.Clone(test.x)
			floats.Scale(unit, x)
			f := mustTable(t, x, test.y, formula.PCHIP)
			for k, at := range test.at {
				if got := real(formulatest.PointValue(t, f, at*unit)); !(math.Abs(got-test.want[k]) < 3e-14) {
					t.Errorf("%v in the unit %v at %v: got %v, want %v", test.y, unit, at, got, test.want[k])
				}
			}
		}
	}
}

func TestExtendedTableHoldsItsEnds(t *testing.T) {
	for _, how := range []formula.Interpolation{formula.Linear, formula.Cubic, formula.PCHIP, formula.Step} {
		for _, side := range []float64{1, -1} {
			c, err := formula.Table("c", []float64{side, 2 * side, 4 * side}, []complex128{5, 1, 3 + 1i}, how, formula.HoldEnds)
			if err != nil {
				t.Fatal(err)
			}
			if first, last := formulatest.PointValue(t, c, -1e300*side), formulatest.PointValue(t, c, 9*side); first != 5 || last != 3+1i {
				t.Errorf("%s towards %v: got %v and %v", how, side, first, last)
			}
			if got := formulatest.MustBreaks(t, c, -inf, inf, false); len(got) != 3 {
				t.Errorf("%s towards %v: got the breaks %v", how, side, got)
			}
		}
	}
}
