package reference

import (
	"fmt"
	"math"
)

// Radial is p = tᴬ and r = tᴮ, with C t^(A-2) in q. With m = B - A + 2 ≠ 0, Liouville's variable
// y = 2 t^(m/2)/|m| turns it into -w_yy + (ν² - 1/4) w/y², where ν = 2 √((1 - A)²/4 + C)/|m|. A negative m
// swaps the ends. A and B must be short enough for their sums to be exact.
//
// A cylinder has A = B = 1, and a sphere A = B = 2.
type Radial struct{ A, B, C float64 }

func (r Radial) m() float64 { return r.B - r.A + 2 }

// Critical returns the C at which ν is 0.
func (r Radial) Critical() float64 { return -(1 - r.A) * (1 - r.A) / 4 }

func powerOfT(exponent float64) string { return fmt.Sprintf("t^(%v)", exponent) }

// draft starts the problem on the half-line, and returns ν. A critical C stays so in any frame.
func (r Radial) draft(f Frame) (d *draft, order Number) {
	d = &draft{Frame: f, to: math.Inf(1), p: powerOfT(r.A), r: powerOfT(r.B)}
	c := d.term(complex(r.C, 0), powerOfT(r.A-2))
	if r.C == r.Critical() {
		d.critical = r.C != 0
		return d, zero
	}
	return d, sqrt(c.Sub(Real(r.Critical()))).Quo(Real(math.Abs(r.m()) / 2))
}

// Bessel has a wall at t = 1, and lies on its side of finite y. The eigenfunctions are J_ν(√λ y). For
// a real ν ≤ 30 it holds up to index 9 and from index 100 000 on.
func (r Radial) Bessel(f Frame) Solvable {
	d, order := r.draft(f)
	if r.m() > 0 {
		d.to = 1
	} else {
		d.from = 1
	}
	return d.pose(2/r.m(), func(index float64) Number {
		return zeroOfJ(order, int(index)+1).Mul(Real(r.m() / 2)).square()
	})
}

// Oscillator adds a potential strength × tᵐ, which is one in y². The eigenfunctions are Laguerre's.
func (r Radial) Oscillator(f Frame, strength complex128) Solvable {
	d, order := r.draft(f)
	step := sqrt(d.term(strength, powerOfT(r.B+r.m()))).Mul(Real(math.Abs(r.m())))
	return d.pose(math.Inf(1), func(index float64) Number { return step.Mul(order.Add(Real(2*index + 1))) })
}

// Coulomb adds a potential -charge × t^(-m/2), which is one in 1/y: hydrogen, or Kratzer's molecule.
func (r Radial) Coulomb(f Frame, charge float64) Solvable {
	d, order := r.draft(f)
	z := d.term(complex(-charge, 0), powerOfT(r.B-r.m()/2)).Quo(Real(r.m()))
	return d.poseBelow(zero, Endless, func(index float64) Number { return z.Quo(order.Add(Real(index + 0.5))).square().neg() })
}

// zeroOfJ returns the nth positive zero of J_ν, for ν ≥ 0. A low one is found by counting the changes
// of sign from ν on: no zero lies before that, and no two lie within 3 of each other.
func zeroOfJ(order Number, n int) Number {
	// By reach, the series has cancelled to the last bits that Resolution needs.
	const asymptotic, stride, reach = 100_000, 3, 80
	if n >= asymptotic {
		return besselZero(order, n)
	}
	j := func(z Number) Number { return reducedJ(order, z) }
	for z, sign := order.Float(), 1; z < reach; z += stride {
		if j(Real(z+stride)).sign() == sign {
			continue
		}
		if sign, n = -sign, n-1; n == 0 {
			return zeroBetween(j, z, z+stride)
		}
	}
	panic("reference: this zero of a Bessel function is beyond its series")
}

// reducedJ returns Γ(ν + 1) (z/2)^-ν J_ν(z), by its series (DLMF 10.2.2).
func reducedJ(order, z Number) Number {
	const negligible = 0x1p-160
	step := z.square().Mul(Real(-0.25))
	sum, term := one, one
	for k := 1.0; term.Abs() > negligible; k++ {
		term = term.Mul(step).Quo(Real(k).Mul(order.Add(Real(k))))
		sum = sum.Add(term)
	}
	return sum
}

// zeroBetween returns the one zero of f in a bracket. Halving first brings the secant method near it.
func zeroBetween(f func(Number) Number, lo, hi float64) Number {
	const halvings = 4
	sign := f(Real(lo)).sign()
	for range halvings {
		if middle := (lo + hi) / 2; f(Real(middle)).sign() == sign {
			lo = middle
		} else {
			hi = middle
		}
	}
	z, err := secant(f, Real(lo), Real(hi), hi)
	if err != nil || z.Float() < lo || z.Float() > hi {
		panic("reference: the secant method left its bracket")
	}
	return z
}
