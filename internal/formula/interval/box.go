package interval

import (
	"math"

	"spps/internal/formula/realmath"
	"spps/internal/num"
)

// Box encloses a set of complex numbers twice: by a rectangle that is symmetric about the real axis, and
// by an annulus. The symmetry loses nothing for a function that is real on the real axis. The annulus
// keeps a value such as exp(z) away from 0 when its phase turns so far that the rectangle holds 0.
type Box struct {
	Re      Interval
	Height  float64 // bound of the imaginary part
	Modulus Interval
}

// ConstantBox returns the box that holds only v.
func ConstantBox(v float64) Box {
	return Box{Re: Point(v).Widened(0), Modulus: Point(math.Abs(v)).Widened(0)}
}

// Rectangle returns the box with real parts in re and imaginary parts within ±height.
func Rectangle(re Interval, height float64) Box {
	return newBox(re, height, Interval{0, math.Inf(1)})
}

// newBox sharpens the rectangle and the range of the modulus by each other.
func newBox(re Interval, height float64, modulus Interval) Box {
	most := min(modulus.Hi, num.Abs(complex(re.Mag(), height)))
	least := min(max(modulus.Lo, re.Mig()), most, math.MaxFloat64)
	limit := min(most, math.MaxFloat64)
	return Box{
		Re:      Interval{min(max(re.Lo, -most), limit), max(min(re.Hi, most), -limit)},
		Height:  min(height, most),
		Modulus: Interval{least, most},
	}
}

// sector encloses the numbers with a modulus in the given range and a phase within ±angle.
func sector(modulus Interval, angle float64) Box {
	modulus = modulus.Widened(0)
	if !(angle < math.Pi) {
		return Box{Interval{-modulus.Hi, modulus.Hi}, modulus.Hi, modulus}
	}
	sin, cos := math.Sincos(angle)
	if cos < 0 {
		return Box{Interval{modulus.Hi * cos, modulus.Hi}, modulus.Hi, modulus}
	}
	return Box{Interval{modulus.Lo * cos, modulus.Hi}, Product(modulus.Hi, sin), modulus}
}

// angle bounds the phase of a box in the right half-plane, and is +Inf for any other.
func (a Box) angle() float64 {
	if a.Re.Lo > 0 {
		return math.Atan2(a.Height, a.Re.Lo)
	}
	return math.Inf(1)
}

// Neg encloses -a.
func (a Box) Neg() Box { return Box{a.Re.Neg(), a.Height, a.Modulus} }

// Add encloses a + b.
func (a Box) Add(b Box) Box {
	least := max(a.Modulus.Lo-b.Modulus.Hi, b.Modulus.Lo-a.Modulus.Hi)
	return newBox(a.Re.Add(b.Re), a.Height+b.Height, Interval{least, a.Modulus.Hi + b.Modulus.Hi})
}

// Plus encloses a + c.
func (a Box) Plus(c float64) Box { return a.Add(ConstantBox(c)) }

// Mul encloses a b.
func (a Box) Mul(b Box) Box {
	cross := Product(a.Height, b.Height)
	return newBox(a.Re.Mul(b.Re).Add(Interval{-cross, cross}),
		Product(a.Re.Mag(), b.Height)+Product(b.Re.Mag(), a.Height),
		Interval{a.Modulus.Lo * b.Modulus.Lo, a.Modulus.Hi * b.Modulus.Hi})
}

// Square encloses a².
func (a Box) Square() Box {
	least, most := a.Re.Mig(), a.Re.Mag()
	return newBox(Interval{Product(least-a.Height, least+a.Height), most * most}, 2*Product(most, a.Height),
		Interval{a.Modulus.Lo * a.Modulus.Lo, a.Modulus.Hi * a.Modulus.Hi})
}

// Power encloses aᵖ on the branch that is real for positive a. If the phase winds, the modulus is
// still right on whichever branch the continuation takes.
func (a Box) Power(p float64) Box {
	raise := func(v float64) float64 { return math.Pow(v, p) }
	return sector(a.Modulus.Image(raise), math.Abs(p)*a.angle())
}

// IntegerPower encloses aⁿ for a whole n ≥ 2.
func (a Box) IntegerPower(n float64) Box {
	switch {
	case n == 2:
		return a.Square()
	case a.Re.Hi < 0 && realmath.IsEven(n):
		return a.Neg().Power(n)
	case a.Re.Hi < 0:
		return a.Neg().Power(n).Neg()
	}
	return a.Power(n)
}

// Reciprocal encloses 1/a = conj(a)/|a|². The modulus of a must stay above 0.
func (a Box) Reciprocal() Box {
	modulus := Interval{1 / a.Modulus.Hi, 1 / a.Modulus.Lo}
	return newBox(a.Re.Mul(modulus).Mul(modulus), Product(Product(a.Height, modulus.Hi), modulus.Hi), modulus)
}

// Hypot encloses sqrt(a² + b²), scaled so that the squares stay in range.
func (a Box) Hypot(b Box) (r Box, analytic bool) {
	if a.Modulus.Hi == 0 {
		a, b = b, a
	}
	if b.Modulus.Hi == 0 {
		// This is ±a, which is analytic up to a zero at the end of the piece.
		if a.Re.Lo+a.Re.Hi < 0 {
			return a.Neg(), true
		}
		return a, true
	}
	scale := max(a.Modulus.Hi, b.Modulus.Hi)
	shrink := ConstantBox(1 / scale)
	sum := a.Mul(shrink).Square().Add(b.Mul(shrink).Square())
	return sum.Power(0.5).Mul(ConstantBox(scale)), sum.Modulus.Lo > 0
}

// sinusoid encloses sin z = sin a cosh b + i cos a sinh b, given the ranges of sin a and cos a; with the
// two exchanged it encloses cos z.
func sinusoid(sin, cos Interval, height float64) Box {
	sinh := math.Sinh(height)
	return newBox(sin.Mul(Interval{1, math.Hypot(1, sinh)}), Product(cos.Mag(), sinh),
		Interval{sin.Mig(), math.Hypot(sin.Mag(), sinh)})
}

// SinhCosh encloses sinh and cosh, using |sinh z|² = sinh² x + sin² y and |cosh z|² = sinh² x + cos² y.
func (a Box) SinhCosh() (sinh, cosh Box) {
	odd := Between(math.Sinh(a.Re.Lo), math.Sinh(a.Re.Hi)).Widened(0)
	even := Interval{math.Hypot(1, odd.Mig()), math.Hypot(1, odd.Mag())}
	sin, cos := Interval{0, a.Height}.SinCos()
	sinh = newBox(odd.Mul(cos), Product(even.Hi, sin.Mag()),
		Interval{odd.Mig(), math.Hypot(odd.Mag(), sin.Mag())})
	cosh = newBox(even.Mul(cos), Product(odd.Mag(), sin.Mag()),
		Interval{math.Hypot(odd.Mig(), cos.Mig()), even.Hi})
	return sinh, cosh
}

// Log encloses log a. The modulus of a must stay above 0.
func (a Box) Log() Box {
	re := Interval{realmath.Log(a.Modulus.Lo), realmath.Log(a.Modulus.Hi)}
	// Where the phase winds, it is the harmonic conjugate of the real part, and varies about as much.
	return Rectangle(re, min(a.angle(), math.Pi+re.Width()))
}

// AvoidsBranchPoint reports whether a root or a logarithm is analytic on a: the box excludes 0, and is
// not wholly in the left half-plane.
func (a Box) AvoidsBranchPoint() bool { return a.Modulus.Lo > 0 && a.Re.Hi > 0 }

// Exp encloses eᵃ.
func (a Box) Exp() Box { return sector(Interval{math.Exp(a.Re.Lo), math.Exp(a.Re.Hi)}, a.Height) }

// Sin encloses sin a.
func (a Box) Sin() Box {
	sin, cos := a.Re.SinCos()
	return sinusoid(sin, cos, a.Height)
}

// Cos encloses cos a.
func (a Box) Cos() Box {
	sin, cos := a.Re.SinCos()
	return sinusoid(cos, sin, a.Height)
}
