package integrand

import (
	"math"
	"math/cmplx"
	"testing"

	"spps/internal/formula"
	"spps/internal/formula/expr"
	"spps/internal/formula/syntax"
	"spps/internal/quantity/quadrature"
)

func parse(t *testing.T, text string) *expr.Function {
	t.Helper()
	one := formula.Constant(1).Function()
	column, err := formula.ParseColumn(text, nil, syntax.ModeSetting{Unknowns: []string{"u"}, Ends: [2]float64{0, 100}, P: one, Q: one, R: one, Integrand: true})
	if err != nil {
		t.Fatal(err)
	}
	return &column.Function
}

func programOf(t *testing.T, text string) *Program {
	t.Helper()
	p := New()
	p.Add(parse(t, text), func(syntax.Symbol) Binding { return Binding{} })
	return p
}

func TestValuesWithinAndBeyondTheRangeOfDoubles(t *testing.T) {
	const x = 50
	for _, c := range []struct {
		text string
		u    complex128
		exp  int
		want complex128
	}{
		{"sin(x)*sqrt(u) + conj(u)/x", -3 + 1i, 0, complex(math.Sin(x), 0)*cmplx.Sqrt(-3+1i) + (-3-1i)/x},
		{"(x < 0)*u*sqrt(-x) + floor(re(u))", 2.5, 0, 2},
		{"u > 1 ? u : 0", 2i, 0, 0},
		{"2^(80*x)*u^2", 3i, -2000, -9},
		{"2^(-40*x)*abs(u) + 1/u", 3 + 4i, 2000, 5},
		{"log(abs(u)^2)", 1, -3000, -6000 * math.Ln2},
	} {
		p := programOf(t, c.text)
		if err := p.Place(quadrature.Segment{Lo: 1, Hi: 100}, []float64{x}); err != nil {
			t.Fatal(err)
		}
		in := p.Inputs[syntax.Unknown]
		in.Fill(c.u)
		in.Exp[0] = c.exp
		p.Run()
		re, im := p.Result(0)
		got := complex(re[0], 0)
		if im != nil {
			got += complex(0, im[0])
		}
		// A comparison of a complex number has no value.
		if isComparison := c.want == 0; cmplx.IsNaN(got) != isComparison || cmplx.Abs(got-c.want) > 1e-12*cmplx.Abs(c.want) {
			t.Errorf("%s: got %v, want %v", c.text, got, c.want)
		}
	}
}

func TestANarrowFactorIsSuspected(t *testing.T) {
	var panel quadrature.Panel
	panel.Place(quadrature.Segment{Lo: 0, Hi: 9}, 1, 2)
	for text, want := range map[string]bool{"u*(1 + exp(-1e12*(x - 1.3)^2))": true, "u/(1e-20 + (x - 1.3)^2)": true, "u*exp(-x^2)": false} {
		p := programOf(t, text)
		if err := p.Place(panel.Segment, panel.Nodes()); err != nil || p.Hides(&panel) != want {
			t.Errorf("%s: want %v, with %v", text, want, err)
		}
	}
}

func TestEntangled(t *testing.T) {
	for text, want := range map[string]bool{
		"u*(x < lambda)": true, "u*exp(lambda*x)": true, "u/(x - u(1))": true,
		"(x^2 - lambda)*u": false, "u''": false, "sqrt(lambda)*sin(x)*abs(u)": false, "x*u/lambda": false,
	} {
		if MixesXAndRow(parse(t, text)) != want {
			t.Errorf("%s: want %v", text, want)
		}
	}
}
