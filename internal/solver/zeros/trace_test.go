package zeros

import (
	"flag"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"spps/internal/num"
)

var trials = flag.Int("trials", 2000, "boxes whose count is tested")

// row is sin(frequency·(z - origin)), whose zeros lie in a row.
type row struct{ origin, frequency complex128 }

func productOf(rows []row) Pointwise {
	return func(z complex128) (Sample, error) {
		s := Sample{Value: 1}
		for _, r := range rows {
			w := r.frequency * (z - r.origin)
			s.Value, s.Slope, s.Rate = s.Value*cmplx.Sin(w), s.Slope*cmplx.Sin(w)+s.Value*r.frequency*cmplx.Cos(w), s.Rate+cmplx.Abs(r.frequency)
		}
		s.Noise = num.Eps * cmplx.Abs(s.Slope) * (1 + cmplx.Abs(z))
		return s, nil
	}
}

// The rows run along an edge at every distance, or cross it, or lie in pairs on each side of it, where their effects cancel best.
func TestLongStepsMissNoRowOfZeros(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range *trials {
		area := Rect{0, complex(60*rng.Float64(), 1+20*rng.Float64())}
		var rows []row
		for range 1 + rng.IntN(2) {
			r := row{complex(60*rng.Float64(), 5*rng.NormFloat64()*math.Pow(1e-6, rng.Float64())), complex(0.5+rng.Float64(), 0)}
			if rng.IntN(2) == 0 {
				r.frequency *= cmplx.Rect(1, rng.NormFloat64()*math.Pow(1e-3, rng.Float64()))
			}
			if rows = append(rows, r); rng.IntN(2) == 0 {
				rows = append(rows, row{cmplx.Conj(r.origin) + complex(float64(rng.IntN(2))*math.Pi/2/cmplx.Abs(r.frequency), 0), cmplx.Conj(r.frequency)})
			}
		}
		want := 0
		for _, r := range rows {
			for n := -40.0; n <= 40; n++ {
				if area.depth(r.origin+complex(n*math.Pi, 0)/r.frequency) > 0 {
					want++
				}
			}
		}
		f := Finder{F: productOf(rows), Batch: rng.IntN(17)}
		if b, err := f.enclose(area); err != nil || b.count != want {
			t.Fatalf("%v in %v: the count is not %d: %v", rows, area, want, err)
		}
	}
}

func TestStepsAreLongWhereOneTermDominates(t *testing.T) {
	const length = 1000
	f := Finder{F: productOf([]row{{0.5, 1}})}
	b, err := f.enclose(Rect{-10i, length + 10i})
	if err != nil || b.count != 319 || f.spent > 2*length/longestTurn/2 {
		t.Errorf("%d samples gave %v, %v", f.spent, b.count, err)
	}
}

func TestOneFitGivesTheRootsOfAPolynomial(t *testing.T) {
	roots := []complex128{1, 1 + 1e-4i, -2, 3i, 0.5 - 1i}
	fit := polynomialFit{nodes: []complex128{1.3, 0.9 + 0.2i, -1, 2i + 1, -1i}}
	for _, z := range fit.nodes {
		var ratio complex128
		for _, root := range roots {
			ratio += 1 / (z - root)
		}
		fit.ratios = append(fit.ratios, ratio)
	}
	found := fit.roots()
	for _, root := range roots {
		nearest := math.Inf(1)
		for _, z := range found {
			nearest = min(nearest, cmplx.Abs(z-root))
		}
		if nearest > 2e-3 {
			t.Errorf("%v is %g from the nearest of %v", root, nearest, found)
		}
	}
}
