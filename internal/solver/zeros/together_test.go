package zeros

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"spps/internal/num"
)

func TestBatchesFindEveryZeroWithItsMultiplicity(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		var roots []complex128
		for range 1 + rng.IntN(40) {
			if roots = append(roots, complex(2*rng.Float64()-1, 2*rng.Float64()-1)); rng.IntN(10) == 0 {
				roots = append(roots, roots[len(roots)-1])
			}
		}
		rate := complex(20*rng.Float64(), 0)
		f := Finder{Batch: 16, F: Pointwise(func(z complex128) (Sample, error) {
			s := Sample{Value: cmplx.Exp(rate * z), Slope: rate * cmplx.Exp(rate*z), Rate: real(rate)}
			for _, root := range roots {
				s.Value, s.Slope, s.Noise = s.Value*(z-root), s.Slope*(z-root)+s.Value, s.Noise*cmplx.Abs(z-root)+4*num.Eps*cmplx.Abs(s.Value)
			}
			return s, nil
		})}
		found, err := f.Within(Square(0, 1), 0.1, Everywhere, 100)
		if err != nil {
			t.Fatal(err)
		}
		for _, z := range found {
			before := len(roots)
			if roots = slices.DeleteFunc(roots, func(root complex128) bool { return cmplx.Abs(root-z.Value) <= z.Error }); before-len(roots) != z.Multiplicity || z.Error > 1e-12 {
				t.Fatalf("%+v stands for %d roots", z, before-len(roots))
			}
		}
		if len(roots) > 0 {
			t.Fatalf("missed %v", roots)
		}
	}
}
