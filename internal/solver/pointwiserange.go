package solver

import (
	"math"

	"spps/internal/solver/paneltree"
)

// pointwiseRange bounds the numerical range without a solve. Where the conditions add no term to the quadratic form, μ(s) is at
// least the least value of Re V + s·Im V, for V = q/r in the orientation. That leaves out the kinetic energy, so it serves
// only wells that are wide enough for this to be small.
type pointwiseRange struct {
	profile *paneltree.Profile
	// sign turns q/r as given into V.
	sign float64
	// left bounds Re V, and bottom is the V at which that is least. The rows are expected within width of left.
	left, width float64
	bottom      complex128
}

// spareHalfWaves is the phase over π by which a cover is to pass its last row. Tuned: eigenvalue n has between n and n + 1 half
// waves, and this is no simple fraction, so that the side of the cover misses the next.
const spareHalfWaves = 0.83

// newPointwiseRange returns the bounds for counting a number of rows, or nil if they do not hold or would be loose.
func (s *preparedProblem) newPointwiseRange(o orientation, m *paneltree.Tree[complex128], rows int) *pointwiseRange {
	for _, b := range s.boundaries {
		if b.U.Degree() >= 0 && b.V.Degree() >= 0 || max(b.U.Degree(), b.V.Degree()) > 0 {
			return nil
		}
	}
	if c := s.coupling; c != nil && (!c.unitGain || c.matrix[1] != 0 || c.matrix[2] != 0) {
		return nil
	}
	p := &pointwiseRange{profile: paneltree.NewProfile(m), sign: o.lambda}
	if p.profile == nil {
		return nil
	}
	upright := p.tilt(0)
	p.bottom = complex(p.sign, 0) * p.profile.Lowest(upright)
	lowest := real(p.bottom)
	right := p.profile.Level(upright, (float64(rows)+spareHalfWaves)*math.Pi, lowest, lowest+m.Scale())
	// The lower half of the way to the last row must hold a state.
	if p.width = right - lowest; !(p.width > boundAccuracy*math.Abs(lowest) && p.profile.Phase(upright, lowest+p.width/2) > math.Pi/2) {
		return nil
	}
	var ok bool
	if p.left, ok = p.profile.Floor(upright, p.width); !ok || !(lowest-p.left < p.width) {
		return nil
	}
	return p
}

// tilt returns the factor of q/r whose product has the real part Re V + slope·Im V.
func (p *pointwiseRange) tilt(slope float64) complex128 { return complex(p.sign, -p.sign*slope) }

// height is numericalRange.height, given the steepest slope that would be solved for. It reports whether there is a bound, and
// one as tight as would end the search among those solves.
func (p *pointwiseRange) height(sign, right, steepest float64) (height float64, tight bool) {
	// The bound is a convex function of 1/slope, so it has one minimum. Slopes are doubled or halved up to so many
	// times, for as long as it gains this share of the width. Both are tuned.
	const steps, leastGain = 12, 0.02
	rough := func(slope float64) float64 {
		tilt := p.tilt(sign * slope)
		return (right - real(tilt*p.profile.Lowest(tilt))) / slope
	}
	slope, width := steepest, right-p.left
	height = rough(slope)
	for _, factor := range [...]float64{2, 0.5} {
		for range steps {
			next := rough(factor * slope)
			if !(next < height-leastGain*width/steepest) {
				break
			}
			slope, height = factor*slope, next
		}
		if slope != steepest {
			break
		}
	}
	loosest := slopeStep*width/steepest - sign*imag(p.bottom)
	if !(height <= loosest) {
		return 0, false
	}
	floor, ok := p.profile.Floor(p.tilt(sign*slope), p.width)
	height = (right - floor) / slope
	return height, ok && height <= loosest
}

// aim is the Aim of a zeros.Ranking. It counts by the phase of the problem with Re V, in the proportion that the last cover showed.
func (p *pointwiseRange) aim(wanted int, reach float64, counted int) float64 {
	phase := (float64(wanted) + spareHalfWaves) * math.Pi
	if counted > 0 {
		// On average a count is half a wave short of the phase.
		phase *= max(p.profile.Phase(p.tilt(0), reach)/((float64(counted)+0.5)*math.Pi), 1)
	}
	return p.profile.Level(p.tilt(0), phase, p.left, p.left+p.width)
}
