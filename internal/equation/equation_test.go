package equation

import (
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"spps/internal/coefficient"
	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/solver"
)

// uniform returns -d²u/dx² + q u = λ^k u on (0, π), for which λ^k = n² + q.
func uniform(k int, q complex128) *Problem {
	of := func(z complex128) solver.Coefficient {
		return coefficient.Of(formula.Constant(z), solver.DefaultLimits.Terms)
	}
	return &Problem{Standard: &solver.Problem{B: math.Pi, P: of(1), Q: of(q), R: of(1)}, Power: k, Typed: true, Eigenvalue: "k"}
}

// exactRoots returns the first of them, by their definition.
func exactRoots(k int, q complex128, count int) (roots []complex128) {
	for n := 1; n <= count; n++ {
		s := complex(float64(n*n), 0) + q
		angle := cmplx.Phase(s) / float64(k)
		if imag(s) == 0 {
			angle = math.Abs(angle)
		}
		roots = append(roots, cmplx.Rect(math.Pow(cmplx.Abs(s), 1/float64(k)), angle))
	}
	return roots
}

func TestEverySelectionIsOneOfRoots(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 600 {
		k := []int{-4, -2, -1, 2, 3, 4}[rng.IntN(6)]
		q := complex(-30*rng.Float64(), float64(rng.IntN(2))*3*rng.NormFloat64())
		all := exactRoots(k, q, 2000)
		size := cmplx.Abs(all[rng.IntN(8)])
		centre, radius := cmplx.Rect(size, 3*rng.Float64()*rng.NormFloat64()/float64(k)), 0.6*size*rng.Float64()
		query := solver.Query{Selection: solver.InRegion, Region: solver.Region{Center: centre, Radius: radius}}
		wanted := func(z complex128) bool { return query.Region.Contains(solver.Eigenvalue{Value: z, Error: 1e-14}) }
		switch trial % 4 {
		case 1:
			query.Region = solver.Region{Re: [2]float64{real(centre) - radius, real(centre) + radius}, Im: [2]float64{imag(centre) - radius/2, imag(centre) + radius}}
		case 2:
			query.Selection, query.Range = solver.InRange, [2]float64{size - radius, size + radius}
			query.Region = solver.Region{Re: query.Range}
		case 3:
			near := all[rng.IntN(8)] * complex(1+0.05*rng.NormFloat64(), 0)
			distances := make([]float64, len(all))
			for j, z := range all {
				distances[j] = cmplx.Abs(z - near)
			}
			slices.Sort(distances)
			if distances[1] > 0.7*cmplx.Abs(near) {
				continue
			}
			query = solver.Query{Selection: solver.Nearest, Near: near, Count: 2, Region: solver.Region{Center: near, Radius: distances[1]}}
		}
		result, err := uniform(k, q).Solve(t.Context(), solver.Solve, query)
		if err != nil {
			t.Fatalf("k = %d, q = %v, %+v: %v", k, q, query, err)
		}
		want := slices.DeleteFunc(all, func(z complex128) bool { return !wanted(z) })
		if len(result.Eigenvalues) != len(want) || len(result.Powers) != len(want) {
			t.Fatalf("k = %d, q = %v, %+v: got %v, want %v", k, q, query, result.Eigenvalues, want)
		}
		for j, row := range result.Eigenvalues {
			if off := cmplx.Abs(row.Value - want[j]); off > 2*row.Error+1e-15*size || row.Error > 1e-10*cmplx.Abs(want[j]) {
				t.Errorf("k = %d, q = %v: row %+v is off by %.1e", k, q, row, off)
			}
		}
	}
}

func TestRootsAtZeroAndOnTheNegativeAxis(t *testing.T) {
	for _, c := range []struct {
		k       power
		s, want complex128
		doubt   float64
	}{{2, -4 - 1e-15i, 2i, 1e-15}, {-2, -4 + 1e-15i, 0.5i, 3e-16}, {3, -8 - 1e-15i, complex(1, math.Sqrt(3)), 1e-15}, {2, 1e-16, 0, 4e-8}} {
		row, finite := c.k.row(solver.Eigenvalue{Value: c.s, Error: 2e-15})
		if !finite || cmplx.Abs(row.Value-c.want) > 1e-15 || row.Error < c.doubt || row.Error > 2*c.doubt {
			t.Errorf("root %d of %v is %+v, want %v ± %v", c.k, c.s, row, c.want, c.doubt)
		}
	}
}

func TestNegativePowerHasNoRowAtZero(t *testing.T) {
	problem := uniform(-2, -1)
	result, err := problem.Solve(t.Context(), solver.Solve, solver.Query{Count: 3})
	if err != nil || len(result.Eigenvalues) != 2 || result.Eigenvalues[0].Index != 1 || result.Warnings[0].Code != InfiniteEigenvalue {
		t.Fatalf("got %+v, %v", result.Result, err)
	}
	for field, query := range map[string]solver.Query{
		"near":   {Selection: solver.Nearest, Count: 1},
		"region": {Selection: solver.InRegion, Region: solver.Region{Radius: 1}},
	} {
		_, err := problem.Solve(t.Context(), solver.Solve, query)
		if refusal, ok := errors.AsType[*fault.Refusal](err); !ok || refusal.Field != field {
			t.Errorf("%s about 0: got %v", field, err)
		}
	}
}

// With λ² = s, Φ is a multiple of sin(π λ)/λ.
func TestCharacteristicFunctionIsOneOfLambda(t *testing.T) {
	const centre, step = 1.4 + 0.2i, 0.1
	for _, k := range []int{2, -2} {
		exact := func(lambda complex128) complex128 {
			root := power(k / 2).of(lambda)
			return cmplx.Sin(math.Pi*root) / root
		}
		series, err := uniform(k, 0).Series(t.Context(), centre, 24, solver.Limits{})
		if err != nil {
			t.Fatal(err)
		}
		var sum complex128
		for _, coefficient := range slices.Backward(series) {
			sum = sum*step + coefficient
		}
		logAbs, arg, err := uniform(k, 0).Grid(t.Context(), []float64{real(centre + step)}, []float64{imag(centre)}, solver.Limits{})
		if err != nil {
			t.Fatal(err)
		}
		want := series[0] * exact(centre+step) / exact(centre)
		if sample := cmplx.Exp(complex(logAbs[0][0], arg[0][0])); cmplx.Abs(sum-want) > 1e-13 || cmplx.Abs(sample-want) > 1e-13 {
			t.Errorf("k = %d: the series gives %v and the grid %v, want %v", k, sum, sample, want)
		}
	}
}

func TestTheEdgeOfAContinuumIsQuotedInThePower(t *testing.T) {
	q, err := formula.Parse("4 + i*exp(-x)", nil)
	if err != nil {
		t.Fatal(err)
	}
	p := uniform(2, 0)
	p.Standard.B, p.Standard.Q = math.Inf(1), coefficient.Of(q, solver.DefaultLimits.Terms)
	_, err = p.Solve(t.Context(), solver.Solve, solver.Query{Selection: solver.InRegion, Region: solver.Region{Center: 3, Radius: 0.5}})
	if want := "in values of k^2, the search would meet the continuous spectrum, which starts at 4"; !errors.Is(err, solver.ErrContinuumEdge) || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}
