package chart_test

import (
	"math"
	"testing"

	"spps/internal/equation/ends/chart"
	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
)

func TestFormulasAndNumbersOfAChartAgree(t *testing.T) {
	t.Parallel()
	for _, c := range []chart.Chart{{End: math.Inf(1), Outward: 1}, {End: math.Inf(-1), Outward: -1}, {End: 3, Outward: 1}, {End: -2, Outward: -1}} {
		var b expr.ComplexBuilder
		b.Reset()
		const at = 4
		value := func(z expr.Complex) float64 { return real(new(eval.Piece(b.Extract(z, nil))).ValueNear(at, 0)) }
		x := expr.Complex{Re: c.Variable(&b.Builder)}
		slope := value(c.Jacobian(&b, expr.Complex{Re: expr.X}))
		if value(x) != c.X(at) || c.T(c.X(at)) != at || slope != value(b.Slope(x, nil)) || !(slope*c.Outward > 0) {
			t.Errorf("%+v: x is %v or %v, with the slope %v", c, value(x), c.X(at), slope)
		}
	}
}
