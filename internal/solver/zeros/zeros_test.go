package zeros_test

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"spps/internal/num"
	"spps/internal/solver/zeros"
)

// withRoots returns the monic polynomial with the given roots. It is evaluated from its coefficients,
// so that rounding hides multiple roots as it does in a real problem.
func withRoots(roots ...complex128) zeros.Pointwise {
	p := num.Polynomial[complex128]{1}
	for _, root := range roots {
		p = p.Times(num.Polynomial[complex128]{-root, 1})
	}
	return func(z complex128) (zeros.Sample, error) {
		value, slope := p.At(z)
		return zeros.Sample{Value: value, Slope: slope, Noise: 2 * num.Eps * (p.Terms(z) + num.Eps)}, nil
	}
}

// sine returns sin z, with the given noise beyond its rounding.
func sine(noise float64) zeros.Pointwise {
	return func(z complex128) (zeros.Sample, error) {
		rounding := num.Eps * (1 + cmplx.Abs(z)) * math.Cosh(imag(z))
		return zeros.Sample{Value: cmplx.Sin(z), Slope: cmplx.Cos(z), Noise: noise + rounding, Rate: 1}, nil
	}
}

func multiplesOfPi(from, to int) (all []complex128) {
	for n := from; n <= to; n++ {
		all = append(all, complex(float64(n)*math.Pi, 0))
	}
	return all
}

func inSquare(f zeros.Function, half float64) ([]zeros.Zero, error) {
	finder := zeros.Finder{F: f}
	return finder.Within(zeros.Square(0, half), 1, zeros.Everywhere, 1000)
}

// assertZeros checks that the zeros found are those wanted, in which a multiple one is repeated.
func assertZeros(t *testing.T, found []zeros.Zero, want []complex128, largestError float64) {
	t.Helper()
	missing := slices.Clone(want)
	for _, z := range found {
		before := len(missing)
		missing = slices.DeleteFunc(missing, func(w complex128) bool { return cmplx.Abs(w-z.Value) <= z.Error })
		if covered := before - len(missing); covered != z.Multiplicity || !(z.Error <= largestError) {
			t.Errorf("%+v covers %d zeros; its error should be at most %g", z, covered, largestError)
		}
	}
	if len(missing) > 0 {
		t.Errorf("missed %v", missing)
	}
}

func TestRootsOfPolynomials(t *testing.T) {
	for name, c := range map[string]struct {
		roots        []complex128
		largestError float64
	}{
		"none":                  {nil, 0},
		"simple":                {[]complex128{1, -2, 3i, 0.5 - 1.25i}, 1e-13},
		"on axes and diagonals": {[]complex128{0, 1, -1, 1i, -1i, 2 + 2i, -2 - 2i}, 1e-13},
		"on the rectangle":      {[]complex128{4, 4 + 4i, -4i}, 1e-13},
		"close pair":            {[]complex128{1, 1 + 0x1p-16}, 1e-9},
		"double":                {[]complex128{1 + 1i, 1 + 1i, -2}, 1e-5},
		"triple and double":     {[]complex128{1, 1, 1, -2i, -2i}, 1e-3},
	} {
		t.Run(name, func(t *testing.T) {
			found, err := inSquare(withRoots(c.roots...), 4)
			if err != nil {
				t.Fatal(err)
			}
			assertZeros(t, found, c.roots, c.largestError)
		})
	}
}

// Rounding splits a triple root by ε^⅓, but moves the mean of the three by only ε.
func TestMeanOfAClusterIsAccurate(t *testing.T) {
	found, err := inSquare(withRoots(1+1i, 1+1i, 1+1i), 4)
	if err != nil || len(found) != 1 || !(cmplx.Abs(found[0].Value-(1+1i)) < 1e-11) {
		t.Errorf("got %+v, %v", found, err)
	}
}

// recorder notes the batches that it is asked for.
type recorder struct {
	zeros.Function
	batches [][]complex128
}

func (r *recorder) Evaluate(points []complex128, samples []zeros.Sample) (int, error) {
	r.batches = append(r.batches, slices.Clone(points))
	return r.Function.Evaluate(points, samples)
}

// A first search reveals where the contour and the first cut run. A root is then put on each.
func TestLinesThatMeetAZeroAreMoved(t *testing.T) {
	probe := &recorder{Function: withRoots(3, -3)}
	if _, err := inSquare(probe, 4); err != nil {
		t.Fatal(err)
	}
	corners := probe.batches[0]
	cut := probe.batches[slices.IndexFunc(probe.batches, func(b []complex128) bool { return len(b) == 2 })]
	for name, root := range map[string]complex128{
		"corner": corners[0], "side": complex(real(corners[0]), 1), "cut": complex(real(cut[0]), 1),
	} {
		t.Run(name, func(t *testing.T) {
			found, err := inSquare(withRoots(3, -3, root), 4)
			if err != nil {
				t.Fatal(err)
			}
			assertZeros(t, found, []complex128{3, -3, root}, 1e-13)
		})
	}
}

func TestPointsKnownTogetherComeInOneBatch(t *testing.T) {
	f := &recorder{Function: withRoots(1, 1)}
	if _, err := inSquare(f, 4); err != nil {
		t.Fatal(err)
	}
	if corners, circle := len(f.batches[0]), len(f.batches[len(f.batches)-1]); corners != 4 || circle != 32 {
		t.Errorf("the corners came as %d points and the circle as %d", corners, circle)
	}
}

func TestZerosOfTheSine(t *testing.T) {
	for _, noise := range []float64{0, 1e-6} {
		found, err := inSquare(sine(noise), 100)
		if err != nil {
			t.Fatal(err)
		}
		assertZeros(t, found, multiplesOfPi(-31, 31), 1e-13+2*noise)
	}
}

func TestRankedSkipsOnlyEarlierZeros(t *testing.T) {
	const centre = 1 // the order is then 0, π, -π, 2π, -2π, …
	for _, ranks := range [][2]int{{0, 1}, {0, 40}, {75, 78}} {
		finder := zeros.Finder{F: sine(0)}
		found, skipped, err := finder.Ranked(zeros.ByDistance(centre, 0.5), ranks[0], ranks[1])
		if err != nil || skipped > ranks[0] || skipped+len(found) < ranks[1] {
			t.Fatalf("ranks %v: %d skipped, %d found, %v", ranks, skipped, len(found), err)
		}
		var want []complex128
		for rank := skipped; rank < skipped+len(found); rank++ {
			n := (rank + 1) / 2
			if rank%2 == 0 {
				n = -n
			}
			want = append(want, multiplesOfPi(n, n)...)
		}
		assertZeros(t, found, want, 1e-12)
	}
}

func TestRankedCountsFewCovers(t *testing.T) {
	const wanted = 150
	f := &recorder{Function: zeros.Pointwise(func(z complex128) (zeros.Sample, error) {
		root := cmplx.Sqrt(z)
		s, err := sine(0)(root + math.Pi/2)
		s.Slope, s.Rate = s.Slope/(2*root), 0.5/max(cmplx.Abs(root), 1)
		return s, err
	})}
	finder := zeros.Finder{F: f, Batch: 8}
	found, _, err := finder.Ranked(zeros.ByDistance(0, 1), 0, wanted)
	if samples := len(slices.Concat(f.batches...)); err != nil || len(found) < wanted || samples > 5*wanted {
		t.Fatalf("%d samples gave %d zeros, and the error %v", samples, len(found), err)
	}
	var want []complex128
	for _, root := range multiplesOfPi(1, len(found)) {
		want = append(want, (root-math.Pi/2)*(root-math.Pi/2))
	}
	assertZeros(t, found, want, 1e-9)
}

func TestFailuresAreToldApart(t *testing.T) {
	strip := func(length float64) zeros.Rect { return zeros.Rect{Lo: -1i, Hi: complex(length, 1)} }
	for name, c := range map[string]struct {
		f    zeros.Function
		area zeros.Rect
		want error
	}{
		"drowned in noise": {sine(100), strip(10), zeros.ErrNoise},
		"not a number":     {withRoots(cmplx.NaN()), strip(10), zeros.ErrNoise},
		"too long":         {sine(0), strip(1e9), zeros.ErrBudget},
		"too many":         {sine(0), strip(1000), zeros.ErrTooMany},
	} {
		finder := zeros.Finder{F: c.f}
		if found, err := finder.Within(c.area, 1, zeros.Everywhere, 10); !errors.Is(err, c.want) || len(found) > 0 {
			t.Errorf("%s: got %v, %v, want %v", name, found, err, c.want)
		}
	}
}

func TestAskingForMoreZerosThanExistEnds(t *testing.T) {
	finder := zeros.Finder{F: withRoots(1)}
	if _, _, err := finder.Ranked(zeros.ByDistance(0, 2), 0, 2); !errors.Is(err, zeros.ErrBudget) {
		t.Errorf("got %v", err)
	}
}

// The function fails at each of its evaluations in turn, which covers contours, cuts, Newton's method
// and the circle round a cluster.
func TestCancellationStopsEveryStage(t *testing.T) {
	f := withRoots(1, 1, -2, 3i)
	for allowed := 0; ; allowed++ {
		calls := 0
		_, err := inSquare(zeros.Pointwise(func(z complex128) (zeros.Sample, error) {
			if calls++; calls > allowed {
				return zeros.Sample{}, context.Canceled
			}
			return f(z)
		}), 4)
		if calls <= allowed {
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled after %d evaluations, got %v", allowed, err)
		}
	}
}
