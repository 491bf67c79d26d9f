package simd_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"spps/internal/simd"
	"spps/internal/simd/simdtest"
)

func TestMain(m *testing.M) { simdtest.EachSet(m) }

func randomBlock(random *rand.Rand, size float64) (x simd.Block) {
	for i := range x {
		x[i] = size * (2*random.Float64() - 1)
	}
	return x
}

func TestArithmeticIsExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	x, y := randomBlock(random, 3), randomBlock(random, 5)
	var out [6]simd.Block
	for k, op := range []simd.Operation{simd.Add, simd.Sub, simd.Mul, simd.Div} {
		simd.Combine(op, &x, &y, &out[k])
	}
	simd.Scale(0.3, &x, &out[4])
	simd.Fill(0.7, &out[5])
	for i := range x {
		for k, want := range []float64{x[i] + y[i], x[i] - y[i], x[i] * y[i], x[i] / y[i], 0.3 * x[i], 0.7} {
			if out[k][i] != want {
				t.Errorf("operation %d, entry %d: %v, want %v", k, i, out[k][i], want)
			}
		}
	}
}

func TestProductsRootsAndNorms(t *testing.T) {
	var x, y, z simd.Block
	for i := range x {
		x[i], y[i], z[i] = float64(i-9), float64(i*i), 0.5
	}
	var multiple, product, root simd.Block
	simd.Axpy(3, &x, &y, &multiple)
	simd.AddProduct(&x, &y, &z, &product)
	simd.Sqrt(&y, &root)
	for i := range x {
		if multiple[i] != 3*x[i]+y[i] || product[i] != x[i]*y[i]+0.5 || root[i] != float64(i) {
			t.Errorf("entry %d: %v, %v and %v", i, multiple[i], product[i], root[i])
		}
	}
	if sum, peak := simd.Norms(&x); sum != 45+21 || peak != 9 {
		t.Errorf("norms = %v and %v, want 66 and 9", sum, peak)
	}
	for i := range x {
		spoilt := z
		spoilt[i] = math.NaN()
		if sum, peak := simd.Norms(&spoilt); !math.IsNaN(sum) || peak != 0.5 {
			t.Errorf("with NaN at %d, norms = %v and %v, want NaN and 0.5", i, sum, peak)
		}
	}
}

func TestSpecialValuesAreThoseOfTheLibrary(t *testing.T) {
	for name, f := range functions {
		for lane, special := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e300, -1e13, 1e12, 0, 1e-310} {
			var x, out simd.Block
			x[2*lane+1] = special
			f.block(&x, &out)
			if got, want := out[2*lane+1], f.library(special); got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
				t.Errorf("%s(%v) = %v, want %v", name, special, got, want)
			}
		}
	}
}
