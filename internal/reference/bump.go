package reference

import (
	"fmt"
	"math"
)

// Shape is the profile of a Bump, as a function of s = (x - Center) / Width.
type Shape string

// The shapes. Each value is its formula.
const (
	Gaussian    Shape = "exp(-s^2)"
	Lorentzian  Shape = "1/(1+s^2)"
	SechSquared Shape = "sech(s)^2"
)

// Past these values of |s| a shape stays below 1e-39 over a whole step, and is taken as 0.
const (
	gaussianSupport = 12
	sechSupport     = 60
)

// Bump is Height times its Shape.
type Bump struct {
	Shape                 Shape
	Height, Center, Width float64
}

// Formula implements Coefficient.
func (b Bump) Formula() string {
	s := fmt.Sprintf("(%s/%v)", offset(b.Center), b.Width)
	switch b.Shape {
	case Gaussian:
		return fmt.Sprintf("(%v*exp(-%s^2))", b.Height, s)
	case Lorentzian:
		return fmt.Sprintf("(%v/(1+%s^2))", b.Height, s)
	default:
		return fmt.Sprintf("(%v*sech(%s)^2)", b.Height, s)
	}
}

// reach is a fifth of the distance to Center ± i Width, where the Lorentzian has its poles.
func (b Bump) reach(x float64) float64 { return math.Hypot(x-b.Center, b.Width) / 5 }

func (b Bump) taylor(x float64, h doubleDouble, terms int) series {
	expand := sechSquared
	switch b.Shape {
	case Gaussian:
		expand = gaussian
	case Lorentzian:
		expand = lorentzian
	case SechSquared:
	}
	return expand(exactSum(x, -b.Center).over(b.Width), h.over(b.Width), terms).scaled(fromFloat(b.Height))
}

// gaussian expands f = exp(-(s + h t)²) by f_t = -2h (s + h t) f.
func gaussian(s, h doubleDouble, terms int) series {
	if math.Abs(s.hi) > gaussianSupport {
		return nil
	}
	logSlope := series{s, h}.scaled(h.times(-2))
	f := series{exp(s.number().square().neg()).doubleDouble()}
	for k := 1; k < terms; k++ {
		f = append(f, logSlope.productTerm(f, k-1).mul(reciprocals[k]))
	}
	return f
}

// lorentzian expands f = 1/(1 + (s + h t)²) by long division.
func lorentzian(s, h doubleDouble, terms int) series {
	denominator := series{s.mul(s).add(fromFloat(1)), s.mul(h).times(2), h.mul(h)}
	f := series{fromFloat(1).quo(denominator[0])}
	for k := 1; k < terms; k++ {
		f = append(f, denominator.productTerm(f, k).times(-1).quo(denominator[0]))
	}
	return f
}

// sechSquared expands f = 1 - g², where g = tanh(s + h t) obeys g_t = h f.
func sechSquared(s, h doubleDouble, terms int) series {
	if math.Abs(s.hi) > sechSupport {
		return nil
	}
	growth := exp(s.times(2).number())
	tanh := growth.Sub(one).Quo(growth.Add(one))
	f, g := series{one.Sub(tanh.square()).doubleDouble()}, series{tanh.doubleDouble()}
	for k := 1; k < terms; k++ {
		g = append(g, f[k-1].mul(h).mul(reciprocals[k]))
		f = append(f, g.productTerm(g, k).times(-1))
	}
	return f
}
