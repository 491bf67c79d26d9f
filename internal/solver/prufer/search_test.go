package prufer_test

import (
	"math"
	"slices"
	"testing"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/prufer"
	"spps/internal/solver/treetest"
)

type (
	problem  = treetest.Problem
	boundary = treetest.Boundary
)

var neumann = boundary{U: []complex128{1}}

func square(x float64) float64 { return x * x }

// root bisects a change of sign of f in (lo, hi) down to adjacent numbers.
func root(f func(float64) float64, lo, hi float64) float64 {
	for middle := (lo + hi) / 2; lo < middle && middle < hi; middle = (lo + hi) / 2 {
		if (f(middle) > 0) == (f(hi) > 0) {
			hi = middle
		} else {
			lo = middle
		}
	}
	return hi
}

func must[V any](value V, err error) func(*testing.T) V {
	return func(t *testing.T) V {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// checkLevels checks that count levels come back, each with a small error that covers the truth.
func checkLevels(t *testing.T, s *prufer.Search, start, count int, truth func(n float64) float64) []prufer.Level {
	t.Helper()
	levels := must(s.Find(start, count, 0))(t)
	if len(levels) != count {
		t.Fatalf("got %d levels, want %d", len(levels), count)
	}
	for i, level := range levels {
		want := truth(float64(start + i))
		ownRounding := 2 * num.Eps * math.Abs(want)
		if !(math.Abs(level.Value-want) <= level.Error+ownRounding && level.Error <= 1e-12*max(1, math.Abs(want))) {
			t.Errorf("eigenvalue %d is %v ± %g, want %v", start+i, level.Value, level.Error, want)
		}
	}
	return levels
}

func checkCount(t *testing.T, s *prufer.Search, lambda float64, want int) {
	t.Helper()
	if got := must(s.Below(lambda))(t); got != want {
		t.Errorf("%d eigenvalues below %v, want %d", got, lambda, want)
	}
}

// eachPath runs a test with the best kernels of the processor, and with their Go twins.
func eachPath(t *testing.T, name string, test func(*testing.T)) {
	t.Helper()
	best := simd.Active
	defer func() { simd.Active = best }()
	for _, simd.Active = range slices.Compact([]simd.Set{best, simd.None}) {
		t.Run(name+"/"+simd.Active.String(), test)
	}
}

func separated(t *testing.T, p problem) *prufer.Search {
	t.Helper()
	return must(prufer.New(treetest.New[float64](t, p)))(t)
}

func TestSeparatedProblemsMatchTheirClosedForms(t *testing.T) {
	const pi = math.Pi
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		problem
		truth func(n float64) float64
	}{
		"fixed string": {problem{B: 1}, func(n float64) float64 { return square((n + 1) * pi) }},
		"free string":  {problem{B: 1, Left: neumann, Right: neumann}, func(n float64) float64 { return square(n * pi) }},
		// u = sin(k log x)/√x with λ = k² + 1/4.
		"Euler": {problem{A: 1, B: 2, P: "x^2"}, func(n float64) float64 { return 0.25 + square((n+1)*pi/math.Ln2) }},
		// Both layers have the phase k, so the condition is sin 2k = 0.
		"two layers": {problem{B: 1.5, R: "if(x < 1, 1, 4)"}, func(n float64) float64 { return square((n + 1) * pi / 2) }},
		// u'(1) = λ u(1) gives k tan k = 1.
		"mass at an end": {problem{B: 1, Right: boundary{U: []complex128{1}, V: []complex128{0, 1}}}, func(n float64) float64 {
			return square(root(func(k float64) float64 { return k*math.Sin(k) - math.Cos(k) }, n*pi, (n+0.5)*pi))
		}},
		// u is linear where r = 0, which gives tan k = -k.
		"weightless half": {problem{B: 2, R: "if(x < 1, 1, 0)"}, func(n float64) float64 {
			return square(root(func(k float64) float64 { return math.Sin(k) + k*math.Cos(k) }, (n+0.5)*pi, (n+1)*pi))
		}},
		"harmonic oscillator": {problem{A: -inf, B: inf, Q: "x^2"}, func(n float64) float64 { return 2*n + 1 }},
	} {
		eachPath(t, name, func(t *testing.T) {
			s := separated(t, c.problem)
			checkLevels(t, s, 0, 30, c.truth)
			checkLevels(t, s, 1000, 3, c.truth)
			checkCount(t, s, c.truth(0)-100, 0)
			for _, n := range []int{0, 1, 17, 500} {
				checkCount(t, s, c.truth(float64(n))-1e-6, n)
				checkCount(t, s, c.truth(float64(n))+1e-6, n+1)
			}
			if !s.Bounded() || s.Edge() != inf {
				t.Errorf("Bounded is %v and Edge is %v", s.Bounded(), s.Edge())
			}
		})
	}
}

// On (1, 2) every solution is sin(3π(2 - x)/2), which has a zero inside and the slope 0 at 1.
func TestZerosForcedByAWeightlessStretchDoNotShiftTheIndex(t *testing.T) {
	eachPath(t, "search", func(t *testing.T) {
		s := separated(t, problem{B: 2, Q: "if(x < 1, 0, -(1.5*pi)^2)", R: "if(x < 1, 1, 0)"})
		checkLevels(t, s, 0, 10, func(n float64) float64 { return square((n + 0.5) * math.Pi) })
		checkCount(t, s, -1e6, 0)
		if s.Bounded() {
			t.Error("the Rayleigh quotient is reported as bounded below")
		}
	})
}

// Two unit wells lie either side of a barrier. The gap of a pair falls as exp(-100·width), from
// easily resolved to far below rounding.
func TestClustersOfADoubleWell(t *testing.T) {
	const height = 1e4
	for q, half := range map[string]float64{
		"if(abs(x) < 1/32, 1e4, 0)": 1. / 32, "if(abs(x) < 1/8, 1e4, 0)": 1. / 8, "if(abs(x) < 2, 1e4, 0)": 2,
	} {
		truth := func(n float64) float64 {
			pair := math.Floor(n / 2)
			return square(root(func(k float64) float64 {
				decay := math.Sqrt(height - k*k)
				ratio := math.Tanh(decay * half) // cosh in the barrier for an even state
				if n != 2*pair {
					ratio = 1 / ratio
				}
				return k*math.Cos(k) + decay*ratio*math.Sin(k)
			}, (pair+0.5)*math.Pi, (pair+1)*math.Pi))
		}
		eachPath(t, q, func(t *testing.T) {
			s := separated(t, problem{A: -1 - half, B: 1 + half, Q: q})
			checkLevels(t, s, 0, 12, truth)
			checkLevels(t, s, 3, 2, truth)
			checkLevels(t, s, 0, 5, truth) // the partner of the last one is not asked for
			checkCount(t, s, truth(2)-1e-9, 2)
			checkCount(t, s, truth(3)+1e-9, 4)
		})
	}
}

// The well -12 sech² x has the levels -9, -4 and -1, and a half-bound state at 0 that is no eigenvalue.
func TestFinitelyManyLevelsBelowAContinuum(t *testing.T) {
	eachPath(t, "Pöschl–Teller", func(t *testing.T) {
		s := separated(t, problem{A: math.Inf(-1), B: math.Inf(1), Q: "-12/cosh(x)^2"})
		if levels := must(s.Find(1, 10, 0))(t); len(levels) != 2 || s.Edge() != 0 {
			t.Errorf("from index 1 the levels are %v, below the edge %v", levels, s.Edge())
		}
		checkLevels(t, s, 0, 3, func(n float64) float64 { return -square(3 - n) })
		checkCount(t, s, -2, 2)
		checkCount(t, s, 5, 3)
	})
}

func TestLevelsThatAccumulateAtAContinuum(t *testing.T) {
	eachPath(t, "hydrogen", func(t *testing.T) {
		s := separated(t, problem{B: math.Inf(1), Q: "2/x^2 - 2/x"})
		checkLevels(t, s, 0, 20, func(n float64) float64 { return -1 / square(n+2) })
		checkCount(t, s, -1/square(100.5), 99)
		checkCount(t, s, 0, prufer.Endless)
	})
}

// On a ring of length 1 with the phase θ the eigenvalues are (2πm + θ)², for all integers m.
func TestCoupledEndsOfAUniformRing(t *testing.T) {
	for _, c := range []struct{ sign, phase, theta float64 }{
		{1, 0, 0}, {1, math.Pi, math.Pi}, {-1, 0, math.Pi}, {1, 1, 1}, {1, 3, 3},
	} {
		var truth []float64
		for m := -10.0; m <= 10; m++ {
			truth = append(truth, square(2*math.Pi*m+c.theta))
		}
		slices.Sort(truth)
		s := must(prufer.NewCoupled(treetest.New[float64](t, problem{B: 1}), [4]float64{c.sign, 0, 0, c.sign}, c.phase))(t)
		for n, level := range checkLevels(t, s, 0, 12, func(n float64) float64 { return truth[int(n)] }) {
			if want := c.theta == math.Pi || c.theta == 0 && n > 0; level.Double != want {
				t.Errorf("%+v: eigenvalue %d has Double = %v", c, n, level.Double)
			}
			upTo, _ := slices.BinarySearch(truth, truth[n]+0.5)
			checkCount(t, s, truth[n]+0.5, upTo)
		}
	}
}

// The values are a₀, b₂, a₂, b₄ and a₄ for q = 1, from Abramowitz and Stegun, table 20.1.
func TestCoupledEndsOfMathieusEquation(t *testing.T) {
	s := must(prufer.NewCoupled(treetest.New[float64](t, problem{B: math.Pi, Q: "2*cos(2*x)"}), [4]float64{1, 0, 0, 1}, 0))(t)
	levels := must(s.Find(0, 5, 0))(t)
	for n, want := range []float64{-0.45513860, 3.91702477, 4.37130098, 16.03297008, 16.03383234} {
		if !(math.Abs(levels[n].Value-want) < 1e-8) || levels[n].Double {
			t.Errorf("eigenvalue %d is %+v, want %v", n, levels[n], want)
		}
	}
}

// With 1/p = r the solutions are sines of ∫ r. At these indices each of the 6000 layers is a step of its own.
func TestLongChains(t *testing.T) {
	const length, start = 9000, 20_000
	stack := problem{B: 6000, P: "1/(1 + mod(floor(x), 2))", R: "1 + mod(floor(x), 2)"}
	eachPath(t, "separated", func(t *testing.T) {
		checkLevels(t, separated(t, stack), start, 10, func(n float64) float64 { return square((n + 1) * math.Pi / length) })
	})
	ring := must(prufer.NewCoupled(treetest.New[float64](t, stack), [4]float64{1, 0, 0, 1}, math.Pi/2))(t)
	checkLevels(t, ring, start, 3, func(n float64) float64 { return square((n + 0.5) * math.Pi / length) })
}
