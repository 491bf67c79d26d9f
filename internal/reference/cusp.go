package reference

import (
	"fmt"
	"math"
	"math/cmplx"
)

const (
	// The terms of a cusp's series fall like z²ᵏ/(2k)!, where z is the phase across it. With z up to
	// 30 for λ and 10 for q, these many terms leave less than 1e-30.
	lambdaTerms    = 64
	potentialTerms = 36
)

// Power is Factor s^Exponent, with s the distance to a singular point.
type Power struct {
	Factor   complex128
	Exponent float64
}

func (f Power) formula(point float64) string {
	return fmt.Sprintf("%s*abs(%s)^(%v)", Constant(f.Factor).Formula(), offset(point), f.Exponent)
}

// rise is the exponent of the integral.
func (f Power) rise() Number { return one.Add(Real(f.Exponent)) }

// Cusp holds the coefficients on 0 < s ≤ 1, where 1/p, q and r must be integrable.
type Cusp struct{ P, Q, R Power }

// solution returns u at s = 1 as a series in λ, for (u, p du/ds) that starts as (1, 0) or, if
// sloped, as (0, 1). Picard's iteration integrates powers to powers, so the term with j factors q
// and k factors λr is one power of s.
func (c Cusp) solution(sloped bool) expansion {
	stiffness, q, r := Complex(c.P.Factor), Complex(c.Q.Factor), Complex(c.R.Factor)
	compliance := one.Sub(Real(c.P.Exponent))
	perQ, perR := compliance.Add(c.Q.rise()), compliance.Add(c.R.rise())
	u := expand(nil, zero, lambdaTerms)
	terms, start := expand(nil, zero, lambdaTerms), zero
	u[0] = one
	if sloped {
		u[0], start = one.Quo(stiffness.Mul(compliance)), compliance
	}
	terms[0] = u[0]
	for j := range potentialTerms {
		for k := range lambdaTerms {
			if j+k == 0 {
				continue
			}
			source := zero
			if j > 0 {
				source = q.Mul(terms[k])
			}
			if k > 0 {
				source = source.Sub(r.Mul(terms[k-1]))
			}
			exponent := start.Add(perQ.Mul(Real(float64(j)))).Add(perR.Mul(Real(float64(k))))
			terms[k] = source.Quo(stiffness.Mul(exponent.Mul(exponent.Sub(compliance))))
			u[k] = u[k].Add(terms[k])
		}
	}
	return u
}

// phase returns ∫ √(r/p) ds.
func (c Cusp) phase() complex128 {
	return cmplx.Sqrt(c.R.Factor/c.P.Factor) / complex(1+(c.R.Exponent-c.P.Exponent)/2, 0)
}

// Cusps is a problem with a Cusp on one side of a singular point or on both, and Dirichlet ends.
type Cusps struct {
	point float64
	sides [2]*Cusp
	// shots holds, for each side, the u at its far end of the two solutions from the point.
	shots [2][2]expansion
}

// NewCusps joins two sides, of which one may be nil, at a point to which ±1 can be added exactly.
func NewCusps(point float64, left, right *Cusp) Cusps {
	c := Cusps{point: point, sides: [2]*Cusp{left, right}}
	for k, side := range c.sides {
		c.shots[k] = [2]expansion{{one}, {zero}}
		if side != nil {
			c.shots[k] = [2]expansion{side.solution(false), side.solution(true)}
		}
	}
	return c
}

// Fields poses the problem as a request, short of its query.
func (c Cusps) Fields() Fields {
	interval, pieces := []float64{c.point, c.point}, map[string][]string{}
	for k, side := range c.sides {
		if side != nil {
			interval[k] += float64(2*k - 1)
			for name, f := range map[string]Power{"p": side.P, "q": side.Q, "r": side.R} {
				pieces[name] = append(pieces[name], f.formula(c.point))
			}
		}
	}
	fields := Fields{"interval": interval}
	for name, f := range pieces {
		fields[name] = f[0]
		if len(f) == 2 && f[0] != f[1] {
			fields[name] = fmt.Sprintf("x < %v ? %s : %s", c.point, f[0], f[1])
		}
	}
	return fields
}

// Scale returns (π / ∫ √|r/p| dx)².
func (c Cusps) Scale() float64 {
	length := 0.0
	for _, side := range c.sides {
		if side != nil {
			length += cmplx.Abs(side.phase())
		}
	}
	return math.Pi * math.Pi / (length * length)
}

// Characteristic returns Φ(λ). The flux in s changes its sign from one side to the other.
func (c Cusps) Characteristic(lambda Number) Number {
	left, right := c.shots[0], c.shots[1]
	return left[0].at(lambda).Mul(right[1].at(lambda)).Add(left[1].at(lambda).Mul(right[0].at(lambda)))
}

func (f expansion) at(t Number) Number {
	sum := zero
	for k := len(f) - 1; k >= 0; k-- {
		sum = sum.Mul(t).Add(f[k])
	}
	return sum
}

// Zeros is Problem.Zeros for the lowest eight eigenvalues or so, which the series reach.
func (c Cusps) Zeros(guesses []complex128, scale float64) ([]Number, error) {
	return zerosOf(c.Characteristic, guesses, scale)
}

// Winding is Problem.Winding for a contour around those. The series lose e^z < 1e13 in float64.
func (c Cusps) Winding(contour Contour) (int, error) {
	var rounded [2][2][]complex128
	for k := range 4 {
		for _, term := range c.shots[k/2][k%2] {
			rounded[k/2][k%2] = append(rounded[k/2][k%2], term.Rounded())
		}
	}
	return sampler(func(t float64) sample {
		at := func(side, shot int) complex128 { return roundedHorner(rounded[side][shot], contour(t)) }
		return sample{t: t, log: cmplx.Log(at(0, 0)*at(1, 1) + at(0, 1)*at(1, 0))}
	}).winding()
}
