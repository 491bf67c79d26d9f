package panels

import (
	"math"
	"math/cmplx"
	"testing"

	"spps/internal/num"
	"spps/internal/solver/system/systemtest"
)

// For y' = (1 + λ) f y the steps multiply to exp((1 + λ) ∫f), whether panels are projected, merged or cut.
func TestChainIsTheExponentialWithinItsSizes(t *testing.T) {
	for _, c := range []struct {
		f        string
		integral complex128
		// joins says that there must be fewer steps than panels.
		joins bool
	}{
		{"3 + 0.003/x^4", 2.7 + 0.999, true},
		{"(2 + i)*(1 + 0.001/x^4)", (2 + 1i) * (0.9 + 0.333), true},
		{"4 + 1e-11*sin(400*x)", complex(3.6+1e-11*(math.Cos(40)-math.Cos(400))/400, 0), false},
		{"4 + 1e-9*exp(-(300*(x - 0.43))^2)", complex(3.6+1e-9*math.Sqrt(math.Pi)/300, 0), true},
		{"3*cos(20*x)", complex(3*(math.Sin(20)-math.Sin(2))/20, 0), false},
		{"0.001/x^4", 0.333, true},
		{"0.001i/x^4", 0.333i, true},
	} {
		m, err := New(t.Context(), &systemtest.New(t, 1, 0.1, 1).Set(0, 0, 0, c.f).Set(0, 0, 1, c.f).Problem, Limits{Breaks: 10, Panels: 1000})
		if err != nil {
			t.Fatal(err)
		}
		chain, err := m.ChainWithin(1)
		if err != nil {
			t.Fatal(err)
		}
		for _, tau := range []complex128{1, 1i, -0.5} {
			product, noise := complex(1, 0), 0.0
			for _, step := range chain.Steps {
				value, size := step.at(tau)
				product, noise = product*value, noise+num.Eps*size/cmplx.Abs(value)
			}
			if off := cmplx.Abs(product/cmplx.Exp((1+tau)*c.integral) - 1); off > noise || noise > 1e-12 {
				t.Errorf("%s at %v is off by %g, with a noise of %g", c.f, tau, off, noise)
			}
		}
		if c.joins && len(chain.Steps) >= len(m.Panels) {
			t.Errorf("%s has %d steps for %d panels", c.f, len(chain.Steps), len(m.Panels))
		}
	}
}

// at sums the series of a step of order 1.
func (s *Step) at(tau complex128) (value complex128, size float64) {
	parts := len(s.Weights) / s.Terms
	for k := s.Terms - 1; k >= 0; k-- {
		value = value*tau + complex(s.Weights[parts*k], float64(parts-1)*s.Weights[parts*k+parts-1])
	}
	for k, bound := range s.Sizes {
		size += bound * math.Pow(cmplx.Abs(tau), float64(k))
	}
	return value, size
}
