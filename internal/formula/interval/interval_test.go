package interval

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func TestArithmetic(t *testing.T) {
	a, b := Interval{-1, 2}, Interval{4, 8}
	sin, cos := Interval{1, 2}.SinCos()
	for name, test := range map[string][2]Interval{
		"sum":                {a.Add(b), {3, 10}},
		"difference":         {a.Sub(b), {-9, -2}},
		"product":            {a.Mul(b), {-8, 16}},
		"quotient":           {a.Div(b), {-0.25, 0.5}},
		"divisor across 0":   {b.Div(a), Entire},
		"divisor from 0":     {b.Div(Interval{0, 2}), {2, math.Inf(1)}},
		"0 times infinity":   {Point(0).Mul(Entire), {0, 0}},
		"image across 0":     {a.Image(math.Abs), {0, 2}},
		"sine with its peak": {sin, {math.Sin(1), 1}},
		"monotone cosine":    {cos, {math.Cos(2), math.Cos(1)}},
	} {
		if test[0] != test[1] {
			t.Errorf("%s: got %v, want %v", name, test[0], test[1])
		}
	}
	if !a.Intersect(b).IsEmpty() {
		t.Error("disjoint intervals meet")
	}
}

func TestBoxesHoldComplexValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		lo, width, height := 0.1+5*rng.Float64(), rng.Float64(), rng.Float64()
		a := Rectangle(Interval{lo, lo + width}, height)
		z := complex(lo+width*rng.Float64(), height*(2*rng.Float64()-1))
		sinh, cosh := a.SinhCosh()
		boxes := []Box{a.Square(), a.Mul(a), a.Reciprocal(), a.Power(0.5), a.Exp(), a.Log(), a.Sin(), a.Cos(), sinh, cosh}
		values := []complex128{z * z, z * z, 1 / z, cmplx.Sqrt(z), cmplx.Exp(z), cmplx.Log(z), cmplx.Sin(z), cmplx.Cos(z), cmplx.Sinh(z), cmplx.Cosh(z)}
		for k, w := range values {
			if box := boxes[k]; !box.Re.Contains(real(w)) || math.Abs(imag(w)) > box.Height || !box.Modulus.Contains(cmplx.Abs(w)) {
				t.Fatalf("function %d at %v: %v is outside %v", k, z, w, box)
			}
		}
	}
}
