package formula

import "math"

// interval is the set of reals from lo to hi. NaN ends make it empty: the value of a function outside
// its domain.
type interval struct{ lo, hi float64 }

var (
	everything = interval{math.Inf(-1), math.Inf(1)}
	nothing    = interval{math.NaN(), math.NaN()}
)

func point(v float64) interval { return interval{v, v} }

func between(u, v float64) interval { return interval{min(u, v), max(u, v)} }

// times is the product in which 0 outweighs an infinity.
func times(u, v float64) float64 {
	if u == 0 || v == 0 {
		return 0
	}
	return u * v
}

func (a interval) isEmpty() bool { return !(a.lo <= a.hi) }

func (a interval) isBounded() bool { return isFinite(a.lo) && isFinite(a.hi) }

func (a interval) holds(v float64) bool { return a.lo <= v && v <= a.hi }

func (a interval) width() float64 { return a.hi - a.lo }

// largest and smallest return the extremes of the absolute value.
func (a interval) largest() float64 { return max(-a.lo, a.hi) }

func (a interval) smallest() float64 { return max(a.lo, -a.hi, 0) }

// side returns -1 or 1 if all of a is below or above level, and otherwise 0.
func (a interval) side(level float64) int {
	switch {
	case a.hi < level:
		return -1
	case a.lo > level:
		return 1
	}
	return 0
}

func (a interval) hull(b interval) interval { return interval{min(a.lo, b.lo), max(a.hi, b.hi)} }

func (a interval) meet(b interval) interval { return interval{max(a.lo, b.lo), min(a.hi, b.hi)} }

// widened moves the ends out by a relative error. An end that has overflowed inwards is brought back
// to a finite number, so that no sum of intervals meets inf - inf.
func (a interval) widened(relative float64) interval {
	lo, hi := min(a.lo, math.MaxFloat64), max(a.hi, -math.MaxFloat64)
	return interval{lo - times(relative, math.Abs(lo)), hi + times(relative, math.Abs(hi))}
}

func (a interval) neg() interval { return interval{-a.hi, -a.lo} }

func (a interval) add(b interval) interval { return interval{a.lo + b.lo, a.hi + b.hi} }

func (a interval) sub(b interval) interval { return interval{a.lo - b.hi, a.hi - b.lo} }

func (a interval) mul(b interval) interval {
	p, q, r, s := times(a.lo, b.lo), times(a.lo, b.hi), times(a.hi, b.lo), times(a.hi, b.hi)
	return interval{min(p, q, r, s, math.MaxFloat64), max(p, q, r, s, -math.MaxFloat64)}
}

func (a interval) div(b interval) interval {
	if b.lo < 0 && b.hi <= 0 {
		a, b = a.neg(), b.neg()
	}
	if b.lo < 0 || b.hi == 0 {
		return everything
	}
	near, far := math.Abs(b.lo), b.hi
	lo, hi := a.lo/far, a.hi/far
	if a.lo < 0 {
		lo = a.lo / near
	}
	if a.hi > 0 {
		hi = a.hi / near
	}
	return interval{min(lo, math.MaxFloat64), max(hi, -math.MaxFloat64)}
}

// image returns the range over a of a function that is monotone on each side of 0.
func (a interval) image(f func(float64) float64) interval {
	result := point(f(a.lo))
	if a.hi != a.lo {
		result = result.hull(point(f(a.hi)))
	}
	if a.lo < 0 && 0 < a.hi {
		result = result.hull(point(f(0)))
	}
	return result
}

// sincos returns the ranges of the sine and the cosine.
func (a interval) sincos() (sin, cos interval) {
	if !(a.width() < math.Pi) {
		return interval{-1, 1}, interval{-1, 1}
	}
	// In less than half a period, each has an extremum only if the other changes sign.
	sinLo, cosLo := math.Sincos(a.lo)
	sinHi, cosHi := math.Sincos(a.hi)
	sin, cos = between(sinLo, sinHi), between(cosLo, cosHi)
	switch {
	case cosLo > 0 && cosHi < 0:
		sin.hi = 1
	case cosLo < 0 && cosHi > 0:
		sin.lo = -1
	}
	switch {
	case sinLo < 0 && sinHi > 0:
		cos.hi = 1
	case sinLo > 0 && sinHi < 0:
		cos.lo = -1
	}
	return sin, cos
}

// gammaPoleDistance returns the distance from a to the nearest of 0, -1, -2, …
func gammaPoleDistance(a interval) float64 {
	if a.lo > 0 {
		return a.lo
	}
	above := math.Ceil(a.lo)
	return max(0, min(above-a.hi, a.lo-(above-1)))
}

// gamma returns enclosures of Γ and of Γ'/Γ. Between poles log|Γ| is convex: it is largest at an
// end, and lies above its tangents.
func (a interval) gamma() (value, logSlope interval) {
	if !(gammaPoleDistance(a) > 0) {
		return everything, everything
	}
	left := math.Gamma(a.lo)
	value, logSlope = between(left, math.Gamma(a.hi)), between(digamma(a.lo), digamma(a.hi))
	if logSlope.holds(0) {
		value = value.hull(point(left * math.Exp(times(logSlope.lo, a.width()))))
	}
	return value, logSlope
}
