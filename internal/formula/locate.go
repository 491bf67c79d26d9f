package formula

import "math"

// maxRefinements caps the iterations that place one point. Halving alone needs at most 64, and
// Newton's method is allowed only steps that shrink as fast.
const maxRefinements = 200

// solveAffine finds the crossings of a x + b in closed form.
func (s *scanner) solveAffine() error {
	origin := s.precise(0)
	slope, intercept := origin.slope, origin.value
	if slope == 0 || !isFinite(slope) || !isFinite(intercept.hi) {
		return nil
	}
	first, last := s.levels.within(between(slope*s.lo+intercept.hi, slope*s.hi+intercept.hi))
	if first > last {
		return nil
	}
	const atEnds = 2 // crossings that may be the ends of the interval
	if !(last-first < float64(s.room-len(s.cuts))+atEnds) {
		return tooManyBreaks(s.limit)
	}
	// A level that the expression is within rounding of, at an end or at 0, is met there.
	isAt := func(x float64, level wide) bool { return isFinite(x) && s.sample(x).value.holds(level.hi) }
	for k := 0.0; k <= last-first; k++ {
		level := s.levels.at(first + k)
		if (k == 0 || k == last-first) && (isAt(s.lo, level) || isAt(s.hi, level)) {
			continue
		}
		x := 0.0
		if rise := level.sub(intercept).hi; math.Abs(rise) > epsilon*math.Abs(intercept.hi) {
			x = rise / slope
			x -= s.precise(x).value.sub(level).hi / slope
		}
		s.cut(x)
		if err := s.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// locate returns the point of a contact.
func (s *scanner) locate(c *contact, level wide) float64 {
	a, b := c.from.x, c.to.x
	if a <= 0 && 0 <= b && s.sample(0).value.holds(level.hi) {
		return 0
	}
	before, after := c.from.value.side(level.hi), c.to.value.side(level.hi)
	if before*after < 0 {
		return s.crossing(a, b, level, float64(after))
	}
	if before*after > 0 {
		return s.turningPoint(c, level, float64(after))
	}
	// An end of the contact is itself within rounding of the level.
	left, right := s.precise(a), s.precise(b)
	if left.slope != 0 && right.slope != 0 && (left.slope < 0) != (right.slope < 0) {
		return s.turningPoint(c, level, math.Copysign(1, right.slope))
	}
	return s.crossing(a, b, level, math.Copysign(1, right.value.sub(left.value).hi))
}

// crossing returns the float nearest to where the expression passes level in [a, b], rising for a
// direction of 1 and falling for -1: Newton's method, kept inside a shrinking bracket.
func (s *scanner) crossing(a, b float64, level wide, direction float64) float64 {
	x, lastStep := middle(a, b), math.Inf(1)
	if n := len(s.cuts); n > 0 && a < s.cuts[n-1] && s.cuts[n-1] < b {
		x = s.cuts[n-1] // of the neighbouring level
	}
	for range maxRefinements {
		t := s.precise(x)
		residual := t.value.sub(level).hi
		next := x - residual/t.slope
		if residual == 0 || next == x && isFinite(t.slope) {
			return x
		}
		if residual*direction < 0 {
			a = x
		} else {
			b = x
		}
		// Across many binades a step that merely halves x is no progress.
		step := math.Abs(next - x)
		if !(a < next && next < b) || step > lastStep/2 || !isNarrow(a, b) && step > math.Abs(x)/narrowRatio {
			next = middle(a, b)
			step = math.Inf(1)
		}
		if next == a || next == b {
			break
		}
		x, lastStep = next, step
	}
	if math.Abs(s.precise(a).value.sub(level).hi) < math.Abs(s.precise(b).value.sub(level).hi) {
		return a
	}
	return b
}

// turningPoint returns the minimum (direction 1) or the maximum (-1) of a contact that touches its
// level. The value is flat there, but the derivative has a simple zero.
func (s *scanner) turningPoint(c *contact, level wide, direction float64) float64 {
	a, b := c.from.x, c.to.x
	for range maxRefinements {
		x := middle(a, b)
		if x == a || x == b {
			break
		}
		slope := s.precise(x).slope * direction
		if slope == 0 || math.IsNaN(slope) {
			if !s.sample(x).isClearOf(level.hi) {
				return x
			}
			slope = x - c.inner // the slope has underflowed, far from the level
		}
		if slope < 0 {
			a = x
		} else {
			b = x
		}
	}
	// At a corner, as of a modulus, the slopes are opposite and only the values tell which is nearer.
	left, right := s.precise(a), s.precise(b)
	offLeft, offRight := math.Abs(left.slope), math.Abs(right.slope)
	if math.Abs(offLeft-offRight) < 1e-6*offRight {
		offLeft, offRight = math.Abs(left.value.sub(level).hi), math.Abs(right.value.sub(level).hi)
	}
	if offLeft < offRight {
		return a
	}
	return b
}
