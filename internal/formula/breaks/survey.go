package breaks

import (
	"math"

	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
	"spps/internal/formula/interval"
)

// Settling a subinterval by samples, where terms cancel or overflow and no enclosure keeps away from 0.
//
// Samples prove nothing, so they serve only for the zeros of a whole coefficient, of a divisor and under a
// root or a logarithm. No branch depends on those, and the mesher's own bounds find any singular point that
// was missed. They never serve for a condition, whose missed zeros would be jumps that nobody sees.

const (
	// samplesAskedAfter is how many enclosures may pass without a point before samples are asked. Tuned: a
	// millisecond or two, and several times what a formula takes whose terms do not cancel.
	samplesAskedAfter = 1500

	// samplesBelievedAfter is how many enclosures may pass without a point before samples are believed even though
	// some operation may be much steeper between them (tuned).
	samplesBelievedAfter = 3 * samplesAskedAfter

	// surveyCells is the number of equal parts into which samples divide a narrow subinterval (tuned).
	surveyCells = 8

	// maxSignlessRatio is the largest ratio of the ends of a subinterval that is settled by its ends alone, where
	// float64 shows nothing. Tuned: raised precision is dear, and this takes twenty samples from 1/farthest
	// to farthest.
	maxSignlessRatio = 1e10

	// accurateCost is the number of enclosures for which an accurate sample counts in the budget (tuned).
	accurateCost = 200

	// rememberedSamples is how many of the latest accurate samples are looked up. Derived: the right ends of
	// all 64 levels of bisection.
	rememberedSamples = 64

	// minFallReach is the least relative distance from a point at which a fall towards it is sought. Tuned:
	// hundreds of times the error with which a zero is placed.
	minFallReach = 1e-13

	// maxTouchWidth is the largest relative width of a subinterval in which a change of size is laid to a double
	// zero, not to growth. Tuned: rounding hides such a zero over some 1e-8.
	maxTouchWidth = 1e-4

	// phaseSamples is the number of neighbouring points at which a blurred phase is sampled, and maxPhaseSwing the
	// ratio within which the values must stay. Tuned: 1 + sin x passes one such test in some ten thousand.
	phaseSamples  = 24
	maxPhaseSwing = 4
)

// accurateSample is what raised precision tells of the expression at a point.
type accurateSample struct {
	x      float64
	sign   int     // 0 if unknown
	log2   float64 // of the modulus
	isZero bool    // exactly
}

// seemsFreeOfZeros reports whether samples may be asked, and show no zero between a and b. m is the sample
// between the two, and flags are those of the enclosure over the whole.
func (s *scanner) seemsFreeOfZeros(a, m, b sample, flags eval.Flags) bool {
	signless := func(p sample) bool { return p.value.Side(0) == 0 }
	switch {
	case !s.maySample:
		return false
	case flags&eval.PhaseBlurred != 0:
		return s.ignoresPhase(a.x, m.x, b.x)
	case s.sincePoint < samplesAskedAfter:
		return false
	case isNarrow(a.x, b.x):
		return s.survey(a, b) && !s.mayTouchInNoise(a, m, b)
	}
	ratio := a.x / b.x
	return 1/maxSignlessRatio <= ratio && ratio <= maxSignlessRatio && signless(a) && signless(m) && signless(b) && s.signAt(a)*s.signAt(b) >= 0
}

// survey reports whether samples of a narrow subinterval keep one sign, and show no dip towards 0.
func (s *scanner) survey(a, b sample) bool {
	clear(eval.Resize(&s.gains, len(s.code.Nodes)))
	var (
		sign, signless int
		descent        float64 // the rate at which the modulus falls at the latest sample that tells, relative to itself
	)
	keepsSign := func(next int) bool {
		if sign == 0 {
			sign = next
		}
		return sign*next >= 0
	}
	var values, slopes [surveyCells + 1]interval.Interval
	step := (b.x - a.x) / surveyCells
	for k := range values {
		values[k], slopes[k] = s.sample(min(a.x+float64(k)*step, b.x)).value, s.jets[s.code.Re].Slope
		s.noteGains()
		if values[k].Side(0) == 0 {
			signless++
		} else if !keepsSign(values[k].Side(0)) {
			return false
		}
	}
	if s.sincePoint < samplesBelievedAfter && signless == 0 && s.mayHideFeature(a.x, b.x) || !keepsSign(s.signAt(a)) || !keepsSign(s.signAt(b)) {
		return false
	}
	// A fall and then a rise may be a double zero, unless both tangents stay well away from 0 for a step.
	for k, slope := range slopes {
		rate := slope.Mig() / values[k].Mig()
		switch slope.Side(0) * sign {
		case -1:
			descent = rate
		case 1:
			if descent > 0 && !(2*step*max(descent, rate) < 1) {
				return false
			}
			descent = 0
		}
	}
	return true
}

// mayTouchInNoise reports whether a double zero may lie at or near an end of a subinterval, where rounding
// hides the slopes that would show a dip.
func (s *scanner) mayTouchInNoise(a, m, b sample) bool {
	inNoise := func(p sample) bool { return p.value.IsBounded() && p.value.Mag() > 0 && !p.isClearOf(0) }
	isZero := func(p sample) bool { return p.value.Side(0) == 0 && s.accurateAt(p.x).isZero }
	if isZero(a) || isZero(b) {
		return true
	}
	if !inNoise(a) && !inNoise(b) || b.x-a.x > maxTouchWidth*math.Abs(m.x) {
		return false
	}
	// A parabola that touches 0 in the subinterval differs at least fourfold between its ends and its middle.
	u, v, w := s.accurateAt(a.x).log2, s.accurateAt(m.x).log2, s.accurateAt(b.x).log2
	return max(u, v, w)-min(u, v, w) > 1
}

// signAt returns the sign at a sample, found in raised precision if its enclosure does not tell, or 0.
func (s *scanner) signAt(p sample) int {
	if sign := p.value.Side(0); sign != 0 {
		return sign
	}
	return s.accurateAt(p.x).sign
}

// accurateAt evaluates the expression at x whatever cancels or overflows in it.
func (s *scanner) accurateAt(x float64) accurateSample {
	for _, known := range s.accurate[max(0, len(s.accurate)-rememberedSamples):] {
		if known.x == x {
			return known
		}
	}
	var out [1]eval.Estimate
	(*eval.Piece)(&s.code).Accurate(0, []float64{x}, 0, out[:])
	s.budget -= accurateCost * len(s.code.Nodes)
	value, bound := real(out[0].Value), out[0].Error
	p := accurateSample{x, interval.Interval{Lo: value - bound, Hi: value + bound}.Side(0), math.Log2(math.Abs(value)) + float64(out[0].Exp), value == 0 && bound == 0}
	s.accurate = append(s.accurate, p)
	return p
}

// isSpurious reports whether only cancellation or overflow made a cluster, whose point is x: the expression
// neither crosses 0 nor turns in it, and accurate samples show no fall towards x.
func (s *scanner) isSpurious(c *cluster, x float64) bool {
	slopeAt := func(p sample) int {
		j, _ := s.enclose(interval.Point(p.x))
		return j.Slope.Side(0)
	}
	switch {
	case !s.maySample || c.from.value.Side(0)*c.to.value.Side(0) < 0:
		return false
	case (c.from.flags|c.to.flags)&eval.PhaseBlurred != 0:
		return s.ignoresPhase(x)
	case slopeAt(c.from)*slopeAt(c.to) < 0:
		return false
	}
	inner := s.accurateAt(x)
	if inner.sign == 0 {
		return false
	}
	reach := minFallReach * math.Abs(x)
	from, to := s.accurateAt(min(c.from.x, x-reach)), s.accurateAt(max(c.to.x, x+reach))
	return from.sign*inner.sign >= 0 && to.sign*inner.sign >= 0 && inner.log2 >= min(from.log2, to.log2)-1
}

// ignoresPhase reports whether the expression keeps one sign, and near each place one size, whatever its
// blurred phases are. The modulus of cosh((1 + i) x) does, and an oscillation that reaches 0 does not.
func (s *scanner) ignoresPhase(places ...float64) bool {
	var signs interval.Interval
	for _, x := range places {
		seen := s.rangeOverPhases(x)
		if seen.IsEmpty() {
			continue
		}
		if seen.Side(0) == 0 || seen.Mag() > maxPhaseSwing*seen.Mig() {
			return false
		}
		signs = signs.Hull(seen)
	}
	return signs.Lo == 0 || signs.Hi == 0
}

// rangeOverPhases returns the hull of the plain values at points near x that have unrelated phases.
func (s *scanner) rangeOverPhases(x float64) interval.Interval {
	values := eval.Resize(&s.values, len(s.code.Nodes))
	seen := interval.Interval{Lo: math.Inf(1), Hi: math.Inf(-1)}
	for k := range phaseSamples {
		for i := range s.code.Nodes {
			switch n := &s.code.Nodes[i]; n.Op {
			case expr.OpConstant:
				values[i] = n.Value
			case expr.OpX:
				values[i] = x * (1 + float64(k*k)/eval.BlurredPhase) // unequal steps, which no period divides
			default:
				values[i] = n.At(values[n.Args[0]], values[n.Args[1]])
			}
		}
		// Overflow leaves no value, and a modulus that underflows is not thereby 0.
		if v := values[s.code.Re]; !math.IsNaN(v) && (v != 0 || s.code.Nodes[s.code.Re].Op != expr.OpHypot) {
			seen = seen.Hull(interval.Point(v))
		}
	}
	s.budget -= phaseSamples * len(values)
	return seen
}
