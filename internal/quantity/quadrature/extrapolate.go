package quadrature

import (
	"math"
	"math/cmplx"

	"spps/internal/num"
)

// series sums the integrals over the levels that lead to a singular point or to infinity.
type series struct {
	total Part
	// levels holds the last few.
	levels []Part
	// rising counts the last levels of which each is as large as the one before.
	rising int
	// closed says that no further level matters, or can be had.
	closed bool
}

// slowestDecay is the largest ratio between two levels that counts as convergent. Tuned: it is that of a
// distance to the power -0.999.
const slowestDecay = 0.999

// add takes the next level. One that has no value ends the series with what is known.
func (s *series) add(level Part) {
	if s.closed = s.closed || !level.finite(); s.closed {
		return
	}
	if n := len(s.levels); n > 0 && s.levels[n-1].Size > 0 && level.Size >= slowestDecay*s.levels[n-1].Size {
		s.rising++
	} else {
		s.rising = 0
	}
	if len(s.levels) == num.LongestTable {
		s.levels = append(s.levels[:0], s.levels[1:]...)
	}
	s.total.add(level)
	s.levels = append(s.levels, level)
}

// rest returns a geometric estimate of the size of all further levels.
func (s *series) rest() float64 {
	n := len(s.levels)
	switch {
	case n < 2:
		return math.Inf(1)
	case s.levels[n-1].Size == 0:
		return 0
	case s.rising > 0 || s.levels[n-2].Size == 0:
		return math.Inf(1)
	}
	return s.levels[n-1].Size / (1 - s.levels[n-1].Size/s.levels[n-2].Size)
}

// sum returns the whole series. Its doubt is infinite if it diverges.
func (s *series) sum(scale float64) Part {
	sum, rest := s.total, s.rest()
	if rest <= negligible*scale {
		return sum
	}
	if math.IsInf(rest, 1) {
		sum.Doubt = rest
		return sum
	}
	// The partial sums are counted back from the last, so that they are small and keep the digits of the levels.
	partial := make([]complex128, len(s.levels))
	for k := len(partial) - 1; k > 0; k-- {
		partial[k-1] = partial[k] - s.levels[k].Value
	}
	beyond, uncertainty := num.Limit(partial)
	sum.add(Part{Value: beyond, Doubt: min(uncertainty, rest+cmplx.Abs(beyond))})
	return sum
}
