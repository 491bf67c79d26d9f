package reference

import (
	"fmt"
	"math"
)

// Family is a smooth problem with Dirichlet ends whose spectrum is known without integrating.
type Family struct {
	Fields Fields
	// Scale is |π / ∫ √(r/p) dx|².
	Scale float64
	// Exact returns the eigenvalue of an index, to Resolution.
	Exact func(index int) Number
}

// Eigenvalue is Exact with the signature of Problem.Eigenvalue.
func (f Family) Eigenvalue(index int, _ float64) (Number, error) { return f.Exact(index), nil }

// Uncertainty bounds the error of a value that Exact returned.
func (f Family) Uncertainty(lambda Number) float64 { return Resolution * max(lambda.Abs(), f.Scale) }

// vibratingString returns the family that a Liouville transform turns into -y_tt + shift y = λ y
// on an interval of the given length.
func vibratingString(fields Fields, length Number, shift float64) Family {
	scale := pi.Quo(length).square()
	return Family{fields, scale.Float(), func(index int) Number {
		return Real(float64(index + 1)).square().Mul(scale).Add(Real(shift))
	}}
}

// Euler is p = x² on [1, 2^octaves]: a string in t = log x, shifted by 1/4.
func Euler(octaves int) Family {
	fields := Fields{"interval": []float64{1, math.Ldexp(1, octaves)}, "p": "x^2"}
	return vibratingString(fields, ln2.Mul(Real(float64(octaves))), 0.25)
}

// InverseQuartic is r = 1/x⁴ on [a, b], with a > 0: a string in t = 1/x, for u = x y(t).
func InverseQuartic(a, b float64) Family {
	fields := Fields{"interval": []float64{a, b}, "r": "1/x^4"}
	return vibratingString(fields, one.Quo(Real(a)).Sub(one.Quo(Real(b))), 0)
}

// StretchedString is a string on [0, 1] seen in the variable x of t = x + a sin(k x)/k, for
// |a| < 1: r = 1/p = dt/dx and q = shift r.
func StretchedString(a, k, shift float64) Family {
	stretch := fmt.Sprintf("(1+%s)", Cosine{a, k}.Formula())
	fields := Fields{
		"interval": []float64{0, 1},
		"p":        "1/" + stretch, "q": fmt.Sprintf("%v*%s", shift, stretch), "r": stretch,
	}
	_, sin := fromFloat(k).cosSin()
	return vibratingString(fields, one.Add(Real(a).Mul(sin.number()).Quo(Real(k))), shift)
}

// BentString is p = stiffness and r = 1/(x - pole)⁴ on [0, 1], with the pole off the interval: a
// string along the arc t = 1/(x - pole) of the complex plane. A mode sin(nπ (t - t₀)/length) grows
// exponentially with n where the arc leaves its chord, and so does the condition of its eigenvalue.
func BentString(stiffness, pole complex128) Family {
	fields := Fields{
		"interval": []float64{0, 1},
		"p":        Constant(stiffness).Formula(), "r": fmt.Sprintf("1/(x-%s)^4", Constant(pole).Formula()),
	}
	length := one.Quo(Complex(pole).Mul(Complex(pole).Sub(one)))
	lowest := pi.Quo(length).square().Mul(Complex(stiffness))
	return Family{fields, lowest.Abs(), func(index int) Number { return Real(float64(index + 1)).square().Mul(lowest) }}
}

// Oscillator is q = x² on [-wall, wall]. The whole line's 2n + 1 holds where the turning point
// √(2n + 1) is at least 8 short of the wall, which then moves λ by less than e⁻⁶⁴.
func Oscillator(wall float64) Family {
	fields := Fields{"interval": []float64{-wall, wall}, "q": "x^2"}
	return Family{fields, math.Pi * math.Pi / (4 * wall * wall), func(index int) Number {
		return Real(float64(2*index + 1))
	}}
}

// Ramp is q = c³ x on [0, 1], with c a power of 2. Its eigenvalues are c² |aₙ|, with aₙ the zeros
// of Ai, while the turning point |aₙ|/c stays below 1/2. Their expansion (DLMF 9.9.6 and 9.9.18)
// holds to Resolution from index 1000 on.
func Ramp(c float64) Family {
	fields := Fields{"interval": []float64{0, 1}, "q": fmt.Sprintf("%v*x", c*c*c)}
	return Family{fields, math.Pi * math.Pi, func(index int) Number {
		t := pi.Mul(Real(0.375 * float64(4*index+3)))
		y := 1 / t.square().Float()
		return Real(c * c).Mul(cbrt(t.square())).Mul(one.Add(Real(y * (5.0/48 - y*5/36))))
	}}
}

// PowerWeight is r = xᵐ on [0, 1]. With ν = 1/(m + 2), u = √x J_ν(2ν √λ x^(1/(2ν))). It holds from
// index 1000 on.
func PowerWeight(m int) Family {
	fields := Fields{"interval": []float64{0, 1}, "r": fmt.Sprintf("x^%d", m)}
	half := float64(m+2) / 2
	return Family{fields, math.Pi * math.Pi * half * half, func(index int) Number {
		return besselZero(one.Quo(Real(float64(m+2))), index+1).Mul(Real(half)).square()
	}}
}

// PinchedWeight is r = x² on [-1, 1]. The odd modes are those of PowerWeight(2), and the even ones
// have J_(-1/4) in place of J_(1/4). It holds from index 2000 on.
func PinchedWeight() Family {
	fields := Fields{"interval": []float64{-1, 1}, "r": "x^2"}
	return Family{fields, math.Pi * math.Pi, func(index int) Number {
		order := Real(float64(index%2)/2 - 0.25)
		return besselZero(order, index/2+1).Mul(Real(2)).square()
	}}
}

// besselZero returns the nth positive zero of J_ν by McMahon's expansion (DLMF 10.21.19). For
// |ν| ≤ 1/2 and n ≥ 1000 the first term left out is below 1e-27 of the value.
func besselZero(order Number, n int) Number {
	a := pi.Mul(order.Mul(Real(0.5)).Add(Real(float64(n) - 0.25)))
	mu, y := 4*order.square().Float(), 1/(8*a.Float())
	correction := (mu - 1) * y * (1 + y*y*(4*(7*mu-31)/3+y*y*32*(83*mu*mu-982*mu+3779)/15))
	return a.Sub(Real(correction))
}
