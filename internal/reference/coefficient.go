package reference

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
)

// Coefficient is p, q or r on one layer, where it is analytic.
type Coefficient interface {
	// Formula spells the function in the language of requests, every constant to the last bit.
	Formula() string
	// taylor expands f(x + h t) in t. It may return more or fewer terms if the rest are 0.
	taylor(x float64, h doubleDouble, terms int) series
	// reach bounds a step from x, so that no narrow feature is stepped over unseen.
	reach(x float64) float64
}

// At returns the real part of f(x).
func At(f Coefficient, x float64) float64 { return f.taylor(x, doubleDouble{}, 1).term(0).hi }

func modulusAt(f Coefficient, x float64) float64 {
	if c, ok := f.(Constant); ok {
		return cmplx.Abs(complex128(c))
	}
	return math.Abs(At(f, x))
}

// Constant is a constant coefficient. It may be complex only in a layer of three Constants.
type Constant complex128

// Formula implements Coefficient.
func (c Constant) Formula() string {
	if imag(c) == 0 {
		return fmt.Sprintf("(%v)", real(c))
	}
	return fmt.Sprint(complex128(c))
}

func (c Constant) taylor(float64, doubleDouble, int) series { return series{fromFloat(real(c))} }

func (Constant) reach(float64) float64 { return math.Inf(1) }

// Polynomial is Σ Terms[k] (x - Center)ᵏ, with at least one term.
type Polynomial struct {
	Center float64
	Terms  []float64
}

// Formula implements Coefficient.
func (p Polynomial) Formula() string {
	if len(p.Terms) == 1 {
		return fmt.Sprintf("(%v)", p.Terms[0])
	}
	return fmt.Sprintf("(%v+%s*%s)", p.Terms[0], offset(p.Center), Polynomial{p.Center, p.Terms[1:]}.Formula())
}

func offset(center float64) string {
	if center == 0 {
		return "x"
	}
	return fmt.Sprintf("(x%+g)", -center)
}

// taylor is Horner's rule in the ring of polynomials in t.
func (p Polynomial) taylor(x float64, h doubleDouble, _ int) series {
	variable := series{exactSum(x, -p.Center), h}
	var f series
	for k := len(p.Terms) - 1; k >= 0; k-- {
		next := make(series, len(f)+1)
		for j := range next {
			next[j] = f.productTerm(variable, j)
		}
		next[0] = next[0].add(fromFloat(p.Terms[k]))
		f = next
	}
	return f
}

func (Polynomial) reach(float64) float64 { return math.Inf(1) }

// Cosine is Amplitude cos(Frequency x).
type Cosine struct{ Amplitude, Frequency float64 }

// Formula implements Coefficient.
func (c Cosine) Formula() string { return fmt.Sprintf("(%v*cos(%v*x))", c.Amplitude, c.Frequency) }

// taylor follows from f_tt = -(Frequency h)² f.
func (c Cosine) taylor(x float64, h doubleDouble, terms int) series {
	cos, sin := fromFloat(x).times(c.Frequency).cosSin()
	turn := h.times(c.Frequency)
	bend := turn.mul(turn).times(-1)
	f := series{cos.times(c.Amplitude), sin.mul(turn).times(-c.Amplitude)}
	for k := 2; k < terms; k++ {
		f = append(f, f[k-2].mul(bend).mul(reciprocals[k]).mul(reciprocals[k-1]))
	}
	return f
}

func (Cosine) reach(float64) float64 { return math.Inf(1) }

// Sum is the sum of one or more coefficients.
type Sum []Coefficient

// Formula implements Coefficient.
func (s Sum) Formula() string {
	parts := make([]string, len(s))
	for k, f := range s {
		parts[k] = f.Formula()
	}
	return "(" + strings.Join(parts, "+") + ")"
}

func (s Sum) taylor(x float64, h doubleDouble, terms int) series {
	var sum series
	for _, f := range s {
		sum = sum.plus(fromFloat(1), f.taylor(x, h, terms))
	}
	return sum
}

func (s Sum) reach(x float64) float64 {
	least := math.Inf(1)
	for _, f := range s {
		least = min(least, f.reach(x))
	}
	return least
}
