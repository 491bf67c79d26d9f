package prufer

import (
	"math"

	"spps/internal/num"
)

// curvature bounds |Θ”/(2Θ')| times the gap to the nearest other eigenvalue, so that a Newton step of
// length h misses by at most curvature·h²/gap. Tuned: it is usually of order 1, and the margin covers
// a matching node whose impedance is far from that of the solution.
const curvature = 512

// zeroRoundings is the number of roundings of the scale within which an eigenvalue that is smaller
// than its error is reported as 0. Tuned.
const zeroRoundings = 4

// sequence finds eigenvalues from guesses made of those before.
//
// From a good guess one Newton step is right to the last digit, and is taken without a check. It
// is off by about step²/gap, and the gaps are known only afterwards: where a neighbour turns out
// to be close, the eigenvalue is found again with every step checked.
func (s *Search) sequence(start, count int, accuracy float64) ([]Level, error) {
	accuracy = max(accuracy, num.Eps/2)
	levels := make([]Level, count)
	if count == 0 {
		return levels, nil
	}
	s.workspace, _ = workspaces.Get().(*workspace)
	defer s.releaseWorkspace()
	s.prepare(start, start+count-1)
	// If each eigenvalue of a round converged in one Newton step, the extrapolation is reliable, so the next guesses
	// are tried without clamping or brackets.
	for begun, reliable := 0, false; begun < count || len(s.active) > 0; {
		fresh := s.nextGuesses(start, begun, levels, accuracy)
		if reliable {
			s.acceptGuesses(start+begun, fresh)
		} else {
			waiting := len(s.active)
			s.forgetBelow(s.lowestActive(start + begun))
			for i := range fresh {
				s.locate(start+begun+i, &fresh[i])
			}
			if err := s.round(); err != nil {
				return nil, err
			}
			reliable = waiting == 0 && begun > 0
		}
		begun, reliable = begun+len(fresh), reliable && len(s.active) == 0
	}
	if err := s.verifyUncheckedSteps(start, levels, accuracy); err != nil {
		return nil, err
	}
	for i := range levels {
		if l := &levels[i]; math.Abs(l.Value) <= min(l.Error, zeroRoundings*num.Eps*s.size(0)) {
			l.Value, l.Error = 0, l.Error+math.Abs(l.Value) // no digit of it is known to differ from 0
		}
	}
	Sort(levels)
	return levels, nil
}

// lowestActive returns the lowest index that is being located, or the one given if none is.
func (s *Search) lowestActive(next int) int {
	if len(s.active) == 0 {
		return next
	}
	return s.active[0].n
}

// nextGuesses returns the levels from place begun on that can take the spare lanes, each with a guess and the longest
// step that it may take unchecked. Lanes far apart share no WKB series, so they stay within one batch of each other
// unless the panels were cut for them anyway.
func (s *Search) nextGuesses(start, begun int, levels []Level, accuracy float64) []Level {
	fresh := levels[begun:min(len(levels), begun+max(s.lanes-len(s.active), 0))]
	if len(fresh) == 0 {
		return nil
	}
	s.guess(start, begun, levels[:begun+len(fresh)])
	for near := s.lowestActive(start+begun) + s.lanes - start - begun; len(fresh) > max(near, 0) && !(fresh[len(fresh)-1].Value <= s.prepared); {
		fresh = fresh[:len(fresh)-1]
	}
	// Allow a step whose miss is half the accuracy. An eigenvalue with a neighbour that is not asked for gets none,
	// since the gap on that side stays unknown.
	for i := begun; i < min(begun+len(fresh), len(levels)-1); i++ {
		guess := levels[i].Value
		if i > 0 {
			levels[i].uncheckedStep = math.Sqrt(accuracy * s.errorScale(guess) * math.Abs(guess-levels[i-1].Value) / (2 * curvature))
		}
	}
	return fresh
}

// verifyUncheckedSteps adds to each error what an unchecked Newton step may have missed by, or finds the
// eigenvalue again if that is too much.
func (s *Search) verifyUncheckedSteps(start int, levels []Level, accuracy float64) error {
	var doubtful []int
	for i := range levels {
		l := &levels[i]
		if l.uncheckedStep == 0 {
			continue
		}
		gap := min(l.Value-levels[i-1].Value, levels[i+1].Value-l.Value, s.Edge()-l.Value)
		if miss := curvature * l.uncheckedStep * l.uncheckedStep / gap; gap > 0 && miss <= accuracy*s.errorScale(l.Value) {
			l.Error += miss
		} else {
			l.uncheckedStep, doubtful = 0, append(doubtful, i)
		}
	}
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

// Sort makes the values non-decreasing, by raising any that is below its predecessor. That happens
// only by rounding inside a cluster, where the two are within each other's errors.
func Sort(levels []Level) {
	for i := 1; i < len(levels); i++ {
		if levels[i].Value < levels[i-1].Value {
			levels[i].Value = levels[i-1].Value
		}
	}
}
