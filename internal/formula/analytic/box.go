package analytic

import (
	"math"

	"spps/internal/formula/interval"
	"spps/internal/num"
)

// Box is a closed rectangle of the complex plane. Its operations round outwards.
type Box struct{ Re, Im interval.Interval }

// plane is the Box of what has no bound.
var plane = Box{interval.Entire, interval.Entire}

// Point returns the box of one number.
func Point(z complex128) Box { return Box{interval.Point(real(z)), interval.Point(imag(z))} }

// rounded allows for the error of a basic operation, and library for that of a function of package math.
func rounded(a interval.Interval) interval.Interval { return a.Widened(num.Eps) }
func library(a interval.Interval) interval.Interval { return a.Widened(4 * num.Eps) }

func times(a, b interval.Interval) interval.Interval { return rounded(a.Mul(b)) }

func squared(a interval.Interval) interval.Interval {
	return rounded(interval.Interval{Lo: a.Mig() * a.Mig(), Hi: a.Mag() * a.Mag()})
}

// Add returns a + b.
func (a Box) Add(b Box) Box { return Box{rounded(a.Re.Add(b.Re)), rounded(a.Im.Add(b.Im))} }

// Sub returns a - b.
func (a Box) Sub(b Box) Box { return a.Add(b.neg()) }

func (a Box) neg() Box { return Box{a.Re.Neg(), a.Im.Neg()} }

// Mul returns a b.
func (a Box) Mul(b Box) Box {
	return Box{rounded(times(a.Re, b.Re).Sub(times(a.Im, b.Im))), rounded(times(a.Re, b.Im).Add(times(a.Im, b.Re)))}
}

func (a Box) square() Box {
	half := times(a.Re, a.Im)
	return Box{rounded(squared(a.Re).Sub(squared(a.Im))), half.Add(half)}
}

// Hull returns the smallest box that holds both.
func (a Box) Hull(b Box) Box { return Box{a.Re.Hull(b.Re), a.Im.Hull(b.Im)} }

// Intersect returns what the two have in common.
func (a Box) Intersect(b Box) Box { return Box{a.Re.Intersect(b.Re), a.Im.Intersect(b.Im)} }

// Avoids reports whether the box is clear of 0, or of the cut.
func (a Box) Avoids(kind HazardKind) bool {
	return a.Re.Lo > 0 || a.Im.Lo > 0 || a.Im.Hi < 0 || kind == Zero && a.Re.Hi < 0
}

func (a Box) modulus() interval.Interval {
	return library(interval.Interval{Lo: math.Hypot(a.Re.Mig(), a.Im.Mig()), Hi: math.Hypot(a.Re.Mag(), a.Im.Mag())})
}

func (a Box) inverse() Box {
	if !a.Avoids(Zero) {
		return plane
	}
	size := a.modulus()
	part := func(p interval.Interval) interval.Interval {
		return library(p.Div(size).Intersect(interval.Interval{Lo: -1, Hi: 1}).Div(size))
	}
	return Box{part(a.Re), part(a.Im.Neg())}
}

// sinCosOf widens by a rounding of 1 too, since the library reduces the argument with an absolute error.
func sinCosOf(a interval.Interval) (sin, cos interval.Interval) {
	if a == interval.Point(0) {
		return a, interval.Point(1)
	}
	sin, cos = a.SinCos()
	slack := interval.Interval{Lo: -num.Eps, Hi: num.Eps}
	return library(sin).Add(slack), library(cos).Add(slack)
}

func (a Box) exp() Box {
	size := library(a.Re.Image(math.Exp))
	sin, cos := sinCosOf(a.Im)
	return Box{times(size, cos), times(size, sin)}
}

// log takes the angle from the corners, where it is greatest and least on a box that is clear of the cut.
func (a Box) log() Box {
	if !a.Avoids(Cut) {
		return plane
	}
	angle := interval.Point(math.Atan2(a.Im.Lo, a.Re.Lo))
	for _, corner := range [...][2]float64{{a.Im.Lo, a.Re.Hi}, {a.Im.Hi, a.Re.Lo}, {a.Im.Hi, a.Re.Hi}} {
		angle = angle.Hull(interval.Point(math.Atan2(corner[0], corner[1])))
	}
	return Box{library(a.modulus().Image(math.Log)), library(angle)}
}

func (a Box) power(p float64) Box { return a.log().Mul(Point(complex(p, 0))).exp() }

func (a Box) sinCos() (sin, cos Box) {
	s, c := sinCosOf(a.Re)
	sinh, cosh := library(a.Im.Image(math.Sinh)), library(a.Im.Image(math.Cosh))
	return Box{times(s, cosh), times(c, sinh)}, Box{times(c, cosh), times(s, sinh).Neg()}
}

func (a Box) sinhCosh() (sinh, cosh Box) {
	sin, cos := Box{a.Im.Neg(), a.Re}.sinCos()
	return Box{sin.Im, sin.Re.Neg()}, cos
}

// Enclosure holds all values of a node, and of its derivative by λ.
type Enclosure struct{ Value, Slope Box }

// Enclose sets the enclosure of each node, for λ in a box and each term in the box under its number. What
// may not be analytic there gets the whole plane as its derivative.
func (p Program) Enclose(lambda Box, term func(number int) Box, out []Enclosure) {
	for u := range p {
		n := &p[u]
		a, b := out[n.Args[0]], out[n.Args[1]]
		var w Enclosure
		switch n.Op {
		case Constant:
			w.Value = Point(n.Value)
		case Eigenvalue:
			w = Enclosure{lambda, Point(1)}
		case Term:
			w.Value = term(int(real(n.Value)))
		case Select:
			first, last := branch(a.Value.Re.Lo), branch(a.Value.Re.Hi)
			w = out[n.Args[first]]
			for _, arg := range n.Args[first:max(first, last+1)] {
				w = Enclosure{w.Value.Hull(out[arg].Value), w.Slope.Hull(out[arg].Slope)}
			}
		case Add:
			w = Enclosure{a.Value.Add(b.Value), a.Slope.Add(b.Slope)}
		case Sub:
			w = Enclosure{a.Value.Sub(b.Value), a.Slope.Sub(b.Slope)}
		case Neg:
			w = Enclosure{a.Value.neg(), a.Slope.neg()}
		case Mul:
			w = Enclosure{a.Value.Mul(b.Value), a.Slope.Mul(b.Value).Add(a.Value.Mul(b.Slope))}
		case Div:
			inverse := b.Value.inverse()
			w.Value = a.Value.Mul(inverse)
			w.Slope = a.Slope.Sub(w.Value.Mul(b.Slope)).Mul(inverse)
		default:
			w.Value, w.Slope = functions[n.Op].on(a.Value, real(n.Value))
			w.Slope = w.Slope.Mul(a.Slope)
		}
		if w.Value.Re.IsEmpty() || w.Value.Im.IsEmpty() || w.Slope.Re.IsEmpty() || w.Slope.Im.IsEmpty() {
			w = Enclosure{plane, plane}
		}
		out[u] = w
	}
}
