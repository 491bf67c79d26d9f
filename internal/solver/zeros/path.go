package zeros

import (
	"math"
	"slices"

	"spps/internal/num"
)

// A step of length h along a contour is accepted if it passes three tests. The bounds are tuned, each
// to lie well below the value that a missed turn of arg Φ would give.
const (
	// longestTurn bounds h·Rate, the change of any exponent in Φ, unless one term dominates. It must be below π.
	longestTurn = 2
	// sharpestBend bounds h·|Δg|, where g = Φ'/Φ. A zero beside the step makes that about 4 or more.
	sharpestBend = 1.5
	// largestMisfit bounds the difference between Δ log Φ and the trapezoidal rule for ∫ g dz.
	largestMisfit = 0.3
)

// point is a sample on a contour.
type point struct {
	z complex128
	// log is the principal logarithm of Φ, and g is Φ'/Φ.
	log, g complex128
	rate   float64
	// rise is the change of log Φ over the step that ends here, and verdict what is known of that step.
	rise    complex128
	verdict verdict
}

// verdict says which tests a step has passed.
type verdict uint8

const (
	untested verdict = iota
	// partOfAccepted need not pass the test of its turn again.
	partOfAccepted
	accepted
)

// path is a line from left to right, or from bottom to top.
type path []point

// argChange returns the change of the argument along a path whose steps were all accepted.
func (p path) argChange() (sum float64) {
	for k := 1; k < len(p); k++ {
		sum += imag(p[k].rise)
	}
	return sum
}

// moment returns ∫ (z - origin) Φ'/Φ dz, to fourth order in the steps.
func (p path) moment(origin complex128) (sum complex128) {
	// Derived: about the midpoint m of a step, ∫ (z - m) g dz = g'h³/12 + O(h⁵).
	const midpointDivisor = 12
	for i := 1; i < len(p); i++ {
		a, b := &p[i-1], &p[i]
		h := b.z - a.z
		sum += (a.z-origin+num.Scale(0.5, h))*b.rise + num.Scale(1.0/midpointDivisor, h*h*(b.g-a.g))
	}
	return sum
}

// setRise gives step k the change of log Φ that is nearest to the prediction, among those that differ by 2πi.
func (p path) setRise(k int) {
	a, b := &p[k-1], &p[k]
	b.rise = b.log - a.log
	b.rise += complex(0, 2*math.Pi*math.RoundToEven(imag(p.trapezoid(k)-b.rise)*(0.5/math.Pi)))
}

func (p path) trapezoid(k int) complex128 {
	return num.Scale(0.5, (p[k].z-p[k-1].z)*(p[k-1].g+p[k].g))
}

// length returns that of step k, which is parallel to an axis.
func (p path) length(k int) float64 { return num.Size(p[k].z - p[k-1].z) }

// measures returns the three quantities that are tested on step k.
func (p path) measures(k int) (turn, bend, misfit float64) {
	a, b, length := &p[k-1], &p[k], p.length(k)
	return length * max(a.rate, b.rate), length * num.Abs(b.g-a.g), num.Abs(b.rise - p.trapezoid(k))
}

// leastForDominance is the number of points on which dominance can be shown.
const leastForDominance = 4

// dominance returns the logarithm of the factor by which the greatest term of Φ exceeds the others at the ends of step k, or less.
//
// A second term of relative size ρ adds about 2ρ·Rate to g. It thus spoils the fit of log Φ by a polynomial, which is
// tested on the two triples of points that are nearest to the step. From an end to the middle of the step, log ρ grows by no
// more than h·Rate. If that is less than the dominance, the terms cannot cancel, and no zero lies beside the step.
func (p path) dominance(k int) float64 {
	if len(p) < leastForDominance {
		return 0
	}
	first := min(max(k-1, 1), len(p)-3)
	return -math.Log(max(p.roughness(first, k), p.roughness(first+1, k)))
}

// roughness returns how far log Φ at a point and its two neighbours is from a polynomial of degree 4, on the scale of step k.
// For equal steps it is the error of Simpson's rule for ∫ g dz.
func (p path) roughness(middle, k int) float64 {
	a, b, c := &p[middle-1], &p[middle], &p[middle+1]
	// The divided differences on the nodes a, a, b, b, c, c, in the unit of step k.
	h, unit := p[k].z-p[k-1].z, 1/p.length(k)
	left, right := unit*p.length(middle), unit*p.length(middle+1)
	overLeft, overRight, overBoth := 1/left, 1/right, 1/(left+right)
	ga, gb, gc, ab, bc := h*a.g, h*b.g, h*c.g, num.Scale(overLeft, b.rise), num.Scale(overRight, c.rise)
	aab, abb, bbc, bcc := num.Scale(overLeft, ab-ga), num.Scale(overLeft, gb-ab), num.Scale(overRight, bc-gb), num.Scale(overRight, gc-bc)
	aabb, abbc, bbcc := num.Scale(overLeft, abb-aab), num.Scale(overBoth, bbc-abb), num.Scale(overRight, bcc-bbc)
	// Derived: with this factor the g at the end of the longer step has the weight that it has in Simpson's rule, or more.
	const simpson = 3
	longer := max(left, right, 1)
	return num.Abs(aabb-2*abbc+bbcc) * longer * longer / simpson
}

// branchMismatch tells two values of arg Φ at one point apart. Derived: they differ by a multiple
// of 2π, so any bound between rounding and 2π would do.
const branchMismatch = 1

// cutStep returns the number of the step that holds a point on the path, and the two parts of that step.
func (p path) cutStep(at *point) (k int, parts [2]path) {
	k = 1 + max(slices.IndexFunc(p[1:], func(q point) bool { return real(q.z-at.z)+imag(q.z-at.z) > 0 }), 0)
	parts = [2]path{{p[k-1], *at}, {*at, p[k]}}
	parts[0][1].verdict, parts[1][1].verdict = partOfAccepted, partOfAccepted
	return k, parts
}

// cut returns the path on either side of a point, given the accepted parts of step k.
func (p path) cut(k int, parts []path) (before, after path, err error) {
	if math.Abs(parts[0].argChange()+parts[1].argChange()-imag(p[k].rise)) > branchMismatch {
		return nil, nil, ErrNoise // the two parts of the step disagree with the whole
	}
	return slices.Concat(p[:k-1], parts[0]), slices.Concat(parts[1], p[k+1:]), nil
}
