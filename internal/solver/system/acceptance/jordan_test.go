package acceptance_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"
)

// Three like strings, each of which drives the next, have Φ = sin³. Near its zeros Φ' is lost in rounding long before Φ is.
func TestJordanBlocksAreNotSplit(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ length, drive float64 }{{1, 1}, {1.047, 0.83}} {
		rows := solve(t, encode(t, fields{
			"equation": []string{fmt.Sprint("-a'' + ", c.drive, "*b = lambda*a"), fmt.Sprint("-b'' + ", c.drive, "*c = lambda*b"), "-c'' = lambda*c"},
			"interval": []float64{0, c.length}, "count": 6,
		}))
		for k, row := range rows {
			if want := math.Pow(float64(k/3+1)*math.Pi/c.length, 2); row.Multiplicity != 3 || !(cmplx.Abs(row.Value-complex(want, 0)) <= row.Error) {
				t.Errorf("%+v: got %+v, want %v three times", c, row, want)
			}
		}
		if len(rows) != 6 {
			t.Errorf("%+v has %d rows", c, len(rows))
		}
	}
}
