package render

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"spps/internal/num"
	"spps/internal/solver"
)

func TestAnswer(t *testing.T) {
	edge := 2.5
	for name, test := range map[string]struct {
		result solver.Result
		want   string
	}{
		"no rows": {
			solver.Result{Order: solver.Ascending, Complete: true, Eigenfunctions: &solver.Eigenfunctions{}},
			`{"eigenvalues":[],"order":"ascending","complete":true,"warnings":[],"eigenfunctions":{"x":[],"u":[],"pdu":[]},`,
		},
		"lossy continuum": {
			solver.Result{Order: solver.Ascending, Complete: true, Continuum: &edge, ContinuumIm: -0.5},
			`{"eigenvalues":[],"order":"ascending","complete":true,"continuum":2.5,"continuum_im":-0.5,"warnings":[],`,
		},
		"every field": {
			solver.Result{
				Eigenvalues: []solver.Eigenvalue{
					{Index: 3, Value: complex(-0.1, math.Copysign(0, -1)), Error: 4e-16, Multiplicity: 1},
					{Index: solver.NoIndex, Value: complex(1e16, -2), Error: 0.5, Multiplicity: 2},
				},
				Order:     solver.Modulus,
				Continuum: &edge,
				Warnings:  []solver.Warning{{Code: solver.ToleranceMissed, Detail: "a \"λ\"\n"}},
				Eigenfunctions: &solver.Eigenfunctions{
					X: []float64{0}, U: [][]float64{{1}, {2}}, PDU: [][]float64{{math.NaN()}, {3}},
					UIm: [][]float64{{4}, {5}}, PDUIm: [][]float64{{6}, {math.Inf(1)}},
				},
			},
			`{"eigenvalues":[{"index":3,"re":-0.1,"im":0,"error":4e-16,"multiplicity":1},` +
				`{"index":null,"re":1e+16,"im":-2,"error":0.5,"multiplicity":2}],` +
				`"order":"modulus","complete":false,"continuum":2.5,"warnings":[{"code":"tolerance_missed","detail":"a \"λ\"\n"}],` +
				`"eigenfunctions":{"x":[0],"u":[[1],[2]],"pdu":[[null],[3]],"u_im":[[4],[5]],"pdu_im":[[6],[null]]},`,
		},
	} {
		got, err := Spectrum{Result: &test.result}.JSON(Timing{Queue: 10 * time.Microsecond, Solve: 2 * time.Second})
		if want := test.want + `"timing":{"queue_ms":0.01,"solve_ms":2000}}` + "\n"; err != nil || string(got) != want {
			t.Errorf("%s: error %v\n got %s\nwant %s", name, err, got, want)
		}
	}
}

func TestResultThatIsNotFiniteIsRefused(t *testing.T) {
	nan := math.NaN()
	for _, result := range []solver.Result{
		{Eigenvalues: []solver.Eigenvalue{{Value: complex(nan, 0)}}},
		{Eigenvalues: []solver.Eigenvalue{{Value: complex(0, math.Inf(-1))}}},
		{Eigenvalues: []solver.Eigenvalue{{Error: math.Inf(1)}}},
		{Continuum: &nan},
		{Continuum: new(0.0), ContinuumIm: nan},
	} {
		if got, err := (Spectrum{Result: &result}).JSON(Timing{}); !errors.Is(err, ErrNotFinite) {
			t.Errorf("%+v gives %s, %v", result, got, err)
		}
	}
}

func TestNumbersReadBackExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	numbers := []float64{math.MaxFloat64, math.SmallestNonzeroFloat64, leastPlain, math.Nextafter(mostPlain, 0), math.Pi}
	for range 10_000 {
		numbers = append(numbers, math.Float64frombits(random.Uint64()), random.NormFloat64()*math.Pow10(random.IntN(24)-6))
	}
	for _, x := range numbers {
		if !num.Finite(x) {
			continue
		}
		text := appendNumber(nil, x)
		var back float64
		if err := json.Unmarshal(text, &back); err != nil || back != x {
			t.Fatalf("%b is written %s and read back as %b (%v)", x, text, back, err)
		}
	}
}
