package reference

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
)

// Resolution bounds the error of a reference eigenvalue, relative to max(|λ|, scale). It is 2⁻¹⁶ of
// a float64's last place, and still far above the error of the Taylor steps.
const Resolution = 0x1p-68

const (
	// firstRadius is a few units in the last place: a good guess is bracketed at once.
	firstRadius = 0x1p-50
	// radiusGrowth and maxWidenings let a bad guess be 2³⁰ times the size of λ away.
	radiusGrowth = 16
	maxWidenings = 20
	// maxIterations allows for one halving in three steps, from the widest bracket to the narrowest.
	maxIterations = 500
	// closedFormGain is how far below the scale the spare bits of closed forms keep Resolution
	// relative to |λ|. A solver may claim that much for the slow mode of a heavy mass.
	closedFormGain = 0x1p-64
)

var errNoConvergence = errors.New("the reference iteration did not converge")

// Uncertainty bounds the error of a value that Eigenvalue returned.
func (p Problem) Uncertainty(lambda Number) float64 {
	return Resolution * max(lambda.Abs(), p.leastSize())
}

// leastSize is the |λ| below which Resolution is absolute.
func (p Problem) leastSize() float64 {
	for _, l := range p.Layers {
		if _, _, _, ok := l.Constants(); !ok {
			return p.Scale()
		}
	}
	return closedFormGain * p.Scale()
}

// Eigenvalue returns the eigenvalue of the given index, for a problem that Count accepts. The guess
// bears on the time taken alone: the result lies in a bracket across which the count passes index.
func (p Problem) Eigenvalue(index int, guess float64) (Number, error) {
	least := p.leastSize()
	lo, hi, err := p.bracket(index, Real(guess), max(math.Abs(guess), p.Scale()))
	if err != nil {
		return zero, err
	}
	for iteration := range maxIterations {
		width := hi.lambda.Sub(lo.lambda)
		tolerance := Resolution * max(min(lo.lambda.Abs(), hi.lambda.Abs()), least)
		if width.Float() <= tolerance {
			return lo.lambda.Add(width.Mul(Real(0.5))), nil
		}
		// False position finds an isolated zero, and the margin then closes the bracket from the
		// far side. Halving separates a cluster, and is the safeguard on every third step.
		fraction := Real(0.5)
		if hi.count-lo.count == 1 && lo.phi.sign() != hi.phi.sign() && iteration%3 != 2 {
			fraction = clamp(lo.phi.Quo(lo.phi.Sub(hi.phi)), tolerance/2/width.Float())
		}
		if inside := p.probe(lo.lambda.Add(width.Mul(fraction))); inside.count <= index {
			lo = inside
		} else {
			hi = inside
		}
	}
	return zero, errNoConvergence
}

// clamp keeps a fraction at least margin away from 0 and from 1.
func clamp(fraction Number, margin float64) Number {
	switch {
	case fraction.Float() < margin:
		return Real(margin)
	case one.Sub(fraction).Float() < margin:
		return one.Sub(Real(margin))
	}
	return fraction
}

// bracket widens an interval about the guess until it holds the eigenvalue of the given index.
func (p Problem) bracket(index int, guess Number, size float64) (lo, hi probe, err error) {
	radius := firstRadius * size
	lo, hi = p.probe(guess.Sub(Real(radius))), p.probe(guess.Add(Real(radius)))
	for range maxWidenings {
		radius *= radiusGrowth
		switch {
		case lo.count > index:
			lo, hi = p.probe(guess.Sub(Real(radius))), lo
		case hi.count <= index:
			lo, hi = hi, p.probe(guess.Add(Real(radius)))
		default:
			return lo, hi, nil
		}
	}
	return lo, hi, fmt.Errorf("eigenvalue %d is nowhere near %v", index, guess)
}

// Polish returns the simple zero of Φ beside the guess, to Resolution × max(|guess|, scale), by
// the secant method. Constants, conditions and the guess may be complex; no index is proved.
func (p Problem) Polish(guess complex128, scale float64) (Number, error) {
	size := max(cmplx.Abs(guess), scale)
	return secant(p.Characteristic, Complex(guess).Add(Real(firstRadius*size)), Complex(guess), size)
}

// Zeros returns the simple zero of Φ beside each guess, for constant layers. Each search divides Φ
// by the zeros found close by, so none is found twice: a guess that repeats another ends on the
// other member of a close pair if there is one, and else far away or in an error.
func (p Problem) Zeros(guesses []complex128, scale float64) ([]Number, error) {
	return zerosOf(p.Characteristic, guesses, scale)
}

func zerosOf(characteristic func(Number) Number, guesses []complex128, scale float64) ([]Number, error) {
	// A zero further off than closeBy, relative, does not draw a good guess to itself.
	const closeBy = 1e-3
	var zeros []Number
	for _, guess := range guesses {
		size := max(cmplx.Abs(guess), scale)
		deflated := func(lambda Number) Number {
			phi := characteristic(lambda)
			for _, z := range zeros {
				if z.Distance(guess) < closeBy*size {
					phi = phi.Quo(lambda.Sub(z))
				}
			}
			return phi
		}
		// The start is off the guess, which may be a zero already divided out, and off both axes,
		// along which the iteration for a symmetric pair would be trapped.
		offset := Complex(complex(0.6*firstRadius*size, 0.8*firstRadius*size))
		first := Complex(guess).Add(offset)
		z, err := secant(deflated, first.Add(offset), first, size)
		if err != nil {
			return nil, fmt.Errorf("beside %v: %w", guess, err)
		}
		zeros = append(zeros, z)
	}
	return zeros, nil
}

// secant iterates from two points to a zero of f, until a step is below Resolution × size.
func secant(f func(Number) Number, previous, lambda Number, size float64) (Number, error) {
	// An iterate this many sizes from the last has left the zero that it was meant for.
	const runaway = 16
	previousValue := f(previous)
	for range maxIterations {
		value := f(lambda)
		rise := value.Sub(previousValue)
		if rise.isZero() {
			break
		}
		correction := value.Mul(lambda.Sub(previous)).Quo(rise)
		previous, previousValue, lambda = lambda, value, lambda.Sub(correction)
		if correction.Abs() <= Resolution*size {
			return lambda, nil
		}
		if correction.Abs() > runaway*size {
			break
		}
	}
	return zero, errNoConvergence
}
