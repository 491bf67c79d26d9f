package simd_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"spps/internal/simd"
)

var functions = map[string]struct {
	block   func(x, out *simd.Block)
	library func(float64) float64
	// signs are those of the first four terms of the Taylor series, which then repeat.
	signs [4]int64
}{
	"sin": {simd.Sin, math.Sin, [4]int64{0, 1, 0, -1}},
	"cos": {simd.Cos, math.Cos, [4]int64{1, 0, -1, 0}},
	"exp": {simd.Exp, math.Exp, [4]int64{1, 1, 1, 1}},
}

// taylor sums the series with enough terms and bits for |x| ≤ 64.
func taylor(x float64, signs [4]int64) *big.Float {
	const terms, bits = 300, 320
	wide := func(x float64) *big.Float { return big.NewFloat(x).SetPrec(bits) }
	sum, term, factor := wide(0), wide(1), wide(x)
	for k := range terms {
		sum.Add(sum, new(big.Float).Mul(term, wide(float64(signs[k%4]))))
		term.Quo(term.Mul(term, factor), wide(float64(k+1)))
	}
	return sum
}

func TestFunctionsAreRightToAUnitInTheLastPlace(t *testing.T) {
	if simd.Active == simd.None {
		t.Skip("the functions are the library's")
	}
	random := rand.New(rand.NewPCG(2, 2))
	var multiples simd.Block
	for i := range multiples {
		multiples[i] = float64(3*i-20) * math.Pi / 2
	}
	blocks := []simd.Block{multiples, randomBlock(random, 1e-9)}
	for size := 1.0; size <= 64; size *= 2 {
		blocks = append(blocks, randomBlock(random, size), randomBlock(random, size))
	}
	for name, f := range functions {
		for _, x := range blocks {
			var out simd.Block
			f.block(&x, &out)
			for i, got := range out {
				off, _ := new(big.Float).Sub(taylor(x[i], f.signs), big.NewFloat(got)).Float64()
				if ulp := math.Nextafter(math.Abs(got), math.Inf(1)) - math.Abs(got); !(math.Abs(off) <= ulp) {
					t.Errorf("%s(%v) = %v, off by %.2f units", name, x[i], got, off/ulp)
				}
			}
		}
	}
}

func TestLargeArgumentsAgreeWithTheLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for name, f := range functions {
		for _, size := range []float64{699, 720, 1e6, 1e11} {
			x, out := randomBlock(random, size), simd.Block{}
			f.block(&x, &out)
			for i, got := range out {
				want := f.library(x[i])
				if scale := max(math.Abs(want), float64(1-f.signs[0]*f.signs[1])); got != want && !(math.Abs(got-want) <= 5e-16*scale) {
					t.Errorf("%s(%v) = %v, want %v", name, x[i], got, want)
				}
			}
		}
	}
}
