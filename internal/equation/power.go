package equation

import (
	"math"
	"math/cmplx"

	"spps/internal/num"
	"spps/internal/solver"
	"spps/internal/solver/zeros"
)

// power is the k of s = λ^k. Its methods take values and sets of λ to those of s, and back.
type power int

// of returns λ^k.
func (k power) of(lambda complex128) complex128 {
	s := complex(1, 0)
	for range max(k, -k) {
		s *= lambda
	}
	if k < 0 {
		return 1 / s
	}
	return s
}

// root returns the λ whose argument lies in (-π/|k|, π/|k|].
func (k power) root(s complex128) complex128 {
	if k < 0 {
		s, k = 1/s, -k
	}
	// A zero must not put s below the negative axis by its sign.
	if imag(s) == 0 {
		s = complex(real(s), 0)
	}
	switch {
	case k == 1 || s == 0:
		return s
	case k == 2:
		return cmplx.Sqrt(s)
	}
	// One step of Newton's method removes the error that the rounding of 1/k leaves.
	lambda := cmplx.Rect(math.Pow(cmplx.Abs(s), 1/float64(k)), cmplx.Phase(s)/float64(k))
	return lambda + num.Scale(1/float64(k), lambda*(s/k.of(lambda)-1))
}

// rootRoundings bounds the relative error of root, in units of num.Eps. Derived: a complex division and a
// complex square root, or the products of Newton's step divided by k.
const rootRoundings = 2

// row returns the row of λ for one of s, or false if λ is infinite as far as the error can tell.
func (k power) row(of solver.Eigenvalue) (solver.Eigenvalue, bool) {
	s, doubt := of.Value, of.Error
	if real(s) < 0 && imag(s) != 0 && math.Abs(imag(s)) <= doubt {
		s, doubt = complex(real(s), 0), doubt+math.Abs(imag(s))
	}
	size := cmplx.Abs(s)
	if size <= doubt {
		of.Value, of.Error = 0, math.Pow(size+doubt, 1/float64(k))
		return of, k > 0
	}
	// Of all points within the doubt, the one nearest to 0 moves the root most.
	of.Value = k.root(s)
	of.Error = cmplx.Abs(of.Value) * (math.Abs(math.Expm1(math.Log1p(-doubt/size)/float64(k))) + rootRoundings*num.Eps)
	return of, true
}

// interval returns a range of s that holds the power of every root in a range of λ, or false if no root lies there.
func (k power) interval(ends [2]float64) ([2]float64, bool) {
	if k != -1 {
		ends[0] = max(ends[0], 0)
	}
	switch {
	case ends[1] < ends[0], k < 0 && ends[0] == 0 && ends[1] == 0:
		return ends, false
	case ends[0] < 0 && ends[1] > 0:
		return [2]float64{math.Inf(-1), math.Inf(1)}, true
	case ends[1] == 0 && k < 0:
		ends[1] = math.Copysign(0, -1)
	}
	a, b := math.Pow(ends[0], float64(k)), math.Pow(ends[1], float64(k))
	return [2]float64{min(a, b), max(a, b)}, true
}

// box is a closed rectangle.
type box struct{ re, im [2]float64 }

var emptyBox = box{[2]float64{math.Inf(1), math.Inf(-1)}, [2]float64{math.Inf(1), math.Inf(-1)}}

// with returns the smallest box that also holds z.
func (b box) with(z complex128) box {
	return box{[2]float64{min(b.re[0], real(z)), max(b.re[1], real(z))}, [2]float64{min(b.im[0], imag(z)), max(b.im[1], imag(z))}}
}

// sector holds the points whose modulus and argument lie in two closed ranges.
type sector struct{ radius, angle [2]float64 }

// sectors yields one that holds each part of the box within a quadrant. The negative axis counts as above 0.
func (b box) sectors(yield func(sector) bool) {
	for _, sign := range [...][2]float64{{1, 1}, {-1, 1}, {1, -1}, {-1, -1}} {
		// The part is mirrored into the first quadrant.
		x0, x1 := max(0, min(sign[0]*b.re[0], sign[0]*b.re[1])), max(sign[0]*b.re[0], sign[0]*b.re[1])
		y0, y1 := max(0, min(sign[1]*b.im[0], sign[1]*b.im[1])), max(sign[1]*b.im[0], sign[1]*b.im[1])
		if x1 < 0 || y1 < 0 || sign[0] < 0 && x1 == 0 || sign[1] < 0 && y1 == 0 {
			continue
		}
		from, to := sign[1]*math.Atan2(y0, sign[0]*x1), sign[1]*math.Atan2(math.Abs(y1), sign[0]*x0)
		if !yield(sector{[2]float64{math.Hypot(x0, y0), math.Hypot(x1, y1)}, [2]float64{min(from, to), max(from, to)}}) {
			return
		}
	}
}

// addPower returns the smallest box that also holds z^exponent for every z in the sector.
func (b box) addPower(of sector, exponent float64) box {
	from, to := min(exponent*of.angle[0], exponent*of.angle[1]), max(exponent*of.angle[0], exponent*of.angle[1])
	for _, radius := range of.radius {
		// An infinite radius would make NaN on an axis.
		radius = min(math.Pow(radius, exponent), math.MaxFloat64)
		b = b.with(cmplx.Rect(radius, from)).with(cmplx.Rect(radius, to))
		for quarter := math.Ceil(from / (math.Pi / 2)); quarter*math.Pi/2 < to; quarter++ {
			b = b.with(cmplx.Rect(radius, quarter*math.Pi/2))
		}
	}
	return b
}

// meets reports whether a box comes within rounding of a region.
func (b box) meets(region *solver.Region) bool {
	slack := polarRoundings * num.Eps * max(-b.re[0], b.re[1], -b.im[0], b.im[1])
	if region.Radius > 0 {
		x, y := real(region.Center), imag(region.Center)
		return math.Hypot(max(b.re[0]-x, 0, x-b.re[1]), max(b.im[0]-y, 0, y-b.im[1])) <= region.Radius+slack
	}
	return b.re[0]-slack <= region.Re[1] && b.re[1]+slack >= region.Re[0] && b.im[0]-slack <= region.Im[1] && b.im[1]+slack >= region.Im[0]
}

const (
	// polarRoundings covers the relative error of a power in polar form. Derived: the rounded exponent costs
	// up to the logarithm of the largest number, 710.
	polarRoundings = 1024
	// quarterSegments is the number of segments in a quarter of a region's boundary. Tuned: the bounds of
	// its image are then within a few per cent.
	quarterSegments = 16
)

// boundary returns point j of those that divide a region's boundary. Between two, it is monotone in both parts.
func boundary(region *solver.Region, j int) complex128 {
	if region.Radius > 0 {
		return region.Center + cmplx.Rect(region.Radius, math.Pi/2*float64(j)/quarterSegments)
	}
	re, im := region.Re, region.Im
	corners := [...]complex128{complex(re[0], im[0]), complex(re[1], im[0]), complex(re[1], im[1]), complex(re[0], im[1])}
	side, t := j/quarterSegments, float64(j%quarterSegments)/quarterSegments
	from, to := corners[side%len(corners)], corners[(side+1)%len(corners)]
	return from + num.Scale(t, to-from)
}

// region returns a region of s that holds the power of every root in a region of λ, or false if no root lies
// there. For k < 0 the region must not hold 0.
//
// The parts of an analytic function are greatest on the boundary. That of the roots in the region is part of
// the region's own, and parts of the two rays that go to the negative axis, which end on it or at 0.
func (k power) region(of solver.Region) (solver.Region, bool) {
	bounds, widest := emptyBox, math.Pi/math.Abs(float64(k))*(1+polarRoundings*num.Eps)
	if of.Contains(solver.Eigenvalue{}) {
		bounds = bounds.with(0)
	}
	for j := range 4 * quarterSegments {
		for part := range emptyBox.with(boundary(&of, j)).with(boundary(&of, j+1)).sectors {
			if part.angle = [2]float64{max(part.angle[0], -widest), min(part.angle[1], widest)}; part.angle[0] <= part.angle[1] {
				bounds = bounds.addPower(part, float64(k))
			}
		}
	}
	return solver.Region{Re: bounds.re, Im: bounds.im, Meets: func(lo, hi complex128) bool {
		part := emptyBox.with(lo).with(hi)
		if k < 0 {
			// 1/s has the argument of the conjugate of s, and the reciprocal of its modulus.
			part.im = [2]float64{-part.im[1], -part.im[0]}
		}
		for s := range part.sectors {
			if k < 0 {
				s.radius = [2]float64{1 / s.radius[1], 1 / s.radius[0]}
			}
			if emptyBox.addPower(s, 1/math.Abs(float64(k))).meets(&of) {
				return true
			}
		}
		return false
	}}, bounds != emptyBox
}

// image returns a rectangle that holds the power of every root in one of λ, or false if there is no such root or
// no such rectangle.
func (k power) image(r zeros.Rect) (zeros.Rect, bool) {
	if k == 1 || k < 0 && r.Nearest(0) == 0 {
		return r, k == 1
	}
	inS, found := k.region(solver.Region{Re: [2]float64{real(r.Lo), real(r.Hi)}, Im: [2]float64{imag(r.Lo), imag(r.Hi)}})
	return zeros.Rect{Lo: complex(inS.Re[0], inS.Im[0]), Hi: complex(inS.Re[1], inS.Im[1])}, found
}
