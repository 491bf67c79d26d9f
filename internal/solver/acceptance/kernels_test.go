package acceptance_test

import (
	"math"
	"math/cmplx"
	"slices"
	"sync"
	"testing"

	"spps/internal/simd"
	"spps/internal/solver"
)

// The vector kernels and their Go twins are two ways to the same rows and errors.
// The test is not parallel, because it changes the kernels of the whole program.
func TestEveryKernelGivesTheSameSpectra(t *testing.T) {
	best := simd.Active
	defer func() { simd.Active = best }()
	for _, w := range workloads(t) {
		simd.Active = simd.None
		want := solveBody(t, w.Request).Eigenvalues
		for simd.Active = simd.AVX2; simd.Active <= best; simd.Active++ {
			got := solveBody(t, w.Request).Eigenvalues
			if len(got) != len(want) {
				t.Fatalf("%s, %v: %d rows, want %d", w.Name, simd.Active, len(got), len(want))
			}
			for i, row := range got {
				off, ratio := cmplx.Abs(row.Value-want[i].Value), row.Error/want[i].Error
				if row.Index != want[i].Index || !(off <= row.Error+want[i].Error && ratio > 0.25 && ratio < 4) {
					t.Errorf("%s, %v: %+v, want %+v", w.Name, simd.Active, row, want[i])
				}
			}
		}
	}
}

func TestSharedPartsGiveTheSameBits(t *testing.T) {
	t.Parallel()
	for _, problem := range []fields{
		{"interval": []any{0, "pi"}, "q": "2*cos(2*x)", "start": 3, "count": 9000},
		{"interval": []any{0, 1}, "r": "x < 0.3 ? 1 : 4", "coupling": "periodic", "count": 4097},
		{"interval": []any{0, 1}, "p": "x", "r": "x", "left": "bounded", "count": 4100},
	} {
		body := encode(t, problem)
		want, request, shared := solveBody(t, body), decode(t, body), 0
		request.Query.Share = func(parts int, run func(int)) {
			var all sync.WaitGroup
			for part := parts - 1; part >= 0; part-- {
				all.Go(func() { run(part) })
			}
			all.Wait()
			shared = parts
		}
		got, err := solver.Solve(t.Context(), request.Problem, request.Query)
		if err != nil || shared < 2 || len(want.Eigenvalues) != problem["count"] || !slices.Equal(got.Eigenvalues, want.Eigenvalues) {
			t.Fatalf("%s: %d parts gave other rows, or the error %v", body, shared, err)
		}
		seam := len(want.Eigenvalues)/shared - 2
		assertSameRows(t, want.Eigenvalues[seam:seam+4], solveIndices(t, want.Eigenvalues[seam].Index, 4, problem).Eigenvalues)
	}
}

func TestExtremeFactorsAreSolvedOrRefused(t *testing.T) {
	t.Parallel()
	plain := fields{"interval": []any{0, 1}, "q": 1}
	for _, factor := range []float64{-1e308, -math.MaxFloat64} {
		assertSameRows(t, solveIndices(t, 0, 3, plain, fields{"left": fields{"u": factor, "pdu": 1}}).Eigenvalues, solveIndices(t, 0, 3, plain).Eigenvalues)
	}
	// The conditions bind a state below -1e600, and in the last 1/p overflows.
	for _, beyond := range []fields{
		{"left": fields{"u": 1e308, "pdu": 1}}, {"left": fields{"u": 1e300, "pdu": 1e-30}}, {"q": "1+abs(tanh(1+x^2))", "p": 5e-324},
	} {
		request := decode(t, encode(t, plain, beyond))
		if result, err := solver.Solve(t.Context(), request.Problem, request.Query); err == nil {
			t.Errorf("%v has the answer %+v", beyond, result)
		}
	}
}

// The panels are cut for the highest eigenvalue asked for, which must not cost the lowest its digits.
func TestLowestEigenvalueDoesNotDependOnTheCount(t *testing.T) {
	t.Parallel()
	for _, problem := range []fields{
		{"q": "4999*sign(sin(195.783*x))", "r": "1+2.944*x", "left": fields{"u": "0.05514*lambda-1.967", "pdu": 1}, "right": fields{"u": -4.526, "pdu": 1}},
		{"p": "1+0.032*sin(6.076*x)", "q": "353600*tanh((0.052-x)*2519)", "r": "x^2+0.000494", "left": fields{"u": -4.322, "pdu": 1}},
		{"q": "20*cos(2*pi*x)"},
	} {
		problem["interval"] = []any{0, 1}
		alone := solveIndices(t, 0, 1, problem).Eigenvalues
		for _, count := range []int{8, 30, 300} {
			first := solveIndices(t, 0, count, problem).Eigenvalues[:1]
			if assertSameRows(t, first, alone); first[0].Error > 3*alone[0].Error {
				t.Errorf("%v: the error is %.1e among %d eigenvalues, and %.1e alone", problem, first[0].Error, count, alone[0].Error)
			}
		}
	}
}
