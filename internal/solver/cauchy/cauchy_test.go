package cauchy_test

import (
	"errors"
	"math"
	"math/cmplx"
	"testing"

	"spps/internal/num"
	"spps/internal/solver/cauchy"
	"spps/internal/solver/zeros"
)

// function has no value within the reach of a pole, if that is not 0.
type function struct {
	at   func(complex128) complex128
	pole complex128
}

func (f function) Fix(box zeros.Rect) error {
	if f.pole != 0 && box.Nearest(f.pole) == f.pole {
		return errors.New("a pole")
	}
	return nil
}

func (f function) Evaluate(points []complex128, samples []zeros.Sample) (int, error) {
	for k, z := range points {
		samples[k] = zeros.Sample{Value: f.at(z), Noise: num.Eps * cmplx.Abs(f.at(z))}
	}
	return len(points), nil
}

func TestCoefficientsKeepTheirDigitsInAnyUnit(t *testing.T) {
	t.Parallel()
	for _, unit := range []float64{1e-4, 1, 1e3} {
		series, err := cauchy.Series(function{at: func(z complex128) complex128 { return cmplx.Exp(num.Scale(unit, z)) }}, 0, 1, 40)
		if err != nil || len(series) != 40 {
			t.Fatalf("the unit %v gives %d terms, and %v", unit, len(series), err)
		}
		for k, c := range series {
			if want := math.Pow(unit, float64(k)) / math.Gamma(float64(k+1)); !(cmplx.Abs(c-complex(want, 0)) < 1e-12*want) {
				t.Errorf("with the unit %v, coefficient %d is %v, want %v", unit, k, c, want)
			}
		}
	}
}

func TestTheSeriesEndsWhereAPoleLeavesTooFewDigits(t *testing.T) {
	t.Parallel()
	series, err := cauchy.Series(function{func(z complex128) complex128 { return 1 / (1 - z) }, 1}, 0, 50, 100)
	if err != nil || len(series) < 10 || len(series) == 100 {
		t.Fatalf("got %d terms, and %v", len(series), err)
	}
	for k, c := range series {
		if !(cmplx.Abs(c-1) < 1e-8) {
			t.Errorf("coefficient %d is %v", k, c)
		}
	}
}
