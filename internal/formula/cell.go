package formula

import "math"

// What the samples of a cell tell: whether they are usable, and whether the cell is flat.

func isNarrow(a, b float64) bool {
	return a > 0 && b <= narrowRatio*a || b < 0 && a >= narrowRatio*b
}

// middle returns the point at which to halve [a, b].
func middle(a, b float64) float64 {
	switch {
	case a < 0 && 0 < b:
		return 0
	case isNarrow(a, b):
		return a + (b-a)/2
	}
	halfway := (math.Float64bits(math.Abs(a)) + math.Float64bits(math.Abs(b))) / 2
	return math.Copysign(math.Float64frombits(halfway), a+b)
}

// isUsable reports whether a sample tells where the expression is in relation to the levels.
func (s *scanner) isUsable(p sample) bool {
	return p.value.isBounded() || !p.value.isEmpty() && !s.levels.meets(p.value)
}

// isBlind reports whether overflow, or a divisor lost in rounding, hides the value in a whole cell.
func (s *scanner) isBlind(a, m, b sample, met hazards) bool {
	return (met&overflowed != 0 || m.met&vagueDivisor != 0 && isNarrow(a.x, b.x)) &&
		!s.isUsable(a) && !s.isUsable(m) && !s.isUsable(b)
}

// variesAtProbes tells a true oscillation from an identity such as sin² + cos² - 1.
func (s *scanner) variesAtProbes() bool {
	for k := range probeFractions {
		if !s.levels.meets(s.sample(probe(s.lo, s.hi, k)).value) {
			return true
		}
	}
	return false
}

func (p sample) isClearOf(level float64) bool {
	if !p.value.isBounded() {
		return !p.value.holds(level)
	}
	return max(p.value.lo-level, level-p.value.hi) > clearNoises*p.value.width()
}

// isFlat reports whether the expression is within rounding of level in a whole cell, over which value
// encloses it.
func (s *scanner) isFlat(a, m, b sample, value interval, level float64) bool {
	isClose := func(p sample) bool { return p.value.isBounded() && !p.isClearOf(level) }
	if !isClose(a) || !isClose(m) || !isClose(b) {
		return false
	}
	if value.width() <= (clearNoises+1)*m.value.width() {
		return true
	}
	if !isNarrow(a.x, b.x) {
		return false
	}

	// Interval arithmetic cannot see that terms cancel identically. Samples can, provided that no
	// operation has a feature between them.
	gains := sized(&s.gains, len(s.code.nodes))
	clear(gains)
	places := [2 + len(probeFractions)]float64{a.x, b.x}
	for k := range probeFractions {
		places[2+k] = probe(a.x, b.x, k)
	}
	for _, x := range places {
		if !isClose(s.sample(x)) {
			return false
		}
		for i := range gains {
			gains[i] = max(gains[i], s.jets[i].gain)
		}
	}
	s.enclose(interval{a.x, b.x})
	for i, seen := range gains {
		if !(s.jets[i].gain <= hiddenGain*seen) {
			return false
		}
	}
	return true
}
