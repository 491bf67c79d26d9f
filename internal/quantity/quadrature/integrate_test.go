package quadrature

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

// function is one integrand, with its break points.
type function struct {
	at     func(x float64) float64
	breaks []float64
	panels []Panel
}

func (f *function) Count() int                 { return 1 }
func (f *function) Hides(*Panel) (bool, error) { return false, nil }

func (f *function) Breaks(lo, hi float64) ([]float64, error) {
	return slices.DeleteFunc(slices.Clone(f.breaks), func(x float64) bool { return x <= lo || x >= hi }), nil
}

func (f *function) Load(panels []Panel) error {
	f.panels = panels
	return nil
}

func (f *function) Measure(k int, parts []Part) error {
	var values Values
	for j, x := range f.panels[k].Nodes() {
		values[j] = f.at(x)
	}
	parts[0] = f.panels[k].Measure(&values, nil)
	return nil
}

var settings = Settings{Grid: []float64{0, 1}, Batch: 7, MaxPanels: 10_000}

func TestIntegralsHaveTheirClosedForms(t *testing.T) {
	inf, null := math.Inf(1), math.NaN()
	var steps []float64
	for k := 1.0; k < 1000; k++ {
		steps = append(steps, k)
	}
	for name, c := range map[string]struct {
		at           func(x float64) float64
		breaks       []float64
		lo, hi, want float64
	}{
		"a wave":                  {math.Sin, nil, 0, 300, 1 - math.Cos(300)},
		"a kink beside an end":    {func(x float64) float64 { return math.Abs(x - 1e-4) }, nil, 0, 1, 0.5 - 1e-4 + 1e-8},
		"a jump that is not told": {math.Floor, nil, 0, math.Sqrt2, math.Sqrt2 - 1},
		"a layer":                 {func(x float64) float64 { return 1 + 1e9*math.Exp(-1e9*x) }, nil, 0, 1, 2},
		"a power, nearly":         {func(x float64) float64 { return 1 / math.Sqrt(x+1e-20) }, nil, 0, 1, 2 - 2e-10},
		"powers away from 0":      {func(x float64) float64 { return 1 / math.Sqrt((1-x)*(1+x)) }, nil, -1, 1, math.Pi},
		"a logarithm inside":      {func(x float64) float64 { return math.Log(math.Abs(x-3)) / math.Sqrt(math.Abs(x-3)) }, []float64{3}, 2, 4, -8},
		"many stretches":          {func(x float64) float64 { return math.Floor(x) + math.Sin(min(x, 10)) }, steps, 0, 1000, 499500 + 1 - math.Cos(10) + 990*math.Sin(10)},
		"a Gaussian":              {func(x float64) float64 { return math.Exp(-x * x) }, nil, -inf, inf, math.SqrtPi},
		"a slow tail":             {func(x float64) float64 { return math.Pow(x, -1.1) }, nil, 1, inf, 10},
		"nothing":                 {func(float64) float64 { return 0 }, nil, -inf, 0, 0},
		"a pole at an end":        {func(x float64) float64 { return 1 / (1 - x) }, nil, 0, 1, null},
		"a pole that is not told": {func(x float64) float64 { return 1 / (x - 0.3) }, nil, 0, 1, null},
		"a slow divergence":       {func(x float64) float64 { return 1 / (x * math.Log(x)) }, nil, 2, inf, null},
		"growth":                  {math.Exp, nil, 0, inf, null},
		"no value":                {math.Sqrt, []float64{0}, -1, 1, null},
	} {
		parts, err := Integrate(t.Context(), &function{at: c.at, breaks: c.breaks}, c.lo, c.hi, settings)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := real(parts[0].Value); math.IsNaN(got) != math.IsNaN(c.want) || math.Abs(got-c.want) > 2e-13*max(1, math.Abs(c.want)) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestTooManyPanelsAreRefused(t *testing.T) {
	if _, err := Integrate(t.Context(), &function{at: math.Sin}, 0, 1e7, settings); !errors.Is(err, ErrTooManyPanels) {
		t.Errorf("got %v", err)
	}
}

func TestRoundedNodesCostNoDigits(t *testing.T) {
	var p Panel
	var values Values
	const lo, width = 1e6, 1e-5
	p.Place(Segment{0, 2e6}, lo, lo+width)
	for j, x := range p.Nodes() {
		values[j] = math.Exp((x - lo) / width)
	}
	if part, want := p.Measure(&values, nil), width*math.Expm1((p.Hi-lo)/width); math.Abs(real(part.Value)/want-1) > 1e-14 || !part.Resolved() {
		t.Errorf("got %+v, want %v", part, want)
	}
}

func TestAntiderivativeOfAWave(t *testing.T) {
	var p Panel
	var re, im Values
	p.Place(Segment{-1, 2}, 0, 1)
	for j, x := range p.Nodes() {
		im[j], re[j] = math.Sincos(5 * x)
	}
	a := NewAntiderivative(&re, &im)
	for _, s := range []float64{0, 0.123, 1} {
		if want := (cmplx.Rect(1, 5*s) - 1) / 5i; cmplx.Abs(a.At(s)-want) > 1e-14 {
			t.Errorf("at %v: got %v, want %v", s, a.At(s), want)
		}
	}
}

// chirp has the phase x² towards +∞.
type chirp struct{}

func (chirp) Least() float64              { return 1 }
func (chirp) Phase(x float64) float64     { return x * x }
func (chirp) Place(phase float64) float64 { return math.Sqrt(phase) }

func TestWavesThatGrowEverShorterAreAveraged(t *testing.T) {
	rapid := settings
	rapid.Waves[1] = chirp{}
	square := func(x float64) float64 { return math.Pow(math.Sin(x*x), 2) }
	for power, want := range map[float64]float64{2: math.SqrtPi / 2, 3: math.Pi / 4, 1: math.NaN()} {
		parts, err := Integrate(t.Context(), &function{at: func(x float64) float64 { return square(x) / math.Pow(x, power) }}, 0, math.Inf(1), rapid)
		if err != nil {
			t.Fatal(err)
		}
		if got := real(parts[0].Value); math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-11 {
			t.Errorf("over x^%v: got %v, want %v", power, got, want)
		}
	}
	if _, err := Integrate(t.Context(), &function{at: square}, 1e200, math.Inf(1), rapid); !errors.Is(err, ErrTooManyPanels) {
		t.Errorf("from far among the waves: got %v", err)
	}
}
