package frames

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"spps/internal/coefficient"
	"spps/internal/formula"
	"spps/internal/num"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system"
	"spps/internal/solver/system/panels"
	"spps/internal/solver/zeros"
)

// determinant expands by the first row.
func determinant(m [][]complex128) (sum complex128) {
	if len(m) == 0 {
		return 1
	}
	for j, entry := range m[0] {
		var minor [][]complex128
		for _, row := range m[1:] {
			minor = append(minor, slices.Concat(row[:j], row[j+1:]))
		}
		sum += complex(float64(1-2*(j%2)), 0) * entry * determinant(minor)
	}
	return sum
}

// With a diagonal A the transfer matrix is known, and so is Φ for any conditions, here linear in λ.
func TestCharacteristicFunctionIsTheDeterminantOfTheConditions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	random := func() complex128 { return complex(rng.NormFloat64(), rng.NormFloat64()) }
	density, err := formula.Parse("2*x", nil)
	if err != nil {
		t.Fatal(err)
	}
	for range 60 {
		n := 2 + rng.IntN(4)
		problem := &system.Problem{Hi: 1, Order: n, Left: 1 + rng.IntN(n-1), Terms: []mesh.Term{{Coefficient: coefficient.Of(density, math.MaxInt32)}}}
		problem.Tied = rng.IntN(n - problem.Left + 1)
		rates, conditions := make([]complex128, n), system.Polynomial{make([]complex128, 2*n*n), make([]complex128, 2*n*n)}
		for i := range n {
			rates[i] = random()
			problem.Entries = append(problem.Entries, system.Entry{Place: system.Place{Row: i, Column: i}, Power: 1, Factor: rates[i]})
			for j := range 2 * n {
				if j < n && i < problem.Left+problem.Tied || j >= n && i >= problem.Left {
					conditions[0][2*n*i+j], conditions[1][2*n*i+j] = random(), random()
				}
			}
		}
		problem.Conditions = conditions
		exact := func(lambda complex128) complex128 {
			at, rows := scalarMatrix{}, make([][]complex128, n)
			at.load(conditions, 2*n*n, lambda)
			for k := range n * n {
				i, j := k/n, k%n
				rows[i] = append(rows[i], at.values[2*n*i+j]+at.values[2*n*i+n+j]*cmplx.Exp(lambda*rates[j]))
			}
			return determinant(rows)
		}
		m, err := panels.New(t.Context(), problem, panels.Limits{Breaks: 10, Panels: 1000})
		if err != nil {
			t.Fatal(err)
		}
		points, samples := make([]complex128, 20), make([]zeros.Sample, 20)
		for k := range points {
			points[k] = 3 * random()
		}
		if _, err := NewCharacteristic(m).Evaluate(points, samples); err != nil {
			t.Fatal(err)
		}
		sign := complex(math.Copysign(1, real(samples[0].Value/exact(points[0]))), 0)
		for k, s := range samples {
			const h = 1e-5
			want, slope := sign*exact(points[k]), sign*(exact(points[k]+h)-exact(points[k]-h))/(2*h)
			size := cmplx.Abs(want) + cmplx.Abs(slope)
			if cmplx.Abs(num.Ldexp(s.Value, s.Exp)-want) > 1e-11*size || cmplx.Abs(num.Ldexp(s.Slope, s.Exp)-slope) > 1e-7*size || !s.Clear() {
				t.Fatalf("order %d, %d left, %d tied: got %+v, want %v with slope %v", n, problem.Left, problem.Tied, s, want, slope)
			}
		}
	}
}
