package reference

import (
	"errors"
	"math"
	"math/cmplx"
)

// Contour is a closed curve, run anticlockwise as t goes from 0 to 1.
type Contour func(t float64) complex128

// Circle returns the boundary of a disc.
func Circle(center complex128, radius float64) Contour {
	return func(t float64) complex128 { return center + cmplx.Rect(radius, 2*math.Pi*t) }
}

// Box returns the boundary of the rectangle re × im.
func Box(re, im [2]float64) Contour {
	corners := [...]complex128{complex(re[0], im[0]), complex(re[1], im[0]), complex(re[1], im[1]), complex(re[0], im[1])}
	return func(t float64) complex128 {
		side, along := math.Modf(4 * t)
		from, to := corners[int(side)%4], corners[(int(side)+1)%4]
		return from + (to-from)*complex(along, 0)
	}
}

const (
	// firstArcs puts a cut on each corner of a box, and gives a polynomial of degree 32 that has its
	// zeros well inside a circle less than a radian on each arc.
	firstArcs = 256
	// Over half an arc, neither log Φ nor the sum of the layers' exponents may change by more than
	// maxChange. The first bound sees a zero beside the arc, since even a double one, whose whole
	// turn leaves no trace in arg Φ, dents |Φ|. The second bounds the turning away from the zeros.
	maxChange = 0.5
	// shortestArc leaves t a few bits to halve.
	shortestArc = 0x1p-48
)

var errZeroOnContour = errors.New("the contour meets a zero")

// Winding counts the zeros of Φ inside a contour by the argument principle, for constant layers.
// It works in float64, so the contour must stay clear of the rounding error of every zero.
func (p Problem) Winding(c Contour) (int, error) { return Network{Problem: p}.Winding(c) }

// sampler evaluates Φ at a point of a closed contour.
type sampler func(t float64) sample

func (at sampler) winding() (int, error) {
	angle := 0.0
	for k := range firstArcs {
		turn, err := at.turn(at(float64(k)/firstArcs), at(float64(k+1)/firstArcs))
		if err != nil {
			return 0, err
		}
		angle += turn
	}
	return int(math.Round(angle / (2 * math.Pi))), nil
}

// turn returns the change of arg Φ between two samples of a contour.
func (at sampler) turn(from, to sample) (float64, error) {
	middle := at((from.t + to.t) / 2)
	first, shortFirst := from.stepTo(middle)
	second, shortSecond := middle.stepTo(to)
	if shortFirst && shortSecond {
		return first + second, nil
	}
	if to.t-from.t < shortestArc {
		return 0, errZeroOnContour
	}
	first, err := at.turn(from, middle)
	if err != nil {
		return 0, err
	}
	second, err = at.turn(middle, to)
	return first + second, err
}

// sample holds log Φ at a point of a contour, and the exponent h √((q - λ r)/p) of each layer.
type sample struct {
	t         float64
	log       complex128
	exponents []complex128
}

// stepTo returns the change of arg Φ, and whether the step is short enough to trust it.
func (s sample) stepTo(next sample) (angle float64, short bool) {
	drift := 0.0
	for k, w := range s.exponents {
		drift += min(cmplx.Abs(next.exponents[k]-w), cmplx.Abs(next.exponents[k]+w)) // Φ is even in w
	}
	angle = math.Remainder(imag(next.log-s.log), 2*math.Pi)
	return angle, drift <= maxChange && math.Hypot(real(next.log-s.log), angle) <= maxChange
}

// Transfer returns the matrix that carries (u, pu') over a constant layer, in float64, as eʷ m with
// re w ≥ 0, so that nothing overflows.
func (l Layer) Transfer(lambda complex128) (m Matrix, w complex128) {
	// Below smallExponent, 1 - e⁻²ʷ would lose more than a few bits.
	const smallExponent = 0.1
	stiffness, q, r, ok := l.Constants()
	if !ok {
		panic("reference: a transfer matrix in float64 needs a constant layer")
	}
	h, v := complex(l.To-l.From, 0), q-lambda*r
	w = h * cmplx.Sqrt(v/stiffness)
	decay := cmplx.Exp(-2 * w)
	cosh, sinhc := (1+decay)/2, (1-decay)/(2*w)
	if w == 0 {
		sinhc = 1
	} else if cmplx.Abs(w) < smallExponent {
		sinhc = cmplx.Exp(-w) * cmplx.Sinh(w) / w
	}
	return Matrix{{cosh, sinhc * h / stiffness}, {sinhc * h * v, cosh}}, w
}

func roundedHorner(coefficients []complex128, lambda complex128) (sum complex128) {
	for k := len(coefficients) - 1; k >= 0; k-- {
		sum = sum*lambda + coefficients[k]
	}
	return sum
}
