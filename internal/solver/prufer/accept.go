package prufer

import (
	"math"

	"spps/internal/num"
)

// From a good guess one Newton step is right to the last digit, and is taken without a check. A step of length h misses
// by c h², with the curvature c = |Θ″/(2Θ')|. That has a part of its own, about Θ'/π, and one of about 1/gap from the
// nearest neighbour. The gaps are known only afterwards: where one turns out to be small, the eigenvalue is found again
// with every step checked.

// All three are tuned.
const (
	// unmeasuredMargin multiplies both parts. It covers a matching node whose impedance is far from that of the solution.
	unmeasuredMargin = 512
	// Two probes whose slopes differ by less than the share steadySlope measure the first part. The margin is then
	// measuredMargin, and the second part stands for a neighbour too close for them to notice.
	steadySlope, measuredMargin = 1.0 / 8, 8
)

// miss bounds what a Newton step misses by: own + timesGap/gap.
type miss struct{ own, timesGap float64 }

// missOf returns that of the step from a probe. Unless before is nil, it is the probe that led to this one.
func missOf(p, before *probe) miss {
	step, margin, curvature := p.newton(), float64(unmeasuredMargin), p.slope/math.Pi
	if before != nil && before.nearest == p.nearest {
		if change := math.Abs(p.slope-before.slope) / p.slope; change < steadySlope {
			distance := p.lambda + step - before.lambda
			margin, curvature = measuredMargin, max(curvature, change/math.Abs(2*distance), math.Abs(distance-before.newton())/(distance*distance))
		}
	}
	return miss{margin * curvature * step * step, margin * step * step}
}

// affordable returns what a step to λ may miss by, given its rounding error. An eigenvalue far below the scale keeps
// the relative accuracy that its rounding allows.
func (s *Search) affordable(lambda, noise float64) float64 {
	return s.accuracy * min(s.errorScale(lambda), noise/num.Eps)
}

// within reports whether each part of a miss is below half a limit, if the gap is as expected.
func (m miss) within(limit, gap float64) bool { return 2*m.own < limit && 2*m.timesGap < limit*gap }

// accept sets the level if one Newton step from the probe gives eigenvalue n: the step must be within the noise, or
// afford to go unchecked. It corrects the probe's slope if the step is known to be too short, and returns the noise.
func (s *Search) accept(p *probe, n int, m miss, level *Level) (noise float64, accepted bool) {
	noise, stepFactor := s.pruferAngle.errorEstimate()
	// An eigenvalue at exactly 0 may have no noise at all, and would be chased down to underflow.
	noise += num.Eps * (0.5*math.Abs(p.lambda) + num.Eps*s.size(p.lambda))
	if stepFactor > 1 {
		p.slope, m.own = p.slope/stepFactor, math.Inf(1)
	}
	step := p.newton()
	switch length := math.Abs(step); {
	case p.nearest != n || !(math.Abs(p.residual) < linearAngle):
		return noise, false
	case length <= noise:
		*level = Level{Value: p.lambda + step, Error: noise + 0.5*length}
	case m.timesGap > 0 && m.within(s.affordable(p.lambda, noise), level.gap):
		*level = Level{Value: p.lambda + step, Error: noise + m.own, missTimesGap: m.timesGap}
	default:
		return noise, false
	}
	return noise, true
}

// ceiling is what is known of the gap above the last level that is asked for. A spare lane probes there.
type ceiling struct {
	// n is the index of that level, and height the distance above it at which to probe, or 0.
	n      int
	height float64
	// lambda is a value with no further eigenvalue below it, or -Inf.
	lambda float64
}

// ceilingShare is that height, as a share of the gap below the level. Tuned: the panels that serve the level then
// seldom need cutting.
const ceilingShare = 1.0 / 8

// withCeiling appends the probe above the last level to those of a round, if that is of use and costs nothing.
func (s *Search) withCeiling(lambdas []float64) []float64 {
	c, top := &s.ceiling, s.active[len(s.active)-1]
	if top.n != c.n || !(c.height > 0) || len(lambdas) >= s.lanes || s.totals.Continuum != nil || c.lambda > top.guess+c.height/2 {
		return lambdas
	}
	return append(lambdas, top.guess+c.height)
}

// readCeiling lets the last level take an unchecked step, if the probe in a lane shows a gap above it.
func (s *Search) readCeiling(lane int) {
	if p, top := &s.latest, s.active[len(s.active)-1]; s.read(lane, nil, p) == nil && p.below() <= top.n+1 {
		s.ceiling.lambda, top.level.gap = p.lambda, s.ceiling.height
	}
}

// gapAt returns a lower bound of the distance from one of the levels to any other, given the index of the first.
func (s *Search) gapAt(i, start int, levels []Level) float64 {
	below, above := levels[i].Value, s.ceiling.lambda
	switch {
	case i > 0:
		below = levels[i-1].Value
	case s.isLowest(start):
		below = math.Inf(-1)
	}
	if i+1 < len(levels) {
		above = levels[i+1].Value
	}
	return min(levels[i].Value-below, min(above, s.Edge())-levels[i].Value)
}

// isLowest reports whether no eigenvalue lies below that of index n.
func (s *Search) isLowest(n int) bool { return n == 0 && s.floor == nil }

// verifyUncheckedSteps adds to each error what an unchecked Newton step may have missed by, or finds the
// eigenvalue again if that is too much.
func (s *Search) verifyUncheckedSteps(start int, levels []Level) error {
	var doubtful []int
	for i := range levels {
		l := &levels[i]
		if l.missTimesGap == 0 {
			continue
		}
		gap := s.gapAt(i, start, levels)
		if missed := l.missTimesGap / gap; gap > 0 && missed <= s.affordable(l.Value, l.Error) {
			l.Error += missed
		} else {
			doubtful = append(doubtful, i)
		}
	}
	s.ceiling.height = 0
	for len(doubtful) > 0 || len(s.active) > 0 {
		if len(s.active) == 0 {
			s.probes = s.probes[:0]
			for first := doubtful[0]; len(doubtful) > 0 && len(s.active) < s.lanes && (doubtful[0] < first+s.lanes || levels[doubtful[0]].Value <= s.prepared); doubtful = doubtful[1:] {
				s.locate(start+doubtful[0], &levels[doubtful[0]])
			}
		}
		if err := s.round(); err != nil {
			return err
		}
	}
	return nil
}
