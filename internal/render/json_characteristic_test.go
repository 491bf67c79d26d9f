package render

import (
	"errors"
	"math"
	"testing"
	"time"
)

func TestSeriesAndGrid(t *testing.T) {
	const timing = `,"timing":{"queue_ms":0,"solve_ms":1}}` + "\n"
	for want, answer := range map[string]Answer{
		`{"center":{"re":0,"im":2},"coefficients":[{"re":1,"im":0},{"re":-0.5,"im":1e-20}]}`: &Series{Center: 2i, Coefficients: []complex128{1, -0.5 + 1e-20i}},
		`{"re":[1,2],"im":[3],"log_abs":[[4,5]],"arg":[[0,-1]]}`:                             &Grid{Re: []float64{1, 2}, Im: []float64{3}, LogAbs: [][]float64{{4, 5}}, Arg: [][]float64{{0, -1}}},
	} {
		if got, err := answer.JSON(Timing{Solve: time.Millisecond}); err != nil || string(got) != want[:len(want)-1]+timing {
			t.Errorf("got %s, %v; want %s", got, err, want)
		}
	}
}

func TestSeriesAndGridMustBeFinite(t *testing.T) {
	for _, answer := range []Answer{
		&Series{Coefficients: []complex128{complex(0, math.NaN())}},
		&Grid{LogAbs: [][]float64{{math.Inf(-1)}}},
	} {
		if got, err := answer.JSON(Timing{}); !errors.Is(err, ErrNotFinite) {
			t.Errorf("got %s, %v", got, err)
		}
	}
}
