package reference

import (
	"fmt"
	"math"
)

// Warp is a change of variable dt = Density dx on [A, B], which has the given Length in t.
type Warp struct {
	A, B    float64
	Density string
	Length  Number
}

// Family returns the string p = stiffness, q = shift, r = 1 in t, as seen in x. The density enters
// each of 1/p, q and r, and need only be integrable.
func (w Warp) Family(stiffness, shift complex128) Family {
	fields := Fields{
		"interval": []float64{w.A, w.B},
		"p":        fmt.Sprintf("%s/(%s)", Constant(stiffness).Formula(), w.Density),
		"q":        fmt.Sprintf("%s*(%s)", Constant(shift).Formula(), w.Density),
		"r":        w.Density,
	}
	lowest := pi.Quo(w.Length).square().Mul(Complex(stiffness))
	return Family{fields, lowest.Abs(), func(index int) Number {
		return Real(float64(index + 1)).square().Mul(lowest).Add(Complex(shift))
	}}
}

// SingularWarps returns densities with integrable singularities, whose integrals are elementary.
func SingularWarps() []Warp {
	two, strong := Real(2), one.Quo(one.Add(Real(-0.9)))
	// spike is the integral of 1/√|x - c| over [a, b].
	spike := func(a, c, b float64) Number {
		return two.Mul(sqrt(Real(c).Sub(Real(a))).Add(sqrt(Real(b).Sub(Real(c)))))
	}
	return []Warp{
		{0, 1, "x^(-0.9)", strong},
		{0, 1, "(1-x)^(-0.9)", strong},
		{999, 1001, "abs(x-1000)^(-0.9)", two.Mul(strong)},
		{0, 1, "x^(-0.9)+(1-x)^(-0.5)+1", strong.Add(Real(3))},
		{0, 1, "x^(-0.9)+x^(-0.75)", strong.Add(Real(4))},
		{0, 1, "(1-x)^(-0.9)+(1-x)^(-0.75)", strong.Add(Real(4))},
		{0, 1, "1+sqrt(x)", Real(5).Quo(Real(3))},
		{0, 1, "-log(x)", one},
		{0, 1, "1-log(1-x)", two},
		{0, 1, "1+log(x)^2", Real(3)},
		{0, 1, "1-log(1-x)/sqrt(1-x)", Real(5)},
		{2, 4, "1-log(abs(x-3))", Real(4)},
		{-1, 1, "1/sqrt(1-x^2)", pi},
		{0, 1, "1/sqrt(x-x^2)", pi},
		{0, 1, "abs(x-0.3)^(-0.5)", spike(0, 0.3, 1)},
		{0, 1, "1/sqrt(abs(x-0.3))+1/sqrt(abs(x-0.7))+1/sqrt(x)", spike(0, 0.3, 1).Add(spike(0, 0.7, 1)).Add(two)},
		{0, 1, "1/sqrt(abs(x-0.3))+1/sqrt(abs(x-0.300001))", spike(0, 0.3, 1).Add(spike(0, 0.300001, 1))},
		{0, 1, "x < 0.5 ? 1 : 1/sqrt(x-0.5)", Real(0.5).Add(spike(0.5, 0.5, 1))},
		{0, 8, "1/sqrt(mod(x, 1))", Real(16)},
		{0, 1e-8, "1/sqrt(abs(x-3e-9))", spike(0, 3e-9, 1e-8)},
		{0, 6.4e6, "1/sqrt(6.4e6-x)", spike(0, 6.4e6, 6.4e6)},
	}
}

// PowerLaw is 1/p = xᵃ and r = xᵇ on [0, 1], with a, b > -1. With m = a + b + 2 and ν = (a + 1)/m,
// u is a power of x times J_ν(2 √λ x^(m/2) / m). It holds from index 2000 on.
func PowerLaw(a, b float64) Family {
	fields := Fields{"interval": []float64{0, 1}, "p": fmt.Sprintf("x^(%v)", -a), "r": fmt.Sprintf("x^(%v)", b)}
	m := Real(a).Add(Real(b)).Add(Real(2))
	half := m.Mul(Real(0.5))
	return Family{fields, math.Pi * math.Pi * half.square().Float(), func(index int) Number {
		return besselZero(one.Add(Real(a)).Quo(m), index+1).Mul(half).square()
	}}
}
