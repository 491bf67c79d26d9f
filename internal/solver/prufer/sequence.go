package prufer

import (
	"math"

	"spps/internal/num"
)

// zeroRoundings is the number of roundings of the scale within which an eigenvalue that is smaller
// than its error is reported as 0. Tuned.
const zeroRoundings = 4

// sequence finds eigenvalues from guesses made of those before.
func (s *Search) sequence(start, count int, accuracy float64) ([]Level, error) {
	levels := make([]Level, count)
	if count == 0 {
		return levels, nil
	}
	s.workspace, _ = workspaces.Get().(*workspace)
	defer s.releaseWorkspace()
	s.accuracy, s.ceiling = max(accuracy, num.Eps/2), ceiling{n: start + count - 1, lambda: math.Inf(-1)}
	s.prepare(start, start+count-1)
	// If each eigenvalue of a round converged in one Newton step, the extrapolation is reliable, so the next guesses
	// are tried without clamping or brackets.
	for begun, reliable := 0, false; begun < count || len(s.active) > 0; {
		fresh := s.nextGuesses(start, begun, levels)
		if reliable {
			s.acceptGuesses(start+begun, fresh)
		} else {
			waiting := len(s.active)
			if len(fresh) > 0 {
				s.forgetBelow(start + begun)
			}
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
	if err := s.verifyUncheckedSteps(start, levels); err != nil {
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

// nextGuesses returns the levels from place begun on that can take the spare lanes, each with a guess and the gap
// that it expects. Lanes far apart share no WKB series, so they stay within one batch of each other
// unless the panels were cut for them anyway.
func (s *Search) nextGuesses(start, begun int, levels []Level) []Level {
	fresh := levels[begun:min(len(levels), begun+max(s.lanes-len(s.active), 0))]
	if len(fresh) == 0 {
		return nil
	}
	s.guess(start, begun, levels[:begun+len(fresh)])
	for near := s.lowestActive(start+begun) + s.lanes - start - begun; len(fresh) > max(near, 0) && !(fresh[len(fresh)-1].Value <= s.prepared); {
		fresh = fresh[:len(fresh)-1]
	}
	for i, end := begun, begun+len(fresh); i < end; i++ {
		switch {
		case i > 0 && i == len(levels)-1:
			s.ceiling.height = ceilingShare * (levels[i].Value - levels[i-1].Value)
		case i > 0:
			levels[i].gap = math.Abs(levels[i].Value - levels[i-1].Value)
		case s.isLowest(start) && end > 1:
			levels[i].gap = levels[1].Value - levels[0].Value
		}
	}
	return fresh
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
