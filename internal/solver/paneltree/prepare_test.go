package paneltree_test

import (
	"math"
	"testing"

	"spps/internal/solver/chain"
	"spps/internal/solver/paneltree"
	"spps/internal/solver/treetest"
)

// Cutting in advance must give the same Wronskian from fewer steps, also where narrow and wide base panels are neighbours.
func TestPreparedPanelsGiveTheSameWronskian(t *testing.T) {
	for _, p := range []treetest.Problem{
		{A: 0, B: math.Pi, Q: "2*cos(2*x)"},
		{A: 0, B: 15, Q: "50/(1+exp((7-x)/0.6))"},
		{A: 0, B: 8, Q: "sin(x) + 30*exp(-((x-3)/0.01)^2)", R: "1 + x/8"},
		{A: 0, B: 6, Q: "x < 2.5 ? cos(3*x) : 3*sin(2*x)", P: "2 + sin(x)"},
	} {
		plain, prepared := treetest.New[float64](t, p), treetest.New[float64](t, p)
		const highest = 120
		paneltree.Prepare(prepared, 0, highest)
		var got, want chain.Chain[float64]
		for _, lambda := range []float64{0.5, 17, 5000, highest} {
			if err := plain.Transfer(lambda, &want); err != nil {
				t.Fatal(err)
			}
			if err := prepared.Transfer(lambda, &got); err != nil {
				t.Fatal(err)
			}
			a, b := got.Wronskian(), want.Wronskian()
			if unit := math.Ldexp(1, a.Exp-b.Exp); !(math.Abs(unit*a.Value-b.Value) <= unit*a.Noise+b.Noise) {
				t.Errorf("%s at λ = %v: the Wronskian is %v, want %v ± %v", p.Q, lambda, unit*a.Value, b.Value, b.Noise)
			}
		}
		if len(got.Steps) >= len(want.Steps) {
			t.Errorf("%s: %d steps, and %d by halving", p.Q, len(got.Steps), len(want.Steps))
		}
	}
}
